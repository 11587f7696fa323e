"""What LaTeX and Typst pages share: every decision of layout. A format supplies only its spelling."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache

from derive.document.blocks import (
    Block,
    Blocks,
    Boxed,
    Bullets,
    Display,
    Figure,
    Formulas,
    Heading,
    Numbered,
    Paragraph,
    Table,
)
from derive.document.tex_maths import Node, parse_tex_maths
from derive.document.text import Inline, Strong, TexMaths, Text
from derive.maths.printer import Printer, grouped_digits
from derive.maths.tree import Equation, Measure
from derive.maths.unicode import UnicodePrinter
from derive.render import widths

PAGE_WIDTH = 160
PART_INDENT = 8
"""In millimetres, as in the templates."""
_STEP_INDENT, _DISPLAY_INDENT = 1.8, 1.5
_SURELY_FITS = 0.96
"""An estimate below this share of the room is trusted. Above it the engine measures, which takes time."""
_KEPT_TOGETHER = 3

SOFT_BREAK = "\N{ZERO WIDTH SPACE}"
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\xad\u200e\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]")
_SPACE = re.compile("[^\\S\xa0\u2009\u202f]+")
_LONG_WORD = re.compile(f"[^ ]{{{widths.LONG_WORD + 1},}}")


def _breakable(word: re.Match[str]) -> str:
    # Only scripts whose letters stand apart may be cut, and never before an accent.
    return re.sub(
        "[!-\u02ff\u0370-\u052f\u1e00-\u2bff\u3000-\ud7ff]{4}(?![\u0300-\u036f]|$)", rf"\g<0>{SOFT_BREAK}", word[0]
    )


def tidied(words: str) -> str:
    """One line of composed characters, in which a long word can break."""
    words = re.sub("[\ud800-\udfff]", "\ufffd", words)
    words = _SPACE.sub(" ", _INVISIBLE.sub("", unicodedata.normalize("NFC", words)))
    return _LONG_WORD.sub(_breakable, words)


class _ProsePrinter(UnicodePrinter):
    def digits(self, digits: str) -> str:
        return grouped_digits(digits, "\N{THIN SPACE}")


_in_prose = _ProsePrinter()


def _is_sentence(text: Text) -> bool:
    return bool(text) and isinstance(text[-1], str) and text[-1].endswith(".")


def marks_text(marks: float) -> str:
    return f"{round(marks, 2):g}"


class Markup(ABC):
    """Writes text and blocks for a page set in `points`. Every `room` is a width in ems of that size."""

    maths: Printer
    row_end: str
    quad: str

    def __init__(self, points: int) -> None:
        self.points = points
        self.lacking: list[str] = []
        """The texts that hold a character which the format's usual fonts cannot print."""
        self.words = lru_cache(maxsize=4096)(self._words)
        self._inline = lru_cache(maxsize=2048)(self._written_inline)

    def ems(self, millimetres: float) -> float:
        return millimetres * 72 / 25.4 / self.points

    def note_lacking(self, words: str) -> None:
        words = words.replace(SOFT_BREAK, "")
        # The running head repeats the name just before it, and needs no warning of its own.
        if not (self.lacking and words.startswith(f"{self.lacking[-1]} (")):
            self.lacking.append(words)

    def _words(self, words: str) -> str:
        return self.escaped(tidied(words))

    def text(self, text: Text, room: float) -> str:
        return "".join(self._inline(piece, room) for piece in text).strip()

    def _written_inline(self, piece: Inline, room: float) -> str:
        if isinstance(piece, str):
            return self.words(re.sub(r"(?<=\w)'(?=\w)", "’", piece) if "'" in piece else piece)
        if isinstance(piece, Strong):
            return self.strong(self.words(piece.text))
        wide = widths.inline_width(piece) > _SURELY_FITS * room
        if isinstance(piece, Measure):
            markup = self.unbroken(self.words(_in_prose(piece)))
        elif isinstance(piece, TexMaths):
            markup = f"${self.authored(parse_tex_maths(piece.source))}$"
        elif isinstance(piece, Equation) and wide:
            return self.words(SOFT_BREAK).join(self._inline_piece(each, room) for each in widths.pieces(piece, room))
        else:
            markup = f"${self.maths(piece)}$"
        return self.fitted(markup) if wide else markup

    def _inline_piece(self, piece: widths.Piece, room: float) -> str:
        return self.fitted(f"${self.empty_operand() * bool(piece.sign)}{widths.printed(piece, self.maths)}$")

    def _equation(self, equation: Equation, room: float) -> tuple[str, bool]:
        """The maths, and whether it may need shrinking."""
        lead, rows, width = widths.broken(equation, _SURELY_FITS * room)
        lines = [self.maths.row([widths.printed(piece, self.maths) for piece in row]).strip() for row in rows]
        if len(lines) > 1 or lead:
            indents = [f"{self.quad} {self.empty_operand()}" * row[0].is_term for row in rows]
            body = self.row_end.join(f"& {indent}{line}" for indent, line in zip(indents, lines, strict=True))
            return self.aligned(f"{self.maths(lead)} {body}" if lead else body), width > _SURELY_FITS * room
        return lines[0], width > _SURELY_FITS * room

    def blocks(self, blocks: Blocks, room: float, *, may_turn_page: bool = False) -> str:
        written = []
        for block in blocks:
            turns = may_turn_page and isinstance(block, Heading) and block.new_page
            written.append(self.new_page() * turns + self._block(block, room))
        return "\n\n".join(filter(None, written))

    def _block(self, block: Block, room: float) -> str:
        match block:
            case Heading(text, level):
                return self.heading(self.words(text), min(max(level, 1), 3))
            case Paragraph(text):
                return self.text(text, room)
            case Display(equation, boxed):
                return self.display(*self._equation(equation, room - _DISPLAY_INDENT - boxed), boxed)
            case Bullets(items):
                return self.bullets([self.text(item, room - 2) for item in items]) if items else ""
            case Table():
                return self._table(block, room) if block.head or any(block.rows) else ""
            case Formulas(entries):
                return self.formulas([self._formula(*entry, (room / 0.9 - 2) / 2) for entry in entries])
            case Figure(drawing, caption):
                return self.figure(block, self.text(caption, room), self.ems(drawing.width) > room)
            case Numbered():
                return self._step(block, room - _STEP_INDENT)
            case Boxed(text):
                return self.answer(self.text(text, room - 2))

    def _table(self, table: Table, room: float) -> str:
        # The columns have slack of their own, so an estimate that fills one is trusted.
        columns = widths.column_widths(table, room if table.head else room - _DISPLAY_INDENT)
        rows = [
            [
                self.text(row[index], width / _SURELY_FITS) if index < len(row) else ""
                for index, width in enumerate(columns)
            ]
            for row in table.rows
        ]
        head = [self.strong(self.words(title)) for title in table.head]
        return self.table(head and head + [""] * (len(columns) - len(head)), rows, columns)

    def _formula(self, name: str, equation: Equation, room: float) -> tuple[str, str, bool]:
        return self.words(name), *self._equation(equation, room - 1)

    def _step(self, step: Numbered, room: float) -> str:
        body, law = step.body, ""
        first = body[0] if len(body) > 1 and not _is_sentence(step.title) else None
        # A short law shares the title's line, provided that some working follows it.
        if isinstance(first, Display) and not first.boxed:
            together = widths.text_width(step.title) + 2 + widths.maths_width(first.equation)
            if together < _SURELY_FITS * room:
                body, law = body[1:], widths.printed(widths.Piece("", first.equation), self.maths)
        lines = [self._block(block, room) for block in body]
        kept = next((index for index, block in enumerate(body) if not isinstance(block, Display)), len(body))
        marks = marks_text(step.marks) if step.marks else ""
        return self.step(step.number, self.text(step.title, room), law, marks, lines, min(kept, _KEPT_TOGETHER))

    @abstractmethod
    def escaped(self, words: str) -> str: ...
    @abstractmethod
    def authored(self, maths: Node) -> str: ...
    @abstractmethod
    def strong(self, markup: str) -> str: ...
    @abstractmethod
    def unbroken(self, markup: str) -> str: ...
    @abstractmethod
    def fitted(self, markup: str) -> str: ...
    @abstractmethod
    def empty_operand(self) -> str: ...
    @abstractmethod
    def aligned(self, rows: str) -> str: ...
    @abstractmethod
    def new_page(self) -> str: ...
    @abstractmethod
    def heading(self, title: str, level: int) -> str: ...
    @abstractmethod
    def display(self, maths: str, wide: bool, boxed: bool) -> str: ...
    @abstractmethod
    def bullets(self, items: Sequence[str]) -> str: ...
    @abstractmethod
    def table(self, head: Sequence[str], rows: Sequence[Sequence[str]], columns: Sequence[float]) -> str: ...
    @abstractmethod
    def formulas(self, entries: Sequence[tuple[str, str, bool]]) -> str: ...
    @abstractmethod
    def figure(self, figure: Figure, caption: str, wide: bool) -> str: ...
    @abstractmethod
    def answer(self, text: str) -> str: ...
    @abstractmethod
    def step(self, number: int, title: str, law: str, marks: str, lines: Sequence[str], kept: int) -> str:
        """The first `kept` lines, and the start of the body in any case, stay on the title's page."""
