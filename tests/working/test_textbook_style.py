"""Working that a teacher would write. The expected numbers are worked by hand."""

import re
from itertools import combinations

import pytest

import derive
from derive.document.text import plain_text
from derive.maths.printers.latex import to_latex
from derive.maths.printers.mathml import to_mathml
from derive.maths.printers.typst import to_typst
from derive.maths.printers.unicode import to_unicode
from derive.maths.tree import Measure, Product, Quotient, Symbol
from derive.render.terminal import to_terminal
from derive.solver import read_question, work_out
from derive.solver.laws_in_force import system_for
from derive.topics import get_topic, topic_names
from derive.working import explain, solution_blocks
from derive.working.precision import Ledger, for_a_box
from derive.working.titles import step_title
from tests.calculator import wrong_lines
from tests.command import run
from tests.generator.variants.test_bank import assigner_of, words_of
from tests.working.test_working import printed

RUNNER = {"H": "150 m", "D1": "1.3 m", "D2": "0.67 m", "alpha": "16", "theta": "90"}
IDEAL = ["radial-discharge", "constant-flow-velocity", "exit-loss-only"]
PUMP = {"H0": "71 m", "a": "49000 s^2/m^5", "H_static": "32 m", "K": "46000 s^2/m^5"}


def found(*arguments):
    return [step["quantity"] for step in derive.solve(*arguments).as_dict()["steps"]]


def test_after_a_loop_only_what_is_needed_is_evaluated_from_its_carried_form():
    assert found("francis", RUNNER, ["N", "phi"], IDEAL)[5:] == ["u1", "N", "u2", "Vf2", "phi"]
    text = printed("francis", RUNNER, ["N", "phi"], IDEAL)
    assert "now that u₁ is known: Vf₂ = 0.2867 u₁ = 0.2867 × 37.60 = 10.78 m/s" in text


def test_a_standard_result_is_not_used_where_it_needs_the_tangent_of_a_right_angle():
    text = printed("francis", {"alpha": "16", "theta": "90"}, ["eta_h"], IDEAL)
    assert "tan 90°" not in text and "96.05 %" in text


def test_a_step_writes_powers_of_ten_in_one_way():
    given = {"P1": "51 kW", "D1": "360 mm", "D2": "280 mm"}
    assert "51 × 10³ × (0.28/0.36)³ = 24.00 × 10³ W" in printed("affinity", given, ["P2"], ["same-speed"])
    step = derive.solve("affinity", given, ["P2"], ["same-speed"]).as_dict()["steps"][-1]
    assert (step["arithmetic"][:4], step["printed"]) == ("51e3", "24.00e3")


def test_rearranging_leaves_no_fractions_three_deep():
    given = {"D2": "400 mm", "N1": "1000", "N2": "1500", "H1": "20 m", "H2": "30 m"}
    assert "D₁ = D₂ √((H₁/H₂) (N₂/N₁)²) = 0.4 × √((20/30) × (1500/1000)²) = 0.4899 m" in printed(
        "similarity", given, ["D1"]
    )


def test_a_box_and_a_legend_have_four_figures_where_the_working_needs_more():
    question = "centrifugal", {"D2": "380 mm", "N": "1200 rpm", "Vw2": "23.7 m/s", "phi": "35 deg"}, ["u2", "Vf2"]
    assert "= 23.876 m/s" in printed(*question)
    assert "▶ Blade speed at outlet: u₂ = 23.88 m/s" in printed(*question)
    assert derive.solve(*question).measure("u2").number.text == "23.88"


def test_a_legend_has_the_unit_of_the_box():
    legend = derive.solve("system", PUMP, ["Q"]).measure("Q")
    assert (legend.number.text, legend.unit) == ("20.26", "L/s")


def test_only_the_minus_sign_of_a_plain_square_root_goes_without_saying():
    assert "rejected" not in printed("system", PUMP, ["Q"])
    assert "rejected" in printed("system", PUMP | {"b": "100 s/m^2"}, ["Q"])


def test_the_starting_speed_is_found_by_the_books_formula():
    given = {"D1": "30 cm", "D2": "60 cm", "Vf2": "2 m/s", "phi": "45 deg", "eta_man": "70 %"}
    text = printed("centrifugal", given, ["N"], ["radial-entry", "minimum-speed"])
    assert "N = 120 η_man Vw₂ D₂ / (π (D₂² − D₁²))" in text and "N²" not in text and "N = 137.1 rpm" in text


def test_a_solution_says_what_an_assumption_means_and_a_question_does_not():
    text = printed("francis", RUNNER, ["N"], IDEAL)
    assert "without whirl (so Vw₂ = 0)" in text and text.count("Vf₂ = Vf₁") == 1
    assert "fixed (so u = 0)" in printed("jet", {"d": "50 mm", "V1": "20 m/s"}, ["F_x"], ["flat-plate", "fixed"])
    assert "(so" not in words_of(assigner_of("francis-radial-inlet").assign(1, "A"))


@pytest.mark.parametrize("name", topic_names())
def test_no_title_finds_a_quantity_from_itself(name):
    topic = get_topic(name)
    pairs = [(a.name, b.name) for a, b in combinations(topic.assumptions, 2) if b.name not in a.excludes]
    titles = {
        step_title(system, each, rule).lower()
        for assumed in ((), *((each.name,) for each in topic.assumptions), *pairs[:30])
        for system in [system_for(topic, assumed, (), {}, ())]
        for rule in system.rules
        for each in rule.names
    }
    assert [each for each in titles if re.fullmatch(r"(.+)( of the \w+)?, from the (.+ and the )?\1", each)] == []


@pytest.mark.parametrize(
    ("topic", "given", "speed"),
    [
        ("francis", {"D1": "1.2 m"}, "u1"),
        ("pelton", {"D": "1.2 m"}, "u"),
        ("kaplan", {"D_o": "1.2 m"}, "u"),
    ],
)
def test_an_angular_velocity_takes_no_detour_through_rpm(topic, given, speed):
    assert "= 50 × 1.2 / 2 = 30 m/s" in printed(topic, given | {"omega": "50 rad/s"}, [speed])
    assert found(topic, given | {speed: "30 m/s"}, ["omega"]) == ["omega"]


def test_a_right_angle_is_not_put_into_a_tangent():
    printed = run("solve francis u1=16m/s Vf1=5m/s theta=90deg --find Vw1").out
    assert "with θ = 90°" in printed and "tan" not in printed


def solution_of(problem):
    units = "US" if problem.endswith("-us") else "SI"
    return explain(assigner_of(problem, units).assign(1, "A").outcomes)[0]


def test_a_fraction_within_a_fraction_takes_a_slash():
    a, b, c, d = (Symbol(each, each) for each in "abcd")
    nested = Quotient(a, Product((Quotient(b, c), d)))
    assert to_latex(nested).replace(r"\left", "").replace(r"\right", "").replace(r"\,", "") == r"\frac{a}{(b/c)d}"
    assert to_typst(nested).count("frac(") == to_mathml(nested).count("<mfrac>") == 1


def test_two_pumps_each_have_a_table():
    titles = [plain_text(step.title) for step in solution_of("unlike-pumps").steps]
    assert "Discharge of the first pump, from the first pump's table" in titles


def test_a_value_that_stands_in_a_row_takes_one_line():
    head = next(step for step in solution_of("similar-from-table-us").steps if step.record.finds == ("H1",))
    (line,) = head.body
    assert not head.before and re.fullmatch(r"H₁ = \d+ ft", to_unicode(line.equation))


def test_what_the_search_of_a_table_has_used_earns_little_in_the_algebra():
    weights = {step.record.finds: step.record.weight for step in solution_of("duty-from-table").steps}
    assert weights["V",] < 0.5 < weights["Q",]


def test_a_legend_has_a_given_in_the_unit_of_the_question():
    given = {"Q1": "45 L/s", "N1": "960", "N2": "640"}.items()
    (solution,) = explain([work_out(read_question(get_topic("affinity"), given, ["Q2"], ["same-diameter"], []))])
    assert [to_unicode(solution.measure(each)) for each in ("Q1", "Q2")] == ["45 L/s", "30 L/s"]


def test_an_angle_from_the_radial_goes_straight_into_the_triangle():
    assert found("centrifugal", {"Vf1": "2 m/s", "alpha_from_radial": "30"}, ["Vw1"]) == ["Vw1"]


def test_the_paper_and_the_working_print_a_constant_alike():
    variant = assigner_of("hot-and-high-us", "US").assign(1, "A")
    assert "2116.2 lbf/ft²" in words_of(variant) and "psi" not in words_of(variant)


def of_a_paper(problem, seed=1):
    solutions = explain(assigner_of(problem).assign(seed, "A").outcomes, constants_stated=True)
    return [to_terminal(solution_blocks(each)) for each in solutions]


def test_a_later_part_does_not_quote_a_formula_again():
    start, middle, end = of_a_paper("suction-stroke")
    assert "cos θ" in start and "cos θ" not in middle + end and "as before" in end
    assert "sin θ" in middle, "friction is first worked out here"
    assert "liquid is at rest" in start and "no acceleration" in middle


def test_what_a_question_describes_is_not_called_an_assumption():
    assert "Assume" not in "".join([*of_a_paper("shaft-power"), *of_a_paper("inclined-plate")])
    assert "single stage" in printed("centrifugal", {"Q": "50 L/s", "H_m": "20 m", "eta_o": "75 %"}, ["P_shaft"])


def test_a_count_is_rounded_once_and_before_its_box():
    (text,) = of_a_paper("number-of-stages")
    assert text.count("Rounded up") == 1 and text.index("Rounded up") < text.index("Number of stages: n")


@pytest.mark.parametrize(("value", "worked", "boxed"), [(4.47048, "4.47048", "4.470"), (4.47052, "4.4705", "4.471")])
def test_a_box_is_what_the_working_rounds_to(value, worked, boxed):
    ledger = Ledger()
    ledger.box(slot := ledger.slot(value, 5))
    ledger.settle()
    assert (slot.number.text, for_a_box(Measure(slot.number, "m"), value).number.text) == (worked, boxed)


def test_a_result_is_written_alike_wherever_it_stands():
    given = {"Q1": "89 m3/h", "H1": "60 m", "eta1": "58 %", "H2": "60 m", "eta2": "75 %", "eta_motor": "91 %"}
    text = printed("energy", given, ["P_saved"], ["same-flow"])
    assert text.count("21.321 × 10³") == 2 and "21321" not in text


def test_a_value_and_its_negative_have_the_same_figures():
    ledger = Ledger()
    up, down = ledger.slot(25.1268), ledger.slot(-25.1268)
    down.grow()
    ledger.settle()
    assert up.number.text == "25.127"


@pytest.mark.parametrize("problem", ["turbine-for-a-site", "turbine-for-a-site-us"])
def test_a_formula_that_names_its_unit_of_power_is_quoted_as_books_do(problem):
    assert "= N √P_shaft / H^(5/4) =" in of_a_paper(problem)[0]


def test_a_fans_table_keeps_its_unit_unless_a_power_needs_the_head():
    fan = {"Q:m3/s": [0, 1, 2, 3], "H:mmH2O": [88, 82, 68, 47]}
    given = {"rho": "1.2 kg/m3", "H_static": "0 m", "K": "10 s2/m5"}.items()

    def worked(*find):
        (solution,) = explain([work_out(read_question(get_topic("system"), given, find, [], [], "SI", {"curve": fan}))])
        assert wrong_lines(solution) == []
        return " ".join(to_terminal(solution_blocks(solution)).split())

    # 12 Q² = 110 − 21 Q
    text = worked("Q:m3/s", "H:mmH2O")
    assert "= 68 + (47 − 68) × (Q − 2) / (3 − 2)" in text and "H = 62.20 mmH₂O" in text and "Divide" not in text
    assert "Divide the table's mmH₂O" in worked("P_water")


def test_a_further_use_of_a_law_earns_less_than_the_first():
    (solution,) = explain(assigner_of("impeller-torque").assign(1, "A").outcomes)
    assert [step.record.weight for step in solution.steps[-2:]] == [2, 1]


@pytest.mark.parametrize(
    ("problem", "weights"),
    [
        ("francis-efficiency", {"eta_h": 2, "P_runner": 1}),
        ("gauges", {"V_s": 1, "V_d": 0.2}),
        ("francis-vane-angles", {"Vw1": 1, "theta": 2}),
        ("separation-limit", {"h_a_sep_s": 2, "omega": 2, "N": 0.25}),
    ],
)
def test_one_idea_is_paid_once(problem, weights):
    (solution,) = explain(assigner_of(problem).assign(1, "A").outcomes)
    assert weights.items() <= {step.record.finds[0]: step.record.weight for step in solution.steps}.items()
