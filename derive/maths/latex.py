"""Maths as LaTeX that needs only amsmath, so that MathJax reads it too."""

import re

from derive.maths.printer import Printer, grouped_digits

_GREEK = dict(
    zip(
        "αβγδεζηθκλμνπρστφψωΔΩ",
        "alpha beta gamma delta varepsilon zeta eta theta kappa lambda mu nu pi rho sigma tau phi psi omega "  # noqa: SIM905
        "Delta Omega".split(),
        strict=True,
    )
)
_SIGNS = {"−": "-", "×": r"\times", "±": r"\pm", "≈": r"\approx", "≤": r"\le", "≥": r"\ge", "∝": r"\propto"}


def _letters(text: str) -> str:
    """Words and abbreviations stand upright; single letters are italic."""
    upright = re.sub(r"[A-Za-z]{2,}", lambda found: rf"\mathrm{{{found[0]}}}", text)
    return "".join(rf"\{_GREEK[letter]} " if letter in _GREEK else letter for letter in upright).strip()


class LatexPrinter(Printer):
    def symbol(self, base: str, subscript: str) -> str:
        letters = rf"\dot{{{base[0]}}}" if base.endswith("\N{COMBINING DOT ABOVE}") else _letters(base)
        return f"{letters}_{{{_letters(subscript)}}}" if subscript else letters

    def digits(self, digits: str) -> str:
        return grouped_digits(digits, r"\,")

    def measure(self, number: str, unit: str) -> str:
        if unit == "deg":
            return number + r"^{\circ}"
        spelled = re.sub(r"\^(-?\d+)", r"^{\1}", re.sub(r"[ *]", r"\\,", unit))
        return number + r"\,\mathrm{" + spelled.replace("%", r"\%").replace("H2O", "H_2O") + "}"

    def words(self, text: str) -> str:
        return rf"\text{{{text}}}"

    def operator(self, sign: str) -> str:
        return f" {_SIGNS.get(sign, sign)} "

    def signed(self, sign: str, operand: str) -> str:
        return f"-{operand}" if sign == "−" else f"{_SIGNS[sign]} {operand}"

    def gap(self) -> str:
        return r"\,"

    def brackets(self, inner: str, tall: bool) -> str:
        return rf"\left({inner}\right)" if tall else f"({inner})"

    def quotient(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def superscript(self, base: str, exponent: str) -> str:
        return f"{base}^{{{exponent}}}"

    def root(self, inner: str, atomic: bool) -> str:
        return rf"\sqrt{{{inner}}}"

    def call(self, function: str, inverse: bool, argument: str, bare: bool) -> str:
        return f"\\{function}{'^{-1}' * inverse}{' ' * bare}{argument}"

    def integral(self, lower: str, upper: str) -> str:
        return rf"\int_{{{lower}}}^{{{upper}}} "


to_latex = LatexPrinter()
