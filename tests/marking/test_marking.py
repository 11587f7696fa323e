"""`derive mark`, on problems whose numbers are fixed, so that every expected value is plain arithmetic."""

import csv
import json
import math
import shutil
from pathlib import Path

import openpyxl
import pypdf
import pytest

from tests.command import run

HEAD = "id,question,part,quantity,value,unit"
# The speed, the whirl and the head earn 1, 5 and 5 of the 11 marks.
IMPELLER = """[[problem]]
topic = "centrifugal"
given = { D2 = "400 mm", N = "1200 rpm", Vf2 = "3 m/s", phi = "30 deg" }
assume = ["radial-entry"]
"""
ONE_PART = IMPELLER + 'find = "H_e"\nmarks = 11\n'
TWO_PARTS = (
    IMPELLER + '[[problem.part]]\nfind = "H_e"\nmarks = 11\n[[problem.part]]\nfind = "{}"\ngiven = {}\nmarks = 11\n'
)
ESSAY = '[[problem]]\ntext = "Why?"\nanswer = "Because."\nmarks = 4\n'
COUPLING = """include = ["gravity"]
[quantities]
N_p = { label = "driving speed", usual = "900..2500 rpm" }
N_t = { label = "driven speed", usual = "850..2450 rpm" }
slip = { label = "slip", usual = "2..5 %" }
T = { label = "torque", usual = "100..900 N m" }
P_out = { label = "output power", usual = "10..200 kW" }
[laws]
slip = "slip = 1 - N_t/N_p"
power = "P_out = 2*pi*N_t*T/60"
"""
U2 = math.pi * 0.4 * 1200 / 60


def whirl(u2):
    return u2 - 3 / math.tan(math.radians(30))


def head(u2, vw2=None):
    return u2 * (whirl(u2) if vw2 is None else vw2) / 9.81


def rows(student="A", question=1, part="", **values):
    return [f"{student},{question},{part},{name},{value}," for name, value in values.items()]


def marked(folder, *lines, text=None):
    (folder.path / "answers.csv").write_text(text or "\n".join([HEAD, *lines]), encoding="utf-8")
    folder.ran = run("mark --json", folder.out, folder.path / "answers.csv")
    assert folder.ran.status == 0, folder.ran.err
    return {each["id"]: each for each in json.loads(folder.ran.out)}


def first(folder, *lines):
    question = marked(folder, *lines)["A"]["questions"][0]
    return question["marks"], " ".join(question["notes"])


@pytest.fixture
def impeller(folder):
    folder.build("variants = 3\n" + ONE_PART)
    return folder


@pytest.mark.parametrize(
    "cells",
    ["51.1,", "51.1,m", "167.6,ft", "5110 cm,", '"51,1",m', "H = 51.1 m,", "5.11e1,metres", "51.1 m,ft"],
)
def test_a_right_answer_earns_full_marks_in_any_unit(impeller, cells):
    assert first(impeller, f"A,1,,H_e,{cells}", *rows(u2=99)) == (11, "") and not impeller.ran.err


@pytest.mark.parametrize(
    ("values", "marks", "words"),
    [
        ({"u2": 2 * U2, "Vw2": whirl(2 * U2), "H_e": head(2 * U2)}, 10, "treated as a radius"),
        ({"u2": 28, "H_e": head(28)}, 10, "blade speed at outlet is given as 28"),
        ({"u2": 1000 * U2, "H_e": head(1000 * U2)}, 10, "not converted from mm"),
        ({"u2": U2, "Vw2": whirl(U2) / 10, "H_e": head(U2) / 10}, 6, "10 times too small"),
        ({"Vw2": whirl(U2), "H_e": head(U2) / 0.3048}, 6, "the value in ft, not in m"),
        ({"Vw2": whirl(U2), "H_e": head(U2) * 9.81}, 6, "g was left out"),
        ({"u2": 28, "Vw2": 11, "H_e": head(28, 11)}, 5, "the earlier values give 22.80"),
        ({"u2": U2}, 1, "Nothing is shown"),
        ({"H_e": head(2 * U2)}, 0, "treated as a radius"),
        ({"D2": "0.44 m", "u2": 1.1 * U2, "H_e": head(1.1 * U2)}, 10, "copied or converted wrongly"),
        ({"Vr2": 6, "H_e": 80}, 1, "should be 51.08"),
        ({"u2": 28, "Vw2": 23, "H_e": 65.6}, 10, "keep their marks"),
    ],
)
def test_steps_earn_their_marks_and_a_slip_is_named(impeller, values, marks, words):
    earned, notes = first(impeller, *rows(**values))
    assert earned == marks and words in notes, notes


def test_a_column_of_water_is_no_head_of_another_liquid(folder):
    given = 'given = { Q = "10 L/s", P_water = "2 kW", rho = "800 kg/m^3" }'
    folder.build(f'[[problem]]\ntopic = "centrifugal"\n{given}\nfind = "H_m"\nmarks = 2')
    assert [first(folder, f"A,1,,H_m,{metres},m of water")[0] for metres in (20.4, 25.5)] == [2, 0]


def test_a_value_may_follow_by_another_route(impeller):
    u2, v2 = 28, math.hypot(whirl(28), 3)
    marks, _ = first(impeller, *rows(u2=u2, V2=v2, Vw2=math.sqrt(v2**2 - 9), w_e=u2 * whirl(u2), H_e=head(u2)))
    assert marks == 10


def test_a_slip_is_paid_for_once_across_parts(folder):
    folder.build(TWO_PARTS.replace('"{}"', '"H_m"').replace("= {}", '= { eta_man = "80 %" }'))
    assert first(folder, *rows(part="a", H_e=70), *rows(part="b", H_m=56))[0] == 11
    # An unused slip has cost nothing yet, so the part that uses it pays.
    assert first(folder, *rows(part="a", H_e=head(U2), u2=28), *rows(part="b", H_m=0.8 * head(28)))[0] == 11
    folder.build(TWO_PARTS.replace('"{}"', '"H_e"').replace("= {}", '= { N = "1500 rpm" }'))
    doubled = [each for part, u2 in (("a", 2 * U2), ("b", 2.5 * U2)) for each in rows(part=part, u2=u2, H_e=head(u2))]
    assert first(folder, *doubled)[0] == 21
    assert "Name the part" in first(folder, *rows(H_e=50))[1]


def test_tolerance_and_rounding_are_honoured(folder):
    for keys, value, marks in (
        ("", 51.9, 6),
        ('tolerance = "2 %"', 51.9, 11),
        ('round_to = "10 m"', 50, 11),
        ('tolerance = "0.1 %"', 51.3, 6),
    ):
        folder.build(ONE_PART + keys)
        assert first(folder, *rows(Vw2=whirl(U2), H_e=value))[0] == marks, keys


def test_a_rounded_answer_may_follow(folder):
    folder.build(ONE_PART + 'round_to = "2 figures"')
    assert first(folder, *rows(u2=14.3, H_e=13))[0] == 10 and head(14.3) == pytest.approx(13.27, abs=0.01)


def test_an_answer_that_is_asked_for_must_be_stated(folder):
    folder.build(IMPELLER + 'find = ["Vw2", "H_e"]\nmarks = 11')
    marks, notes = first(folder, *rows(H_e=head(U2)))
    assert marks == 6 and "Nothing is shown for the whirl" in notes


def test_papers_that_differ_in_their_unit_share_a_column(folder):
    given = 'given = { Q = "10 m^3/s", H = ["20 m", "900 m"] }'
    papers = folder.build(f'variants = 2\n[[problem]]\ntopic = "turbine"\n{given}\nfind = "P_water"\nmarks = 2')
    keys = [each["problems"][0]["parts"][0]["answers"]["P_water"] for each in papers]
    assert {each["unit"] for each in keys} == {"kW", "MW"} and run("mark", folder.out).status == 0
    heading = openpyxl.load_workbook(folder.out / "answers.xlsx").active["D1"].value
    students = marked(folder, text=f'id,"{heading}"\nA,{keys[0]["value"]}\nB,{keys[1]["value"]}')
    assert [each["total"] for each in students.values()] == [2, 2]


def test_one_term_left_out_in_two_parts_is_one_slip(folder):
    given = 'given = { H_atm = "10 m", H_vap = "1 m", h_s = "3 m", h_fs = "0.5 m", NPSH_r = "2.3 m" }'
    parts = "".join(f'[[problem.part]]\nfind = "{each}"\nmarks = 2\n' for each in ("NPSH_a", "h_s_max"))
    folder.build(f'[[problem]]\ntopic = "centrifugal"\n{given}\n{parts}')
    assert first(folder, *rows(part="a", NPSH_a=6.5), *rows(part="b", h_s_max=7.2))[0] == 2


def test_a_verdict_follows_from_the_students_own_value(folder):
    given = 'given = { H = "100 m", P_shaft = "10 MW", N = "400 rpm" }'
    folder.build(f'[[problem]]\ntopic = "turbine"\n{given}\nfind = ["N_s", "type"]\nmarks = 4')
    right = 400 * 100 / 100**1.25
    assert first(folder, *rows(N_s=right, type="francis"))[0] == 4
    follows, unrelated = (
        first(folder, *rows(N_s=600, type=each))[0] for each in ("Kaplan (axial flow)", "single-jet Pelton")
    )
    assert 0 == unrelated < follows < 4
    assert "write one of" in first(folder, *rows(type="Pelton"))[1]


def test_multiple_choice_names_the_mistake(folder):
    worded = '[[problem]]\ntext = "Which?"\noptions = ["Yes", "No"]\nanswer = "No"\n'
    (paper,) = folder.build(ONE_PART + 'kind = "choice"\n' + worded)
    part = paper["problems"][0]["parts"][0]
    wrong = next(each for each in part["options"] if not each["correct"])
    assert marked(folder, f"A,1,,,({part['key'].lower()}),", "A,2,,option,no,")["A"]["total"] == 12
    marks, notes = first(folder, *rows(option=wrong["letter"]))
    assert marks == 0 and wrong["mistake"] in notes


def test_the_best_of_a_choice_count_and_typed_marks_override(folder):
    folder.build("answer = 2\n" + ONE_PART + 3 * ESSAY)
    student = marked(folder, *rows(H_e=1), *rows(question=2, marks=3), *rows(question=3, marks="2.5"))["A"]
    assert (student["total"], student["out_of"], student["status"]) == (5.5, 15, "marked")
    assert marked(folder, *rows(H_e=head(U2), marks=1))["A"]["total"] == 1


def test_what_awaits_the_instructor_keeps_a_total_out_of_the_gradebook(folder):
    folder.build("variants = 2\n" + ONE_PART + 'figure = "draw"\n' + ESSAY)
    lines = [*rows(H_e=head(U2), sketch=0.5), *rows(question=2, marks=0), *rows("B", H_e=head(U2))]
    students = marked(folder, *lines)
    assert students["A"]["total"] == students["B"]["total"] + 0.5 < 11 and "Q1 sketch is still" in folder.ran.err
    assert [each["ID number"] for each in csv.DictReader(folder.text("gradebook-moodle.csv").splitlines())] == ["A"]


def test_a_mistake_in_coupled_equations_is_named(folder):
    given = 'given = { H0 = "40 m", a = "3000 s2/m5", H_static = "15 m", K = "1500 s2/m5" }'
    folder.build(f'[[problem]]\ntopic = "system"\n{given}\nfind = "Q:m^3/s"')
    assert "left out" in first(folder, *rows(Q=f"{math.sqrt(25 / 3000):.4g}"))[1]
    assert "left out" not in first(folder, *rows(Q=0.085))[1]


def test_the_marker_may_credit_equations_that_were_set_up_rightly(folder):
    folder.build('[[problem]]\nuse = "impeller-diameter"')
    marks, notes = first(folder, *rows(D2="9 m"))
    assert marks == 0 and "under Q1 setup" in notes
    assert first(folder, *rows(D2="9 m", setup=2))[0] == 2


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("Z,1,,H_e,5,m", 'row 3: no paper has the id "Z"'),
        (",1,,H_e,5,m", "row 3: it has no id"),
        ("A,1,,u2,26,m/s", "row 3: it is a duplicate of row 2"),
        ("A,1,,H_e,lots,m", 'row 3: "lots" is not marked'),
        ("A,1,,H_e,5,kW", 'row 3: "5" is not marked'),
        ("A,1,,H_e,1e999,m", "row 3"),
        ("A,1,,Hee,5,m", "unknown name"),
        ("A,7,,H_e,5,m", "no question 7"),
        ("A,one,,H_e,5,m", "not the number of a question"),
        ("A,1,c,H_e,5,m", "no part (c)"),
        ("A,1,,H_e,51,4,", "a comma has split"),
        ("A,1,,marks,12,", "from 0 to 11"),
    ],
)
def test_a_fault_is_listed_with_its_place(impeller, line, words):
    student = marked(impeller, *rows(u2=U2), line)["A"]
    assert words in impeller.ran.err and "answers.csv, row 3" in impeller.text("class.html")
    assert student["status"] == ("provisional" if line.startswith("A") else "marked")


def test_a_column_that_cannot_be_placed_is_listed(impeller):
    marked(impeller, text="id,Q1 u2,Euler head\nA,25.1,51.1")
    assert 'column C: "Euler head" is not marked' in impeller.ran.err


def test_absent_is_not_zero(impeller):
    students = marked(impeller, *rows(H_e="-"), "B,1,,H_e,absent,")
    assert [each["total"] for each in students.values()] == [0, None, None]
    table = list(csv.DictReader(impeller.text("marks.csv").splitlines()))
    assert [(each["total"], each["status"]) for each in table] == [("0", "marked"), ("", "absent"), ("", "absent")]
    assert [each.name for each in (impeller.out / "feedback").iterdir()] == ["A.html"]
    assert impeller.text("gradebook-canvas.csv").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Problem sheet",
        "    Points Possible,,,,,11",
        "A,,A,A,,0",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "ID;Question;Part;Quantity;Value;Unit\n42;Q1;;H_e;51,1;m",
        "Exam answers\n\nStudent number\tQuestion\tValue\n0042\t1\t51.1 m",
        'Timestamp,Email Address,Q1 H_e (m) Euler head\n2026/05/01 9:00,0042@example.invalid,"51,1"',
        "ID,Start time,Your student ID,Question 1: H_e [ft]\n1,9:00,42,167.6",
    ],
)
def test_answers_as_excel_and_forms_save_them(folder, text):
    folder.roster("0042,Student", "1,Other")
    folder.build('roster = "class.csv"\n' + ONE_PART)
    assert {name: each["total"] for name, each in marked(folder, text=text).items()} == {"0042": 11, "1": None}


def test_the_workbook_is_filled_in_and_nothing_typed_is_overwritten(folder):
    folder.roster("007,=1+1 <b>", "8,Other")
    folder.build('roster = "class.csv"\n' + ONE_PART + ESSAY)
    assert run("mark", folder.out).status == 0
    path = folder.out / "answers.xlsx"
    book = openpyxl.load_workbook(path)
    headings = [cell.value.partition(":")[0] for cell in book.active[1]]
    assert headings[3:] == ["Q1 u2 [m/s]", "Q1 Vw2 [m/s]", "Q1 H_e [m]", "Q1 marks", "Q2 marks"]
    assert [(cell.value, cell.data_type) for cell in book.active[2][:2]] == [("007", "s"), ("=1+1 <b>", "s")]
    book.active["D2"], book.active["F2"], book.active["H2"], book.active["F3"] = 28, head(28), 2, "<script>"
    book.save(path)
    typed = path.read_bytes()
    ran = run("mark --json", folder.out, path)
    assert json.loads(ran.out)[0]["total"] == 12 and "cell F3" in ran.err
    feedback = folder.text("feedback/007.html")
    assert "first goes wrong at the blade speed at outlet" in feedback and "<b>" not in feedback
    assert "<script>" not in folder.text("class.html") and "'=1+1" in folder.text("marks.csv")
    (folder.out / "marks.csv").write_text("my own edits")
    assert "marks-1.csv" in run("mark", folder.out, path).err and folder.text("marks-1.csv") == "my own edits"
    assert "left as it is" in run("mark", folder.out).err and not (folder.out / "answers-1.xlsx").exists()
    folder.roster("007,=1+1 <b>", "8,Other", "9,Late")
    folder.build()
    assert "answers-1.xlsx" in run("mark", folder.out).out and path.read_bytes() == typed


def test_the_crib_has_a_line_a_student_and_question(folder):
    papers = folder.build("variants = 2\n" + ONE_PART)
    run("mark", folder.out)
    text = " ".join(pypdf.PdfReader(folder.out / "crib.pdf").pages[0].extract_text().split())
    assert all(f"{each['id']} {each['code']} 25.13 19.94 51.08" in text for each in papers)


def test_another_papers_key_is_noted_for_the_instructor_alone(folder):
    papers = folder.build('variants = 2\n[[problem]]\nuse = "impeller-work"')
    other = papers[1]["problems"][0]["parts"][0]["answers"]["H_e"]["value"]
    assert "the key of another paper (B)" in first(folder, *rows(H_e=f"{other:.3g}"))[1]
    assert "another paper" in folder.text("class.html") and "another paper" not in folder.text("feedback/A.html")


def test_an_instructors_own_laws_travel_with_the_manifest(folder):
    (folder.path / "coupling.toml").write_text(COUPLING)
    own = 'topic = "coupling.toml"\ngiven = { N_p = "1000 rpm", slip = "4 %", T = "100 N m" }\nfind = "P_out"\n'
    own += 'quantities = { cost = { label = "cost", usual = "1..9" } }\nlaws = { cost = "cost = 100*slip" }'
    folder.build(f"[[problem]]\n{own}")
    for path in folder.path.glob("*.toml"):
        path.unlink()
    marks, _ = first(folder, *rows(N_t=900, P_out=f"{2 * math.pi * 900 * 100 / 60} W"))
    assert marks > 0 and not folder.ran.err and str(folder.path) not in folder.text("manifest.json")


def test_where_the_laws_no_longer_give_the_key_the_issued_answer_decides(impeller):
    manifest = json.loads(impeller.text("manifest.json"))
    manifest["papers"][0]["problems"][0]["parts"][0]["answers"]["H_e"]["value"] = 60
    (impeller.out / "manifest.json").write_text(json.dumps(manifest))
    assert first(impeller, *rows(H_e=60))[0] == 11
    assert first(impeller, *rows(u2=U2, H_e=head(U2)))[0] == 0 and "only its final answers" in impeller.ran.err


STORED = sorted(path for path in (Path(__file__).parents[1] / "stored").rglob("*.json"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: "/".join(path.parts[-2:]))
def test_a_released_manifest_is_marked_step_by_step(folder, path):
    folder.out.mkdir()
    shutil.copy(path, folder.out / "manifest.json")
    paper = json.loads(path.read_text("utf-8"))["papers"][0]
    right, spoilt = [], []
    for number, problem in enumerate(paper["problems"], 1):
        for part in problem["parts"]:
            start = f"{paper['id']},{number},{part['label']}"
            right += [f"{start},marks,{part['marks']},"] * (not part["answers"])
            right += [f"{start},{name},{each['value']},{each['unit']}" for name, each in part["answers"].items()]
            spoilt += [
                f"{start},{name},{each['value'] * 1.37 + 1},{each['unit']}" for name, each in part["answers"].items()
            ]
    student = marked(folder, *right)[paper["id"]]
    assert student["total"] == student["out_of"]
    assert marked(folder, *spoilt)[paper["id"]]["total"] < student["total"]
    assert "could not be repeated" not in folder.ran.err and "is not marked" not in folder.ran.err, folder.ran.err


def test_the_key_itself_earns_full_marks(folder):
    folder.build(
        'decimal = ","\nvariants = 2\n[[problem]]\nuse = "turbine-for-a-site"\n[[problem]]\nuse = "duty-from-table"'
    )
    students = marked(folder, text=folder.text("key.csv"))
    assert all(each["total"] == each["out_of"] for each in students.values()) and not folder.ran.err


def test_a_folder_or_a_table_that_cannot_be_marked(impeller):
    assert "Name the folder that derive sheet wrote" in run("mark", impeller.path).err
    (impeller.path / "a.csv").write_text("a,b\n1,2")
    assert "no row of headings" in run("mark", impeller.out, impeller.path / "a.csv").err


def test_zeros_do_not_follow_from_zeros(folder):
    folder.build('[[problem]]\nuse = "motor-power"')
    assert first(folder, *rows(P_water=0, P_shaft=0, P_motor=0))[0] == 0


def test_a_step_that_rounding_moves_by_three_per_cent_earns_its_marks_but_spoils_the_answer(folder):
    folder.build(ONE_PART.replace("1200 rpm", "793 rpm"))  # The whirl is 11.41 m/s.
    marks, notes = first(folder, *rows(u2=16.61, Vw2=11, H_e=16.61 * 11 / 9.81))
    assert marks == 6 and "Too few figures" in notes


def test_a_given_that_is_misread_throughout_is_paid_for_once(folder):
    given = 'given = { Q = "40 L/s", d_s = "150 mm", d_d = "100 mm" }\nfind = ["V_s", "V_d"]\nmarks = 4'
    folder.build(f'[[problem]]\ntopic = "centrifugal"\n{given}')

    def marks(one, other):
        return first(folder, *rows(V_s=one / (math.pi * 0.15**2 / 4), V_d=other / (math.pi * 0.1**2 / 4)))[0]

    assert (marks(0.046, 0.046), marks(0.046, 0.033)) == (2, 0)


def test_a_right_value_from_another_route_bears_out_all_the_steps_beneath_it(folder):
    folder.build(IMPELLER.replace('" }', '", H_m = "40 m" }') + 'find = "eta_man"')
    with_steps = first(folder, *rows(u2=U2, Vw2=whirl(U2), eta_man=55))[0]
    assert first(folder, *rows(H_e=head(U2), eta_man=55))[0] == with_steps > 0
    assert "Euler head" in folder.text("feedback/A.html")


def test_the_other_numbers_of_a_file_settle_a_doubtful_comma(impeller):
    lines = [HEAD.replace(",", ";"), "A;1;;u2;25,1;", "A;1;;H_e;51,078;"]
    assert marked(impeller, text="\n".join(lines))["A"]["total"] == 11
    assert marked(impeller, text="\n".join(lines).replace("25,1", "25.1"))["A"]["status"] == "provisional"


@pytest.mark.parametrize("name", ["answers.xlsx", "key.csv"])
def test_a_file_without_answers_leaves_the_marks_as_they_were(impeller, name):
    run("mark", impeller.out)
    marked(impeller, *rows(H_e=51.1))
    before = impeller.contents()
    assert run("mark", impeller.out, impeller.out / name).status == 2 and impeller.contents() == before


def test_the_crib_has_the_marks_and_centres_a_tolerance_on_the_unrounded_answer(folder):
    folder.build(ONE_PART + 'round_to = "2 figures"')
    run("mark", folder.out)
    text = " ".join(pypdf.PdfReader(folder.out / "crib.pdf").pages[0].extract_text().split())
    assert "51.08 ±" in text and "→ 51" in text and text.count("[5]") == 2 and "[1]" in text


@pytest.mark.parametrize(("step", "marks"), [("u2", 7), ("omega", 1)])
def test_recorded_marks_hold_only_for_the_steps_that_were_printed(impeller, step, marks):
    manifest = json.loads((impeller.out / "manifest.json").read_text("utf-8"))
    part = manifest["papers"][0]["problems"][0]["parts"][0]
    part |= {"scheme": [7, 2, 2], "steps": dict(zip((step, "Vw2"), part["steps"].values(), strict=True))}
    (impeller.out / "manifest.json").write_text(json.dumps(manifest), "utf-8")
    assert first(impeller, *rows(u2=U2))[0] == marks
