"""One way of writing large numbers in a step, and one of writing small ones."""

from dataclasses import replace
from decimal import Decimal

from derive.document.blocks import Display
from derive.maths.tree import Equation, Expr, Measure, Number, walk, with_children
from derive.working.solution import WorkedStep

_LARGE, _SMALL = 4, -3
"""The powers of ten from which a number that is written out clashes with one that is not."""


def in_one_notation(step: WorkedStep) -> WorkedStep:
    """Beside 62.85 × 10³, 122 585 becomes 122.585 × 10³. The other way round would pad with zeros that do not count."""
    nodes = (node for block in step.body if isinstance(block, Display) for node in walk(block.equation))
    numbers = (node.number if isinstance(node, Measure) else node for node in nodes)
    powers = [Decimal(each.text).adjusted() for each in numbers if isinstance(each, Number) and "e" in each.text]
    if not powers:
        return step

    def number(old: Number) -> Number:
        value = Decimal(old.text)
        size = value.adjusted()
        if "e" in old.text or not value or not (min(size, max(powers)) >= _LARGE or max(size, min(powers)) <= _SMALL):
            return old
        shift = size if size < 0 else size - size % 3
        digits = value.scaleb(-shift)
        return Number(f"{digits if '.' in old.text else digits.normalize():f}e{shift}")

    def restyled(expr: Expr) -> Expr:
        if isinstance(expr, Measure):
            return Measure(number(expr.number), expr.unit)
        return number(expr) if isinstance(expr, Number) else with_children(expr, list(map(restyled, expr.children)))

    def line(old: Equation) -> Equation:
        return old.rebuilt(*map(restyled, old.sides))

    return replace(
        step,
        body=tuple(
            replace(each, equation=line(each.equation)) if isinstance(each, Display) else each for each in step.body
        ),
        arithmetic=step.arithmetic and restyled(step.arithmetic),
        printed=step.printed and number(step.printed),
    )


def written_out(measure: Expr) -> Expr:
    """A final answer reads 531 500, where the working has 531.5 × 10³."""
    if (
        isinstance(measure, Measure)
        and 1e4 <= abs(value := float(measure.number.text)) < 1e9
        and "e" in measure.number.text
    ):
        return Measure(Number(f"{value:.0f}"), measure.unit)
    return measure
