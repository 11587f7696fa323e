import math

import pytest

import derive
from derive.render.terminal import to_terminal
from derive.working import solution_blocks
from tests.calculator import wrong_lines

IMPELLER = {"D1": "200 mm", "D2": "400 mm", "N": "1200 rpm", "theta": "20 deg", "phi": "30 deg"}
USUAL = ["radial-entry", "constant-flow-velocity"]


def printed(*arguments, **options):
    solution = derive.solve(*arguments, **options)
    assert wrong_lines(solution) == []
    return " ".join(to_terminal(solution_blocks(solution)).split())


def answer(name, *arguments, **options):
    return derive.solve(*arguments, find=[name], **options).as_dict()["answers"][name.partition(":")[0]]["value"]


@pytest.mark.parametrize(
    ("topic", "given", "assume", "where"),
    [
        ("centrifugal", {"u2": "20 m/s"}, ["radial-entry"], ["Vw2 = u2"]),
        ("centrifugal", {"u2": "20 m/s"}, ["radial-entry"], ["Vr2 = Vf2"]),
        ("centrifugal", {"u2": "20 m/s", "phi": "90"}, ["radial-entry"], ["u2 - Vw2 = 0", "V1 = Vf1"]),
        ("centrifugal", {"u2": "20 m/s"}, [], ["V1 = Vf1", "Vw2/u2 = 1"]),
        ("francis", {"u1": "20 m/s"}, [], ["Vw1 = u1", "V2 = Vf2"]),
    ],
)
def test_a_relation_may_state_a_right_angle(topic, given, assume, where):
    assert answer("H_e", topic, given, assume=assume, where=where) == pytest.approx(20 * 20 / 9.81)
    assert "90°" in printed(topic, given, ["H_e"], assume, where)


def test_a_step_has_its_reason_law_rearrangement_numbers_and_unit():
    assert (
        "Whirl velocity at outlet, from the outlet triangle tan φ = Vf₂ / (u₂ − Vw₂) "
        "Vw₂ = u₂ − Vf₂ / tan φ = 25.13 − 4.574 / tan 30° = 17.21 m/s"
    ) in printed("centrifugal", IMPELLER, ["H_e"], USUAL)


def test_only_the_needed_steps_come_in_a_teachers_order():
    steps = derive.solve("centrifugal", IMPELLER, ["H_e"], USUAL).as_dict()["steps"]
    assert [step["quantity"] for step in steps] == ["u1", "u2", "Vf1", "Vf2", "Vw2", "H_e"]
    assert (steps[1]["title"], steps[1]["arithmetic"], steps[1]["printed"]) == (
        "Blade speed at outlet",
        "pi*0.4*1200/60",
        "25.13",
    )


def test_symbols_keep_their_order_and_neutral_defaults_leave():
    text = printed("centrifugal", {"Q": "50 L/s", "H_m": "30 m", "D2": "0.4 m", "B2": "2 cm"}, ["P_water", "Vf2"])
    assert "P_water = ρ g Q H_m = 1000 × 9.81 × 0.05 × 30" in text
    assert "Q = π D₂ B₂ Vf₂" in text
    assert "Neglect vane thickness and leakage." in text


def test_a_final_five_rounds_up():
    assert "122.6 kW" in printed("centrifugal", {"Q": "1000 L/s", "H_m": "8.5 m", "eta_o": "68 %"}, ["P_shaft"])
    assert "= 1.235 m" in printed("centrifugal", {"h_s": "1 m", "h_d": "0.2345 m"}, ["H_static"])


def test_a_subtraction_gets_more_figures():
    given = {"D2": "380 mm", "N": "1200 rpm", "Vw2": "23.7 m/s", "phi": "35 deg"}
    assert "(23.876 − 23.7)" in printed("centrifugal", given, ["Vf2"])


def test_coupled_equations_carry_the_unknown_and_reject_the_other_root():
    given = {"D1": "30 cm", "D2": "60 cm", "Vf2": "2 m/s", "phi": "45 deg", "eta_man": "70 %"}
    text = printed("centrifugal", given, ["N"], ["radial-entry", "minimum-speed"])
    assert "carry N (in rpm) as a symbol" in text
    assert "= 0.031416 N − 2" in text
    given = {"H_e": "30 m", "Vf2": "3 m/s", "phi": "45 deg"}
    assert "The root u₂ = −15.72 m/s is rejected" in printed("centrifugal", given, ["u2"], ["radial-entry"])


def test_a_root_without_a_formula_is_said_to_be_numerical():
    given = {"Q": "30 L/s", "H": "40 m", "H_static": "18 m", "l": "300 m", "f_darcy": "0.02", "K_minor": "5"}
    assert "solved by trial" in printed("system", given, ["d"])
    d = answer("d:m", "system", given)
    assert 18 + (0.02 * 300 / d + 5) * (0.03 / (math.pi * d * d / 4)) ** 2 / 19.62 == pytest.approx(40)


def test_a_long_polynomial_does_not_hide_its_root():
    given = {
        "l_s": "14.14727673109 m", "h_s": "4.428980940399 m", "p_atm": "96447.37568294 Pa", "l_d": "94.91575385127 m",
        "h_fd": "3.933783413375 m", "eta_man": "71.41175215682 %", "Vw2": "15.85727754282 m/s", "K_d": "1.58826018514",
        "D2": "0.2631283609228 m", "omega_ss": "2.364417009479", "H_vap": "0.1522264933488 m",
        "sigma": "0.1401164731271",
        "W": "1041.835840329 N/s", "d_s": "0.2506865178354 m", "NPSH_r": "7.001816876929 m",
        "rho": "1120.71668122 kg/m^3",
    }  # fmt: skip
    assert answer("h_d:m", "centrifugal", given, assume=["radial-entry"]) == pytest.approx(18.880275)


def test_an_awkward_exponent_is_solved():
    given = {"H0": "40 m", "a": "5000 s^2/m^5"}
    q = answer("Q:m^3/s", "system", given, where=["H = 10 m + 8 m*(Q/(50 L/s))^1.852"])
    assert 40 - 5000 * q**2 == pytest.approx(10 + 8 * (q / 0.05) ** 1.852)


def test_a_forward_curved_vane_is_obtuse():
    given = {"u2": "20 m/s", "Vw2": "25 m/s", "Vf2": "3 m/s"}
    assert answer("phi", "centrifugal", given) == pytest.approx(149.036, abs=1e-3)
    assert "curved forward" in printed("centrifugal", given, ["phi"])


def test_radial_vanes_need_no_flow_velocity_and_can_be_found():
    assert answer("H_e", "centrifugal", {"u2": "20 m/s", "phi": "90"}, assume=["radial-entry"]) == pytest.approx(
        400 / 9.81
    )
    assert "φ = 90°" in printed("centrifugal", {"u2": "20 m/s", "Vw2": "20 m/s", "Vf2": "3 m/s"}, ["phi"])


@pytest.mark.parametrize("assume", [["minimum-speed"], ["minimum-speed", "radial-entry"]])
def test_a_forced_vortex_may_start_at_the_axis(assume):
    speed = answer("N", "centrifugal", {"D1": "0", "D2": "0.4 m", "H_m": "20 m"}, assume=assume)
    assert speed == pytest.approx(60 * math.sqrt(2 * 9.81 * 20) / (math.pi * 0.4))


@pytest.mark.parametrize("height", [0.5, 0, -0.5])
def test_equal_pipes_make_the_velocity_heads_cancel(height):
    given = {"p_in": "-20 kPa", "p_out": "200 kPa", "dz": f"{height} m", "d_s": "150 mm", "d_d": "150 mm"}
    assert answer("H_m", "centrifugal", given) == pytest.approx(220 / 9.81 + height)


def test_the_usual_machine_leads_and_the_other_is_listed():
    result = derive.solve("centrifugal", {"u2": "25 m/s", "Vf2": "3 m/s", "Vr2": "5 m/s"}, ["Vw2"]).as_dict()
    assert [each["Vw2"]["value"] for each in (result["answers"], *result["alternatives"])] == pytest.approx([21, 29])


def test_the_stable_operating_point_leads():
    given = {"H0": "20 m", "b": "400 s/m^2", "a": "4000 s^2/m^5", "H_static": "25 m", "K": "1000 s^2/m^5"}
    result = derive.solve("system", given, ["Q:L/s"]).as_dict()
    roots = [1000 * (400 + sign * math.sqrt(60_000)) / 10_000 for sign in (1, -1)]
    assert [each["Q"]["value"] for each in (result["answers"], *result["alternatives"])] == pytest.approx(roots)


def test_a_count_is_exact_and_then_rounded_up():
    given = {"H_total": "100 m", "H_m": "30 m"}
    assert answer("stages", "centrifugal", given) == pytest.approx(10 / 3)
    assert "the number of stages is 4." in printed("centrifugal", given, ["stages"])


def test_without_an_unknown_all_that_follows_is_found():
    answers = derive.solve("centrifugal", {"D2": "400 mm", "N": "1200 rpm"}).as_dict()["answers"]
    assert {name: each["value"] for name, each in answers.items()} == pytest.approx(
        {"omega": 40 * math.pi, "u2": 8 * math.pi}
    )


def test_us_working_is_in_feet_and_slugs_with_its_conversions():
    given = {"Q": "1400 gpm", "H_m": "100 ft", "rho": "1.94 slug/ft^3", "g": "32.2 ft/s^2"}
    text = printed("centrifugal", given, ["P_water"], units="US")
    assert "1400 gpm = 1400/448.8 = 3.119 ft³/s" in text
    assert "1.94 × 32.2 × 3.119 × 100" in text
    assert "/ 550 = 35.43 hp" in text


@pytest.mark.parametrize(
    ("relation", "metres"),
    [
        ("D2 = 2*D1", 0.4), ("D_2 = 2 d1", 0.4), ("D1/D2 = 1/2", 0.4), ("D2 = D1 + 200 mm", 0.4), ("D₂ = 2,5×D₁", 0.5),
        ("D2² = 4·D1²", 0.4), ("D1 = 40 % of D2", 0.5), ("D2 - D1 = 4 in", 0.3016), ("D2 = 0.3 m", 0.3),
    ],
)  # fmt: skip
def test_a_relation_is_read_as_typed(relation, metres):
    assert answer("D2:m", "centrifugal", {"D1": "200 mm"}, where=[relation]) == pytest.approx(metres)


def test_a_bare_number_beside_an_angle_or_a_speed_has_that_unit():
    assert answer("phi", "centrifugal", {"theta": "20"}, where=["phi = theta + 10"]) == pytest.approx(30)
    assert answer("N2", "affinity", {"N1": "1000"}, where=["N2 = N1 + 10 rad/s"]) == pytest.approx(1095.493)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("D_2", "D2"),
        ("d2", "D2"),
        ("φ", "phi"),
        ("ϕ", "phi"),
        ("beta2", "phi"),
        ("β₁", "theta"),
        ("H_s", "H_static"),
        ("hs", "h_s"),
        ("η_man", "eta_man"),
    ],
)
def test_a_name_is_read_as_typed(typed, name):
    value = {"D": "1 m", "H": "1 m", "h": "1 m", "e": "0.7"}.get(name[0], "30")
    assert list(derive.solve("centrifugal", {typed: value}, [typed]).as_dict()["answers"]) == [name]


def test_no_number_gains_figures_that_do_not_help():
    given = {"D": "150 mm", "L": "300 mm", "d_s": "100 mm", "l_s": "6 m", "h_s": "3 m", "H_atm": "10.3 m", "N": "55"}
    steps = derive.solve("reciprocating", given | {"crank": "0"}, ["H_suction_abs"]).as_dict()["steps"]
    assert max(len(step["printed"].lstrip("0.")) for step in steps) <= 7


def test_a_loop_takes_no_detour_through_a_square_root():
    given = {"H0": "50 m", "a": "4000 s^2/m^5", "H_static": "15 m", "l": "200 m", "d": "150 mm", "f_darcy": "0.02"}
    assert printed("system", given, ["Q"]).count("√") == 1


def test_the_slower_bucket_leads():
    result = derive.solve("pelton", {"deflection": "165", "V1": "80 m/s", "eta_h": "90 %"}, ["u"]).as_dict()
    assert [each["u"]["value"] for each in (result["answers"], *result["alternatives"])] == pytest.approx(
        [28.38, 51.62], abs=0.01
    )


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("liquid", [{"SG": 0.8}, {"rho": "1200 kg/m^3"}, {"gamma": "8 kN/m^3"}])
def test_a_head_typed_as_a_column_of_water_is_that_pressure(liquid, units):
    given = {"H_m": "20 m of water"} | liquid
    assert answer("dp:kPa", "centrifugal", given) == pytest.approx(196.133)
    assert "20 mH₂O = 20 ×" in printed("centrifugal", given, ["dp"], units=units)


def test_in_water_it_is_that_head_and_in_an_unknown_liquid_it_is_refused():
    assert answer("H_total", "centrifugal", {"H_m": "20 m of water", "rho": "998 kg/m^3"}) == 20
    oil = derive.solve("centrifugal", {"dp": "2 bar", "SG": 0.8}, ["H_m:m of water"]).as_dict()["answers"]["H_m"]
    assert oil == {"value": pytest.approx(2e5 / 9806.65), "unit": "mH2O"}
    with pytest.raises(derive.InputError, match="column of water"):
        derive.solve("centrifugal", {"H_m": "20 m of water", "dp": "2 bar"}, ["rho"])
