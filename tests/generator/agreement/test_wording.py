"""Slips that are in an author's words, not in the figures; and right texts that must pass in silence."""

import json

import pytest

DUTY = {"Q": "40 L/s", "H_m": "20 m", "eta_o": "70 %"}
PIPES = {"H_static": "12 m", "h_fs": "0.8 m", "h_fd": "3.2 m"}
CURVES = {"H0": "40 m", "a": "3000 s2/m5", "H_static": "15 m", "K": "1500 s2/m5"}
CURVED = "Two pumps with $H = 40 - 3000Q^2$ (H in m, Q in m³/s) work in parallel on a main with $H = 15 + 1500Q^2$."
SUCTION = {"D": "120 mm", "L": "200 mm", "N": "40 rpm", "l_s": "8 m", "d_s": "75 mm", "f_darcy": "0.03"}
WHEEL = {"D": "2 m", "N": "300 rpm"}
JET = {"V1": "80 m/s", "u": "37 m/s", "deflection": "165 deg"}
FRICTION = "A jet at 80 m/s is turned 165° by buckets at 37 m/s. Friction reduces the relative velocity by 15 per cent."
MODEL = {"N1": "2900 rpm", "Q1": "20 L/s", "N2": "960 rpm"}
MODELLED = "A quarter-scale model is tested at 2900 rpm and gives 20 L/s. The prototype runs at 960 rpm."
PENSTOCK = {"l_p": "2 km", "d_p": "1 m", "Q": "2.5 m3/s"}
FOUR_F = r"A penstock 2 km long and 1 m in diameter carries 2.5 m³/s. Take $f = 0.008$ in $h = \frac{4 f L V^2}{2gd}$."
SUMP = {"H_atm": "10.3 m", "H_vap": "0.75 m", "h_fs": "1.1 m"}
FLOODED = "The pump stands 2 m below the water level."
FRENCH = "Une pompe à trois étages débite {{Q}}. Chaque étage donne {{H_m}}, et le rendement vaut {{eta_o}}."
MOTOR = DUTY | {"eta_motor": "90 %"}
RUNNER = {"D_o": "4.4 m", "D_b": "2 m", "Q": "110 m3/s", "N": "150 rpm"}
MAIN = {"Q": "30 L/s", "d_s": "150 mm", "d_d": "125 mm", "f_darcy": "0.025"}
SLOWED = {"H1": "45 m"}
PLATE, ONE_PLATE = {"d": "50 mm", "V1": "20 m/s", "u": "5 m/s"}, ["flat-plate", "single-vane"]
TESTED = {"H1": "6 m", "P1": "8 kW", "N1": "480 rpm", "H2": "40 m"}
NORMAL = "A jet strikes a fixed flat plate, the normal of which is inclined at 40° to the jet."
ASKED = "It gives {{Q}} at {{H_m}}. For an efficiency of {{eta_o}}, calculate the water power and shaft power."


def sheet(topic, text, given, find, **keys):
    values = ", ".join(f"{name} = {json.dumps(value)}" for name, value in given.items())
    lines = [f"{key} = {json.dumps(value)}" for key, value in dict(topic=topic, text=text, find=find, **keys).items()]
    return "\n".join(["[[problem]]", *lines, f"given = {{ {values} }}"])


def at_crank(angle):
    return sheet("reciprocating", "Find it at the middle of the stroke.", SUCTION | {"crank": angle}, "h_fs")


NEGLECT = "The losses are {{h_fs}} and {{h_fd}} on a lift of {{H_static}}. Neglect the exit velocity head."
PISTON = {"D": "150 mm", "L": "200 mm", "N": "45 rpm"}
DRY = "It runs at 180 rpm when the head is 30 m. In summer the head falls to 24 m."
FALLS = "It runs under a head of 64 m. In the dry season the head falls by 20 m."
FROM_THE_AXIS = "Blade angles are measured from the axial direction. That at outlet is 62°."
AXIAL = {"u": "17 m/s", "Vf": "4.5 m/s"}


def two_strokes(second, **keys):
    first = '[[problem.part]]\ntext = "Find it at the start of the stroke."\nfind = "h_as"\ngiven = { crank = "0 deg" }'
    later = f'[[problem.part]]\ntext = "Find the friction once the crank stands upright."\nfind = "h_fs"\n{second}'
    return "\n".join([sheet("reciprocating", "A pump draws water.", SUCTION, [], **keys), first, later])


COEFFICIENTS = "Allow 0.5 for the entrance, 0.3 for each of four elbows and 1.0 for the exit."
LINE = {"Q": "55 L/s", "H_static": "35 m", "l": "900 m", "d": "200 mm", "f_darcy": "0.02"}
BUCKETS = {"u": "32 m/s", "Q": "0.8 m3/s", "H": "260 m", "deflection": "165 deg"}
VANES = {"D1": "220 mm", "D2": "450 mm", "N": "1150 rpm"}
STODOLA = {"D2": "320 mm", "N": "1450 rpm", "Vf2": "3 m/s", "phi": "30 deg"}
SLIPS = {
    "flows outwards": tuple(
        sheet(
            "francis", "A reaction runner is 1.3 m across at inlet.", {"D1": "1.3 m", "N": "300 rpm"}, "u2", where=each
        )
        for each in ("D1 = 0.6*D2", "D2 = 0.6*D1")
    ),
    "reads like Q_ratio": tuple(
        sheet("affinity", "Its discharge is one and a quarter times what it was.", SLOWED | {each: "1.25"}, "H2")
        for each in ("H_ratio", "Q_ratio")
    ),
    "Check the sign": tuple(
        sheet("centrifugal", "The sump lies 3.2 m below the pump inlet.", SUMP | {"h_s": each}, "NPSH_a")
        for each in ("-3.2 m", "3.2 m")
    ),
    "change N2": tuple(
        sheet("similarity", "Two pumps are similar.", MODEL | {"scale": "2"}, [], unused="Two")
        + '\n[[problem.part]]\nfind = "Q2"\n[[problem.part]]\ntext = "It now runs at 1170 rpm."\nfind = "Q2"\n'
        + f'given = {{ {name} = "1170 rpm" }}'
        for name in ("N1", "N2")
    ),
    "vane angle) the other way round": tuple(
        sheet(
            "centrifugal",
            "The vanes make angles of 18° and 28° at inlet and outlet respectively.",
            VANES | dict(zip(names, ("18 deg", "28 deg"), strict=True)),
            "H_e",
            assume=["radial-entry", "constant-flow-velocity"],
        )
        for names in (("phi", "theta"), ("theta", "phi"))
    ),
    "allow for slip": tuple(
        sheet("centrifugal", "Allow for slip.", STODOLA | more, "H_e", assume="radial-entry")
        for more in ({}, {"slip_factor": "0.8"})
    ),
    "names Stodola": tuple(
        sheet("centrifugal", "Use Stodola's formula.", STODOLA | more, "H_e", assume=["radial-entry", *assume])
        for more, assume in (({}, []), ({"vanes": "7"}, ["stodola-slip"]))
    ),
    "only copies": tuple(
        sheet("affinity", "It is cut down.", {"D1": "320 mm", "H1": "36 m", "H2": "30 m"}, "D2", assume=each)
        for each in ("same-diameter", "same-speed")
    ),
    'no use of "four"': tuple(sheet("system", COEFFICIENTS, LINE | {"K_minor": each}, "H") for each in ("1.8", "2.7")),
    "reads like C_v": tuple(
        sheet("pelton", "Take the coefficient of velocity as 0.98.", BUCKETS | each, "P_runner")
        for each in ({"k": "0.98", "C_v": "0.95"}, {"C_v": "0.98"})
    ),
    '"to the tangent" beside': tuple(
        sheet("francis", "The guide vanes are at 40° to the tangent.", {"Vf1": "9 m/s", name: "40 deg"}, "Vw1")
        for name in ("alpha_from_radial", "alpha")
    ),
    "reads like L (": tuple(
        sheet(
            "reciprocating",
            "The bore and stroke of a single-acting pump are 140 mm and 280 mm.",
            {"acting": "1", "D": "140 mm", name: "280 mm", "N": "40 rpm"},
            "Q_th",
        )
        for name in ("r", "L")
    ),
    "refer to Vr": tuple(
        sheet(
            "propulsion",
            "The water leaves, relative to the craft, at twice its speed. Its intake faces forwards.",
            {"u": "9 m/s", "F": "12 kN"},
            "Q",
            assume="forward-intake",
            where=f"{name} = 2*u",
        )
        for name in ("V", "Vr")
    ),
    'Put acting = "2"': tuple(
        sheet(
            "reciprocating",
            "It delivers water on both the out and the return stroke.",
            PISTON | {"acting": each},
            "Q_th",
        )
        for each in "12"
    ),
    '"a fifth"': tuple(
        sheet("affinity", "Its speed is raised by a fifth.", SLOWED | {"N_ratio": each}, "H2", assume="same-diameter")
        for each in ("1.5", "1.2")
    ),
    "and H1 (the": tuple(
        sheet("turbine-similarity", DRY, {"N1": "180 rpm", "H1": one, "H2": other}, "N2", assume="same-diameter")
        for one, other in (("24 m", "30 m"), ("30 m", "24 m"))
    ),
    "as in an earlier part": (two_strokes(""), two_strokes('given = { crank = "90 deg" }', stated="crank")),
    "gives H2 as a change": tuple(
        sheet("turbine-similarity", FALLS, {"N1": "200 rpm", "H1": "64 m", "H2": each}, "N2", assume="same-diameter")
        for each in ("20 m", "44 m")
    ),
    "Put phi_from_axis in its place": tuple(
        sheet("axial", FROM_THE_AXIS, AXIAL | {each: "62 deg"}, "H_e", assume="axial-entry")
        for each in ("phi", "phi_from_axis")
    ),
    "Put alpha_from_radial in its place": tuple(
        sheet("francis", "Find the guide vanes' angle to the radial.", {"Vf1": "3 m/s", "Vw1": "15 m/s"}, each)
        for each in ("alpha", "alpha_from_radial")
    ),
    'no use of "8 hours"': tuple(
        sheet("axial", "It runs for 8 hours.", AXIAL | {"phi": "28 deg"}, "Vw2", **keys)
        for keys in ({}, {"unused": ["8 h"]})
    ),
    "no-exit-loss": (
        sheet("centrifugal", NEGLECT, PIPES | {"V_d": "3 m/s"}, "H_m"),
        sheet("centrifugal", NEGLECT, PIPES, "H_m", assume="no-exit-loss"),
    ),
    "out of assume": tuple(
        sheet("centrifugal", "Allow for the velocity head at exit.", PIPES | more, "H_m", assume=assume)
        for more, assume in (({}, ["no-exit-loss"]), ({"V_d": "3 m/s"}, []))
    ),
    "n_parallel": tuple(sheet("system", CURVED, CURVES | {name: "2"}, "Q") for name in ("n_series", "n_parallel")),
    'crank = "90 deg"': (at_crank("30 deg"), at_crank("90 deg")),
    '"radius" beside D': tuple(
        sheet("pelton", f"A wheel of {word} {{{{D}}}} runs at {{{{N}}}}.", WHEEL, "u")
        for word in ("radius", "diameter")
    ),
    "Check h_s": tuple(sheet("centrifugal", FLOODED, SUMP | {"h_s": each}, "NPSH_a") for each in ("2 m", "-2 m")),
    "Put k": (sheet("pelton", FRICTION, JET, "eta_h"), sheet("pelton", FRICTION, JET | {"k": "0.85"}, "eta_h")),
    "normal of which": tuple(
        sheet("jet", NORMAL, {"d": "10 cm", "V1": "45 m/s", each: "40 deg"}, "F_n", assume=["flat-plate", "fixed"])
        for each in ("plate_angle", "plate_angle_from_normal")
    ),
    "ask for P_water": tuple(
        sheet("centrifugal", "Find the power gained by the water.", given, find)
        for given, find in ((DUTY, "P_shaft"), ({"Q": "40 L/s", "H_m": "20 m"}, "P_water"))
    ),
    '"one-tenth"': tuple(
        sheet("pelton", "The jet is one-tenth the wheel diameter.", {"D": "2 m", "jet_ratio": each}, "d")
        for each in ("12", "10")
    ),
    "same-speed": tuple(
        sheet("affinity", words, {"H1": "45 m", "N_ratio": "1.2"}, "H2", assume="same-diameter")
        for words in ("The speed is the same.", "The speed of the same pump is increased by 20 percent.")
    ),
    "like r (the crank radius)": tuple(
        sheet(
            "reciprocating",
            f"A pump has a {word} 200 mm long.",
            {"acting": "1", "D": "150 mm", "L": "200 mm", "N": "45 rpm"},
            "Q_th",
        )
        for word in ("crank", "stroke")
    ),
    '"1/3"': tuple(
        sheet("kaplan", "The boss is 1/3 the diameter of the runner.", {"D_o": "6 m", "hub_ratio": each}, "D_b")
        for each in ("0.4", "0.3333")
    ),
    "Check scale": tuple(sheet("similarity", MODELLED, MODEL | {"scale": each}, "Q2") for each in ("1/4", "4")),
    "Put f_fanning": tuple(
        sheet("pelton", FOUR_F, PENSTOCK | {name: "0.008"}, "h_f") for name in ("f_darcy", "f_fanning")
    ),
    "Put stages": tuple(
        sheet("centrifugal", FRENCH, DUTY | more, "P_shaft", verbatim=True, stated="stages")
        for more in ({}, {"stages": "3"})
    ),
    'Add "P_water" to find': tuple(
        sheet("centrifugal", ASKED, DUTY, find) for find in ("P_shaft", ["P_water", "P_shaft"])
    ),
    'stated = ["single-vane"]': tuple(
        sheet("jet", "It strikes a flat plate carried along at {{u}}.", PLATE, "F_x", assume=ONE_PLATE, **keys)
        for keys in ({}, {"stated": "single-vane"})
    ),
    "assumes single-vane": tuple(
        sheet(
            "jet", "It strikes a succession of flat plates moving at {{u}}.", PLATE, "F_x", assume=["flat-plate", each]
        )
        for each in ("single-vane", "series-of-vanes")
    ),
    "Put plate_angle_from_normal": tuple(
        sheet(
            "jet",
            "It strikes a moving plate at 30° to the normal. The plate is flat.",
            PLATE | {name: "30 deg"},
            "F_n",
            assume=ONE_PLATE,
        )
        for name in ("plate_angle", "plate_angle_from_normal")
    ),
    "If the text means n_parallel": tuple(
        sheet("system", "A twin shares its flow.", CURVES | {"n_series": "2"}, "Q", unused="twin", **keys)
        for keys in ({}, {"stated": "n_series"})
    ),
    "more usual with 5": tuple(
        sheet("turbine-similarity", "The model is at 1:5 scale.", TESTED | {"scale": each}, ["N2", "P2"])
        for each in ("0.2", "5")
    ),
    "(the water power), but the key marks": tuple(
        sheet("turbine", "Find the power available.", {"Q": "2 m3/s", "H": "90 m"} | more, find)
        for more, find in (({"eta_o": "88 %"}, "P_shaft"), ({}, "P_water"))
    ),
    "bears only on P_motor": tuple(
        sheet("centrifugal", "Its motor is {{eta_motor}} efficient. What does it draw?", MOTOR, find)
        for find in ("P_shaft", "P_motor")
    ),
    "mean D_section = D_b": tuple(
        sheet("kaplan", "Find the blade angle at the hub.", RUNNER | more, "phi", assume="axial-discharge")
        for more in ({}, {"D_section": "2 m"})
    ),
    'eyes = "2"': tuple(
        sheet(
            "centrifugal",
            "Consider a double-suction pump.",
            {"Q": "0.2 m3/s", "H_m": "30 m", "N": "1450 rpm"} | more,
            "N_s",
        )
        for more in ({}, {"eyes": "2"})
    ),
    "other way round": tuple(
        sheet("centrifugal", "Saugleitung 12 m, Druckleitung 80 m.", MAIN | lengths, ["h_fs", "h_fd"])
        for lengths in ({"l_s": "80 m", "l_d": "12 m"}, {"l_s": "12 m", "l_d": "80 m"})
    ),
    "gives N_ratio as a change": tuple(
        sheet("affinity", f"Its speed is reduced {words}.", SLOWED | {"N_ratio": "0.8"}, "H2", assume="same-diameter")
        for words in ("by {{N_ratio}}", "to {{N_ratio}} of what it was")
    ),
    'the unit in "90 Kubikmeter': tuple(
        sheet("centrifugal", "Sie gibt 90 Kubikmeter pro Stunde.", DUTY | {"Q": "90 m3/h"}, "P_shaft", **keys)
        for keys in ({}, {"stated": "Q"})
    ),
    'topic = "turbine-similarity"': tuple(
        sheet(topic, "A model turbine is tested.", {"N1": "900 rpm", "H1": "6 m", "H2": "54 m", "scale": "4"}, "N2")
        for topic in ("similarity", "turbine-similarity")
    ),
}


def assert_reported_and_cured(folder, warning, slipped, cured):
    folder.build(slipped)
    assert warning in folder.ran.err
    folder.out, folder.sheet = folder.path / "cured", folder.path / "cured.toml"
    folder.build(cured)
    assert folder.ran.err == ""


@pytest.mark.parametrize("cure", SLIPS)
def test_a_slip_in_words_is_reported_and_its_cure_passes_in_silence(cure, folder):
    assert_reported_and_cured(folder, cure, *SLIPS[cure])


@pytest.mark.parametrize(("words", "ratio"), [("reduced by 20%", "0.8"), ("increased by 20 per cent", "1.2")])
def test_a_change_in_per_cent_is_not_the_ratio(words, ratio, folder):
    def changed(typed):
        return sheet("affinity", f"Its speed is {words}.", SLOWED | {"N_ratio": typed}, "H2", assume="same-diameter")

    assert f'N_ratio = "{ratio}"' in folder.attempt(changed("20 %")).err
    folder.build(changed(ratio))
    assert folder.ran.err == ""


def test_a_unit_is_read_across_the_name_of_the_liquid(folder):
    def raised(flow):
        return sheet(
            "centrifugal", "It raises 600 imperial gallons of water per minute.", DUTY | {"Q": flow}, "P_shaft"
        )

    assert folder.attempt(raised("600 gpm")).status == 2
    (paper,) = folder.build(raised("600 igpm"))
    assert folder.ran.err == "" and "igpm" not in paper["problems"][0]["text"]


def test_a_spare_figure_that_leads_nowhere_raises_no_alarm(folder):
    given = SLOWED | {"D1": "8 in", "N_ratio": "1.2"}
    (paper,) = folder.build(
        sheet("affinity", "It has an 8-in.-diameter impeller.", given, "H2", assume="same-diameter")
    )
    assert folder.ran.err == "" and paper["problems"][0]["text"].count("8") == 1


def test_two_figures_may_make_up_a_given(folder):
    given = {"h_s": "6 m", "V_draft_in": "6 m/s", "eta_draft": "75 %"}
    (paper,) = folder.build(sheet("turbine", "The tube is 8 m long, with 2 m under water.", given, "H_draft_in"))
    assert folder.ran.err == "" and "6 m above the tailrace" in paper["problems"][0]["text"]


def test_a_default_that_a_later_part_ends_is_not_said_of_the_whole_problem(folder):
    parts = '\n[[problem.part]]\nfind = "Q"\n[[problem.part]]\ngiven = { n_parallel = 2 }\nfind = "Q"'
    (problem,) = folder.build(sheet("system", "It feeds a main.", CURVES, []) + parts)[0]["problems"]
    assert "one pump." not in problem["text"].replace("that of one pump.", "")
    assert "there is one pump" in problem["parts"][0]["text"]


def test_a_radius_is_half_the_diameter(folder):
    text = "A wheel of radius 1 m runs at 300 rpm."
    folder.build(sheet("pelton", text, WHEEL, "u"))
    assert folder.ran.err == ""
    assert 'D = "2 m"' in folder.attempt(sheet("pelton", text, WHEEL | {"D": "1 m"}, "u")).err


@pytest.mark.parametrize(
    ("words", "unit"),
    [
        ("Estimate the brake horsepower.", "hp"),
        ("The power (in MW) is ____.", "MW"),
        ("The power needed is ____ W.", "W"),
        ("How many watts does it need?", "W"),
    ],
)
def test_a_unit_may_be_the_name_of_what_is_asked_or_stand_before_a_blank(words, unit, folder):
    (paper,) = folder.build(sheet("centrifugal", f"It gives {{{{Q}}}}. {words}", DUTY, "P_shaft"))
    assert paper["problems"][0]["parts"][0]["answers"]["P_shaft"]["unit"] == unit


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Con ρ = 1.000 kg/m³ y g = 9,81 m/s², da {{Q}} a {{H_m}}, con {{eta_o}}.", {"verbatim": True}),
        ("Its motor takes 50 Hz. Find:\n\n1. the power; \\hfill [3]\n2. nothing else.", {}),
        ("It once gave 0.5 ft³/s, in a one-fifth scale test.", {"unused": ["0.5 ft3/s", "one-fifth"]}),
        ("Aufgabe 3 (WS 2019/20, 6 Punkte). JNTU, Dec. 2011. It joins two reservoirs at 20 °C. (5+3+2)", {}),
        ("Sie gibt {{Q}} bei {{H_m}}, Wirkungsgrad 0,7. [10 M]", {"verbatim": True}),
        ("The flow does not enter radially, and the vanes are curved forward.", {}),
    ],
)
def test_harmless_words_raise_no_alarm(text, keys, folder):
    folder.build('constants = { g = "9.81 m/s^2" }\n' + sheet("centrifugal", text, DUTY, "P_shaft", **keys))
    assert folder.ran.err == ""


def test_an_assumption_in_the_authors_words_is_not_repeated_unless_it_is_denied(folder):
    def printed(words):
        given = {"u2": "25 m/s", "Vw2": "17 m/s"}
        return folder.build(sheet("centrifugal", words, given, "H_e", assume="radial-entry"))[0]["problems"][0]["text"]

    assert "Assume" not in printed("Water enters the eye radially.")
    assert "Assume" in printed("Water does not enter radially.")


def test_a_figure_for_each_jet_is_a_share_of_the_total(folder):
    def wheel(flow):
        return sheet(
            "pelton", "Each of its two jets gives 0.45 m³/s.", {"jets": "2", "H": "250 m", "Q": flow}, "P_water"
        )

    assert 'Q = "0.9 m^3/s"' in folder.attempt(wheel("0.45 m3/s")).err
    assert folder.attempt(wheel("0.9 m3/s")).status == 0


def test_parts_that_complete_the_authors_sentence_are_not_asked_again(folder):
    parts = '\n[[problem.part]]\ntext = "the power in the water, and"\nfind = "P_water"\n'
    parts += '[[problem.part]]\ntext = "that at the shaft."\nfind = "P_shaft"'
    (paper,) = folder.build(sheet("centrifugal", "It gives {{Q}}. Determine:", DUTY, []) + parts)
    assert [part["text"] for part in paper["problems"][0]["parts"]] == [
        "the power in the water, and",
        "that at the shaft.",
    ]


def test_a_new_or_edited_text_is_read_back_in_composed_words(folder):
    def read_back(text):
        folder.build(sheet("centrifugal", text, DUTY, "P_shaft"))
        return " ".join(folder.ran.out.split())

    assert "single-stage centrifugal pump delivers 40 L/s" in read_back("Une pompe donne {{Q}}.")
    assert "Question 1" not in read_back("Une pompe donne {{Q}}.")
    assert "Find the shaft power in kW." in read_back("Une pompe fournit {{Q}}.")


def test_the_read_back_has_the_numbers_of_the_first_paper(folder):
    papers = folder.build(sheet("centrifugal", "Il donne {{Q}}.", DUTY | {"Q": "20..90 L/s step 0.1"}, "P_shaft"))
    printed = papers[0]["problems"][0]["parts"][0]["given"]["Q"]
    assert f"delivers {printed}" in " ".join(folder.ran.out.split())


def test_a_specific_weight_is_compared_with_the_density_and_gravity(folder):
    def weighing(weight, **more):
        return sheet("kaplan", f"Water weighs {weight}.", {"Q": "85 m3/s", "H": "14 m"} | more, "P_water")

    assert folder.attempt(weighing("10 kN/m³")).status == 2 and 'rho = "1019 kg/m^3"' in folder.ran.err
    for right in (weighing("9.81 kN/m³"), weighing("10 kN/m³", g="10 m/s2"), weighing("62.4 lb/ft³")):
        folder.out = folder.out / "next"
        folder.build("seed = 1\n" + right)
        assert "text:" not in folder.ran.err


@pytest.mark.parametrize(
    ("topic", "text", "given", "find"),
    [
        ("centrifugal", "Thirty per cent of the power supplied is lost.", DUTY, "P_shaft"),
        ("centrifugal", "It loses three-quarters of a metre.", SUMP | {"h_fs": "0.75 m", "h_s": "2 m"}, "NPSH_a"),
        ("reciprocating", "Neglecting the rod, find the slip.", PISTON | {"acting": "2", "Q": "4.5 L/s"}, "slip"),
        ("energy", "Power costs Rs. 7.50 per kWh.", {"E_saved": "90000 kWh", "tariff": "7.5"}, "cost_saved"),
        ("centrifugal", "How much power is used in a year like this?", DUTY, "P_shaft"),
        ("similarity", "Two geometrically similar pumps are tested.", MODEL | {"scale": "4"}, "Q2"),
        ("centrifugal", "It has a pair of gauges.", DUTY, "P_shaft"),
        ("rotary", "Its displacement is 80 cm³/rev.", {"displacement": "80 cc/rev", "N": "1000 rpm"}, "Q_th"),
        ("francis", "Find the power available at the shaft.", {"Q": "9 m3/s", "H": "70 m", "eta_o": "88 %"}, "P_shaft"),
    ],
)
def test_a_right_text_in_other_words_raises_no_alarm(topic, text, given, find, folder):
    folder.build(sheet(topic, text, given, find))
    assert folder.ran.err == ""


def test_a_pair_is_two(folder):
    assert folder.attempt(sheet("centrifugal", "It has a pair of stages.", DUTY, "P_shaft")).status == 2
    assert "stages = " in folder.ran.err


@pytest.mark.parametrize("words", ["by a fifth", "by 20 %", "by 9 rpm"])
def test_a_later_part_may_state_its_given_as_a_change(words, folder):
    def faster(speed):
        parts = f'\n[[problem.part]]\nfind = "Q_th"\n[[problem.part]]\ntext = "The speed is raised {words}."\n'
        opening = sheet("reciprocating", "A pump runs at 45 rpm.", PISTON | {"acting": "1"}, [])
        return f'{opening}{parts}given = {{ N = "{speed}" }}\nfind = "Q_th"'

    assert folder.attempt(faster("54 rpm")).err == ""
    assert "part b: text:" in folder.attempt(faster("58 rpm")).err
