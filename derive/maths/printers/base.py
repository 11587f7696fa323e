"""What all printers share: where brackets and multiplication signs go. A format supplies only its spelling."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from copy import copy
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from typing import Self

from derive.maths.functions import function_of
from derive.maths.numbers import rounded
from derive.maths.tree import (
    HALF,
    Call,
    Constant,
    Derivative,
    Equation,
    Expr,
    Integral,
    Measure,
    Neg,
    Number,
    Pi,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Raised,
    Sum,
    Symbol,
    Words,
)


class Binding(IntEnum):
    SIGNED = 1
    QUOTIENT = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


def as_printed(constant: Constant) -> Expr:
    number = rounded(constant.value, 6)
    return Measure(number, "deg") if constant.dimension.angle == 1 else number


def exponent_text(exponent: Fraction) -> str:
    """`2`, `3/4`, `1.852` or `1/1.852`."""
    if 10**6 % exponent.denominator and 10**6 % exponent.numerator == 0 and exponent.denominator >= 10:
        return f"{'-' * (exponent < 0)}1/{float(abs(1 / exponent)):.10g}"
    return str(exponent) if exponent.denominator < 10 else f"{float(exponent):.10g}"


def grouped_digits(digits: str, gap: str, comma: str = ",") -> str:
    """Five or more whole digits are set in threes. `comma` is a decimal comma that takes no space after it."""
    whole, point, decimals = digits.partition("," if "," in digits else ".")
    return (f"{int(whole):,}".replace(",", gap) if len(whole) > 4 else whole) + point.replace(",", comma) + decimals


class Printer(ABC):
    stacks_quotients = True
    """Whether the fraction bar groups its two sides, so that they need no brackets."""

    def __call__(self, expr: Expr) -> str:
        text: str = getattr(self, "_" + type(expr).__name__.lower())(expr)
        return text

    @cached_property
    def in_line(self) -> Self:
        """For running text, and for what stands within a fraction: there a fraction takes a slash."""
        flat = copy(self)
        flat.stacks_quotients = False
        return flat

    def binding(self, expr: Expr) -> Binding:
        match expr:
            case Symbol() | Pi() | Words():
                return Binding.ATOM
            case Number(text):
                return Binding.SIGNED if text[0] == "-" else Binding.PRODUCT if "e" in text else Binding.ATOM
            case Measure(number, unit):
                return min(self.binding(number), Binding.ATOM if unit == "1" else Binding.POWER)
            case Constant():
                return self.binding(as_printed(expr))
            case Power() | Raised() | Call():
                return Binding.POWER
            case Product() | Integral():
                return Binding.PRODUCT
            case Quotient() | Derivative():
                return Binding.POWER if self.stacks_quotients else Binding.QUOTIENT
        return Binding.SIGNED

    def within(self, expr: Expr, least: Binding) -> str:
        """The expression, in brackets if it binds less tightly than its place needs."""
        return self(expr) if self.binding(expr) >= least else self.brackets(self(expr), _is_tall(expr))

    def _symbol(self, expr: Symbol) -> str:
        base, _, subscript = expr.glyph.partition("_")
        return self.symbol(base, subscript)

    def _pi(self, expr: Pi) -> str:
        return self.symbol("π", "")

    def _number(self, expr: Number) -> str:
        digits, _, exponent = expr.text.lstrip("-").partition("e")
        text = self.digits(digits)
        if exponent:
            text = self.row([text, self.operator("×"), self.superscript(self.digits("10"), str(int(exponent)))])
        return self.signed("−", text) if expr.text[0] == "-" else text

    def _constant(self, expr: Constant) -> str:
        return self(as_printed(expr))

    def _measure(self, expr: Measure) -> str:
        return self(expr.number) if expr.unit == "1" else self.measure(self(expr.number), expr.unit)

    def _words(self, expr: Words) -> str:
        return self.words(expr.text)

    def _neg(self, expr: Neg) -> str:
        return self.signed("−", self.within(expr.operand, Binding.QUOTIENT))

    def _plusminus(self, expr: PlusMinus) -> str:
        return self.signed("±", self.within(expr.operand, Binding.QUOTIENT))

    def _sum(self, expr: Sum) -> str:
        pieces = [self(expr.terms[0])]
        for term in expr.terms[1:]:
            sign = "−" if isinstance(term, Neg) else "±" if isinstance(term, PlusMinus) else "+"
            pieces += [self.operator(sign), self.within(term if sign == "+" else term.children[0], Binding.QUOTIENT)]
        return self.row(pieces)

    def _product(self, expr: Product) -> str:
        pieces: list[str] = []
        for index, factor in enumerate(expr.factors):
            if index:
                crossed = expr.crosses or self._starts_with_digit(factor) or self._reads_as_mixed_number(expr, index)
                pieces.append(self.operator("×") if crossed else self.gap())
            pieces.append(self.within(factor, Binding.PRODUCT))
        return self.row(pieces)

    def _starts_with_digit(self, expr: Expr) -> bool:
        if isinstance(expr, Power):
            return expr.exponent != HALF and isinstance(expr.base, Number | Constant)
        if isinstance(expr, Raised):
            return isinstance(expr.base, Number | Constant)
        if isinstance(expr, Product):
            return self._starts_with_digit(expr.factors[0])
        return isinstance(expr, Number | Measure | Constant)

    def _reads_as_mixed_number(self, expr: Product, index: int) -> bool:
        return isinstance(expr.factors[index - 1], Number) and isinstance(expr.factors[index], Quotient)

    def _quotient(self, expr: Quotient) -> str:
        if self.stacks_quotients:
            return self.quotient(self.in_line(expr.top), self.in_line(expr.bottom))
        return self.slashed(self.within(expr.top, Binding.PRODUCT), self.within(expr.bottom, Binding.POWER))

    def _power(self, expr: Power) -> str:
        if expr.exponent == HALF:
            return self.root(self(expr.base), self.binding(expr.base) == Binding.ATOM)
        if isinstance(expr.base, Call) and expr.exponent in (2, 3) and function_of(expr.base).takes == "angle":
            return self._call(expr.base, str(expr.exponent))
        return self.superscript(self.within(expr.base, Binding.ATOM), exponent_text(expr.exponent))

    def _raised(self, expr: Raised) -> str:
        return self.raised(self.within(expr.base, Binding.ATOM), self(expr.exponent))

    def _call(self, expr: Call, exponent: str = "") -> str:
        argument, function = expr.argument, function_of(expr)
        if not function.printed:
            return self.bars(self(argument))
        bare = function.takes == "angle" and isinstance(argument, Symbol | Measure | Constant)
        text = self.within(argument, Binding.POWER) if bare else self.brackets(self(argument), _is_tall(argument))
        return self.call(function.printed, "-1" if function.gives == "angle" else exponent, text, bare)

    def _derivative(self, expr: Derivative) -> str:
        d = self.words("d")
        bottom = self.row([d, self(expr.variable)])
        over = self.quotient if self.stacks_quotients else self.slashed
        if isinstance(expr.operand, Symbol):
            return over(self.row([d, self(expr.operand)]), bottom)
        return self.row([over(d, bottom), self.within(expr.operand, Binding.ATOM)])

    def _integral(self, expr: Integral) -> str:
        sign, body = self.integral(self(expr.lower), self(expr.upper)), self.within(expr.operand, Binding.QUOTIENT)
        return self.row([sign, body, self.gap(), self.words("d"), self(expr.variable)])

    def _equation(self, expr: Equation) -> str:
        pieces = [piece for side in expr.sides for piece in (self.operator(expr.sign), self(side))]
        return self.row(pieces[1:])

    def row(self, pieces: Sequence[str]) -> str:
        return "".join(pieces)

    def slashed(self, top: str, bottom: str) -> str:
        return self.quotient(top, bottom)

    def signed(self, sign: str, operand: str) -> str:
        return self.row([self.operator(sign).strip(), operand])

    @abstractmethod
    def symbol(self, base: str, subscript: str) -> str: ...
    @abstractmethod
    def digits(self, digits: str) -> str: ...
    @abstractmethod
    def measure(self, number: str, unit: str) -> str: ...
    @abstractmethod
    def words(self, text: str) -> str: ...
    @abstractmethod
    def operator(self, sign: str) -> str: ...
    @abstractmethod
    def gap(self) -> str: ...
    @abstractmethod
    def brackets(self, inner: str, tall: bool) -> str: ...
    @abstractmethod
    def quotient(self, top: str, bottom: str) -> str: ...
    @abstractmethod
    def superscript(self, base: str, exponent: str) -> str: ...
    @abstractmethod
    def raised(self, base: str, exponent: str) -> str:
        """As `superscript`, but the exponent is already markup."""

    @abstractmethod
    def bars(self, inner: str) -> str: ...
    @abstractmethod
    def root(self, inner: str, atomic: bool) -> str: ...
    @abstractmethod
    def call(self, function: str, exponent: str, argument: str, bare: bool) -> str: ...
    @abstractmethod
    def integral(self, lower: str, upper: str) -> str: ...


def _is_tall(expr: Expr) -> bool:
    return isinstance(expr, Quotient | Derivative | Integral) or any(map(_is_tall, expr.children))
