"""Maths as MathML Core, which browsers show without a script and screen readers can speak."""

import re
from collections.abc import Sequence
from html import escape, unescape
from xml.etree.ElementTree import tostring

from derive.maths.printers.base import Printer, grouped_digits
from derive.maths.printers.unicode import unit_text

_THIN = '<mspace width="0.167em"></mspace>'
_DOT = "\N{COMBINING DOT ABOVE}"


def _tag(name: str, *children: str) -> str:
    return f"<{name}>{''.join(children)}</{name}>"


def _token(text: str) -> str:
    if text[0].isdigit():
        return _tag("mn", text)
    if not text[0].isalpha():
        return _tag("mtext", escape(text))
    # Books set capital Greek upright, and print φ with a stroke.
    return f'<mi mathvariant="normal">{text}</mi>' if "Α" <= text <= "Ω" else _tag("mi", text.replace("φ", "ϕ"))


class MathmlPrinter(Printer):
    """Every method returns one element, so that any result can be a numerator or the base of a power."""

    def row(self, pieces: Sequence[str]) -> str:
        return pieces[0] if len(pieces) == 1 else _tag("mrow", *pieces)

    def _letters(self, text: str) -> str:
        return self.row([_token(each) for each in re.findall(r"[A-Za-z]+|\d+(?:\.\d+)?|.", text)])

    def symbol(self, base: str, subscript: str) -> str:
        letters = self._letters(base.removesuffix(_DOT))
        if base.endswith(_DOT):
            letters = f'<mover accent="true">{letters}<mo>˙</mo></mover>'
        return _tag("msub", letters, self._letters(subscript)) if subscript else letters

    def digits(self, digits: str) -> str:
        return _tag("mn", grouped_digits(digits, "\N{NARROW NO-BREAK SPACE}"))

    def measure(self, number: str, unit: str) -> str:
        pieces = [number, _THIN * (unit != "deg")]
        for letters, power in re.findall(r"([^^]+)(?:\^(-?\d+))?", unit):
            spelled = self.words(unit_text(letters))
            pieces.append(self.superscript(spelled, power) if power else spelled)
        return self.row(pieces)

    def words(self, text: str) -> str:
        return _tag("mtext", escape(text).replace(" ", "\xa0"))

    def operator(self, sign: str) -> str:
        # Without the form, a sign that starts a wrapped line would be spaced like that of a negative number.
        return f'<mo form="infix">{escape(sign)}</mo>'

    def signed(self, sign: str, operand: str) -> str:
        return self.row([_tag("mo", sign), operand])

    def gap(self) -> str:
        return _THIN

    def brackets(self, inner: str, tall: bool) -> str:
        start = "<mo>" if tall else '<mo stretchy="false">'
        return self.row([f"{start}(</mo>", inner, f"{start})</mo>"])

    def quotient(self, top: str, bottom: str) -> str:
        return _tag("mfrac", top, bottom)

    def slashed(self, top: str, bottom: str) -> str:
        return self.row([top, '<mo stretchy="false">/</mo>', bottom])

    def superscript(self, base: str, exponent: str) -> str:
        raised = self._letters(exponent.removeprefix("-"))
        if exponent[0] == "-":
            raised = self.signed("−", raised)
        if base.startswith("<msub>"):
            # Chromium sets the power against a slanted letter unless a space parts them.
            return _tag("msubsup", base.removeprefix("<msub>").removesuffix("</msub>"), self.row([_THIN, raised]))
        return _tag("msup", base, raised)

    def raised(self, base: str, exponent: str) -> str:
        return _tag("msup", base, exponent)

    def bars(self, inner: str) -> str:
        return self.row([_tag("mo", "|"), inner, _tag("mo", "|")])

    def root(self, inner: str, atomic: bool) -> str:
        return _tag("msqrt", inner)

    def call(self, function: str, exponent: str, argument: str, bare: bool) -> str:
        name = self.symbol(*function.partition("_")[::2])
        name = self.superscript(name, exponent) if exponent else name
        return self.row([name, _tag("mo", "\N{FUNCTION APPLICATION}"), _THIN * bare, argument])

    def integral(self, lower: str, upper: str) -> str:
        return _tag("msubsup", _tag("mo", "∫"), lower, upper)


to_mathml = MathmlPrinter()


def character_references(words: str) -> str:
    """Words in a form that passes through `latex_to_mathml` untouched, whatever signs they hold."""
    return "".join(f"&#{ord(character)};" for character in words)


def latex_to_mathml(latex: str) -> str:
    """Vetted LaTeX as one element. Words inside it must be written with `character_references`."""
    from latex2mathml.converter import convert_to_element

    # The empty groups keep the converter from slanting a lone upright letter, and from reading 2in as a length.
    latex = re.sub(r"(\\mathrm\{|\d(?=[a-z]{2}))", r"\1{}", latex)
    root = convert_to_element(latex)
    for element in root.iter():
        # The converter leaves character references as text, and its own writer would let a < through.
        element.text = unescape(element.text or "")
        if element.tag == "mo" and len(element.text) > 1:
            element.text = element.text.removeprefix("\\")
        elif element.tag == "mo" and element.text == "/":
            element.attrib |= {"lspace": "0", "rspace": "0"}
        elif element.tag == "mi" and len(element.text) > 1:
            element.set("class", "function")
    return _tag("mrow", *(tostring(child, encoding="unicode", short_empty_elements=False) for child in root))
