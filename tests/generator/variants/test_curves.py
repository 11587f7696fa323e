"""Each student's own table: realistic, printed, recorded, and keyed with room for a curve drawn by hand."""

import json
from itertools import pairwise

import pytest

from derive.generator.scheme.wrong_answers import wrong_answers
from derive.marking.issued import IssuedPapers
from derive.maths.smoothing import smooth
from derive.solver import read_question, work_out
from derive.topics import get_topic
from tests.command import pages
from tests.generator.variants.test_bank import assigner_of
from tests.plumbing import by_hand, by_lines, crossings, system_head

TABLE = '{ "Q:L/s" = [0, 20, 40, 60, 80], "H:m" = [48, 46, 41, 32, 19], "eta_o:%" = [0, 52, 74, 78, 62] }'
DUTY = 'variants = 4\n[[problem]]\ntopic = "system"\ngiven = ["H_static", "K"]\nfind = ["Q", "P_shaft"]\n'


def curves_of(papers):
    return [paper["problems"][0]["curves"]["curve"] for paper in papers]


def drawn(problem, count=25):
    assigner = assigner_of(problem)
    return [assigner.assign(5, str(student)) for student in range(count)]


def test_a_drawn_table_is_one_that_a_catalogue_could_print():
    tables = [each.curves["curve"].as_typed() for each in drawn("duty-from-table", 60)]
    assert len(set(map(json.dumps, tables))) == 60
    for flows, heads, shares in ([list(map(float, column)) for column in each.values()] for each in tables):
        assert 5 <= len(flows) <= 8 and flows[0] == shares[0] == 0
        assert len({round(after - before, 9) for before, after in pairwise(flows)}) == 1
        assert all(after <= 1.02 * before for before, after in pairwise(heads))
        assert 1.05 < heads[0] / heads[best := shares.index(max(shares))] < 1.55 and best < len(flows) - 1
        assert 60 <= max(shares) <= 88 and all(each.is_integer() for each in shares)


@pytest.mark.parametrize(
    "problem", ["duty-from-table", "duty-from-chart-us", "another-speed", "water-main-us", "fan-and-duct"]
)
def test_the_key_is_right_and_accepts_a_smooth_curve_or_two_straight_lines(problem):
    for variant in drawn(problem):
        outcome, allowed = variant.outcomes[0], variant.tolerances[0]
        given = {name: each.amount for name, each in outcome.question.own_givens.items()}
        speed, table = given.get("N", 1) / given.get("N_curve", 1), outcome.question.curves["curve"].amounts
        xs, ys = [speed * each for each in table["Q"]], [speed**2 * each for each in table["H"]]
        true, chords = (lambda q, v=given: system_head(v, q)), by_lines(xs, [system_head(given, each) for each in xs])
        key, smooth, rough = (
            crossings(lambda q, pump=pump, system=system: pump(q) - system(q), xs[1] / 9, xs[-1], 60)[0]
            for pump, system in ((by_lines(xs, ys), true), (by_hand(xs, ys), true), (by_lines(xs, ys), chords))
        )
        size = {"duty-from-chart-us": 6.30902e-5, "water-main-us": 6.30902e-5, "fan-and-duct": 1}.get(problem, 1e-3)
        assert outcome.amount("Q") == pytest.approx(key, rel=1e-3)
        assert max(abs(smooth - key), abs(rough - key)) <= allowed["Q"] * size <= 0.06 * key


def test_the_key_accepts_a_factor_read_from_the_moody_chart():
    for variant in drawn("rough-pipeline"):
        given = {name: each.amount for name, each in variant.outcomes[1].question.given.items()}
        assert variant.tolerances[0]["f_darcy"] >= 0.03 * variant.outcomes[0].amount("f_darcy")
        misread = system_head(given, given["Q"], 1.03)
        assert 0 < misread - variant.outcomes[1].amount("H") <= variant.tolerances[1]["H"]
    for variant in drawn("flow-by-trial-us"):
        values, flow = variant.outcomes[0].best.values, variant.outcomes[0].amount("Q")
        values = {name: each for name, each in values.items() if name not in ("K", "f_darcy")}
        (misread,) = crossings(lambda q, v=values: system_head(v, q, 0.97) - v["H"], flow / 2, 2 * flow, 4)
        assert 0 < misread - flow <= variant.tolerances[0]["Q"] * 6.30902e-5


def test_scaling_the_old_operating_point_is_a_known_mistake():
    """At its own speed the pump gives 49.13 L/s, between other rows than the true answer's."""
    given = {"H_static": "20 m", "K": "7000 s^2/m^5", "N_curve": "1000", "N": "800"}
    curve = {"Q:L/s": [0, 20, 40, 60, 80], "H:m": [48, 46, 41, 32, 19]}
    outcome = work_out(read_question(get_topic("system"), given.items(), ["Q"], (), (), curves={"curve": curve}))
    (scaled,) = (each for each in wrong_answers(outcome, "Q") if "old operating point" in each.why)
    assert outcome.question.rows == {"curve": (1, 2)} and scaled.amount == pytest.approx(0.8 * 0.04913, rel=1e-3)


def test_an_authors_table_is_kept_or_scaled(folder):
    fixed = curves_of(folder.build(f"{DUTY}curve = {TABLE}"))
    assert all(each["H:m"] == ["48", "46", "41", "32", "19"] for each in fixed) and folder.ran.err == ""
    scaled = curves_of(folder.build(f"{DUTY}curve = {TABLE}\nscale_curve = true"))
    assert len({tuple(each["H:m"]) for each in scaled}) == 4 and all(
        each["eta_o:%"] == fixed[0]["eta_o:%"] for each in scaled
    )
    for each in scaled:
        assert float(each["H:m"][4]) / float(each["H:m"][0]) == pytest.approx(19 / 48, abs=0.01)


def test_a_file_is_found_beside_the_sheet_and_editing_it_is_reported(folder):
    (folder.path / "pump.csv").write_text("Q (L/s),H (m),eta (%)\n0,48,0\n40,41,74\n60,32,78\n80,19,62\n")
    assert curves_of(folder.build(f'{DUTY}curve = "pump.csv"'))[0]["Q:L/s"] == ["0", "40", "60", "80"]
    (folder.path / "pump.csv").write_text("Q (L/s),H (m),eta (%)\n0,49,0\n40,41,74\n60,32,78\n80,19,62\n")
    assert curves_of(folder.build())[0]["H:m"][0] == "49" and "numbers have changed" in folder.ran.err


def test_an_issued_table_is_printed_again_from_the_manifest(folder):
    folder.build(f'{DUTY}curve = ["Q", "H", "eta_o"]')
    manifest = json.loads(folder.text("manifest.json"))
    heads = manifest["papers"][0]["problems"][0]["curves"]["curve"]["H:m"]
    heads[0] = "199.5"
    (folder.out / "manifest.json").write_text(json.dumps(manifest))
    assert curves_of(folder.build(options="--format pdf"))[0]["H:m"] == heads
    assert " ".join(heads) in " ".join(pages(folder.out / "papers.pdf")[0].split())


def test_a_chart_stands_in_for_the_table_and_widens_the_tolerance(folder):
    def tolerance(more):
        fixed = DUTY.replace('["H_static", "K"]', '{ H_static = "20 m", K = "7000 s2/m5" }')
        paper = folder.build(f"{fixed}curve = {TABLE}\n{more}", "--format html")[0]
        return paper["problems"][0]["parts"][0]["answers"]["Q"]["tolerance"]

    assert tolerance("") < tolerance('curve_as = "chart"')
    assert folder.text("papers.html").count("<svg") == 2 * 4 and 'class="ruled"' not in folder.text("papers.html")


def test_a_chart_is_read_and_marked_without_the_algebra_of_a_table(folder):
    """Between 40 and 60 L/s the pump gives 59 - 450 Q, which meets 20 + 7000 Q² at 49.13 L/s and 36.89 m."""
    curve = '{ "Q:L/s" = [0, 20, 40, 60, 80], "H:m" = [48, 46, 41, 32, 19] }'
    given = '{ H_static = "20 m", K = "7000 s2/m5" }'
    problem = f'[[problem]]\ntopic = "system"\ngiven = {given}\nfind = ["Q", "H"]\ncurve = {curve}\ncurve_as = "chart"'
    (paper,) = folder.build(problem, "--format pdf")
    text = " ".join(" ".join(pages(folder.out / "solutions.pdf")).split())
    assert "read where the two curves cross" in text and "= 49.1 L/s" in text and "= 36.9 m" in text
    assert "Interpolate" not in text and "rejected" not in text
    issued = IssuedPapers(folder.out)
    (marked,) = issued.reworked(issued.manifest.papers[0].problems[0])
    assert [step.marks for step in marked.steps] == paper["problems"][0]["parts"][0]["scheme"] == [1, 1, 1, 1]


def test_the_paper_prints_the_properties_that_the_key_looks_up(folder):
    given = '{ temperature = "50 degC", p_atm = "100 kPa", h_fs = "0.8 m", NPSH_r = "3 m" }'
    (paper,) = folder.build(f'[[problem]]\ntopic = "centrifugal"\ngiven = {given}\nfind = "h_s_max"')
    assert "ρ = 988.0 kg/m³ and p_vap = 12.35 kPa" in paper["problems"][0]["text"]


def test_the_key_keeps_close_to_the_curve_of_a_drawn_chart():
    for variant in drawn("duty-from-chart-us"):
        outcome = variant.outcomes[-1]
        curve = outcome.question.curves["curve"]
        on_the_chart = smooth(curve.entries, curve.amounts["eta_o"], outcome.amount("Q"))
        assert outcome.amount("eta_o") == pytest.approx(on_the_chart, abs=0.004)
