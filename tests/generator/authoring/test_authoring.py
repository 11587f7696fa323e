import math
import re
import shutil
from collections import Counter
from itertools import pairwise

import pytest

import derive
from derive.generator.authoring.bank import SHEETS
from derive.generator.scheme.marks import share_out, spread
from derive.topics import get_topic
from tests.command import run

POWER = '[[problem]]\ntopic = "centrifugal"\nfind = "P_shaft"\n'
ANY_POWER = POWER + 'given = ["Q", "H_m", "eta_o"]\n'


def first_parts(papers):
    return [paper["problems"][0]["parts"][0] for paper in papers]


def figure(typed):
    return float(typed.split()[0])


@pytest.mark.parametrize("sheet", sorted(SHEETS.glob("*.toml")), ids=lambda path: path.stem)
def test_a_bundled_sheet_builds_quietly_and_its_key_follows_from_the_printed_givens(sheet, folder):
    for picture in sheet.parent.glob("*.svg"):
        shutil.copy(picture, folder.path)
    papers = folder.build(sheet.read_text("utf-8"))
    assert folder.ran.err == ""
    for problem in (problem for paper in papers for problem in paper["problems"]):
        assert problem["marks"] == sum(part["marks"] for part in problem["parts"])
        for part in (part for part in problem["parts"] if part["answers"]):
            find = [f"{name}:{each['unit']}" for name, each in part["answers"].items()]
            again = derive.solve(
                problem["topic"], part["given"], find, part["assume"], part["where"], **problem.get("curves", {})
            )
            for name, answer in again.as_dict()["answers"].items():
                is_count = get_topic(problem["topic"])[name].is_open_count
                assert part["answers"][name]["value"] == pytest.approx(
                    math.ceil(answer["value"]) if is_count else answer["value"]
                )


@pytest.mark.parametrize(
    "sheet", [ANY_POWER, POWER + 'given = { Q = "50 L/s", H_m = "30 m", eta_o = "75 %" }'], ids=["quiet", "warned"]
)
def test_the_progress_bar_leaves_nothing_behind_and_hides_no_warning(sheet, folder, monkeypatch):
    monkeypatch.setattr("derive.commands.progress._QUIET_SECONDS", math.inf)
    without_bar = folder.attempt(f"variants = 2\n{sheet}")
    monkeypatch.setattr("derive.commands.progress._QUIET_SECONDS", -1)
    assert folder.attempt().err == without_bar.err
    assert ("same numbers" in without_bar.err) == (sheet != ANY_POWER)
    monkeypatch.setattr("tests.command.left_on_screen", str)
    assert "/2 |" in folder.attempt().err


def test_fixed_values_reproduce_a_books_problem(folder):
    given = 'given = { D1 = "200 mm", D2 = "400 mm", N = 1200, theta = "20°", phi = "30 deg" }'
    (part, _) = first_parts(folder.build(f'variants = 2\n[[problem]]\nuse = "impeller-work"\n{given}'))
    assert part["answers"]["H_e"]["value"] == pytest.approx(44.093, rel=1e-4)
    assert "all papers have the same numbers" in folder.ran.err


def test_choices_and_ranges_are_kept_and_the_rest_fits_them(folder):
    given = 'given = { N = ["960 rpm", "1450 rpm"], D2 = "300..400 mm step 25", phi = "25 to 30" }'
    parts = first_parts(folder.build(f'variants = 60\n[[problem]]\nuse = "impeller-work"\n{given}'))
    assert {part["given"]["N"] for part in parts} == {"960 rpm", "1450 rpm"}
    assert {part["given"]["D2"] for part in parts} == {f"{size} mm" for size in (300, 325, 350, 375, 400)}
    assert {figure(part["given"]["phi"]) for part in parts} == {25, 26, 27, 28, 29, 30}
    assert all(0.29 < figure(part["given"]["D1"]) / figure(part["given"]["D2"]) < 0.68 for part in parts)


def test_drawn_givens_are_round(folder):
    parts = first_parts(folder.build('variants = 40\n[[problem]]\nuse = "impeller-work"'))
    assert {figure(part["given"]["N"]) for part in parts} <= {720, 960, 1450, 1750, 2900}
    assert all(figure(part["given"][name]) % step == 0 for part in parts for name, step in (("phi", 1), ("D2", 5)))


def test_a_turned_problem_gives_the_old_answer_and_hides_the_new(folder):
    for paper in folder.build('variants = 5\n[[problem]]\nuse = "impeller-work"\nfind = "phi"'):
        (problem,) = paper["problems"]
        (part,) = problem["parts"]
        d1, d2, speed, theta, head = (figure(part["given"][name]) for name in ("D1", "D2", "N", "theta", "H_e"))
        u1, u2 = (math.pi * each * speed / 60_000 for each in (d1, d2))
        phi = math.degrees(math.atan2(u1 * math.tan(math.radians(theta)), u2 - 9.81 * head / u2))
        assert part["answers"]["phi"]["value"] == pytest.approx(phi)
        assert "phi" not in part["given"] and problem["text"].count("°") == 1


def test_a_books_problem_can_be_turned(folder):
    (folder.path / "book.toml").write_text(
        POWER.removeprefix("[[problem]]") + 'given = { Q = "1000 L/s", H_m = "8.5 m", eta_o = "68 %" }'
    )
    (part,) = first_parts(folder.build('[[problem]]\nuse = "book.toml"\nfind = "eta_o"'))
    assert part["given"]["P_shaft"] == "122.6 kW"
    assert part["answers"]["eta_o"]["value"] == pytest.approx(68, abs=0.05)


def test_any_varies_the_unknown_among_equal_lengths(folder):
    papers = folder.build('variants = 30\n[[problem]]\nuse = "manometric-efficiency"\nfind = "any"')
    parts = first_parts(papers)
    assert len({name for part in parts for name in part["answers"]}) >= 3
    assert max(len(part["steps"]) for part in parts) - min(len(part["steps"]) for part in parts) <= 1
    assert len({paper["problems"][0]["marks"] for paper in papers}) == 1


def test_parts_add_givens_and_reuse_results(folder):
    (paper,) = folder.build('[[problem]]\nuse = "suction-stroke"')
    parts = paper["problems"][0]["parts"]
    assert [part["given"].pop("crank") for part in parts] == ["0 deg", "90 deg", "180 deg"]
    assert parts[0]["given"] == parts[1]["given"] == parts[2]["given"]
    start, _, end = (part["answers"]["H_suction"]["value"] for part in parts)
    assert (start + end) / 2 == pytest.approx(figure(parts[0]["given"]["h_s"]))
    assert folder.text("solutions.tex").count("Piston area") == 1


def test_an_earlier_given_yields_to_a_later_part(folder):
    sheet = '[[problem]]\ntopic = "affinity"\ngiven = ["N1", "Q1", "H1"]\nassume = "same-diameter"\n'
    asks = (('["N2"]', "Q2"), ("[]", "H2"), ('["H2"]', "Q2"))
    (paper,) = folder.build(
        sheet + "".join(f'[[problem.part]]\ngiven = {given}\nfind = "{find}"\n' for given, find in asks)
    )
    assert [set(part["given"]) - {"N1", "Q1", "H1"} for part in paper["problems"][0]["parts"]] == [
        {"N2"},
        {"N2"},
        {"H2"},
    ]


def test_an_authors_text_is_completed(folder):
    (paper,) = folder.build(
        POWER + 'given = { Q = "50 L/s", H_m = "30 m", eta_o = "75 %" }\ntext = "A pump lifts {{Q}} by 30 m."'
    )
    assert paper["problems"][0]["text"] == (
        "A pump lifts 50 L/s by 30 m. The overall efficiency is 75 %. Assume that the pump has a single stage. "
        "Take g = 9.81 m/s² and ρ = 1000 kg/m³. Find the shaft power."
    )


def test_a_relation_is_put_into_words(folder):
    sheet = '[[problem]]\ntopic = "centrifugal"\ngiven = ["D1", "N"]\nfind = "u2"\nwhere = "{}"'
    for relation, words in {
        "D1/D2 = 1/2": "The inner diameter of the impeller is half the outer diameter.",
        "D2 = 2.2*D1": "is 2.2 times the inner diameter.",
        "D2 = D1 + 200 mm": "D₂ = D₁ + 0.2 m, where D₂ is the outer diameter",
    }.items():
        assert words in folder.build(sheet.format(relation))[0]["problems"][0]["text"]


@pytest.mark.parametrize("problem", ["shaft-power", "impeller-work", "multistage-power", "pipeline-power"])
def test_neither_letter_nor_rank_betrays_the_key(problem, folder):
    parts = first_parts(folder.build(f'variants = 120\n[[problem]]\nuse = "{problem}"\nkind = "choice"'))
    ranks = Counter()
    for part in parts:
        (answer,) = part["answers"].values()
        options = sorted(part["options"], key=lambda option: option["value"])
        assert [option["value"] for option in options if option["correct"]] == [pytest.approx(answer["value"])]
        assert all(bool(option["mistake"]) != option["correct"] for option in options)
        assert all(b["value"] - a["value"] > 2 * answer["tolerance"] for a, b in pairwise(options))
        ranks[[option["correct"] for option in options].index(True)] += 1
    letters = Counter(part["key"] for part in parts)
    assert len(letters) == 4 and min(letters.values()) >= 15
    # Few real mistakes overstate a shaft power, so its key is never the smallest.
    assert len(ranks) >= 4 - (problem == "shaft-power") and min(ranks.values()) >= 15


def test_a_wrong_option_is_what_its_mistake_gives(folder):
    factors = {
        "upside down.": lambda eta: eta**2,
        "efficiency was left out.": lambda eta: eta,
        "applied twice.": lambda eta: 1 / eta,
    }
    seen = set()
    for part in first_parts(folder.build("variants = 20\n" + ANY_POWER + 'kind = "choice"')):
        eta, key = figure(part["given"]["eta_o"]) / 100, part["answers"]["P_shaft"]["value"]
        for option in part["options"]:
            for words, factor in factors.items():
                if re.fullmatch(f"The overall [^.]*{words}", option["mistake"] or ""):
                    assert option["value"] == pytest.approx(key * factor(eta))
                    assert option["mistake"] in " ".join(folder.text("solutions.tex").split())
                    seen.add(words)
    assert seen == set(factors)


def test_bookwork_has_its_marking_points_in_the_solution_only(folder):
    points = 'points = ["Air is light.", { text = "So it cannot lift.", marks = 3 }]'
    (paper,) = folder.build(
        f'[[problem]]\nkind = "text"\ntext = "Why prime?"\n{points}\n[[problem]]\nderivation = "npsh"\nmarks = 5'
    )
    assert [problem["marks"] for problem in paper["problems"]] == [4, 5]
    assert "Why prime?" in folder.text("papers.tex") and "Air is light." not in folder.text("papers.tex")
    assert "Air is light." in folder.text("solutions.tex")


def test_marks_add_up_exactly():
    assert spread(6, [1, 1, 0.3, 1, 2.5]) == [1, 1, 0, 1, 3]
    assert spread(5, [1, 1, 2, 1, 1]) == [0.75, 0.75, 2, 0.75, 0.75]
    assert spread(2, [1, 1, 1, 1]) == [0.5] * 4
    assert all(sum(spread(total, [1, 1, 1, 2.5, 0.3])) == pytest.approx(total) for total in (0.3, 1, 2.25, 7.5, 100))
    assert share_out(10, [3, None, None], [5, 2, 5]) == [3, 2, 5]


def test_check_reports_range_and_rejections(folder):
    folder.sheet.write_text(ANY_POWER.removeprefix("[[problem]]"))
    ran = run("check", folder.sheet)
    assert ran.status == 0
    assert re.search(
        r"200 draws, 200 different\n  P_shaft: [\d.]+ to [\d.]+ kW.*\n  \d+ % of tries rejected: .*Q is outside",
        ran.out,
    )


@pytest.mark.parametrize(
    ("sheet", "status", "words"),
    [
        ('titel = "x"\n' + ANY_POWER, 2, ['"titel"', "Did you mean title?"]),
        (ANY_POWER + "variants = 3", 2, ["problem 1", "top of the sheet"]),
        (ANY_POWER + 'marks = "many"', 2, ["marks", "write a number"]),
        ("variants = 1000000\n" + ANY_POWER, 2, ["variants", "5000"]),
        ("variants = 5000\n" + ANY_POWER * 7, 2, ["30000"]),
        ("format = 2\n" + ANY_POWER, 2, ["Upgrade"]),
        ('title = "x"', 2, ["[[problem]]"]),
        ('[[problem]]\nuse = "impeller-wrok"', 2, ["Did you mean impeller-work"]),
        (POWER + 'given = ["Q", "Hmm"]', 2, ["given", "Did you mean H_m"]),
        (POWER + 'given = { Q = "50", H_m = "any" }', 2, ["given.Q", "needs a unit"]),
        (POWER + 'given = { Q = "50..20 L/s" }', 2, ["given.Q", "upwards"]),
        (POWER + 'given = ["Q", "H_m"]', 3, ["give eta_o"]),
        (POWER + 'given = ["Q", "P_shaft"]', 2, ["both given and asked"]),
        (ANY_POWER + 'text = "{{ P_shaft }}"', 2, ["text", "not a given"]),
        (ANY_POWER + 'text = "{{ Q.__class__ }}"', 2, ["text", "just a name"]),
        (ANY_POWER + 'text = "It gives 50 L/s."', 2, ['"50 L/s"', "{{ Q }}"]),
        (ANY_POWER + 'text = "It gives {Q}."', 2, ["double braces"]),
        (ANY_POWER + 'text = "It gives {{ Q }} L/s."', 2, ['Remove the "L/s"']),
        (ANY_POWER + '[[part]]\nfind = "W"', 2, ["[[problem.part]]"]),
        ('[[problem]]\nuse = "suction-stroke"\ngiven = { crank = 45 }', 2, ["crank differs"]),
        (
            '[[problem]]\nkind = "text"\ntext = "Why?"\nmarks = 5\npoints = [{ text = "So.", marks = 2 }]',
            2,
            ["come to 2"],
        ),
        (ANY_POWER + "text = '$\\input{x}$'", 2, ["text", "\\input"]),
        (POWER + 'given = { Q = "any", H_m = "any", eta_o = "90 %", eta_man = "60 %" }', 3, ["eta_o", "eta_man"]),
        ('[[problem]]\nkind = "text"\ntext = "Why?"', 2, ["model answer"]),
        ('logo = "none.png"\n' + ANY_POWER, 2, ["logo", "none.png"]),
    ],
)
def test_a_mistake_in_a_file_names_the_key_and_the_cure(sheet, status, words, folder):
    ran = folder.attempt(sheet)
    assert ran.status == status
    assert [each for each in words if each not in ran.err] == []
    assert "sheet.toml" in ran.err or "30000" in words
    assert not folder.out.exists()


def test_additions_come_before_the_authors_question(folder):
    def text_of(wording):
        return folder.build(f'{ANY_POWER}text = "A pump gives {{{{ Q }}}}. {wording}"')[0]["problems"][0]["text"]

    assert text_of("What power does it need?").endswith("kg/m³. What power does it need?")
    assert text_of("It is new.").endswith("kg/m³. Find the shaft power.")


def test_pumps_in_series_replace_those_in_parallel(folder):
    curves = 'given = { H0 = "50 m", a = "4000 s^2/m^5", H_static = "20 m", K = "2000 s^2/m^5" }'
    parts = "".join(f'[[problem.part]]\ngiven = {{ {name} = 2 }}\nfind = "Q"\n' for name in ("n_parallel", "n_series"))
    (paper,) = folder.build(f'[[problem]]\ntopic = "system"\n{curves}\n{parts}')
    flows = [part["answers"]["Q"]["value"] for part in paper["problems"][0]["parts"]]
    assert flows == pytest.approx([1000 * math.sqrt(30 / 3000), 1000 * math.sqrt(80 / 10_000)])


def test_a_part_that_changes_a_given_says_so_and_says_what_still_holds(folder):
    adds = ("[]", '["N"]', '["phi"]')
    parts = "".join(f'[[problem.part]]\ngiven = {given}\nfind = "Vw2"\n' for given in adds)
    for paper in folder.build(
        f'variants = 12\n[[problem]]\ntopic = "centrifugal"\ngiven = ["D2", "N", "Vf2", "phi"]\n{parts}'
    ):
        first, second, third = paper["problems"][0]["parts"]
        assert 0.05 < abs(figure(second["given"]["N"]) / figure(first["given"]["N"]) - 1) < 0.35
        assert f"The speed is now {second['given']['N']}." in second["text"]
        assert f"As before, the speed is {second['given']['N']}." in third["text"]


def test_a_count_to_be_designed_is_not_nearly_whole(folder):
    parts = first_parts(folder.build('variants = 20\n[[problem]]\nuse = "number-of-stages"'))
    assert all(0.1 < figure(part["given"]["H_total"]) / part["answers"]["H_m"]["value"] % 1 < 0.9 for part in parts)


def test_text_gives_way_where_new_values_would_make_it_untrue(folder):
    text = folder.build('[[problem]]\nuse = "shaft-power"\ngiven = { SG = 0.85 }')[0]["problems"][0]["text"]
    assert "specific gravity of 0.85" in text and "L/s of water" not in text
    text = folder.build('[[problem]]\nuse = "suction-stroke"\ngiven = { h_s = "-2 m" }')[0]["problems"][0]["text"]
    assert "suction lift is −2 m" in text


def test_the_currency_reaches_an_authors_text(folder):
    sheet = 'currency = "€"\n[[problem]]\nuse = "throttled-pump"\ngiven = { tariff = 0.2 }'
    assert "costs €0.20 per kWh" in folder.build(sheet)[0]["problems"][0]["text"]


def test_a_sum_of_money_is_boxed_with_its_currency(folder):
    folder.build('currency = "rupees"\n[[problem]]\nuse = "throttled-pump"')
    assert "Money saved in a year (rupees): " in (folder.path / "out/solutions.tex").read_text("utf-8")


def test_where_two_machines_always_fit_the_question_says_which(folder):
    sheet = '[[problem]]\ntopic = "pelton"\ngiven = ["V1", "deflection", "eta_h"]\nfind = "u"'
    assert "take the one with the smallest bucket speed" in folder.build(sheet)[0]["problems"][0]["text"]


def test_the_same_bookwork_may_stand_twice(folder):
    assert len(folder.build('[[problem]]\nuse = "pump-parts"\n' * 2)[0]["problems"]) == 2


def test_check_goes_on_after_a_faulty_problem(folder):
    folder.sheet.write_text(f'{POWER}given = ["Q"]\n{ANY_POWER}{POWER}given = ["H_m"]\n')
    ran = run("check", folder.sheet)
    assert ran.status == 3 and "problem 2" in ran.out and "problem 1" in ran.err and "problem 3" in ran.err
