"""Curves as tables: read as people save them, and solved against plain bisection."""

import random

import openpyxl
import pytest

import derive
from tests.calculator import wrong_lines
from tests.command import run
from tests.plumbing import by_lines, crossings, system_head

CURVE = {"Q:L/s": [0, 20, 40, 60, 80], "H:m": [48, 46, 41, 32, 19], "eta_o:%": [0, 52, 74, 78, 62]}
MAIN = {"H_static": "20 m", "K": "7000 s^2/m^5"}
FLOW = 49.13
"""59 − 450 Q = 20 + 7000 Q²."""
UNITS = {"K": "s^2/m^5", "nu": "m^2/s", "K_minor": "", "C_hw": "", "f_darcy": ""}


def solved(given, find, curve=CURVE, topic="system", **more):
    solution = derive.solve(topic, given, find, curve=curve, **more)
    assert wrong_lines(solution) == []
    return solution.as_dict()


def answers(*arguments, **more):
    return [each["value"] for each in solved(*arguments, **more)["answers"].values()]


def random_pump(chance, flow, head):
    xs = sorted({0, 1.7 * flow, *(round(chance.uniform(0.1, 1.6) * flow, 5) for _ in range(chance.randint(2, 8)))})
    rise = chance.uniform(1.1, 1.35)
    return xs, [round(head * (rise - (rise - 1) * (x / flow) ** 2), 2) for x in xs]


@pytest.mark.parametrize("seed", range(36))
def test_the_operating_point_is_where_bisection_finds_it(seed):
    chance = random.Random(seed)
    pipe = {
        "H_static": chance.uniform(5, 25),
        "l": chance.uniform(100, 900),
        "d": chance.uniform(0.15, 0.25),
        "K_minor": 4,
    }
    pipe |= [{"f_darcy": 0.022}, {"roughness": 2e-4, "nu": 1e-6}, {"C_hw": 120}][seed % 3]
    flow, way = (
        chance.uniform(0.03, 0.08),
        ["alone", "speed", "twins", "stacked", "in-series", "in-parallel"][seed // 6],
    )
    head, given, more = system_head(pipe, flow), {name: f"{v!r} {UNITS.get(name, 'm')}" for name, v in pipe.items()}, {}
    shares = {"twins": (2, 1), "stacked": (1, 2), "in-series": (1, 2), "in-parallel": (2, 1), "speed": (0.9, 0.81)}
    across, up = shares.get(way, (1, 1))
    pumps = [random_pump(chance, flow / across, head / up * each) for each in (1.02, 0.98)]
    first, second = (by_lines(*each) for each in pumps)
    given |= {"speed": {"N_curve": 1000, "N": 900}, "twins": {"n_parallel": 2}, "stacked": {"n_series": 2}}.get(way, {})
    if way.startswith("in-"):
        more = {"assume": [way], "curve2": dict(zip(("Q:m^3/s", "H:m"), pumps[1], strict=True))}
    if way == "in-parallel":
        flows = [by_lines(ys[::-1], xs[::-1]) for xs, ys in pumps]
        span = max(ys[-1] for _, ys in pumps), min(ys[0] for _, ys in pumps)
        (level,) = crossings(lambda h: system_head(pipe, sum(each(h) for each in flows)) - h, *span)
        expected = sum(each(level) for each in flows)
    else:
        supplied = (lambda q: first(q) + second(q)) if more else (lambda q: up * first(q / across))
        (expected,) = crossings(lambda q: supplied(q) - system_head(pipe, q), 0.1 * flow, 1.69 * flow)
    curve = dict(zip(("Q:m^3/s", "H:m"), pumps[0], strict=True))
    found = answers(given, ["Q:m^3/s", "H:m"], curve, units=("SI", "US")[seed % 2], **more)
    assert found == pytest.approx([expected, system_head(pipe, expected)], rel=1e-7)


def test_the_working_sets_the_system_head_beside_the_pumps():
    table = solved(MAIN, ["Q"])["steps"][1]["tables"][0]
    assert table["head"] == ["Q (L/s)", "H, pump (m)", "H, system (m)"]
    assert [row[2] for row in table["rows"]] == ["20", "22.8", "31.2", "45.2", "64.8"]


def test_the_stable_crossing_leads_and_the_other_is_listed():
    drooping = {"Q:L/s": [0, 10, 20, 30], "H:m": [30, 34, 32, 24]}
    result = solved({"H_static": "32 m", "K": "0"}, ["Q"], drooping)
    assert [each["Q"]["value"] for each in (result["answers"], *result["alternatives"])] == pytest.approx([20, 5])


def test_in_parallel_a_pump_gives_nothing_above_its_greatest_head():
    weak = {"Q:L/s": [0, 20, 40], "H:m": [30, 26, 15]}
    assert answers(MAIN, ["Q", "Q_B"], assume=["in-parallel"], curve2=weak) == pytest.approx([FLOW, 0], abs=0.01)


def test_the_power_of_a_shut_pump_is_what_is_missing():
    weak = {"Q:L/s": [0, 20, 40], "H:m": [30, 26, 15], "eta_o:%": [0, 60, 70]}
    with pytest.raises(derive.UnsolvableError, match=r"the second pump delivers nothing\. Too few givens"):
        solved(MAIN, ["P_shaft"], assume=["in-parallel"], curve2=weak)


def test_a_flat_stretch_keeps_its_corner_when_flows_are_added():
    """At 30 m the first pump gives 63.08 L/s, and the second anything up to 20 L/s."""
    flat = {"Q:L/s": [0, 20, 40], "H:m": [30, 30, 15]}
    steps = solved({"H_static": "20 m", "K": "1000 s^2/m^5"}, ["Q"], assume=["in-parallel"], curve2=flat)["steps"]
    assert [row[3] for row in steps[0]["tables"][0]["rows"] if row[0] == "30"] == ["63.08", "83.08"]


def test_a_likely_slip_in_a_table_draws_a_warning():
    with pytest.warns(UserWarning, match="row 3: H = 410 m stands far"):
        solved({"Q": "10 L/s"}, ["H"], CURVE | {"H:m": [48, 46, 410, 32, 19]})


def test_the_best_point_moves_with_the_speed():
    assert answers({}, ["Q_bep", "H_bep", "eta_bep"]) == pytest.approx([60, 32, 78])
    assert answers({"N_curve": 1000, "N": 500}, ["Q_bep", "H_bep"]) == pytest.approx([30, 8])


def test_a_parabola_is_fitted_by_least_squares():
    """By hand: the means of x = Q² and x² are 2400 and 11 328 000, and those of H and x H are 37.2 and 64 160."""
    slope = (2400 * 37.2 - 64160) / (11_328_000 - 2400**2)
    found = answers(MAIN, ["H0", "a:s^2/m^5", "Q"], assume=["fitted-parabola"])
    shut_off = 37.2 + 2400 * slope
    assert found == pytest.approx([shut_off, 1e6 * slope, ((shut_off - 20) / (slope + 0.007)) ** 0.5])


def test_a_given_efficiency_comes_before_the_tables():
    assert answers({"Q": "40 L/s", "eta_o": "50 %"}, ["P_shaft"]) == pytest.approx([9.81 * 0.04 * 41 / 0.5])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"H_static": "50 m", "K": "7000 s^2/m^5"}, "The curves never cross"),
        ({"H_static": "2 m", "K": "100 s^2/m^5"}, "beyond the last row of curve, Q = 80 L/s"),
        ({"Q": "90 L/s"}, "beyond the last row"),
        (MAIN | {"Q": "30 L/s"}, "contradict"),
        ({"H_static": "20 m"}, "Too few givens"),
    ],
)
def test_nothing_is_read_beyond_a_table(given, message):
    with pytest.raises(derive.UnsolvableError, match=message):
        solved(given, ["H"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Q:L/s": [0, 40, 20, 60, 80]}, "row 3: Q = 20 L/s is out of order after 40 L/s"),
        ({"H:m": [48, 46, "", 32, 19]}, "row 3: H is missing"),
        ({"H:m": [48, 46, 41, 32]}, '"H:m" has 4 values, but another column has 5'),
        ({"H:m": [48, 46, 41, 32, -19]}, "row 5: .* must be positive"),
        ({"eta_o:%": [0, 52, 174, 78, 62]}, "row 3: .* above 100 %"),
        ({"NPSH_r": [1, 2, 3, 4, 5]}, "the column NPSH_r has no unit"),
        ({"NPSH_r:kW": [1, 2, 3, 4, 5]}, "a head is needed"),
        ({"torque:N m": [1, 2, 3, 4, 5]}, "is not a column of this table"),
        ({"dp:kPa": [5, 4, 3, 2, 1]}, "two columns give H"),
    ],
)
def test_a_bad_table_is_refused_with_its_row_or_cause(changes, message):
    with pytest.raises(derive.InputError, match=message):
        solved(MAIN, ["Q"], CURVE | changes)


def test_a_table_needs_a_topic_and_a_second_one_needs_joining():
    with pytest.raises(derive.InputError, match="pelton has no use for curve"):
        solved({}, ["Q"], topic="pelton")
    with pytest.raises(derive.InputError, match="Assume in-series or in-parallel"):
        solved(MAIN, ["Q"], curve2=CURVE)
    with pytest.raises(derive.InputError, match="needs the table curve2"):
        solved(MAIN, ["Q"], assume=["in-series"])


@pytest.mark.parametrize(
    "text",
    [
        "Q (L/s),H (m)\n0,48\n40,41\n60,32\n80,19\n",
        "\ufeffPump 7;;\r\n\r\nFlow rate [m³/h];Head [m];Efficiency "
        "%\r\n0;48,0;0\r\n144;41,0;74\r\n216;32,0;78\r\n;;\r\n",
        "Q\tH\nL/s\tm\n80\t19\n60\t32\n40\t41\n",
        "Discharge (L/s),0,40,60,80\nHead (m),48,41,32,19\n",
        "Q (L/s),TDH (m),eff (%),bhp (hp)\n0,48,–,14\n40,41,74,29\n60,32,78,32\n",
        "Q（L/s）,H（m）\n-,-\n0,48\n40,41\n60,32\nFrom the maker\n",
        "Q,H,Remark\n0 L/s,48 m,shut\n40 L/s,41 m,\n60 L/s,32 m,best\n",
    ],
    ids=[
        "plain",
        "European",
        "units below, falling",
        "sideways",
        "as a book prints it",
        "wide brackets and a note",
        "units in cells",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(text, tmp_path):
    (tmp_path / "pump.csv").write_text(text, "utf-8")
    ran = run("solve system H_static=20m K=7000s2/m5 --find Q --curve", tmp_path / "pump.csv")
    assert f"Q = {FLOW} L/s" in ran.out and ran.err == ""


def test_a_file_with_only_headings_is_refused(tmp_path):
    (tmp_path / "pump.csv").write_text("Q (L/s),H (m)\n")
    with pytest.raises(derive.InputError, match="from 2 to 40 rows, not 0"):
        solved(MAIN, ["Q"], tmp_path / "pump.csv")


def test_a_workbook_is_read_and_a_gap_in_it_is_named_by_its_row(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Test of 3 May"], ["Q (L/s)", "H (m)"], [0, 48], [40, 41.0], [60, 32]):
        book.active.append(row)
    book.save(path := tmp_path / "pump.xlsx")
    assert answers(MAIN, ["Q"], path) == pytest.approx([FLOW], abs=0.01)
    book.active["B4"] = None
    book.save(path)
    with pytest.raises(derive.InputError, match=r"pump\.xlsx: row 4: H is missing"):
        solved(MAIN, ["Q"], path)


OWN = """
[quantities]
N = { label = "speed", usual = "500..3000 rpm" }
T = { label = "torque", usual = "20..400 N m" }
c = { label = "load coefficient", usual = "20..400 N m" }

[tables.curve]
columns = { N = "N", T = "T" }

[assumptions]
stuck = { says = "the load is stuck", holds_if = "N < 600 rpm" }

[laws]
motor = "T = curve.T(N)"
load = { equation = "T = c*N/1000 rpm", unless = "stuck" }
stuck-load = { equation = "T = 2*c", when = "stuck" }
"""


@pytest.mark.parametrize(("load", "speed"), [(100, 1500), (125, 1333.3)])
def test_an_instructors_own_topic_reads_a_table(load, speed, tmp_path):
    (tmp_path / "motor.toml").write_text(OWN.replace("N/1000 rpm", "N/[1000 rpm]"))
    curve = {"N:rpm": [1000, 2000], "T:N m": [200, 100]}
    assert answers({"c": f"{load} N m"}, ["N"], curve, tmp_path / "motor.toml") == pytest.approx([speed], rel=1e-4)
