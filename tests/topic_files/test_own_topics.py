"""With only labels, ranges and equations, a topic gets all that a bundled one has."""

import json
import math
import re
import shutil
from xml.etree import ElementTree

import pytest

import derive
from derive.topics import get_topic
from tests.calculator import wrong_lines
from tests.command import pages, run
from tests.topic_files.own_topics import COUPLING, EXAMPLES, FOLDER, MACHINES, coupling, questions

EACH = pytest.mark.parametrize("machine", MACHINES, ids=lambda machine: machine[0].stem)
SHEET = 'variants = 3\n[[problem]]\ntopic = "coupling.toml"\ngiven = ["N_p", "slip", "T"]\nfind = "P_out"\n'


def answer(topic, given, find, **options):
    solution = derive.solve(topic, given, [find], **options)
    assert wrong_lines(solution) == []
    return solution.as_dict()["answers"][find.partition(":")[0]]["value"]


def parts(papers):
    return [part for paper in papers for problem in paper["problems"] for part in problem["parts"]]


@EACH
@pytest.mark.parametrize("units", ["SI", "US"])
def test_any_unknown_is_found_and_every_line_adds_up(machine, units):
    for given, find, expected in questions(machine):
        solution = derive.solve(machine[0], given, [find], units=units)
        result = solution.as_dict()
        found = [each[find.partition(":")[0]]["value"] for each in (result["answers"], *result["alternatives"])]
        assert pytest.approx(expected, rel=1e-6) in found, (given, find)
        assert wrong_lines(solution) == []


def test_three_coupled_equations():
    given = {"z1": "96.16 m", "z2": "46.2 m", "z3": "14.5 m", "K1": "400 s2/m5", "K2": "2000 s2/m5", "K3": "5000 s2/m5"}
    found = [answer(FOLDER / "three-reservoirs.toml", given, name) for name in ("H", "Q1", "Q2", "Q3")]
    assert found == pytest.approx([75, 230, 120, 110])


@EACH
def test_drawn_papers_lie_within_the_usual_ranges_and_differ(machine, folder):
    path, _, arguments, _ = machine
    given = re.findall(r"(\w+)=", arguments)
    topic = get_topic(str(path))
    results = [find.partition(":")[0] for typed, find, _ in questions(machine) if list(typed) == given]
    problem = f"[[problem]]\ntopic = '{path}'\ngiven = {given}\nfind = {results}\n"
    drawn = parts(folder.build(f"variants = 40\n{problem}"))
    assert folder.ran.err == "" and len({str(part["given"]) for part in drawn}) == 40
    assert [name for name in given if len({part["given"][name] for part in drawn}) < 4] == []
    for part in drawn:
        values = derive.solve(path, part["given"], [f"{name}:{topic[name].kind.si}" for name in given + results])
        for name, each in values.as_dict()["answers"].items():
            assert topic[name].usual[0] * (1 - 1e-9) <= each["value"] <= topic[name].usual[1] * (1 + 1e-9), name


@pytest.mark.parametrize("engine", ["builtin", "latex"])
@pytest.mark.parametrize("units", ["SI", "US"])
def test_new_symbols_functions_and_units_are_printed_in_every_format(folder, units, engine):
    asked = {
        "pipe": (["d", "L", "epsilon", "nu", "Q"], "h_f"),
        "oil-cooler": (["T1", "T2", "T_w", "m_dot"], ["UA", "mu"]),
        "air-vessel": (["p1", "p2", "V1", "n"], "V2"),
        "channel": (["b", "y", "S", "n"], "gap"),
    }
    problems = "".join(
        f"[[problem]]\ntopic = '{FOLDER / name}.toml'\ngiven = {given}\nfind = {find!r}\n"
        for name, (given, find) in asked.items()
    )
    folder.build(
        f'units = "{units}"\nformula_sheet = true\n{problems}', f"--format pdf,tex,html,moodle,canvas --engine {engine}"
    )
    assert folder.ran.err == ""
    for maths in (r"\nu", r"\varepsilon", r"\mathrm{Re}", r"\log_{10}", r"\ln", r"\exp", r"\left|", r"\dot{m}", "^{n}"):
        assert maths in folder.text("solutions.tex")
    paper = "".join(pages(folder.out / "papers.pdf"))
    assert ("°C" if units == "SI" else "°F") in paper and "deg" not in paper and "Colebrook" in paper
    assert len(ElementTree.parse(folder.out / "moodle.xml").findall("question/questiontext")) >= 4


def test_the_keys_of_a_class_follow_from_the_printed_givens(folder):
    (folder.path / "coupling.toml").write_text(COUPLING)
    for part in parts(folder.build(SHEET + 'kind = "choice"')):
        N_p, slip, T = (float(part["given"][name].split()[0]) for name in ("N_p", "slip", "T"))
        right = next(each["value"] for each in part["options"] if each["letter"] == part["key"])
        assert right == pytest.approx(coupling(N_p, slip / 100, T)["P_out"] / 1000) and len(part["options"]) == 4


def test_editing_a_law_keeps_the_givens_and_warns_of_each_key_that_changes(folder):
    topic = folder.path / "coupling.toml"
    topic.write_text(COUPLING)
    sheet = SHEET + '[[problem]]\ntopic = "coupling.toml"\ngiven = ["N_p", "slip"]\nfind = "N_t"'
    before = parts(folder.build(sheet))
    topic.write_text(COUPLING.replace('"P_out = 2*pi', '"P_out = 0.995*2*pi').replace("speeds =", "# speeds ="))
    after = parts(folder.build())
    assert [part["given"] for part in after] == [part["given"] for part in before]
    changes = re.findall(r"paper (\w), question (\d): P_out was ([\d.]+) kW, and is now ([\d.]+) kW", folder.ran.err)
    assert [each[:2] for each in changes] == [("A", "1"), ("B", "1"), ("C", "1")] and "N_t" not in folder.ran.err
    assert [float(new) / float(old) for *_, old, new in changes] == pytest.approx([0.995] * 3, rel=1e-4)


def test_a_problem_adds_a_law_for_itself_alone_and_the_paper_states_it(folder):
    problem = (
        '[[problem]]\ntopic = "centrifugal"\ngiven = { Q = "50 L/s", H_m = "30 m", eta_o = "75 %" }\nfind = "P_rated"\n'
    )
    own = 'quantities.P_rated = { label = "rating of the motor", usual = "2..900 kW" }\n'
    own += 'laws.margin = "P_rated = 1.15*P_shaft"\n'
    (paper,) = folder.build(problem + own)
    assert paper["problems"][0]["parts"][0]["answers"]["P_rated"]["value"] == pytest.approx(1.15 * 19.62)
    assert "The rating of the motor is 1.15 times the shaft power." in paper["problems"][0]["text"]
    assert "problem 2" in folder.attempt(problem + own + problem).err and folder.ran.status == 2


def test_a_problem_file_finds_its_topic_beside_itself(folder):
    (folder.path / "bank").mkdir()
    (folder.path / "bank" / "coupling.toml").write_text(COUPLING)
    (folder.path / "bank" / "one.toml").write_text('topic = "coupling.toml"\ngiven = ["N_p", "slip"]\nfind = "N_t"')
    assert list(parts(folder.build('[[problem]]\nuse = "bank/one.toml"\nfind = "slip"'))[0]["answers"]) == ["slip"]


def test_an_extension_keeps_the_figures_but_a_namesake_has_none(folder):
    (folder.path / "pelton.toml").write_text(COUPLING)
    folder.build(SHEET.replace("coupling.toml", "pelton.toml"))
    assert r"\begin{tikzpicture}" not in folder.text("solutions.tex")
    folder.build(f"[[problem]]\ntopic = '{FOLDER / 'suction.toml'}'\ngiven = ['D2', 'N', 'phi', 'Vf2']\nfind = 'Vw2'")
    assert r"\begin{tikzpicture}" in folder.text("solutions.tex")


def test_a_replaced_law_takes_with_it_the_forms_that_rested_on_it(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(
        'extends = "pelton"\n[laws]\nwater-power = { equation = "P_water = 0.9*rho*g*Q*H", replaces = true }'
    )
    assert answer(path, {"Q": "1 m^3/s", "H": "200 m", "eta_o": "85 %"}, "P_shaft") == pytest.approx(0.9 * 9.81 * 170)


def test_temperatures_are_read_on_any_scale_and_differences_have_no_zero():
    cooler = FOLDER / "oil-cooler.toml"
    assert answer(cooler, {"T1": "158 °F", "dT": "20 °C"}, "T2") == pytest.approx(50)
    assert answer(cooler, {"T1": "343.15 K", "dT": "36 degF"}, "T2:°F") == pytest.approx(122)
    assert answer(cooler, {"T1": "70 C", "T2": "0 ℃"}, "dT") == pytest.approx(70)
    with pytest.raises(derive.InputError, match="needs a unit"):
        derive.solve(cooler, {"T1": "0"}, ["T2"])


def test_a_law_is_never_used_in_silence_where_it_does_not_hold():
    result = derive.solve(FOLDER / "pipe.toml", {"epsilon": "0.1 mm", "d": "100 mm", "Re": "3000"}, ["f"]).as_dict()
    said = "The Colebrook equation holds only where Re > 4000, but here Re = 3000."
    assert said in result["warnings"] and said in result["findings"]


def test_a_paper_states_a_laws_own_constant_and_which_zero_a_pressure_has(folder):
    problem = "[[problem]]\ntopic = '%s.toml'\ngiven = %s\nfind = '%s'\n"
    (paper,) = folder.build(
        'units = "US"\n'
        + problem % (FOLDER / "suction", ["H_m", "eta_o"], "dT")
        + problem % (FOLDER / "air-vessel", ["p1", "p2", "V1", "n"], "V2")
        + problem % (FOLDER / "oil-cooler", ["m_dot", "dT"], "P")
    )
    heating, vessel, cooler = (each["text"] for each in paper["problems"])
    # 4180 and 1900 J/(kg K), at 5.980 ft lbf/(slug °R) each.
    assert "24996 ft lbf/(slug °R)" in heating and "11.4 × 10³ ft lbf/(slug °R)" in cooler
    assert "absolute charging pressure" in vessel


def test_a_bare_product_has_four_options(folder):
    (part,) = parts(
        folder.build(f"[[problem]]\ntopic = '{FOLDER}/channel.toml'\ngiven = 'b,y'\nfind = 'A'\nkind = 'choice'")
    )
    assert len(part["options"]) == 4 and folder.ran.err == ""


def test_squaring_adds_no_false_root(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(
        '[quantities]\nx = { label = "a", usual = "1..9" }\n'
        'y = { label = "b", usual = "1..4" }\n[laws]\nz = "y = 5 - sqrt(x)"'
    )
    assert answer(path, {"y": 3}, "x") == pytest.approx(4)
    with pytest.raises(derive.UnsolvableError, match="no real value of x"):
        derive.solve(path, {"y": 7}, ["x"])


def test_a_default_of_an_instructors_own_is_stated_on_the_paper(folder):
    sheet = SHEET.replace(', "slip", "T"', "")
    (folder.path / "coupling.toml").write_text(
        COUPLING.replace('symbol = "s"', 'possible = ">= 0"').replace("95..98", "95..100")
        + '[defaults]\nT = "0.45 kN m"\nslip = 0\n'
    )
    text = folder.build(sheet)[0]["problems"][0]["text"]
    assert "Assume that the slip is 0" in text and "Take T = 0.45 kN m." in text


@pytest.mark.filterwarnings("ignore:.*Western European")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_topic_is_read_as_a_word_processor_saves_it(tmp_path, encoding):
    text = re.sub(r'"([^"]*)"', r"“\1”", COUPLING).replace(" - ", " – ").replace("*", "×").replace("0..", "0 to ")
    (tmp_path / "own.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    given = {"N_p": "1450", "slip": "3 %", "T": "400 N m"}
    assert answer(tmp_path / "own.toml", given, "P_out") == pytest.approx(0.4 * 1406.5 * math.pi / 30)


def test_a_label_stays_text_in_every_format(folder):
    label = r"torque <b>&amp; $x$ \input{a} #read(\"b\") {1:SA:=c}"
    (folder.path / "coupling.toml").write_text(COUPLING.replace('"torque"', f"'{label}'"))
    folder.build(SHEET, "--format pdf,tex,html,moodle")
    assert r"\input{a}" in "".join(pages(folder.out / "papers.pdf")) and r"\input{a}" not in folder.text("papers.tex")
    assert "<b>&" not in folder.text("papers.html")


def test_the_examples_are_checked_listed_and_printed(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    checked = run("check", tmp_path / "sheet.toml")
    assert (checked.status, checked.err, checked.out.count("SymPy confirms all")) == (0, "", 3)
    assert json.loads(run("list laws --json", tmp_path / "fluid-coupling.toml").out)[0]["id"] == "slip"
    assert (
        run("notes --format tex --out", tmp_path, tmp_path / "hydraulic-press.toml", FOLDER / "suction.toml").status
        == 0
    )
    assert "Pascal" in (tmp_path / "notes.tex").read_text("utf-8")
