"""Lines for a law such as Colebrook's, whose unknown stands inside its left side, and perhaps on the right again."""

from collections.abc import Callable

from derive.document.blocks import Display, Paragraph
from derive.maths.numbers import rounded
from derive.maths.rearrange import isolate
from derive.maths.tree import Expr, Measure, Symbol, equation
from derive.model.quoting import filled, quoted
from derive.solver.rule import Step, Values
from derive.working.precision import Slot
from derive.working.value_writer import ValueWriter, compiled_once

_MOST_REPEATS = 9
_SIDE = Symbol("#side", "")


def side_by_side(
    writer: ValueWriter, step: Step, values: Values, result: Slot
) -> Callable[[], tuple[Display, Expr]] | None:
    """The right side in numbers, and then the arithmetic that undoes the left. None for an ordinary law."""
    (left, right), trial = step.rule.equation.sides, step.rule.law.trial
    if not trial or trial[0] != step.name or isinstance(left, Symbol):
        return None
    undone = isolate(equation(left, _SIDE), step.name, writer.topic.is_positive)[:1]
    if not undone or len(slots_of_left := writer.slots_in(left, values)[1]) > 1 or step.name not in slots_of_left:
        return None
    blank, slots = writer.slots_in(right, values)
    undoing = quoted(undone[0], writer.units)
    side = writer.ledger.slot(compiled_once(blank)({name: each.value for name, each in slots.items()}))
    writer.require_line(blank, slots, side)
    writer.require_line(undoing, {_SIDE.name: side}, result)
    return lambda: (
        Display(equation(quoted(left, writer.units), filled(blank, writer.numbers(slots)), Measure(side.number, "1"))),
        filled(undoing, {_SIDE.name: side.number}),
    )


def repeats(step: Step, values: Values, shown: int) -> Paragraph:
    assert step.rule.law.trial
    function = compiled_once(step.branches[0])
    # Close to a 5 in the next place, the last figure may swing to and fro for ever.
    for figures in (shown, shown + 1):
        found = [rounded(step.rule.law.trial[1])]
        while len(found) < _MOST_REPEATS and found[-2:-1] != found[-1:]:
            found.append(rounded(function(values | {step.name: float(found[-1].text)}), figures))
        if found[-1] == found[-2]:
            break
    results = [piece for each in found[1:] for piece in (", ", each)][1:]
    symbol = step.rule.topic[step.name].symbol
    return Paragraph(
        (symbol, " is on both sides. Start from ", found[0], " and put each result back in: ", *results, ".")
    )
