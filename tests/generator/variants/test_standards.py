"""The bank is held to what an examiner counts, and an instructor's problems gain the same."""

import re
from collections import Counter

import pytest

from derive.generator.authoring.book_rounding import book_value
from derive.generator.scheme.marks import spread, usual_total
from derive.generator.scheme.sharpness import Mark, best_guess
from derive.generator.scheme.wrong_answers import wrong_answers
from derive.topics import get_topic
from derive.working import explain
from derive.working.records import StepKind
from tests.command import pages, run
from tests.examiner import choices, class_of, free_slips, guesses, wins
from tests.generator.variants.test_bank import NUMERIC, ROWS, TABLES, assigner_of, words_of

GAUGES = '[[problem]]\ntopic = "centrifugal"\ngiven = ["Q", "d_s", "d_d", "p_in", "p_out", "dz"]\nfind = "H_m"\n'


def amounts(part):
    scale = {"mm": 1e-3, "L/s": 1e-3, "kPa": 1e3}
    pairs = {name: typed.partition(" ")[::2] for name, typed in part["given"].items()}
    return {name: float(number) * scale.get(unit, 1) for name, (number, unit) in pairs.items()}


@pytest.mark.parametrize("problem", NUMERIC)
def test_no_slip_and_no_guess_passes_in_the_bank(problem):
    variants = class_of(problem, 10 if problem in TABLES else 60)[1]
    assert free_slips(variants) == {}
    assert problem in TABLES or max(guesses(variants).values()) <= 0.5


def test_the_velocity_heads_matter_on_every_paper(folder):
    for paper in folder.build('variants = 20\n[[problem]]\nuse = "gauges"'):
        (part,) = paper["problems"][0]["parts"]
        given, key = amounts(part), part["answers"]["H_m"]
        without = (given["p_out"] - given["p_in"]) / 9810 + given["dz"]
        assert abs(key["value"] - without) >= 2 * key["tolerance"]


def test_check_says_what_the_authors_ranges_let_through(folder):
    folder.sheet.write_text(GAUGES.replace('"p_out"', '"p_out = 600..700 kPa"'))
    report = " ".join(run("check", folder.sheet).out.split())
    assert "Δz was left out. (100 % of papers)" in report and "best single guess" in report
    folder.sheet.write_text('[[problem]]\nuse = "shaft-power"')
    assert "every term and every known mistake moves" in run("check", folder.sheet).out
    folder.sheet.write_text('[[problem]]\nuse = "impeller-work"\nkind = "choice"')
    assert re.search(r"best trick.*wins [23]\d %", " ".join(run("check", folder.sheet).out.split()))


def test_the_best_guess_lies_where_most_tolerances_overlap():
    guess, share = best_guess([Mark(10, 1), Mark(11, 1), Mark(11.5, 1), Mark(20, 1)])
    assert 10.5 <= guess <= 11 and share == 0.75


def test_no_trick_wins_a_third_of_the_banks_choices():
    """Every third problem; `python -m tests.examiner` tries all."""
    sample, won = [each for each in NUMERIC if each not in TABLES][::3], Counter()
    for problem in sample:
        parts = choices(problem)
        questions = [question for part in parts for question in part]
        assert all(len(values) == 4 and (values[0] > 0 or values[key] < 0) for values, key, _, _ in questions)
        won += wins(parts)
    assert {rule: share for rule, total in won.items() if (share := total / len(sample)) > 0.33} == {}


def test_marks_follow_difficulty(folder):
    sheet = "".join(f'[[problem]]\nuse = "{each}"\n' for each in ("either-stroke", "air-vessels", "shaft-power"))
    medium, hard, easy = (each["marks"] for each in folder.build(sheet)[0]["problems"])
    assert easy < medium < hard
    assert {row["difficulty"] for row in ROWS} == {"easy", "medium", "hard"}


def test_a_default_total_is_one_that_equal_steps_can_share():
    assert usual_total([[2, 2, 2]], "easy") == 3
    assert usual_total([[2, 2]], "easy") == 4


def test_a_law_earns_the_same_however_many_conversions_lead_to_it():
    assert usual_total([[0.25] * 6 + [2, 1, 2]], "medium") == usual_total([[2, 1, 2]], "medium") == 5


def test_a_figure_that_another_part_draws_within_its_own_is_not_repeated(folder):
    folder.build('variants = 1\n[[problem]]\nuse = "one-vane-or-many"', "--format pdf")
    solutions = " ".join(pages(folder.out / "solutions.pdf"))
    assert "A jet on a series of vanes" in solutions and "A jet on a moving vane" not in solutions


def test_thought_outweighs_a_conversion_and_nothing_is_paid_twice():
    start, _, end = explain(assigner_of("suction-stroke").assign(1, "A").outcomes)
    weights = {step.record.finds[0]: step.record.weight for step in start.steps}
    assert min(weights["h_as"], weights["h_fs"]) > 3 * max(weights["r"], weights["A"], weights["omega"])
    assert next(step for step in start.steps if step.record.finds == ("h_fs",)).record.kind is StepKind.INSIGHT
    reversal, *repeated, answer = (step.record.weight for step in end.steps)
    assert max(repeated) < weights["r"] < answer == reversal < weights["h_as"]
    for total in range(3, 13):
        conversion, _, law = spread(total, [0.4, 0.4, 1.6])
        assert conversion < law


def test_an_issued_paper_keeps_its_marks(folder, monkeypatch):
    sheet = '[[problem]]\nuse = "delivery-stroke"'
    issued = folder.build(sheet)
    monkeypatch.setattr("derive.generator.issue.questions.usual_total", lambda *_: 20)
    assert folder.build() == issued and folder.ran.err == ""
    assert folder.build(sheet + '\ntitle = "Edited"')[0]["problems"][0]["marks"] == 20


@pytest.mark.parametrize("problem", ["rising-main", "vapour-limit", "pipeline-power", "impeller-work", "stodola-slip"])
def test_a_turned_problem_asks_what_an_engineer_would_and_equally_of_all(problem):
    assigner = assigner_of(problem, find="any")
    asked = {name for each in assigner.samplers for name in each.posing.tasks[0].find}
    assert len(asked) > 1 and asked.isdisjoint(["d", "d_s", "d_d", "p_vap", "p_atm", "f_fanning", "l", "l_s"])
    kinds = [{step.record.kind for step in explain(each.sample.outcomes)[0].steps} for each in assigner.samplers]
    assert len({StepKind.SOLVED_BY_FORMULA in each for each in kinds}) == 1
    assert not any(re.match(r"In an? ([\w ]+), an? \1", words_of(each.sample)) for each in assigner.samplers)


@pytest.mark.parametrize(("amount", "printed"), [(3.7e-5, "0.037 mm"), (8e-4, "0.8 mm")])
def test_a_roughness_between_the_standard_ones_is_not_rounded_to_whole_millimetres(amount, printed):
    assert str(book_value(get_topic("turbine"), "roughness", amount, "SI")) == printed


def test_a_count_is_keyed_as_a_whole_number(folder):
    for paper in folder.build('variants = 8\n[[problem]]\nuse = "number-of-stages"'):
        (problem,) = paper["problems"]
        given, key = amounts(problem["parts"][0]), problem["parts"][0]["answers"]["stages"]
        exact = given["H_total"] / (given["N"] * given["Q"] ** 0.5 / given["N_s"]) ** (4 / 3)
        assert key["value"] == int(exact) + 1 and key["tolerance"] < 0.5 and given["H_total"] >= 100
        assert "rounded up to a whole number" in problem["text"]


@pytest.mark.parametrize("problem", ["shaft-power", "pipeline-power"])
def test_large_pumps_are_the_more_efficient(problem):
    duties = sorted(
        (each.outcomes[0].amount("Q"), each.outcomes[0].amount("eta_o")) for each in class_of(problem, 80)[1]
    )
    small, large = ([share for _, share in each] for each in (duties[:16], duties[-16:]))
    assert sum(large) / 16 > sum(small) / 16 + 0.03 and min(large) > 0.7


def test_a_pump_that_is_seen_whole_can_start_at_its_speed(folder):
    problem = 'topic = "centrifugal"\ngiven = ["D1", "D2", "N", "H_m", "Q", "eta_o"]\nfind = "P_shaft"'
    for paper in folder.build(f"variants = 6\n[[problem]]\n{problem}"):
        given = amounts(paper["problems"][0]["parts"][0])
        assert (3.1416 * given["N"] / 60) ** 2 * (given["D2"] ** 2 - given["D1"] ** 2) / 19.62 >= given["H_m"]


def test_a_sketch_is_printed_once_or_left_to_the_student(folder):
    twice = '[[problem]]\nuse = "impeller-torque"\n[[problem]]\nuse = "discharge-from-head"\n'
    drawn = folder.build(twice, "--format tex,moodle")[0]["problems"][1]
    assert folder.text("papers.tex").count(r"\begin{tikzpicture}") == 1
    assert folder.text("moodle.xml").count("not to scale") >= 2
    asked = folder.build(twice + 'figure = "draw"')[0]["problems"][1]
    assert "Sketch and label the outlet velocity triangle." in asked["parts"][0]["text"]
    assert asked["marks"] > drawn["marks"] and "with the right shape and labels" in folder.text("solutions.tex")
    folder.build('[[problem]]\nuse = "shaft-power"\nfigure = "draw"')
    assert "the solution has no figure" in folder.ran.err


def test_values_that_shape_the_machine_are_not_printed(folder):
    own = 'topic = "centrifugal"\ngiven = ["D2", "N", "Vw2"]\nassume = "radial-entry"\nfind = "H_e"\n'
    papers = folder.build(f'variants = 8\n[[problem]]\n{own}machine = {{ u2 = "30 m/s" }}')
    parts = [each["problems"][0]["parts"][0] for each in papers]
    assert all("u2" not in each["given"] and 28.5 < each["steps"]["u2"]["value"] < 31.5 for each in parts)


def solution_of(problem, folder):
    papers = folder.build(f'seed = 1\n[[problem]]\nuse = "{problem}"', "--format html")
    return papers[0]["problems"][0], " ".join(re.sub("<[^>]+>", "", folder.text("solutions.html")).split())


def test_what_several_parts_rely_on_is_in_the_stem(folder):
    problem, _ = solution_of("suction-stroke", folder)
    assert "Neglect the velocity head" in problem["text"]
    assert not any("Neglect" in part["text"] for part in problem["parts"])


@pytest.mark.parametrize(
    ("problem", "words", "times"),
    [
        ("either-stroke", "suction stroke or that", 1),
        ("fan-and-duct", "one pump", 0),
        ("npsh-available", ", since NPSH", 1),
    ],
)
def test_a_solution_says_only_what_holds_and_says_it_once(problem, words, times, folder):
    assert solution_of(problem, folder)[1].count(words) == times


def test_a_hinged_plate_is_a_plate():
    for variant in class_of("hinged-plate")[1]:
        weight, side = variant.outcomes[0].amount("W"), 2 * variant.outcomes[0].amount("x_g")
        assert weight / (77_000 * side**2) < side / 6  # The thickness of a steel square.


def weights_of(problem):
    solutions = explain(assigner_of(problem).assign(1, "A").outcomes)
    return {step.record.finds[0]: step.record.weight for each in solutions for step in each.steps}


def test_an_insight_in_symbols_outweighs_taking_a_value_over():
    weights = weights_of("francis-radial-inlet")
    assert weights["Vw1"] >= 4 * weights["V2"]


def test_a_verdict_whose_bounds_are_printed_does_not_outweigh_the_figure_that_it_rests_on():
    *_, figure, verdict = weights_of("pump-type").values()
    assert verdict <= figure


@pytest.mark.parametrize("problem", ["rising-main", "air-vessels"])
def test_two_pipes_differ_so_that_no_step_is_worked_twice(problem):
    outcomes = [each.outcomes[0] for each in class_of(problem, 12)[1]]
    assert all(each.amount("d_s") > each.amount("d_d") for each in outcomes)


def test_the_best_row_of_a_drawn_table_is_never_tied(folder):
    papers = folder.build('seed = 3\nvariants = 26\n[[problem]]\nuse = "similar-from-table-us"')
    for paper in papers:
        efficiencies = list(map(float, paper["problems"][0]["curves"]["curve"]["eta_o:%"]))
        assert efficiencies.count(max(efficiencies)) == 1


def test_a_count_that_is_asked_for_follows_the_steering(folder):
    papers = folder.build('seed = 3\nvariants = 20\n[[problem]]\nuse = "turbines-needed"')
    assert {paper["problems"][0]["parts"][0]["answers"]["machines"]["value"] for paper in papers} <= {3, 4, 5, 6, 7}


def test_one_answer_does_not_pass_for_another():
    for variant in class_of("rotary-pump-test", 60)[1]:
        marks = variant.marks[0]
        assert abs(marks["eta_vol"].amount - marks["eta_mech"].amount) > marks["eta_vol"].tolerance


def test_no_drawn_given_equals_another_or_is_one_unit():
    for variant in class_of("either-stroke", 30)[1]:
        assert variant.outcomes[0].amount("d_s") != variant.outcomes[0].amount("d_d")
    mains = assigner_of("water-main-us", "US")
    assert all(mains.assign(4, str(each)).outcomes[0].amount("d") != pytest.approx(0.3048) for each in range(25))


def test_a_pump_starts_to_deliver_at_a_believable_flow():
    for (outcome,) in (each.outcomes for each in class_of("starting-speed", 30)[1]):
        assert outcome.amount("Vf2") < 0.33 * outcome.amount("u2")


def test_a_neighbouring_quantity_and_a_count_cut_short_are_wrong_options():
    (outcome,) = assigner_of("leakage").assign(1, "A").outcomes
    water_power = 9810 * outcome.amount("Q") * outcome.amount("H_m")
    offered = {each.why: each.amount for each in wrong_answers(outcome, "P_shaft")}
    assert offered["The water power was found instead."] == pytest.approx(water_power)
    (outcome,) = assigner_of("number-of-stages").assign(1, "A").outcomes
    offered = {each.why: each.amount for each in wrong_answers(outcome, "stages")}
    assert offered["The number was rounded down, not up."] == outcome.amount("H_total") // outcome.amount("H_m")


def test_the_powers_of_speed_and_size_cannot_be_exchanged_at_no_cost():
    close = {"N1": "1150", "N2": "1300", "D1": "240 mm", "D2": "270 mm", "Q1": "78 L/s", "H1": "17 m"}
    slips = free_slips(class_of("homologous-pump", 1, given=close)[1])
    assert any("powers of two ratios were exchanged" in why for why in slips)


def test_a_given_cannot_be_copied_as_an_answer_in_another_unit():
    given = {"H": "98 m", "Q": "17 m3/s", "N": "250 rpm", "eta_o": "90 %"}  # 14 709 kW, and a specific speed of 98.3
    assert "The net head was copied as the specific speed." in free_slips(class_of("francis-output", 1, given=given)[1])


def test_a_part_pays_for_a_law_once():
    solutions = explain(assigner_of("air-vessels").assign(1, "A").outcomes)
    weights = {step.record.finds[0]: step.record.weight for each in solutions for step in each.steps}
    assert [weights[each] for each in ("h_fs_peak", "h_fd_peak", "h_fs_steady", "h_fd_steady")] == [2, 0.2, 1, 0.2]


def test_a_duty_lies_well_between_two_rows():
    for (outcome,) in (each.outcomes for each in class_of("another-speed", 15)[1]):
        rows = outcome.question.curves["curve"].entries
        place = outcome.amount("Q") * outcome.amount("N_curve") / outcome.amount("N") / (rows[1] - rows[0])
        assert 0.15 < place % 1 < 0.85


def test_a_suction_pipe_reaches_below_the_surface():
    for first, _ in (each.outcomes for each in class_of("npsh-available", 150)[1]):
        assert first.amount("l_s") >= first.amount("h_s") + 1.5


def test_what_a_question_compares_is_clearly_different():
    for (outcome,) in (each.outcomes for each in class_of("unlike-pumps", 10)[1]):
        assert not 0.82 < outcome.amount("Q_A") / outcome.amount("Q_B") < 1.22
    for (outcome,) in (each.outcomes for each in class_of("either-stroke", 40)[1]):
        assert not 0.95 < outcome.amount("N_sep_d") / outcome.amount("N_sep_s") < 1.05


def test_a_centrifugal_pumps_speed_suits_its_duty():
    for (outcome,) in (each.outcomes for each in class_of("another-speed", 25)[1]):
        assert outcome.amount("N") * outcome.amount("Q") ** 0.5 / outcome.amount("H") ** 0.75 <= 70


def test_the_duty_after_a_change_earns_a_mark():
    steps = explain(assigner_of("throttled-pump").assign(1, "A").outcomes)[0].steps
    assert [each.record.weight for each in steps if not each.record.is_copy] == [2, 1, 1]
