"""Whether a variant tells right working from wrong, and whether a class of them can be passed by a guess."""

import math
from bisect import bisect_right
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import permutations, product
from typing import NamedTuple

from derive.generator.scheme.blunders import Blunder, omissions_and_mistakes
from derive.generator.scheme.wrong_answers import rerun
from derive.maths.evaluate import UNDEFINED
from derive.model.quantity import whole_count
from derive.model.units import amount_of
from derive.solver import Outcome
from derive.solver.rule import Step
from derive.working.answer_units import answer_unit

_TOLERANCES_APART = 2


class Mark(NamedTuple):
    """An answer as it is marked, in working units."""

    amount: float
    tolerance: float
    is_whole: bool = False

    def as_written(self, amount: float) -> float:
        """What a student would write who has come to this amount."""
        return whole_count(amount) if self.is_whole else amount

    def accepts(self, amount: float) -> bool:
        return abs(amount - self.amount) <= self.tolerance


def unnoticed(
    outcomes: Sequence[Outcome], marks: Sequence[Mapping[str, Mark]], only: Container[str] | None = None
) -> Iterator[str]:
    """What a student can get wrong at no cost. Each slip is judged by the first answer that it changes."""
    judged: set[object] = set()
    for outcome, own in zip(outcomes, marks, strict=True):
        yield from _copies(outcome, own)
        values = outcome.best.values
        for name in sorted(own, key=list(values).index):
            stages, blunders = omissions_and_mistakes(outcome.plan, name)
            for blunder in (each for each in blunders if only is None or each.why in only):
                made = (blunder.why, *(values[each] for each in next(iter(blunder.changed)).outputs))
                wrong = None if made in judged else rerun(outcome, stages, blunder, name)
                if wrong is not None and (not _is_same(wrong, values[name]) or _vanishes_by_chance(blunder, outcome)):
                    judged.add(made)
                    if abs(own[name].as_written(wrong) - own[name].amount) < _TOLERANCES_APART * own[name].tolerance:
                        yield blunder.why


def _is_same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-7, abs_tol=1e-12)


def _vanishes_by_chance(blunder: Blunder, outcome: Outcome) -> bool:
    """As the velocity heads do between pipes that happen to have one bore. A slip that always cancels is no slip."""
    right, wrong = next(iter(blunder.changed.items()))
    with suppress(KeyError, *UNDEFINED):
        if isinstance(right, Step) and isinstance(wrong, Step):
            machines = outcome.best.values, outcome.plan.machine.values
            here, usually = (_is_same(right.functions[0](each), wrong.functions[0](each)) for each in machines)
            return here and not usually
    return False


def _copies(outcome: Outcome, marks: Mapping[str, Mark]) -> Iterator[str]:
    topic, labels = outcome.question.topic, outcome.plan.system.labels
    first_guesses = dict(law.trial for law in outcome.plan.shown_laws if law.trial and not law.is_looked_up)
    for name in marks:
        if name in first_guesses and marks[name].accepts(first_guesses[name]):
            yield f"The first guess at the {labels[name]} was not improved."
    units = {name: (outcome.question.quantity(name).kind, answer_unit(outcome, name)) for name in marks}
    for (name, mark), (given, value) in product(marks.items(), outcome.question.given.items()):
        kind, unit = units[name]
        as_typed = amount_of(kind, float(value.number), unit)
        if mark.accepts(as_typed) or (topic[given].kind.si == topic[name].kind.si and mark.accepts(value.amount)):
            yield f"The {labels[given]} was copied as the {labels[name]}."
    for (name, mark), (other, like) in permutations(marks.items(), 2):
        is_alike = topic[other].kind.si == topic[name].kind.si and not _is_same(mark.amount, like.amount)
        if is_alike and mark.accepts(like.amount):
            yield f"The {labels[other]} was copied as the {labels[name]}."


def best_guess(marks: Sequence[Mark]) -> tuple[float, float]:
    """The one amount that most of these accept, and their share."""
    lows = sorted(each.amount - each.tolerance for each in marks)
    highs = sorted(each.amount + each.tolerance for each in marks)
    count, guess = max((index + 1 - bisect_right(highs, low), low) for index, low in enumerate(lows))
    return guess, count / len(marks)
