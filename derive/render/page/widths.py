"""Estimated widths, in ems, and the line breaks and columns that follow from them in every engine."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from derive.document.blocks import Table
from derive.document.text import Inline, Strong, TexMaths, Text
from derive.maths.printers.base import Binding, Printer, grouped_digits
from derive.maths.printers.unicode import unit_text
from derive.maths.tree import Equation, Expr, Neg, PlusMinus, Sum

LONG_WORD = 26
"""Characters beyond which a word may break anywhere."""
COLUMN_GAP = 1.2
_SIGN = 1.35
_NARROW = dict.fromkeys(" .,:;!'’|iljI", 0.3) | dict.fromkeys("()[]-ftrs", 0.4) | dict.fromkeys("mwMW@%—…", 0.95)


@lru_cache(maxsize=4096)
def _character_width(character: str) -> float:
    if character in _NARROW:
        return _NARROW[character]
    if unicodedata.east_asian_width(character) in "WF":
        return 1.1
    return 0.5 if character.isdigit() else 0.54 if character.islower() else 0.78


@lru_cache(maxsize=4096)
def words_width(words: str) -> float:
    return sum(map(_character_width, words))


@lru_cache(maxsize=1024)
def _bar(width: float) -> str:
    return "-" * round(10 * width)


class _Ruler(Printer):
    """Prints a dash for each tenth of an em, so that brackets and signs are counted where the printers put them."""

    def symbol(self, base: str, subscript: str) -> str:
        return _bar(words_width(base) + 0.8 * words_width(subscript) + 0.05)

    def digits(self, digits: str) -> str:
        # A gap between groups of three is shorter than a digit by about as much as the point is.
        grouped = grouped_digits(digits, ".")
        return "-" * (5 * len(grouped) - 2 * grouped.count("."))

    def measure(self, number: str, unit: str) -> str:
        return number + _bar(0.2 + words_width(unit_text(unit)))

    def words(self, text: str) -> str:
        return _bar(words_width(text))

    def operator(self, sign: str) -> str:
        return "-" * 13

    def gap(self) -> str:
        return "--"

    def brackets(self, inner: str, tall: bool) -> str:
        return inner + _bar(1.8 if tall else 0.8)

    def quotient(self, top: str, bottom: str) -> str:
        return max(top, bottom) + "---"

    def slashed(self, top: str, bottom: str) -> str:
        return top + _bar(0.5) + bottom

    def superscript(self, base: str, exponent: str) -> str:
        return base + "----" * len(exponent) + "-"

    def raised(self, base: str, exponent: str) -> str:
        return base + exponent[: len(exponent) * 3 // 4]

    def bars(self, inner: str) -> str:
        return inner + _bar(0.7)

    def root(self, inner: str, atomic: bool) -> str:
        return inner + _bar(1)

    def call(self, function: str, exponent: str, argument: str, bare: bool) -> str:
        return argument + _bar(1.6 + 0.55 * len(exponent))

    def integral(self, lower: str, upper: str) -> str:
        return max(lower, upper) + _bar(1)


_RULER = _Ruler()


@lru_cache(maxsize=4096)
def maths_width(expr: Expr) -> float:
    return len(_RULER(expr)) / 10


@lru_cache(maxsize=4096)
def inline_width(piece: Inline) -> float:
    if isinstance(piece, str):
        return words_width(piece)
    if isinstance(piece, Strong):
        return 1.15 * words_width(piece.text)
    if isinstance(piece, TexMaths):
        signs = re.sub(r"[{}^_]", "", re.sub(r"\\[A-Za-z]+", "M", piece.source))
        return words_width(signs) + 0.5 * len(re.findall("[-+=<>]", signs))
    return len(_RULER.in_line(piece)) / 10


def text_width(text: Text) -> float:
    return sum(map(inline_width, text))


def shortened(words: str, room: float) -> str:
    """As much as fits, with an ellipsis for the rest."""
    for count, character in enumerate(words):
        room -= _character_width(character)
        if room < 0:
            return words[: max(count - 1, 0)].rstrip() + "…"
    return words


class Piece(NamedTuple):
    sign: str
    """What stands before the expression: the equation's sign, + − ±, or nothing at the very start."""
    expr: Expr

    @property
    def is_term(self) -> bool:
        return self.sign in ("+", "−", "±")


@lru_cache(maxsize=4096)
def printed(piece: Piece, printer: Printer) -> str:
    """Cached by the side, since the symbolic sides of a chain are the same for every student."""
    body = printer.within(piece.expr, Binding.QUOTIENT) if piece.is_term else printer(piece.expr)
    return printer.row([printer.operator(piece.sign), body]) if piece.sign else body


class Lines(NamedTuple):
    lead: Expr | None
    """The left side, if the rows are aligned after it."""
    rows: tuple[tuple[Piece, ...], ...]
    width: float


def pieces(equation: Equation, room: float) -> list[Piece]:
    """The sides, and the terms of any side that is too wide for a line."""
    result: list[Piece] = []
    for index, side in enumerate(equation.sides):
        first, *rest = side.terms if isinstance(side, Sum) and maths_width(side) + _SIGN > room else (side,)
        result.append(Piece(equation.sign if index else "", first))
        for term in rest:
            signed = isinstance(term, Neg | PlusMinus)
            result.append(
                Piece("−" if isinstance(term, Neg) else "±", term.children[0]) if signed else Piece("+", term)
            )
    return result


def broken(equation: Equation, room: float) -> Lines:
    """Rows that break at the equation's signs, and within long sums. One piece alone may still be too wide."""
    widths = [maths_width(side) for side in equation.sides]
    whole = sum(widths) + _SIGN * (len(widths) - 1)
    if whole <= room:
        return Lines(None, (tuple(pieces(equation, math.inf)),), whole)
    aligned = len(widths) > 1 and widths[0] < (room / 3 if widths[0] + _SIGN + max(widths[1:]) <= room else room / 8)
    hang = widths[0] if aligned else 0
    rows: list[list[Piece]] = []
    used = 0.0
    for piece in pieces(equation, room - hang)[aligned:]:
        width = maths_width(piece.expr) + _SIGN
        # A new side never follows the tail of a sum, where it would seem to equal that tail alone.
        if not rows or used + width > room or (rows[-1][0].is_term and not piece.is_term):
            rows.append([])
            used = hang + 2 * piece.is_term
        rows[-1].append(piece)
        used += width
    # A result stays with its substitution rather than alone on the last row.
    if len(rows) > 1 and len(rows[-1]) == 1 < len(rows[-2]):
        pair = [rows[-2][-1], *rows[-1]]
        if {piece.expr for piece in pair} <= set(equation.sides[1:]) and hang + _row_width(pair) <= room:
            rows[-2:] = [rows[-2][:-1], pair]
    return Lines(equation.sides[0] if aligned else None, tuple(map(tuple, rows)), hang + max(map(_row_width, rows)))


def _row_width(row: Sequence[Piece]) -> float:
    return 2 * row[0].is_term + sum(maths_width(piece.expr) + _SIGN for piece in row)


def _least_width(text: Text) -> float:
    """Of the widest thing that cannot break."""
    widths = [1.0]
    for piece in text:
        if isinstance(piece, str | Strong):
            words = (piece if isinstance(piece, str) else piece.text).split()
            widths += [1.15 * words_width(word if len(word) <= LONG_WORD else "MMMMMM") for word in words]
        else:
            widths.append(min(inline_width(piece) + 0.5, 14))
    return max(widths)


def column_widths(table: Table, room: float) -> list[float]:
    """Each column as wide as its text; when that is too much, those that can wrap give way in proportion."""
    rows: Sequence[Sequence[Text]] = [
        [(Strong(each),) if isinstance(each, str) else each for each in table.head],
        *table.rows,
    ]
    columns = [[row[index] for row in rows if index < len(row)] for index in range(max(map(len, rows)))]
    room -= COLUMN_GAP * (len(columns) - 1)
    full = [1.06 * max(map(text_width, column)) + 0.4 for column in columns]
    if sum(full) <= room:
        return full
    least = [min(most, max(map(_least_width, column))) for most, column in zip(full, columns, strict=True)]
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    share = (room - sum(least)) / (sum(full) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, full, strict=True)]
