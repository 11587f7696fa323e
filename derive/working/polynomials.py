"""Polynomials whose coefficients are printed numbers, and the school formulas that solve them."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from derive.maths.polynomial import Exponents, Form
from derive.maths.tree import (
    HALF,
    ZERO,
    Equation,
    Expr,
    Neg,
    Number,
    Power,
    Product,
    Quotient,
    Symbol,
    add,
    div,
    equation,
    mul,
    neg,
    power,
)
from derive.solver.planning.loop_algebra import is_quadratic
from derive.working.precision import USUAL_FIGURES, Ledger, Reading, Slot

Coefficients = dict[Exponents, Slot]


class PrintedForm:
    """Each slot holds a coefficient's size; its sign is printed as an operator."""

    def __init__(self, form: Form, symbols: Sequence[Symbol], ledger: Ledger) -> None:
        self.form, self.symbols = form, symbols
        self.top, self.bottom = (
            {powers: ledger.slot(abs(factor), USUAL_FIGURES) for powers, factor in side.items()}
            for side in (form.top, form.bottom)
        )
        self.slots = [*self.top.values(), *self.bottom.values()]

    def read(self, read: Reading) -> Form:
        top, bottom = (
            {powers: read[slot] if exact[powers] > 0 else -read[slot] for powers, slot in slots.items()}
            for slots, exact in ((self.top, self.form.top), (self.bottom, self.form.bottom))
        )
        return Form(top, bottom, self.form.root)

    def match(self, redone: Form) -> list[float]:
        """The sizes of the same coefficients in a form that was worked from printed numbers."""
        return [abs(redone.top[powers]) for powers in self.top] + [abs(redone.bottom[powers]) for powers in self.bottom]

    def written(self) -> Expr:
        top = self._sum(self.top, self.form.top)
        ratio = Quotient(top, self._sum(self.bottom, self.form.bottom)) if self.bottom else top
        return power(ratio, Fraction(1, self.form.root))

    def as_equation(self) -> Equation:
        """Two terms stand on either side; more are set equal to zero."""
        if len(self.top) > 2:
            return equation(self.written(), ZERO)
        high, low = sorted(self.top, reverse=True)
        constant = self._term(low, self.top[low])
        return equation(self._term(high, self.top[high]), neg(constant) if self.form.top[low] > 0 else constant)

    def _sum(self, slots: Coefficients, exact: Mapping[Exponents, float]) -> Expr:
        order = sorted(slots, reverse=True)
        if order and exact[order[0]] < 0:
            order.reverse()
        return add(
            *(
                self._term(each, slots[each]) if exact[each] > 0 else Neg(self._term(each, slots[each]))
                for each in order
            )
        )

    def _term(self, powers: Exponents, slot: Slot) -> Expr:
        pairs = list(zip(self.symbols, powers, strict=True))
        above = [power(symbol, exponent) for symbol, exponent in pairs if exponent > 0]
        return div(
            mul(slot.number, *above), mul(*(power(symbol, -exponent) for symbol, exponent in pairs if exponent < 0))
        )


def monic(terms: Mapping[Fraction | int, float], shape: Mapping[Fraction | int, float]) -> Form:
    """The terms that `shape` has, with the common power divided out and the first coefficient positive.

    An equation of three terms or more is also divided by that coefficient.
    """
    first = terms[max(shape)]
    divisor = first if len(shape) > 2 else first / abs(first)
    return Form({(each - min(shape),): terms[each] / divisor for each in shape}, {})


def closed_form(collected: PrintedForm, root: float) -> Callable[[Callable[[Slot], Expr]], Expr] | None:
    """The formula for this root of a two-term or quadratic equation, given how to write each coefficient."""
    order = sorted(collected.top, reverse=True)
    if len(order) > 2 and not is_quadratic([each for (each,) in order]):
        return None
    (degree,) = order[-2]
    signs = [collected.form.top[each] > 0 for each in order]
    slots = [collected.top[each] for each in order]
    inner_is_negative = root < 0 and degree % 2 == 1

    def formula(write: Callable[[Slot], Expr]) -> Expr:
        if len(order) == 2:
            size = write(slots[1]) if slots[0].value == 1 else Quotient(write(slots[1]), write(slots[0]))
        else:
            b, c = write(slots[1]), Product((Number("4"), write(slots[2])), crosses=True)
            radical = Power(add(Power(b, Fraction(2)), Neg(c) if signs[2] else c), HALF)
            inner = -(abs(root) ** degree) if inner_is_negative else abs(root) ** degree
            larger = 2 * inner + collected.form.top[order[1]] >= 0
            size = Quotient(add(Neg(b) if signs[1] else b, radical if larger else Neg(radical)), Number("2"))
            if degree == 1:
                return size
            size = Neg(size) if inner_is_negative else size
        magnitude = power(size, 1 / Fraction(degree))
        return Neg(magnitude) if root < 0 else magnitude

    return formula
