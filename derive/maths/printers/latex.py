"""Maths as LaTeX that needs only amsmath, so that MathJax reads it too."""

import re
import unicodedata
from functools import lru_cache
from itertools import groupby

from derive.maths.printers.base import Printer, grouped_digits
from derive.maths.printers.tex_symbols import USUAL_FORM, command_for
from derive.maths.printers.unicode import with_signs

_SPECIALS = {sign: "\\" + sign for sign in "%$#&_{}"} | {"\\": r"\backslash ", "~": r"\sim ", "^": r"\wedge "}


def latex_sign(sign: str) -> str:
    """One character in maths mode."""
    command = command_for(sign)
    return command + " " * command[-1].isalpha() if command else _SPECIALS.get(sign, sign)


def _signs(text: str) -> str:
    return "".join(latex_sign(USUAL_FORM.get(sign, sign)) for sign in text)


def _letters(text: str) -> str:
    """Words and abbreviations stand upright; single letters are italic."""
    pieces = re.findall(r"([A-Za-z]{2,})|(.)\N{COMBINING DOT ABOVE}|(.)", unicodedata.normalize("NFD", text))
    return "".join(
        rf"\mathrm{{{word}}}" if word else rf"\dot{{{_signs(dotted)}}}" if dotted else _signs(other.replace("′", "'"))
        for word, dotted, other in pieces
    ).strip()


@lru_cache(maxsize=1024)
def _symbol(base: str, subscript: str) -> str:
    return f"{_letters(base)}_{{{_letters(subscript)}}}" if subscript else _letters(base)


@lru_cache(maxsize=1024)
def _unit(unit: str) -> str:
    if unit == "deg":
        return r"^{\circ}"
    pieces = re.findall(r"\^\(?(-?\d+(?:\.\d+)?)\)?|([ *])|(.)", with_signs(unit))
    spelled = "".join(f"^{{{power}}}" if power else r"\," if gap else _signs(other) for power, gap, other in pieces)
    return r"\,\mathrm{" + spelled.replace("H2O", "H_2O") + "}"


class LatexPrinter(Printer):
    def symbol(self, base: str, subscript: str) -> str:
        return _symbol(base, subscript)

    def digits(self, digits: str) -> str:
        return grouped_digits(digits, r"\,", "{,}")

    def measure(self, number: str, unit: str) -> str:
        return number + _unit(unit)

    def words(self, text: str) -> str:
        # Signs stand outside \text, inside which LaTeX and MathJax disagree about escapes.
        pieces = groupby(text, lambda sign: _signs(sign) == sign and sign not in "<>|")
        return "".join(rf"\text{{{''.join(run)}}}" if plain else _signs("".join(run)) for plain, run in pieces)

    def operator(self, sign: str) -> str:
        return f" {command_for(sign) or sign} "

    def signed(self, sign: str, operand: str) -> str:
        return latex_sign(sign) + operand

    def gap(self) -> str:
        return r"\,"

    def brackets(self, inner: str, tall: bool) -> str:
        return rf"\left({inner}\right)" if tall else f"({inner})"

    def quotient(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def slashed(self, top: str, bottom: str) -> str:
        return f"{top}/{bottom}"

    def superscript(self, base: str, exponent: str) -> str:
        return f"{base}^{{{exponent}}}"

    def raised(self, base: str, exponent: str) -> str:
        return self.superscript(base, exponent)

    def bars(self, inner: str) -> str:
        return rf"\left|{inner}\right|"

    def root(self, inner: str, atomic: bool) -> str:
        return rf"\sqrt{{{inner}}}"

    def call(self, function: str, exponent: str, argument: str, bare: bool) -> str:
        function = re.sub("_(.+)", r"_{\1}", function)
        return f"\\{self.superscript(function, exponent) if exponent else function}{' ' * bare}{argument}"

    def integral(self, lower: str, upper: str) -> str:
        return rf"\int_{{{lower}}}^{{{upper}}} "


to_latex = LatexPrinter()
