"""Maths as Typst markup."""

import re
from collections.abc import Sequence

from derive.maths.printer import Printer, grouped_digits
from derive.maths.unicode import unit_text


def _letters(text: str) -> str:
    """Words and abbreviations stand upright; single letters are italic."""
    pieces = re.findall(r"[A-Za-z]{2,}|\d+|.", text.replace("φ", "ϕ").replace(",", "\0"))
    return " ".join(f'"{each}"' if each.isalpha() and len(each) > 1 else each for each in pieces).replace("\0", r"\,")


class TypstPrinter(Printer):
    def row(self, pieces: Sequence[str]) -> str:
        return " ".join(pieces)

    def symbol(self, base: str, subscript: str) -> str:
        letters = f"dot({base[0]})" if base.endswith("\N{COMBINING DOT ABOVE}") else _letters(base)
        return f"{letters}_({_letters(subscript)})" if subscript else letters

    def digits(self, digits: str) -> str:
        return grouped_digits(digits, " thin ")

    def measure(self, number: str, unit: str) -> str:
        return f"{number}°" if unit == "deg" else f'{number} thin upright("{unit_text(unit)}")'

    def words(self, text: str) -> str:
        return f'upright("{text}")'

    def operator(self, sign: str) -> str:
        return "-" if sign == "−" else sign

    def gap(self) -> str:
        return "thin"

    def brackets(self, inner: str, tall: bool) -> str:
        return f"lr(({inner}))"

    def quotient(self, top: str, bottom: str) -> str:
        return f"frac({top}, {bottom})"

    def superscript(self, base: str, exponent: str) -> str:
        return base + "^(" + exponent.replace("/", r"\/") + ")"

    def root(self, inner: str, atomic: bool) -> str:
        return f"sqrt({inner})"

    def call(self, function: str, inverse: bool, argument: str, bare: bool) -> str:
        return f"{function}{'^(-1)' * inverse} {argument}"

    def integral(self, lower: str, upper: str) -> str:
        return f"integral_({lower})^({upper})"


to_typst = TypstPrinter()
