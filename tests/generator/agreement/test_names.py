"""A right key passes in silence. The same text with a rival key, whose figures all agree, is reported."""

import pytest

from derive.generator.text.asks import items_of, numbered_items
from derive.generator.text.glossary import is_english, senses_in
from derive.generator.text.phrases import phrases_of
from tests.generator.agreement.test_wording import CURVES, assert_reported_and_cured, sheet

LAKE = {"Q": "2 m3/s", "eta_o": "85 %"}
DUTY = {"Q": "40 L/s", "H_m": "20 m", "eta_o": "70 %"}
SUMP = {"H_atm": "10.3 m", "H_vap": "0.75 m", "h_fs": "1.1 m"}
GAUGES = {"p_out": "250 kPa", "dz": "0.4 m", "d_s": "150 mm", "d_d": "125 mm", "Q": "40 L/s"}
BORE = {"acting": "1", "Q_th": "6 L/s", "N": "50 rpm"}
SAVING = {"Q1": "80 L/s", "H1": "55 m", "H2": "38 m", "eta_motor": "93 %"}
RUNNER = {"D_o": "4.4 m", "D_b": "2 m", "Q": "110 m3/s", "N": "150 rpm"}
OUTLET = {"u2": "25 m/s", "Vf2": "3 m/s"}


def pair(topic, text, given, find, slip, right, **keys):
    """`slip` and `right` hold what differs: givens, or keys of the problem."""

    def keyed(changes):
        own = {name: changes[name] for name in changes.keys() & {"find", "where"}}
        values = given | {name: value for name, value in changes.items() if name not in own}
        return sheet(topic, text, values, **{"find": find, **keys, **own})

    return keyed(slip), keyed(right)


SLIPS = {
    "ask for f_darcy": pair(
        "system",
        "The main is smooth enough. Report the Darcy factor.",
        {"Q": "80 L/s", "d": "250 mm", "roughness": "0.15 mm", "nu": "1.1 cSt"},
        "",
        {"find": "f_fanning"},
        {"find": "f_darcy"},
    ),
    "ask for H_total": pair(
        "centrifugal",
        "It has three stages. Taking a manometric efficiency of 84 %, what head does the whole pump give?",
        {"stages": "3", "H_e": "30 m", "eta_man": "84 %"},
        "",
        {"find": "H_m"},
        {"find": "H_total"},
    ),
    'asks for "the blade angles at inlet and outlet"': pair(
        "kaplan",
        "Find the blade angles at inlet and outlet.",
        RUNNER | {"H": "20 m", "eta_h": "91 %"},
        "",
        {"find": "theta"},
        {"find": ["theta", "phi"]},
        assume=["axial-discharge"],
    ),
    "reads like P_motor1": pair(
        "energy",
        "It draws 62 kW from the supply through a motor of 90 % efficiency.",
        {"eta_motor": "90 %", "P_shaft2": "40 kW"},
        "P_saved",
        {"P_shaft1": "62 kW"},
        {"P_motor1": "62 kW"},
    ),
    "P_motor1 (the present electrical input) the other way round": pair(
        "energy",
        "A new drive takes its electrical input from 85 kW to 61 kW.",
        {},
        "P_saved",
        {"P_motor1": "61 kW", "P_motor2": "85 kW"},
        {"P_motor1": "85 kW", "P_motor2": "61 kW"},
    ),
    "reads like H_gross": pair(
        "pelton",
        "The lake lies 400 m above the nozzle, and the pipe loses 25 m.",
        LAKE | {"h_f": "25 m"},
        "P_shaft",
        {"H": "400 m"},
        {"H_gross": "400 m"},
    ),
    "reads like H_m (the manometric head per stage)": pair(
        "centrifugal",
        "In a three-stage pump the head of one stage is 35 m.",
        {"stages": "3", "Q": "40 L/s", "eta_o": "70 %"},
        "P_shaft",
        {"H_total": "35 m"},
        {"H_m": "35 m"},
    ),
    "reads like Q (the actual discharge)": pair(
        "rotary",
        "The pump puts 60 L/min into the circuit.",
        {"N": "1200 rpm", "eta_vol": "90 %"},
        "displacement",
        {"Q_th": "60 L/min"},
        {"Q": "60 L/min"},
    ),
    "reads like rho2": pair(
        "similarity",
        "A pump takes 12 kW at 1450 rpm. One of the same size pumps a liquid of relative density 0.8 at 960 rpm.",
        {"P1": "12 kW", "N1": "1450 rpm", "N2": "960 rpm"},
        "P2",
        {"rho1": "800 kg/m3"},
        {"rho2": "800 kg/m3"},
        assume="same-diameter",
    ),
    "and eta_vol (the volumetric efficiency) the other way round": pair(
        "rotary",
        "Its volumetric and mechanical efficiencies are 94 % and 87 % respectively.",
        {"displacement": "45 cm3", "N": "1440 rpm", "dp": "140 bar"},
        ["Q", "T_shaft"],
        {"eta_vol": "87 %", "eta_mech": "94 %"},
        {"eta_vol": "94 %", "eta_mech": "87 %"},
    ),
    "eta1 (the present pump efficiency)": pair(
        "energy",
        "A pump gives 80 L/s at 55 m and is 62 % efficient. Another would be 80 % efficient at 38 m.",
        SAVING,
        "P_saved",
        {"eta1": "80 %", "eta2": "62 %"},
        {"eta1": "62 %", "eta2": "80 %"},
        assume="same-flow",
    ),
    "the other way round": pair(
        "turbine-similarity",
        "The head falls to 36 m from 45 m.",
        {"N1": "300 rpm"},
        "N2",
        {"H1": "36 m", "H2": "45 m"},
        {"H1": "45 m", "H2": "36 m"},
        assume="same-diameter",
    ),
    "(the diameter of the suction pipe)": pair(
        "centrifugal",
        "Suction branch bore 150 mm; discharge branch bore 125 mm.",
        GAUGES | {"p_in": "-30 kPa"},
        "H_m",
        {"d_s": "125 mm", "d_d": "150 mm"},
        {},
    ),
    "ask for V2": pair(
        "centrifugal",
        "With what speed does the water enter the volute?",
        OUTLET | {"phi": "30 deg"},
        "",
        {"find": "Vr2"},
        {"find": "V2"},
    ),
    "ask for N (the speed)": pair(
        "kaplan",
        "It gives 15 MW. Find the speed of the turbine.",
        {"H": "20 m", "D_o": "4 m", "speed_ratio": "2", "P_shaft": "15 MW"},
        "",
        {"find": "N_s"},
        {"find": "N"},
    ),
    "ask for F_n": pair(
        "jet",
        "Fixed flat plate. Force perpendicular to plate?",
        {"d": "50 mm", "V1": "20 m/s", "plate_angle": "40 deg"},
        "",
        {"find": "F_x"},
        {"find": "F_n"},
        assume=["flat-plate", "fixed"],
    ),
    "asks for 3 things": pair(
        "centrifugal",
        "Find (i) the whirl at exit, (ii) the absolute velocity there, (iii) how it is pointed, and (iv) sketch them.",
        OUTLET | {"phi": "30 deg"},
        "",
        {"find": ["Vw2", "V2"]},
        {"find": ["Vw2", "V2", "beta"]},
    ),
    "make L 1.5 times D": pair(
        "reciprocating",
        "The stroke is one and a half times the bore.",
        BORE,
        "D",
        {"where": ["D = 1.5*L"]},
        {"where": ["L = 1.5*D"]},
    ),
    "make Q2 0.5 times Q1": pair(
        "similarity",
        "One pump gives 24 L/s. The other is to give half this discharge.",
        {"Q1": "24 L/s", "D1": "320 mm"},
        "D2",
        {"where": ["Q1 = Q2/2"]},
        {"where": ["Q2 = Q1/2"]},
        assume="same-speed",
    ),
    "make D2 less than D1": pair(
        "affinity",
        "The impeller is machined down by 20 mm.",
        {"D1": "280 mm", "H1": "25 m"},
        "H2",
        {"where": ["D2 = D1 + 20 mm"]},
        {"where": ["D2 = D1 - 20 mm"]},
        assume="same-speed",
    ),
    "refer to H_gross": pair(
        "turbine",
        "One fifth of the gross head is lost on the way.",
        LAKE | {"H_gross": "140 m"},
        "P_shaft",
        {"where": ["h_f = H/5"]},
        {"where": ["h_f = H_gross/5"]},
    ),
    "mean h_s < 0": pair(
        "centrifugal",
        "The surface in the tank is 2 m above the pump.",
        SUMP,
        "NPSH_a",
        {"h_s": "2 m"},
        {"h_s": "-2 m"},
    ),
    "mean p_in < 0": pair(
        "centrifugal", "The vacuum gauge reads 30 kPa.", GAUGES, "H_m", {"p_in": "30 kPa"}, {"p_in": "-30 kPa"}
    ),
    '"vacuum of 6': pair(
        "centrifugal",
        "The gage shows a vacuum of 6 in. of mercury, and the delivery pipe is 6 in. in diameter.",
        GAUGES | {"d_d": "6 in"},
        "H_m",
        {"p_in": "6 inHg"},
        {"p_in": "-6 inHg"},
    ),
    "mean D_section = D_b": pair(
        "kaplan",
        "Find the outlet angle at the root of the blade.",
        RUNNER,
        "phi",
        {"where": ["D_section = D_o"]},
        {"where": ["D_section = D_b"]},
        assume="axial-discharge",
    ),
    'phi = "30 deg"': pair(
        "centrifugal",
        "The vanes end at 60° to the radial.",
        OUTLET,
        "Vw2",
        {"phi": "60 deg"},
        {"phi": "30 deg"},
    ),
}


@pytest.mark.parametrize("warning", SLIPS)
def test_a_rival_key_is_reported_and_the_right_one_is_not(warning, folder):
    assert_reported_and_cured(folder, warning, *SLIPS[warning])


@pytest.mark.parametrize(
    ("warning", "words", "name"),
    [
        ("reads like H_gross", "The lake lies 400 m above the nozzle", "The net head is 400 m"),
        ("ask for F_n", "Force perpendicular to plate", "Force along the jet"),
    ],
)
def test_naming_the_quantity_is_a_cure(warning, words, name, folder):
    folder.build(SLIPS[warning][0].replace(words, name))
    assert "text:" not in folder.ran.err


def test_the_author_has_the_last_word(folder):
    slipped, _ = SLIPS["ask for F_n"]
    folder.build(slipped + '\nstated = ["F_x"]')
    assert folder.ran.err == ""


def test_a_gap_that_stands_twice_is_reported_if_a_like_one_is_missing(folder):
    given = SAVING | {"eta1": "62 %", "eta2": "80 %"}
    folder.build(sheet("energy", "Vorher {{eta1}}, nachher {{eta1}}.", given, "P_saved", assume="same-flow"))
    assert "no {{ eta2 }}" in folder.ran.err


def test_values_of_two_duties_are_told_apart_by_their_company_in_any_language(folder):
    text = "Una turbina gira a 300 rpm bajo un salto de 48 m. En estiaje el salto baja a 39 m."
    heads = {"H1": "39 m", "H2": "48 m"}
    folder.build(sheet("turbine-similarity", text, {"N1": "300 rpm"} | heads, "N2", assume="same-diameter"))
    assert "the other way round" in folder.ran.err


@pytest.mark.parametrize(
    ("later", "warning"),
    [
        ("", "the same answer"),
        ('given = { n_parallel = "2" }', "as in an earlier part"),
        ('given = { n_series = "1" }', ""),
    ],
)
def test_a_part_that_keeps_what_an_earlier_one_changed_is_reported(later, warning, folder):
    first = '[[problem.part]]\ntext = "Find the flow with the pumps in series."\nfind = "Q"\ngiven = { n_series = "2" }'
    second = f'[[problem.part]]\ntext = "They are piped anew. Find the flow."\nfind = "Q"\n{later}'
    folder.build("\n".join([sheet("system", "It feeds a main.", CURVES, []), first, second]))
    assert warning in folder.ran.err if warning else not folder.ran.err


def test_a_table_that_is_typed_out_as_well_is_no_contradiction(folder):
    text = "| Q (L/s) | 0 | 30 | 60 |\n|---|---|---|---|\n| H (m) | 38 | 34 | 23 |\n\nFind the flow."
    curve = '\n[problem.curve]\n"Q:L/s" = [0, 30, 60]\n"H:m" = [38, 34, 23]'
    folder.build(sheet("system", text, {"H_static": "16 m", "K": "5000 s2/m5"}, "Q") + curve)
    assert folder.ran.err == ""


def test_an_instructors_own_labels_tell_givens_apart(folder):
    (folder.path / "weir.toml").write_text(
        """
        [quantities]
        b = { label = "crest width", usual = "0.5..3 m" }
        y = { label = "nappe depth", usual = "0.5..3 m" }
        z = { label = "section modulus", usual = "0.02..5 m^3" }
        [laws]
        modulus = "z = b*y^2/6"
        """
    )
    folder.build(sheet("weir.toml", "The crest is 2 m, and the nappe 1 m.", {"b": "1 m", "y": "2 m"}, "z"))
    assert "the other way round" in folder.ran.err


@pytest.mark.parametrize(
    ("topic", "text", "given", "find"),
    [
        (
            "centrifugal",
            "Find the specific speed of one stage.",
            {"stages": "4", "H_total": "160 m", "Q": "60 L/s", "N": "1480 rpm"},
            "N_s",
        ),
        ("centrifugal", "How many US gallons per minute does it give?", {"P_water": "9 kW", "H_m": "30 m"}, "Q:gpm"),
        ("centrifugal", "It pumps 3.456 million litres per day.", DUTY, "P_shaft"),
        ("centrifugal", "In it 40 litres are moved every second.", DUTY, "P_shaft"),
        ("pelton", "The bearings take 6 % of it.", {"P_runner": "900 kW", "eta_mech": "94 %"}, "P_shaft"),
        ("affinity", "The speed is 20 % greater than before.", {"H1": "45 m", "N_ratio": "1.2", "scale": "1"}, "H2"),
        (
            "affinity",
            "It runs at 960 rpm. Find the head.",
            {"H1": "45 m", "N1": "960 rpm", "N_ratio": "1.2", "scale": "1"},
            "H2",
        ),
        (
            "turbine",
            "The friction factor is 0.02.",
            {"l_p": "900 m", "d_p": "1 m", "Q": "3 m3/s", "f_darcy": "0.02"},
            "h_f",
        ),
        ("reciprocating", "No air vessel is fitted.", BORE | {"L": "300 mm"}, "D"),
        ("energy", "It runs 16 hours a day.", {"P_saved": "9 kW", "hours": "5840 h"}, "E_saved"),
        ("energy", "A unit costs 9 cents.", {"E_saved": "90000 kWh", "tariff": "0.09"}, "cost_saved"),
        ("francis", "Der Außenradius ist 1,5 m.", {"D1": "3 m", "N": "150 rpm"}, "u1"),
        ("francis", "At inlet $r_1 = 1.5$ m.", {"D1": "3 m", "N": "150 rpm"}, "u1"),
        ("turbine", "Find the specific speed in kW units.", {"P_shaft": "9 MW", "H": "80 m", "N": "300 rpm"}, "N_s"),
        ("centrifugal", "Quelle est la puissance hydraulique?", {"Q": "40 L/s", "H_m": "20 m"}, "P_water"),
    ],
)
def test_a_right_key_raises_no_alarm(topic, text, given, find, folder):
    assert folder.attempt(sheet(topic, text, given, find)).status == 0
    assert folder.ran.err == ""


def test_a_longer_phrase_hides_the_words_within_it():
    assert senses_in("the velocity of flow") == {"throughflow", "velocity"}
    assert senses_in("the flow") == {"discharge"}


def test_terse_english_is_told_from_other_languages():
    assert is_english("Piston ⟦D⟧, crank radius ⟦r⟧. Actual discharge?")
    assert not is_english("Une pompe à piston de section ⟦A⟧ tourne à ⟦N⟧. Quel est son débit théorique ?")


def test_each_figure_has_its_own_words_unless_they_are_listed():
    text = "The pipe is 6 m long and 90 mm wide, with ends at 1 m and 2 m."
    spans = [(text.index(each), text.index(each) + len(each)) for each in ("6 m", "90 mm", "1 m", "2 m")]
    long, wide, first, second = map(phrases_of(text, spans).get, spans)
    assert (long.after.strip(), wide.after.strip(), wide.before.strip()) == ("long", "wide", "")
    assert first is second and "ends" in first.before


def test_a_question_is_cut_into_what_it_asks_for():
    assert [each.strip() for each in items_of("Find the angles at inlet and outlet and the power if Q is 5.")] == [
        "the angles at inlet and outlet",
        "the power",
    ]
    assert len(numbered_items("Find (a) this and (b) that, as in (c) of the notes.")) == 2
