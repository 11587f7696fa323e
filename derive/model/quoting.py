"""A formula as the working shows it, in symbols and then in numbers."""

from collections.abc import Mapping
from functools import lru_cache

from derive.maths.numbers import figures_in, rounded
from derive.maths.tree import (
    Constant,
    Equation,
    Expr,
    Measure,
    Number,
    Product,
    Symbol,
    names,
    transform,
    with_children,
)
from derive.model.kinds import ENERGY, KINDS, TIME, Units, base_units
from derive.model.spelling import spell
from derive.model.topic import Topic

CONSTANT_FIGURES = 5
_MOST_EXACT = 6
IN_DEGREES = "°"
"""Ends the name of a long constant that is an angle."""


def _value(constant: Constant, units: Units) -> float:
    return constant.us_value if units == "US" else constant.value


def _number(constant: Constant, units: Units) -> Number:
    value = _value(constant, units)
    return rounded(value, _MOST_EXACT if figures_in(value) <= _MOST_EXACT else CONSTANT_FIGURES)


def _printed(constant: Constant, units: Units) -> Expr:
    number = _number(constant, units)
    return Measure(number, "deg") if constant.dimension.angle else number


@lru_cache(maxsize=4096)
def quoted(expr: Expr, units: Units) -> Expr:
    """Constants in the working units. One that is there only to make a unit right, and comes to 1, drops out."""
    return transform(expr, lambda node: _printed(node, units) if isinstance(node, Constant) else node)


def quoted_equation(equation: Equation, units: Units) -> Equation:
    return Equation(tuple(quoted(side, units) for side in equation.sides))


@lru_cache(maxsize=4096)
def template(expr: Expr, units: Units) -> tuple[Expr, dict[str, float]]:
    """The expression with each long constant turned into a symbol, so that it can gain figures, and those constants."""
    constants: dict[str, float] = {}

    def change(node: Expr) -> Expr:
        if not isinstance(node, Constant):
            return node
        value = _value(node, units)
        if figures_in(value) <= _MOST_EXACT:
            return _printed(node, units)
        name = f"#{value}{IN_DEGREES * bool(node.dimension.angle)}"
        constants[name] = value
        return Symbol(name, "")

    return transform(expr, change), constants


def filled(expr: Expr, numbers: Mapping[str, Expr]) -> Expr:
    """Numbers in place of symbols. Nothing is simplified: a value of 1 or 0 stays where the reader expects it."""
    match expr:
        case Symbol(name):
            return numbers.get(name, expr)
        case Product(factors):
            return Product(tuple([filled(factor, numbers) for factor in factors]), crosses=True)
    return with_children(expr, [filled(child, numbers) for child in expr.children])


def is_empirical(node: Expr) -> bool:
    """Whether it is a coefficient with fractional powers of units, which books print bare."""
    return isinstance(node, Constant) and any(power % 1 for power in node.dimension)


def stated_with_units(relation: Expr, units: Units, topic: Topic) -> Expr:
    """A user's relation for a question paper, where each constant needs its unit."""
    near = [topic[name].kind for name in names(relation) if any(topic[name].kind.dimension)]

    def with_unit(node: Expr) -> Expr:
        if not isinstance(node, Constant):
            return node
        if is_empirical(node):
            return _number(node, units)
        alike = [
            kind for kind in KINDS if kind.dimension == node.dimension and (kind in near or kind not in (TIME, ENERGY))
        ]
        kind = next((each for each in (*alike, *near) if each in near and each.dimension == node.dimension), None)
        kind = kind or next(iter(alike), None)
        unit = kind.working_unit(units) if kind else spell(base_units(node.dimension, units))
        return Measure(_number(node, units), unit)

    return transform(relation, with_unit)
