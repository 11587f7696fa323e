"""Maths as Typst markup."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from derive.maths.printers.base import Printer, grouped_digits
from derive.maths.printers.tex_symbols import USUAL_FORM
from derive.maths.printers.unicode import unit_text


def typst_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def typst_sign(sign: str) -> str:
    """One character in maths mode, where it must not act as syntax."""
    return sign if sign.isalnum() else f"\\u{{{ord(sign):x}}}"


def _letter(letter: str) -> str:
    return typst_sign(USUAL_FORM.get(letter, letter))


def _letters(text: str) -> str:
    """Words and abbreviations stand upright; single letters are italic."""
    pieces = re.findall(r"([A-Za-z]{2,})|(.)\N{COMBINING DOT ABOVE}|(\d+)|(.)", unicodedata.normalize("NFD", text))
    spelled = " ".join(
        f"upright({' '.join(word)})" if word else f"dot({_letter(dotted)})" if dotted else digits or _letter(other)
        for word, dotted, digits, other in pieces
    )
    return re.sub(r" \\u\{(27|2032)\}", "'", spelled)


@lru_cache(maxsize=1024)
def _symbol(base: str, subscript: str) -> str:
    return f"{_letters(base)}_({_letters(subscript)})" if subscript else _letters(base)


@lru_cache(maxsize=1024)
def _unit(unit: str) -> str:
    if unit == "deg":
        return "°"
    # Without a space before it, since Typst keeps one that stands beside a string.
    pieces = re.split(r"\^(-?\d+)", unit)
    pieces[0] = " " + pieces[0]
    return "".join(
        f"^({piece})" if index % 2 else typst_string(unit_text(piece).replace(" ", "\N{THIN SPACE}"))
        for index, piece in enumerate(pieces)
        if piece
    )


class TypstPrinter(Printer):
    def row(self, pieces: Sequence[str]) -> str:
        return " ".join(pieces)

    def symbol(self, base: str, subscript: str) -> str:
        return _symbol(base, subscript)

    def digits(self, digits: str) -> str:
        return grouped_digits(digits, " thin ", ' class("normal", comma) ')

    def measure(self, number: str, unit: str) -> str:
        return number + _unit(unit)

    def words(self, text: str) -> str:
        return f"upright({text})" if len(text) == 1 and text.isalpha() else typst_string(text)

    def operator(self, sign: str) -> str:
        return "-" if sign == "−" else sign

    def gap(self) -> str:
        return "thin"

    def brackets(self, inner: str, tall: bool) -> str:
        return f"({inner})"

    def quotient(self, top: str, bottom: str) -> str:
        return f"frac({top}, {bottom})"

    def slashed(self, top: str, bottom: str) -> str:
        return rf"{top}\/{bottom}"

    def superscript(self, base: str, exponent: str) -> str:
        return base + "^(" + exponent.replace("/", r"\/") + ")"

    def raised(self, base: str, exponent: str) -> str:
        return f"{base}^({exponent})"

    def bars(self, inner: str) -> str:
        return f"abs({inner})"

    def root(self, inner: str, atomic: bool) -> str:
        return f"sqrt({inner})"

    def call(self, function: str, exponent: str, argument: str, bare: bool) -> str:
        return f"{self.superscript(function, exponent) if exponent else function} {argument}"

    def integral(self, lower: str, upper: str) -> str:
        return f"integral_({lower})^({upper})"


to_typst = TypstPrinter()
