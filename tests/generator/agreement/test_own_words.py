"""Whole problems as books word them: what a question is taken to ask, and which keys pass."""

import pytest

from derive.errors import InputError
from derive.generator.text.asks import asks_in
from tests.slips import outcomes, problems, tried

PROBLEMS = {each["id"]: each for each in problems()}
NEEDLESS = {"a07", "b10"}


def changed(name, part=None, without=(), **keys):
    problem = PROBLEMS[name]
    table = problem if part is None else problem["part"][part]
    given = {
        each: value for each, value in (table.get("given", {}) | keys.pop("given", {})).items() if each not in without
    }
    table = table | keys | {"given": given}
    return table if part is None else problem | {"part": [*problem["part"][:part], table, *problem["part"][part + 1 :]]}


def said(problem):
    try:
        return " ".join(tried(problem)[1])
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    ("question", "count"),
    [
        ("Find the diameter of the runner, its speed and the specific speed.", 3),
        ("What bore and stroke are required?", 2),
        ("Find the head when it delivers 55 L/s at 960 rpm, and also the shaft power.", 2),
        ("Find the inlet and outlet blade angles at the tip.", 2),
        ("Find the magnitude and direction of the velocity at exit.", 2),
        ("Find the normal force and its component along the jet.", 2),
        ("How fast does the rim move, and at what angle must the vanes be set?", 2),
        ("Find the operating point.", 2),
        ("Find the power at the operating point.", 1),
        ("Find the discharge at this head and speed.", 1),
        ("Find the angle between the jet and the plate.", 1),
        ("Find the specific speed (rpm, kW, m).", 1),
        ("Find the power if the head is 20 m, the speed being unchanged.", 1),
        ("To what size must it be cut, the speed being unaltered?", 1),
        ("To obtain the required head, what speed is needed?", 1),
        ("Explain what is meant by slip. Find the slip. What do you conclude?", 1),
        ("Find the power, and sketch the velocity triangles.", 1),
        ("Find the efficiency. Report it in per cent.", 1),
    ],
)
def test_the_answers_that_a_question_calls_for_are_counted(question, count):
    assert len(asks_in(question)) == count


@pytest.mark.parametrize("letter", "abghi")
def test_right_keys_pass_in_silence(letter):
    warnings = {name: said(each) for name, each in PROBLEMS.items() if name.startswith(letter)}
    assert {name for name, each in warnings.items() if "text:" in each or "given:" in each} <= NEEDLESS


@pytest.mark.parametrize(
    "name",
    ["a04", "a21", "a28", "a31", "a32", "a33", "a61", "b04", "b06", "b45", "b56", "h05", "h06", "h21", "h30", "i02"],
)
def test_no_slip_of_any_kind_is_silent(name):
    _, found = outcomes(PROBLEMS[name])
    assert found
    assert [what for _, what, is_silent in found if is_silent] == []


@pytest.mark.parametrize(
    ("warning", "problem"),
    [
        ('Write topic = "affinity"', changed("a46", topic="similarity")),
        ('Write topic = "similarity"', changed("b51", topic="affinity") | {"part": PROBLEMS["b51"]["part"][:1]}),
        ("reads like H_total", changed("a52", without=["H_total"], given={"H2": "140 m"})),
        ('Add jets = "2"', changed("b36", without=["jets"])),
        ("Put N2 in this part's given", changed("b03", 1, without=["N2"])),
        ("go back to the original speed", changed("g14", 1, given={"N2": "2000 rpm"})),
        ("change rho2", changed("b51", 1, without=["rho2"], given={"rho1": "74 lb/ft3"})),
        ("which it does not ask for by that name", changed("a33", find=["F_y", "P", "eta"])),
        ("rises by", changed("g61", 1, given={"H_static": "18 m"})),
        ("ask again for an earlier answer", changed("a21", 1, find="P_water")),
        (
            "reads like plate_angle_from",
            changed("c24", without=["plate_angle_from_normal"], given={"plate_angle": "35 deg"}),
        ),
    ],
)
def test_a_slip_is_named(warning, problem):
    assert warning in said(problem)
