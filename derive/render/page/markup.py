"""What LaTeX and Typst pages share: every decision of layout. A format supplies only its spelling."""

import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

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
    Picture,
    Table,
)
from derive.document.tex_maths import Node, parse_tex_maths
from derive.document.text import Inline, Strong, TexMaths, Text
from derive.maths.printers.base import Printer, grouped_digits
from derive.maths.printers.unicode import UnicodePrinter
from derive.maths.tree import Equation, Measure
from derive.render.page import widths
from derive.render.page.page_breaks import kept_with_next, lines
from derive.render.page.two_columns import halves

PAGE_WIDTH = 160
PART_INDENT = 8
"""In millimetres, as in the templates."""
_STEP_INDENT, _DISPLAY_INDENT = 1.8, 1.5
_SURELY_FITS = 0.96
"""An estimate below this share of the room is trusted. Above it the engine measures, which takes time."""
_SHORT_EQUATION = 10
"""Ems below which an equation in running text, such as g = 9.81 m/s², never breaks."""
_KEPT_TOGETHER, _LONG_REMARK = 3, 8
"""In lines."""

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


def marks_text(marks: float, decimal: str = ".") -> str:
    return f"{round(marks, 2):g}".replace(".", decimal)


def marks_in_words(marks: float, decimal: str = ".") -> str:
    return f"{marks_text(marks, decimal)} mark{'s' * (marks != 1)}"


class Markup(ABC):
    """Writes text and blocks for a page set in `points`. Every `room` is a width in ems of that size."""

    maths: Printer
    row_end: str
    quad: str

    def __init__(self, points: int, decimal: str = ".") -> None:
        self.points, self.decimal = points, decimal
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
            return (self.italic if piece.is_italic else self.strong)(self.words(piece.text))
        wide = widths.inline_width(piece) > _SURELY_FITS * room
        if isinstance(piece, Measure):
            markup = self.unbroken(_in_prose(piece))
        elif isinstance(piece, TexMaths):
            markup = f"${self.authored(parse_tex_maths(piece.source))}$"
        elif isinstance(piece, Equation) and wide:
            return self.words(SOFT_BREAK).join(self._inline_piece(each, room) for each in widths.pieces(piece, room))
        else:
            markup = f"${self.maths.in_line(piece)}$"
            if isinstance(piece, Equation) and widths.inline_width(piece) < _SHORT_EQUATION < room < math.inf:
                markup = self.boxed_in(markup)
        return self.fitted(markup) if wide else markup

    def unbroken(self, words: str) -> str:
        return self.boxed_in(self.words(words))

    def _inline_piece(self, piece: widths.Piece, room: float) -> str:
        return self.fitted(f"${self.empty_operand() * bool(piece.sign)}{widths.printed(piece, self.maths.in_line)}$")

    def _equation(self, equation: Equation, room: float) -> tuple[str, bool]:
        """The maths, and whether it may need shrinking."""
        lead, rows, width = widths.broken(equation, _SURELY_FITS * room)
        printed = [self.maths.row([widths.printed(piece, self.maths) for piece in row]).strip() for row in rows]
        if len(rows) > 1 or lead:
            indents = [f"{self.quad} {self.empty_operand()}" * row[0].is_term for row in rows]
            body = self.row_end.join(f"& {indent}{line}" for indent, line in zip(indents, printed, strict=True))
            return self.aligned(f"{self.maths(lead)} {body}" if lead else body), width > _SURELY_FITS * room
        return printed[0], width > _SURELY_FITS * room

    def blocks(self, blocks: Blocks, room: float, *, may_turn_page: bool = False, whole: bool = False) -> str:
        """Blocks that are `whole` all stay on one page."""
        kept = kept_with_next(blocks, room)
        written = []
        # Answers that follow one another share a line.
        for _, group in groupby(range(len(blocks)), lambda index: isinstance(blocks[index], Boxed) or -index - 1):
            indices = list(group)
            block, keep = blocks[indices[0]], kept[indices[-1]] or (whole and indices[-1] + 1 < len(blocks))
            if isinstance(block, Numbered):
                markup = self._step(block, room - _STEP_INDENT, keep)
            else:
                answers = [self.text(each.text, room - 2) for i in indices if isinstance(each := blocks[i], Boxed)]
                markup = self.answers(answers) if answers else self._block(block, room)
                markup = self.kept(markup) if keep and markup else markup
            turns = may_turn_page and isinstance(block, Heading) and block.new_page
            written.append(self.new_page() * turns + markup)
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
            case Picture():
                return self.picture(block, self.text(block.caption, room))
        raise TypeError(f"{type(block).__name__} depends on its neighbours")

    def _table(self, table: Table, room: float) -> str:
        if groups := halves(table, room):
            return self.pairs([[[self.text(cell, math.inf) for cell in row] for row in group] for group in groups])
        # The columns have slack of their own, so an estimate that fills one is trusted.
        columns = widths.column_widths(table, room if table.head else room - _DISPLAY_INDENT)
        rows = [
            [
                self.text(row[index], width / _SURELY_FITS) if index < len(row) else ""
                for index, width in enumerate(columns)
            ]
            for row in table.rows
        ]
        head = [
            self.strong(self.words(title)) if isinstance(title, str) else self.text(title, width / _SURELY_FITS)
            for title, width in zip(table.head, columns, strict=False)
        ]
        return self.table(head and head + [""] * (len(columns) - len(head)), rows, columns)

    def _formula(self, name: str, equation: Equation, room: float) -> tuple[str, str, bool]:
        return self.words(name), *self._equation(equation, room - 1)

    def _step(self, step: Numbered, room: float, keep: bool) -> str:
        body, law = step.body, ""
        first = body[0] if len(body) > 1 and not _is_sentence(step.title) else None
        # A short law shares the title's line, provided that some working follows it.
        if isinstance(first, Display) and not first.boxed:
            together = widths.text_width(step.title) + 2 + widths.maths_width(first.equation)
            if together < _SURELY_FITS * room:
                body, law = body[1:], widths.printed(widths.Piece("", first.equation), self.maths)
        runs: list[list[str]] = [[]]
        for index, block in enumerate(body):
            # A line of words stays with the maths that it introduces, and the last line is never alone.
            led = index > 0 and isinstance(body[index - 1], Paragraph) and isinstance(block, Display)
            if len(runs[-1]) >= _KEPT_TOGETHER and not led and index + 1 < len(body):
                runs.append([])
            runs[-1].append(self._block(block, room))
        is_long = any(isinstance(block, Paragraph) and lines([block], room) > _LONG_REMARK for block in body)
        marks = marks_text(step.marks, self.decimal) if step.marks else ""
        return self.step(step.number, self.text(step.title, room), law, marks, runs, keep, is_long)

    @abstractmethod
    def escaped(self, words: str) -> str: ...
    @abstractmethod
    def authored(self, maths: Node) -> str: ...
    @abstractmethod
    def strong(self, markup: str) -> str: ...
    @abstractmethod
    def italic(self, markup: str) -> str: ...
    @abstractmethod
    def boxed_in(self, markup: str) -> str: ...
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
    def picture(self, picture: Picture, caption: str) -> str: ...
    @abstractmethod
    def pairs(self, groups: Sequence[Sequence[Sequence[str]]]) -> str: ...
    @abstractmethod
    def answers(self, texts: Sequence[str]) -> str: ...
    @abstractmethod
    def kept(self, markup: str) -> str:
        """The block, on the same page as the next."""

    @abstractmethod
    def step(
        self, number: int, title: str, law: str, marks: str, runs: Sequence[Sequence[str]], keep: bool, is_long: bool
    ) -> str:
        """A page may break only between `runs`, or within the words of a step that `is_long`."""
