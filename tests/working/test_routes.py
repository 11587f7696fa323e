"""The route and the reasons of a solution. The expected numbers are worked by hand."""

import re

import pytest

import derive
from derive.errors import InputError
from derive.render.terminal import to_terminal
from derive.working import solution_blocks
from tests.working.test_textbook_style import PUMP, found, of_a_paper, solution_of
from tests.working.test_working import printed

KAPLAN = {"P_shaft": "18 MW", "H": "21 m", "speed_ratio": 2, "flow_ratio": 0.62, "eta_o": "88 %", "hub_ratio": 0.35}
FIRST = {"Q:L/s": [0, 50, 100, 150], "H:m": [30, 28, 23, 15]}
SECOND = {"Q:L/s": [0, 40, 80, 120], "H:m": [29, 27, 21, 12]}
MAIN = {"H_static": "13 m", "K": "310 s^2/m^5"}


def test_a_kaplan_runner_is_sized_from_its_discharge():
    assert found("kaplan", KAPLAN, ["D_o", "N"]) == ["Q", "Vf", "A", "D_o", "N"]


def test_a_value_that_is_only_taken_over_has_no_number():
    given = {"D2": "360 mm", "N": "1750 rpm", "phi": "21", "Vf2": "4.6 m/s"}
    text = printed("centrifugal", given, ["H_rise"], ["radial-entry", "constant-flow-velocity"])
    assert "constant flow velocity: Vf₁ = Vf₂ = 4.6 m/s." in text
    assert re.findall(r"(?<!\S)(\d)\. [A-Z]", text) == list("12345")


@pytest.mark.parametrize(("count", "rule"), [("n_series", "heads add"), ("n_parallel", "discharges add")])
def test_the_rule_for_several_pumps_is_said_only_where_it_holds(count, rule):
    assert rule in printed("system", PUMP | {count: 2}, ["Q"])
    assert rule not in printed("system", PUMP, ["Q"])


def test_unlike_pumps_are_met_on_their_combined_curve():
    solution = derive.solve("system", MAIN, ["Q", "Q_A"], ["in-parallel"], curve=FIRST, curve2=SECOND)
    steps = solution.as_dict()["steps"]
    assert [each["quantity"] for each in steps] == ["H", "H", "Q", "H", "Q_A"]
    # At 23 m they give 100 + 66.67 L/s, and at 21 m 112.5 + 80: a slope of 2/0.02583.
    assert "77.42" in steps[2]["latex"]
    assert float(steps[2]["printed"]) == pytest.approx(0.1743, abs=1e-4)


def test_a_table_at_another_speed_is_read_between_its_moved_rows():
    given = MAIN | {"N_curve": "1500 rpm", "N": "1200 rpm"}
    steps = derive.solve("system", given, ["Q"], curve=FIRST).as_dict()["steps"]
    assert [each["quantity"] for each in steps] == ["N_ratio", "H", "H", "Q"]
    assert "17.92" in steps[3]["latex"] and "14.72" in steps[3]["latex"]  # 28 m and 23 m, times 0.8²


def test_trials_are_shown_on_both_sides_of_a_root():
    given = {"H0": "40 m", "a": "2000 s^2/m^5", "H_static": "15 m", "l": "900 m", "d": "200 mm", "C_HW": 130}
    text = printed("system", given, ["Q"])
    low, at_low, high, at_high = re.search(r"side is (.+) at Q = (\S+) and (.+) at Q = (\S+)\. ", text).groups()
    assert low.startswith("−") != high.startswith("−")
    assert (
        float(at_low) < derive.solve("system", given, ["Q:m^3/s"]).as_dict()["answers"]["Q"]["value"] < float(at_high)
    )


def test_a_handbook_value_has_the_same_figures_on_the_paper_and_in_the_working(folder):
    folder.build('seed = 1\nvariants = 12\n[[problem]]\nuse = "hot-and-high-us"')
    for variant in re.split(r"From tables,", folder.text("solutions.tex"))[1:]:
        on_paper, worked = re.findall(r"\\rho = \D*([\d.]+)", variant)[:2]
        assert on_paper == worked


def test_a_reason_with_a_formula_that_cannot_be_read_is_refused(tmp_path):
    topic = tmp_path / "own.toml"
    topic.write_text(
        'extends = "rotary"\n[quantities]\nP_x = { label = "rating", usual = "1..9 kW" }\n'
        '[laws]\nrating = { equation = "P_x = 2*P_shaft", because = "It is {2*nothing}." }'
    )
    with pytest.raises(InputError, match=r"because.*nothing"):
        derive.solve(str(topic), {"P_shaft": "2 kW"}, ["P_x"])


def test_the_system_curve_is_written_before_the_table_uses_it():
    given = {"H_static": "13 m", "l": "200 m", "d": "200 mm", "f_darcy": 0.02, "K_minor": 0}
    text = printed("system", given, ["Q"], curve=FIRST)
    # 0.02 × 1000 × (31.83 Q)² / 19.62
    assert text.index("31.83") < text.index("1032.8 Q² + 13") < text.index("row by row")


def test_a_later_part_takes_the_head_from_an_earlier_one():
    _, power, _ = of_a_paper("duty-from-table")
    assert re.search(r"From above, Q = .* and H = ", power) and "Bernoulli" not in power


def test_the_power_of_friction_comes_from_the_friction_heads():
    given = {"acting": 1, "D": "200 mm", "L": "400 mm", "N": "30 rpm", "l_d": "30 m", "d_d": "100 mm", "f_darcy": 0.04}
    text = printed("reciprocating", given, ["P_friction", "P_friction_vessel"])
    # The velocity is 4 × π × 0.2 = 2.513 m/s at its peak and 0.8 m/s on average, and f l/d is 12.
    assert "= 3.863 m" in text and "= 0.3914 m" in text and "(2/3) × 3.863 = 158.8 W" in text


def test_a_speed_of_separation_comes_from_the_acceleration_head():
    given = {
        "D": "125 mm",
        "L": "300 mm",
        "h_s": "4 m",
        "l_s": "7 m",
        "d_s": "75 mm",
        "H_atm": "10.3 m",
        "H_sep": "2.5 m",
    }
    text = printed("reciprocating", given, ["N"], ["suction-separation"])
    assert "= 10.3 − 4 − 2.5 = 3.8 m" in text and "N = 34.14 rpm" in text


def test_a_penstock_has_a_velocity():
    given = {"Q": "2.5 m3/s", "l_p": "1500 m", "d_p": "0.9 m", "f_darcy": 0.0185}
    assert found("pelton", given, ["h_f"]) == ["V_p", "h_f"]


def test_colebrooks_equation_is_worked_as_it_is_written():
    text = printed("system", {"Q": "29 L/s", "d": "125 mm", "roughness": "0.03 mm", "nu": "1.24 cSt"}, ["f_darcy"])
    assert "√0.01699)) = 7.673 f_D = (1/7.673)² = 0.01699" in text


def test_an_oil_takes_no_water_power():
    assert "ater power" not in "".join([*of_a_paper("oil-line"), *of_a_paper("other-liquid")])


def test_a_head_in_the_suction_pipe_shows_that_both_pipes_count():
    given = {"Q_th": "10 L/s", "l_d": "30 m", "h_fs_peak": "0.5 m", "h_fd_peak": "2.5 m"}
    assert "(2/3) × (0.5 + 2.5) = 196.2 W" in printed("reciprocating", given, ["P_friction"])


def test_an_extension_that_has_its_own_friction_head_keeps_the_power_of_friction(tmp_path):
    own = '[quantities]\nh_fs_peak = { label = "own head", usual = "3..10 m" }\n[laws]\nown = "h_fs_peak = 2*h_s"'
    (tmp_path / "own.toml").write_text(f'extends = "reciprocating"\n{own}')
    given = {"acting": 1, "D": "200 mm", "L": "400 mm", "N": "30 rpm", "l_d": "30 m", "d_d": "100 mm", "f_darcy": 0.04}
    assert "P_f = 158.8 W" in printed(tmp_path / "own.toml", given, ["P_friction"])


def test_two_tables_in_parallel_are_added_at_each_head_and_read_in_numbers():
    solution = derive.solve("system", MAIN, ["Q", "Q_A"], ["in-parallel"], curve=FIRST, curve2=SECOND)
    (table,) = solution.as_dict()["steps"][1]["tables"]
    assert table["head"][:4] == ["H, both (m)", "Q, first (L/s)", "Q, second (L/s)", "Q, both (L/s)"]
    assert ["23", "100", "66.67", "166.7"] in [row[:4] for row in table["rows"]]
    text = printed("system", MAIN, ["Q", "Q_A"], ["in-parallel"], curve=FIRST, curve2=SECOND)
    assert "between the row with Q = 100 L/s = 0.1 m³/s and H = 23 m and that with Q = 150 L/s" in text
    assert "Q_i" not in text


def test_a_value_that_the_question_only_renames_takes_no_line_of_its_own():
    text = " ".join(to_terminal(solution_blocks(solution_of("similar-from-table-us"))).split())
    assert re.search(r"Q₁ = Q_bep = \d+ gpm", text) and "as the question states" not in text
