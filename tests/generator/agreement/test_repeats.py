"""An author's text is not followed by sentences that say it again, and still by those that say more."""

import pytest

from derive.generator.text.paraphrases import is_said
from derive.topic_files.quantities import catalogue
from derive.topics import get_topic, topic_names
from tests.generator.agreement.test_wording import CURVED, CURVES, DUTY, FOUR_F, PENSTOCK, PISTON, SUCTION, sheet

IMPELLER = {"D2": "400 mm", "N": "1000 rpm", "Vf2": "2.5 m/s", "phi": "30 deg"}
STROKE = SUCTION | {"acting": "1", "crank": "0 deg"}
DRY = {"H1": "48 m", "N1": "250 rpm", "P1": "6400 kW", "H2": "36 m"}
MAIN = {"Q": "55 L/s", "H_static": "35 m", "l": "900 m", "d": "200 mm", "f_darcy": "0.02"}


def impeller(text):
    return sheet("centrifugal", text, IMPELLER, "H_e", assume="radial-entry")


def dry_season(text, **changed):
    opening = "A turbine gives 6400 kW at 250 rpm under a head of 48 m."
    return sheet("turbine-similarity", f"{opening} {text}", DRY | changed, "P2", assume="same-diameter")


def paper(folder, source):
    folder.out = folder.out / "next"
    folder.build("seed = 1\n" + source)
    return " ".join(folder.text("papers.tex").split())


@pytest.mark.parametrize(
    ("added", "build", "saying", "silent"),
    [
        ("enters the impeller radially", impeller, "The water comes in without swirl.", "The water leaves with swirl."),
        ("are curved back", impeller, "The vanes are set back.", "It has vanes."),
        ("measured from the tangent", impeller, "The vanes make 30° with the tangent.", "The vane angle is 30°."),
        (
            "The piston moves",
            lambda text: sheet("reciprocating", text, STROKE, "h_as"),
            "The plunger moves with simple harmonic motion.",
            "The plunger is driven by a crank.",
        ),
        (
            "Neglect the area",
            lambda text: sheet("reciprocating", text, PISTON | {"acting": "2"}, "Q_th"),
            "Ignore leakage and the piston rod.",
            "Do not ignore the packing of the rod.",
        ),
        (
            "The efficiency is the same",
            dry_season,
            "Its efficiency remains unaltered.",
            "Its best efficiency is at the same speed ratio.",
        ),
        ("corresponding point", dry_season, "In summer the head falls by 12 m.", "In summer it falls by 12 m."),
        (
            "four times Fanning",
            lambda text: sheet("pelton", text, PENSTOCK | {"f_fanning": "0.008"}, "h_f"),
            FOUR_F,
            "Take a friction factor of 0.008.",
        ),
        (
            "stages",
            lambda text: sheet("centrifugal", text, DUTY | {"stages": "4"}, "P_shaft"),
            "It has four identical impellers on one shaft.",
            "It drains a mine.",
        ),
        (
            "such pumps",
            lambda text: sheet("system", text, CURVES | {"n_parallel": "2"}, "Q"),
            CURVED,
            "Two pumps feed a main.",
        ),
        (
            "static head of",
            lambda text: sheet("system", text, MAIN, "H"),
            "It pumps from a river (level +104 m) to a tank (level +139 m).",
            "It pumps from a river to a tank.",
        ),
        (
            "Find the shaft power",
            lambda text: sheet("centrifugal", text, DUTY, "P_shaft"),
            "It gives 40 L/s. Shaft power, please.",
            "It gives 40 L/s.",
        ),
    ],
)
def test_a_sentence_is_added_only_where_the_text_lacks_it(added, build, saying, silent, folder):
    assert added not in paper(folder, build(saying))
    assert added in paper(folder, build(silent))


@pytest.mark.parametrize(
    ("sentence", "text"),
    [
        ("the flow enters the impeller radially", "Water enters with swirl, and leaves with no whirl."),
        ("the water leaves the runner without whirl", "There is no whirl at inlet, and the outlet is wide."),
        ("the water leaves the runner without whirl", "The water leaves with whirl but without shock."),
        ("the speed is unchanged", "At the same head the speed is doubled."),
        ("the speed is unchanged", "The speed is not constant."),
        ("The efficiency is the same in both cases.", "It has an efficiency of 88 % at the same speed."),
        ("neglect slip", "Neglecting friction, find the slip."),
        ("neglect slip", "Slip cannot be neglected."),
        ("The speed ratio is defined as {u/sqrt(2*g*H)}.", "The speed ratio is defined as u over V."),
        ("The piston moves with simple harmonic motion.", "The motion is not simple harmonic."),
        ("there is one pump", "A pump is one of the pumps of a station."),
    ],
)
def test_like_words_with_another_meaning_do_not_say_it(sentence, text):
    assert not is_said(sentence, text)


def test_a_sentence_of_an_instructors_own_topic_is_recognised_by_its_senses():
    assert is_said("The hub is streamlined.", "A fan has a streamlined boss.")
    assert not is_said("The hub is streamlined.", "A fan has a boss, and its casing is streamlined.")


def test_every_paraphrase_belongs_to_a_sentence_that_a_topic_has():
    sentences = set()
    for topic in map(get_topic, topic_names()):
        sentences |= {each.says for each in (*topic.assumptions, *topic.defaults, *topic.prose.conventions)}
        sentences |= {f"neglect {each.neglects}" for each in topic.defaults}
    assert {says for entry in catalogue("paraphrases")["sentence"] for says in entry["says"]} <= sentences


MODEL = "A model under 9 m gives 22 kW at 720 rpm. The prototype works under 50 m."
TESTED = {"H1": "9 m", "P1": "22 kW", "N1": "720 rpm", "H2": "50 m", "eta1": "88 %"}
WORN = {"eta1": "63 %", "Q1": "95 L/s", "H1": "52 m", "H2": "52 m", "eta_motor": "94 %"}


@pytest.mark.parametrize(
    ("message", "build", "slip", "right"),
    [
        ("falls by", lambda head: dry_season("The head falls by 12 m.", H2=head), "60 m", "36 m"),
        (
            "ask about the prototype",
            lambda find: sheet(
                "turbine-similarity", f"{MODEL} Find the prototype's discharge.", TESTED | {"scale": "5"}, find
            ),
            "Q1",
            "Q2",
        ),
        (
            "makes the model the larger",
            lambda scale: sheet("turbine-similarity", MODEL, TESTED | {"scale": scale}, "Q2"),
            "0.5",
            "2",
        ),
        (
            "12",
            lambda relation: sheet(
                "energy",
                "Its efficiency rises by 12 percentage points.",
                WORN,
                "P_saved",
                where=relation,
                assume="same-flow",
            ),
            "eta2 = 1.12*eta1",
            "eta2 = eta1 + 0.12",
        ),
        (
            "736 W",
            lambda size: sheet("centrifugal", f"Take 1 hp = {size}.", DUTY, "P_shaft:hp"),
            "736 W",
            "746 W",
        ),
        (
            "104 m",
            lambda lift: sheet(
                "system", "The level of 104 m rises to a level of 139 m.", MAIN | {"H_static": lift}, "H"
            ),
            "243 m",
            "35 m",
        ),
    ],
)
def test_a_given_that_is_left_to_the_student_is_still_checked(message, build, slip, right, folder):
    assert message in folder.attempt(build(slip)).err
    assert "text:" not in folder.attempt(build(right)).err and folder.ran.status == 0


def test_a_relation_far_from_the_usual_machine_is_solved(folder):
    given = {"Q1": "100 L/s", "H1": "50 m", "eta1": "70 %", "H2": "40 m", "eta2": "75 %", "eta_motor": "90 %"}
    papers = folder.build(sheet("energy", "It is throttled.", given, "P_saved:kW", where="Q2 = 0.75*Q1"))
    saved = 9.81 * (0.1 * 50 / 0.7 - 0.075 * 40 / 0.75) / 0.9
    assert papers[0]["problems"][0]["parts"][0]["answers"]["P_saved"]["value"] == pytest.approx(saved, rel=1e-4)


@pytest.mark.parametrize(("pump", "motor", "status"), [("91 %", "72 %", 2), ("72 %", "91 %", 0)])
def test_a_figure_is_not_excused_by_a_later_parts_given(pump, motor, status, folder):
    opening = sheet("centrifugal", "Its overall efficiency is 72 %.", DUTY | {"eta_o": pump}, [])
    part = '[[problem.part]]\ntext = "The motor is 91 % efficient."\nfind = "P_motor"'
    assert folder.attempt(f'{opening}\n{part}\ngiven = {{ eta_motor = "{motor}" }}').status == status


@pytest.mark.parametrize("words", ["rounded up to a whole number", "as a whole number"])
def test_a_count_asked_for_as_a_whole_number_is_rounded_up(words, folder):
    given = {"H_total": "130 m", "H_m": "40 m"}
    (paper, *_) = folder.build(sheet("centrifugal", f"Find the number of stages, {words}.", given, "stages"))
    assert paper["problems"][0]["parts"][0]["answers"]["stages"]["value"] == 4


def test_rounding_up_is_not_taken_for_rounding_to_the_nearest(folder):
    folder.build(sheet("centrifugal", "Find the shaft power, rounded up to a whole number.", DUTY, "P_shaft"))
    assert 'does not follow "up to a whole number"' in folder.ran.err
