"""One way of writing large numbers in a step, and one of writing small ones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from derive.document.blocks import Display
from derive.maths.tree import Equation, Expr, Measure, Number, walk, with_children
from derive.working.solution import Solution, WorkedStep

Rewritten = Mapping[Number, Number]
_LARGE, _SMALL = 4, -3
"""The powers of ten from which a number that is written out clashes with one that is not."""


def in_one_notation(solutions: Sequence[Solution]) -> list[Solution]:
    """Beside 62.85 × 10³, 122 585 becomes 122.585 × 10³. The other way round would pad with zeros that do not count.

    A result that is rewritten in one step is rewritten wherever it stands.
    """
    steps = [step for each in solutions for step in each.steps]
    results = {step.printed for step in steps}
    everywhere: dict[Number, Number] = {}
    while True:
        clashes = [_clashing(step, everywhere) for step in steps]
        spread = {old: new for each in clashes for old, new in each.items() if old in results}
        if spread.keys() <= everywhere.keys():
            break
        everywhere |= spread
    restyled = iter([_step(step, everywhere | own) for step, own in zip(steps, clashes, strict=True)])
    return [
        replace(
            each,
            steps=tuple(islice(restyled, len(each.steps))),
            recalled=tuple(_line(line, everywhere) for line in each.recalled),
        )
        for each in solutions
    ]


def _clashing(step: WorkedStep, rewritten: Rewritten) -> dict[Number, Number]:
    nodes = (node for block in step.body if isinstance(block, Display) for node in walk(block.equation))
    found = (node.number if isinstance(node, Measure) else node for node in nodes)
    numbers = [rewritten.get(each, each) for each in found if isinstance(each, Number)]
    powers = [Decimal(each.text).adjusted() for each in numbers if "e" in each.text]
    clashing = {}
    for old in (each for each in numbers if powers and "e" not in each.text):
        value = Decimal(old.text)
        size = value.adjusted()
        if value and (min(size, max(powers)) >= _LARGE or max(size, min(powers)) <= _SMALL):
            shift = size if size < 0 else size - size % 3
            digits = value.scaleb(-shift)
            clashing[old] = Number(f"{digits if '.' in old.text else digits.normalize():f}e{shift}")
    return clashing


def _expr(expr: Expr, rewritten: Rewritten) -> Expr:
    if isinstance(expr, Measure):
        return Measure(rewritten.get(expr.number, expr.number), expr.unit)
    if isinstance(expr, Number):
        return rewritten.get(expr, expr)
    return with_children(expr, [_expr(each, rewritten) for each in expr.children])


def _line(line: Equation, rewritten: Rewritten) -> Equation:
    return line.rebuilt(*(_expr(each, rewritten) for each in line.sides))


def _step(step: WorkedStep, rewritten: Rewritten) -> WorkedStep:
    if not rewritten:
        return step
    return replace(
        step,
        body=tuple(
            replace(each, equation=_line(each.equation, rewritten)) if isinstance(each, Display) else each
            for each in step.body
        ),
        arithmetic=step.arithmetic and _expr(step.arithmetic, rewritten),
        printed=step.printed and rewritten.get(step.printed, step.printed),
    )


def written_out(measure: Expr) -> Expr:
    """A final answer reads 531 500, where the working has 531.5 × 10³."""
    if (
        isinstance(measure, Measure)
        and 1e3 <= abs(value := float(measure.number.text)) < 1e9
        and "e" in measure.number.text
    ):
        return Measure(Number(f"{value:.0f}"), measure.unit)
    return measure
