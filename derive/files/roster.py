"""A class list, from Canvas, Moodle, Blackboard, a spreadsheet or a typed list of names."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from derive.errors import InputError
from derive.files import MOST_STUDENTS
from derive.files.columns import CHOOSE_ID, Layout, find_header, is_canvas, lay_out
from derive.files.headers import folded
from derive.files.reading import warn
from derive.files.tables import Row, read_tables

_MOST_ROWS = MOST_STUDENTS + 200
_LONGEST_CELL = 200
_SUFFIX = re.compile(r"(?:Jr|Sr|II|III|IV|Ph\.?D)\.?")
_FOOTER = re.compile(
    r"(?i)#(?!\d)|[-=*_`]{3}|(?:grand |sub)?totals?\b|(?:average|mean|count|sum)(?:$|:)"
    r"|(?:generated|exported|printed)\b"
)


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str
    """First name first. Empty if the roster has only ids."""


def read_roster(path: Path | str, id_column: str | None = None, name_columns: Sequence[str] = ()) -> list[Student]:
    """The students in the file's order. A column is chosen by its header or by its number, counted from 1."""
    source = str(path)
    rows, is_text = _class_list(read_tables(path, _MOST_ROWS), source)
    layout = lay_out(rows, source, id_column, name_columns)
    students: list[Student] = []
    seen: dict[str, Row] = {}
    for row in _student_rows(layout, source):
        where = f"{source}, row {row.number}"
        if is_text and layout.header and any(row.cells[len(layout.header.cells) :]):
            raise InputError(
                f'{where} has more cells than the header. Put a name with a comma in quotes: "Last, First".'
            )
        student = _student(row, layout, where, bool(id_column))
        earlier = seen.setdefault(student.id.casefold(), row)
        if earlier is not row:
            raise InputError(
                f'{source}: rows {earlier.number} and {row.number} have the same id, "{student.id}" (capitals do not '
                f"count). Remove one row, or give each student an id of their own. {CHOOSE_ID}"
            )
        students.append(student)
    if len(students) > MOST_STUDENTS or len(rows) == _MOST_ROWS:
        raise InputError(f"{source} lists more than the limit of {MOST_STUDENTS:,} students. Split it into sections.")
    if not students:
        raise InputError(f"{source} lists no students. Add one a row, below the header.")
    return students


def _class_list(tables: dict[str, list[Row]], source: str) -> tuple[list[Row], bool]:
    """The rows of the first worksheet that has a roster's header, and whether they come from a text file."""
    titles = [title for title, rows in tables.items() if find_header(rows)] or [t for t in tables if tables[t]]
    if not titles:
        raise InputError(f"{source} is empty. List one student a row, under the headers id and name.")
    if len(titles) > 1:
        warn(
            f'{source}: only the worksheet "{titles[0]}" was read, not "{titles[1]}". Put the whole class on the first.'
        )
    return tables[titles[0]], not titles[0]


def _student_rows(layout: Layout, source: str) -> Iterator[Row]:
    header = layout.header
    canvas = {folded(title): c for c, title in enumerate(header.cells)} if header and is_canvas(header) else {}
    for row in layout.body:
        ids = [row.cell(column) for column in layout.ids if row.cell(column)]
        name = _name(row, layout)
        if (header and row.filled == header.filled) or name == "Points Possible":
            continue
        if any(cell.lower().endswith("_previewuser") for cell in row.cells):  # Blackboard's stand-in student
            continue
        if header and canvas:
            sis_id = "sisuserid" in canvas and row.cell(canvas["sisuserid"])
            above_students = not ids and not row.cell(canvas["id"]) and row.number <= header.number + 2
            if above_students or (name == "Test Student" and not sis_id):
                continue
        if _is_remark(row, layout, ids[0] if ids else "", name):
            if not row.filled[0].isdecimal() or len(row.filled) > 1:  # a row that is only numbered is blank
                warn(f'{source}, row {row.number}: "{", ".join(row.filled)[:80]}" is not a student and was left out.')
            continue
        yield row


def _is_remark(row: Row, layout: Layout, given_id: str, name: str) -> bool:
    """A total, a date or a comment. A student called Sum has an id."""
    if not name and layout.names and " " in given_id:
        return True
    has_both = re.search(r"[\d@]", given_id) and re.search(r"[^\W\d]", name)
    return not (given_id or name) or (not has_both and bool(_FOOTER.match(row.filled[0])))


def _student(row: Row, layout: Layout, where: str, id_was_chosen: bool) -> Student:
    name = _name(row, layout)
    given_id = next((row.cell(column) for column in layout.ids if row.cell(column)), "")
    if not given_id and id_was_chosen:
        raise InputError(f"{where}: {name} has no id in column {layout.ids[0] + 1}. Fill it in. {CHOOSE_ID}")
    student = Student(unicodedata.normalize("NFC", re.sub(r"^(\d+)\.0$", r"\1", given_id)) or name, name)
    if re.fullmatch(r"\d[.,]\d+[Ee]\+?\d+|\d[Ee]\+\d+|#[A-Z/0]+[!?]|#N/A", student.id):
        raise InputError(
            f'{where}: a spreadsheet has turned the id into "{student.id}". '
            f"Export the list again, or format the column as text and retype it. {CHOOSE_ID}"
        )
    if max(len(student.id), len(name)) > _LONGEST_CELL:
        raise InputError(f"{where}: the id or name is longer than {_LONGEST_CELL} characters. Shorten it.")
    if layout.ids and not row.cell(layout.ids[0]):
        warn(
            f'{where} has no id in column {layout.ids[0] + 1}, so "{student.id}" is used. '
            "An id added later changes the paper."
        )
    if layout.names and not name:
        warn(f'{where}: student "{student.id}" has no name. Fill it in to have it printed.')
    if "\ufffd" in name or re.search("[ÃÅÄ][\x80-\xbf]|â€", name):
        warn(f'{where}: "{name}" seems to have been garbled by another program. Retype it.')
    return student


def _name(row: Row, layout: Layout) -> str:
    parts = [row.cell(column) for column in layout.names if row.cell(column)]
    if len(layout.names) == 1 and parts:
        pieces = [piece.strip() for piece in parts[0].split(",") if piece.strip()]
        suffixes = [piece for piece in pieces[1:] if _SUFFIX.fullmatch(piece)]
        if len(plain := [piece for piece in pieces if piece not in suffixes]) == 2:
            parts = [plain[1], plain[0], *suffixes]
    return unicodedata.normalize("NFC", " ".join(parts))
