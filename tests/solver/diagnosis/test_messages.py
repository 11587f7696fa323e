import pytest

import derive

USUAL = ["radial-entry", "constant-flow-velocity"]
DUTY = {"Q": "50 L/s", "H_m": "20 m"}


def refusal(*arguments, error=derive.UnsolvableError, **options):
    with pytest.raises(error) as caught:
        derive.solve(*arguments, **options)
    return str(caught.value)


def warnings(*arguments):
    return " ".join(derive.solve(*arguments).as_dict()["warnings"])


def test_too_few_givens_names_the_natural_additions():
    given = {"D1": "200 mm", "D2": "400 mm", "N": "1200 rpm", "theta": "20"}
    assert "give phi or Vw2" in refusal("centrifugal", given, ["H_e"], USUAL)
    assert "assume radial-entry and constant-flow-velocity" in refusal("centrifugal", given | {"phi": "30"}, ["H_e"])
    assert "give Q, H_m and eta_o" in refusal("centrifugal", {}, ["P_shaft"])
    message = refusal("affinity", {"N1": "1450", "N2": "960", "Q1": "50 L/s"}, ["Q2"])
    assert "assume same-diameter" in message and "D1 and D2" in message


def test_a_right_angle_stated_by_a_relation_is_checked_against_the_angle():
    assert "90 deg, but phi = 30 deg" in refusal("centrifugal", {"phi": "30"}, ["H_e"], where=["Vw2 = u2"])


def test_an_impossible_relation_is_not_blamed_on_a_default():
    assert "No machine satisfies" in refusal("centrifugal", {}, ["H_e"], ["radial-entry"], ["V2 = Vf2"])
    assert "No machine satisfies" in refusal("pelton", {}, ["eta_h"], where=["V1 = u"])


def test_a_zero_is_not_taken_for_another_quantity():
    assert refusal("centrifugal", {"H_m": "0"}, error=derive.InputError).endswith("must be positive.")


def test_a_contradiction_is_found_even_where_the_answer_does_not_need_it():
    message = refusal("centrifugal", DUTY | {"D2": "400 mm", "N": "1200 rpm", "u2": "27 m/s"}, ["P_water"])
    for words in ("u2 = 27 m/s", "D2 = 400 mm and N = 1200 rpm", "u₂ = π D₂ N / 60", "25.13 m/s", "6.9 %"):
        assert words in message


def test_a_contradiction_inside_a_loop_is_found():
    given = {"H0": "40 m", "a": "5000 s^2/m^5", "H_static": "10 m", "K": "2500 s^2/m^5", "P_water": "15 kW"}
    assert "contradict" in refusal("system", given, ["Q"])


def test_a_default_does_not_give_way_to_absorb_a_contradiction():
    message = refusal("centrifugal", {"H_m": "20 m", "H_total": "60 m", "Q": "1 L/s"}, ["P_water"])
    assert "contradict" in message and "stages = 1" in message


def test_a_given_that_contradicts_an_assumption_is_refused():
    assert "radial-entry" in refusal("centrifugal", {"alpha": "80", "Vf1": "3 m/s"}, ["V1"], ["radial-entry"])


@pytest.mark.parametrize("speed", ["25 m/s", "25.1 m/s", "25.13 m/s"])
def test_a_redundant_given_may_be_rounded(speed):
    assert "agrees" in warnings("centrifugal", {"D2": "400 mm", "N": "1200 rpm", "u2": speed}, ["omega"])


def test_a_redundant_given_chooses_among_roots():
    given = {"u2": "25 m/s", "Vf2": "3 m/s", "Vr2": "5 m/s", "V2": "29.15 m/s"}
    result = derive.solve("centrifugal", given, ["Vw2"]).as_dict()
    assert result["answers"]["Vw2"]["value"] == pytest.approx(29, rel=1e-3)
    assert result["alternatives"] == []


@pytest.mark.parametrize(
    ("topic", "given", "find", "assume", "words"),
    [
        ("centrifugal", DUTY | {"P_shaft": "5 kW"}, "P_water", [], "eta_o = 196.2 %"),
        ("centrifugal", {"u2": "12 m/s", "phi": "10", "Vf2": "5 m/s"}, "H_e", USUAL, "Euler head must be positive"),
        ("centrifugal", {"u2": "12 m/s", "beta": "90"}, "H_e", USUAL, "Euler head zero"),
        ("centrifugal", {"V2": "3 m/s", "Vf2": "5 m/s"}, "Vw2", [], "no real value of Vw2"),
        ("centrifugal", {"D1": "0.5 m", "D2": "0.4 m", "N": "1000"}, "u2", [], "inner diameter must be less"),
        (
            "system",
            {"H0": "20 m", "a": "900 s^2/m^5", "H_static": "30 m", "K": "90 s^2/m^5"},
            "Q",
            [],
            "H_static = 30 m",
        ),
    ],
)
def test_an_impossible_machine_says_where_it_fails(topic, given, find, assume, words):
    assert words in refusal(topic, given, [find], assume)


def test_relations_that_cannot_both_hold_are_named():
    assert '"D2 = 3*D1"' in refusal("centrifugal", {"N": "900"}, ["u2"], where=["D2 = 2*D1", "D2 = 3*D1"])


def test_what_is_odd_or_unused_or_cavitates_is_a_warning():
    assert "D2 = 400 m (usually 0.15 m to 0.8 m)" in warnings("centrifugal", {"D2": "400 m", "N": "1200"}, ["u2"])
    assert warnings("centrifugal", DUTY | {"B1": "50 mm"}, ["P_water"]) == "B1 was not used."
    assert warnings("centrifugal", DUTY, ["P_water"]) == ""
    suction = {"H_atm": "10 m", "H_vap": "0.3 m", "h_s": "6 m", "h_fs": "1 m", "NPSH_r": "4 m"}
    assert "cavitates" in warnings("centrifugal", suction, ["NPSH_a"])
    assert "below 75 %" in warnings("affinity", {"D1": "10 in", "D2": "7 in", "Q1": "9 L/s"}, ["Q2"], ["same-speed"])


@pytest.mark.parametrize(
    ("relation", "words"),
    [
        ("D2 = __import__('os').getcwd()", "unknown name"),
        ("D2 = D1.real", "out of place"),
        ("D2 = " + "(" * 50 + "D1" + ")" * 50, "nested"),
        ("D2 = " + "D1+" * 500 + "D1", "at most 400"),
        ("D2 = D1*9^9^9", "exponent"),
        ("D2 = D1 + 200", "its unit"),
        ("D2 = N", "units do not match"),
        ("D2 2*D1", 'exactly one "="'),
        ("h_loss = V2^2/2g", "Add brackets"),
        ("D2 = D1/0", "divides by zero"),
        ("D2 = 1,450*D1", "1.45"),
    ],
)
def test_a_bad_relation_is_refused_unread(relation, words):
    assert words in refusal("centrifugal", {"D1": "1 m"}, ["D2"], where=[relation], error=derive.InputError)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("centrifigal", {}), "Did you mean centrifugal?"),
        (("centrifugal", {"D2": "1 m", "d_2": "2 m"}), "given twice"),
        (("centrifugal", {"n": "3"}), "stages"),
        (("centrifugal", {}, ["H_m:kW"]), "a head is needed"),
        (("centrifugal", {}, ["H_m"], ["radial"]), "radial-entry"),
        (("centrifugal", {"D2": "2*D1"}), "--where"),
        (("centrifugal", ["D2"]), "map names to values"),
    ],
)
def test_unreadable_input_names_the_cure(arguments, words):
    assert words in refusal(*arguments, error=derive.InputError)


def test_round_design_values_do_not_excuse_a_contradiction():
    assert "contradict" in refusal(
        "centrifugal", {"Q": "1 m3/s", "H_m": "5 m", "eta_o": "80", "P_shaft": "66 kW"}, ["P_water"]
    )


def test_both_limits_on_the_suction_lift_are_solved_in_turn():
    both = ["cavitation-limit", "vapour-limit"]
    assert "each in turn" in refusal("centrifugal", {}, ["h_s"], both, error=derive.InputError)


@pytest.mark.parametrize(
    ("topic", "relation", "default"),
    [
        ("pelton", "Vr2 = 0.85*Vr1", "k = 1"),
        ("centrifugal", "H_total = 3*H_m", "stages = 1"),
        ("similarity", "rho2/rho1 = 0.8", "= 1000"),
    ],
)
def test_a_relation_that_contradicts_a_default_names_it(topic, relation, default):
    assert default in refusal(topic, {}, ["eta_o"], where=[relation])


def test_a_value_rounded_past_a_maximum_is_recognized():
    assert "eta_h = 98.25 % would fit" in refusal(
        "pelton", {"V1": "60 m/s", "deflection": "165", "eta_h": "98.3"}, ["u"]
    )


def test_suggestions_are_natural_and_not_padded():
    outlet = {"D2": "300 mm", "B2": "20 mm", "N": "1450", "phi": "25", "Q": "50 L/s"}
    assert "assume radial-entry and give eta_man" in refusal("centrifugal", outlet, ["H_m"])
    assert "thoma" not in refusal("centrifugal", outlet, ["H_e"])
    assert "No law ties P_indicated" in refusal("reciprocating", {"N": "50"}, ["P_indicated"], ["air-vessels"])


def test_a_negative_absolute_pressure_is_called_cavitation():
    assert "cavitates" in warnings(
        "centrifugal", {"h_s": "11 m", "p_atm": "101 kPa", "V_s": "2 m/s", "h_fs": "1 m"}, ["p_eye"]
    )


def test_givens_that_suffice_are_not_called_too_few_where_no_route_is_found():
    given = {"phi": "20.6", "u2": "26.5 m/s", "T_impeller": "54.8 N m", "flow_ratio": "0.17", "N_s_us": "2640"}
    given |= {"P_mech_loss": "595 W", "eta_mech": "96.5 %"}
    with pytest.raises(derive.UnsolvableError, match="no route was found"):
        derive.solve("centrifugal", given, ["vanes"], ["radial-entry", "no-losses", "stodola-slip"])
