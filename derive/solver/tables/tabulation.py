"""A question's tables as its solution shows them: moved, combined, and set against what the other laws call for."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from derive.errors import InputError, UnsolvableError
from derive.maths.evaluate import UNDEFINED, compiled
from derive.maths.smoothing import row_after, straight
from derive.model.curves import CurveForm
from derive.model.values import value_in
from derive.solver.cases import work_out
from derive.solver.outcome import Outcome, attempted
from derive.solver.question import Question
from derive.solver.rule import Loop

_NEARLY_ZERO = 1e-9
"""Stands for zero, at which some laws have no value."""
Columns = dict[str, list[float]]


def moved(outcome: Outcome, table: str) -> Columns:
    """The columns whose factors are known, each times its factor."""
    topic, columns = outcome.question.topic, {}
    for name, amounts in outcome.question.curves[table].amounts.items():
        with suppress(KeyError, *UNDEFINED):
            by = compiled(topic.expression(topic.curves[table].moved.get(name, "1")))(outcome.best.values)
            columns[name] = [by * each for each in amounts]
    return columns


def _furthest(xs: Sequence[float], ys: Sequence[float], y: float) -> float:
    """The greatest x at which the table has this y, or zero where it never reaches it."""
    row = max((row for row, each in enumerate(ys) if each >= y), default=None)
    if row is None or row == len(xs) - 1:
        return 0 if row is None else xs[row]
    return xs[row] + (xs[row + 1] - xs[row]) * (ys[row] - y) / (ys[row] - ys[row + 1])


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    shares: tuple[float, ...] = ()
    """Of two tables, what each gives to the column that adds."""


@dataclass(frozen=True)
class Crossing:
    """A column that the other laws must meet, as a pump's head meets the system's."""

    outcome: Outcome
    loop: Loop
    form: CurveForm
    column: str
    _needs: dict[float, Outcome | None] = field(default_factory=dict)

    @property
    def words(self) -> tuple[str, str]:
        """What to call the table's curve, and the other."""
        machine = self.outcome.plan.system.machine.split()[-1:] or ["table"]
        own, other = self.form.against.get(self.column, ("table", "needed"))
        return "both" if self.adds else own.replace("{}", machine[0]), other

    @property
    def is_chart(self) -> bool:
        return self.outcome.question.curves[self.form.name].is_chart

    @property
    def x(self) -> str:
        return self.form.columns[self.form.argument].name

    @property
    def y(self) -> str:
        return self.form.columns[self.column].name

    @cached_property
    def adds(self) -> str:
        """The column in which two tables add."""
        question = self.outcome.question
        ways = {way: each for name in question.curves for way, each in question.topic.curves[name].adds.items()}
        return next((ways[way] for way in question.assumptions if way in ways and self.column in ways.values()), "")

    @cached_property
    def singly(self) -> list[tuple[list[float], list[float]]]:
        curves = self.outcome.question.curves
        tables = [
            curves[name].amounts if self.form.moved_to else moved(self.outcome, name)
            for name in (curves if self.adds else [self.form.name])
        ]
        return [(each[self.form.argument], each[self.column]) for each in tables]

    @cached_property
    def points(self) -> list[Point]:
        if not self.adds:
            return [Point(x, y) for x, y in zip(*self.singly[0], strict=True)]
        if self.adds == self.column:
            low, high = max(xs[0] for xs, _ in self.singly), min(xs[-1] for xs, _ in self.singly)
            places = sorted({float(f"{x:.10g}") for xs, _ in self.singly for x in xs if low <= x <= high})
            heads = {x: tuple(straight(xs, ys, x) for xs, ys in self.singly) for x in places}
            return [Point(x, sum(each), each) for x, each in heads.items()]
        low = max(ys[-1] for _, ys in self.singly)
        levels = sorted({y for _, ys in self.singly for y in ys[ys.index(max(ys)) :] if y >= low}, reverse=True)
        points = []
        for y in levels:
            # Where a table is flat, or has its peak, the flow jumps at one head.
            least, most = (tuple(_furthest(xs, ys, each) for xs, ys in self.singly) for each in (y * (1 + 1e-12), y))
            is_jump = sum(most) - sum(least) > 1e-6 * sum(most)
            points += [Point(sum(each), y, each) for each in (*[least] * is_jump, most)]
        return points

    def _without_tables(self, x: float) -> Question:
        question = self.outcome.question
        topic, quantity = question.topic, question.topic[self.x]
        given = question.own_givens | {self.x: value_in(quantity, f"{x:.12g}", quantity.kind.si)}
        assumed = tuple(name for name in question.assumptions if not topic.assumption(name).needs)
        return Question(topic, given, {self.y: ""}, assumed, question.relations, question.units)

    def called_for(self, x: float) -> Outcome | None:
        if x not in self._needs:
            self._needs[x] = self._worked_out(x)
        return self._needs[x]

    def _worked_out(self, x: float) -> Outcome | None:
        """What the other laws make of this x. It may be an impossible machine, as with a negative head."""
        question = self._without_tables(x or _NEARLY_ZERO * self.points[-1].x)
        with suppress(InputError, UnsolvableError):
            return work_out(question)
        with suppress(InputError, UnsolvableError):
            _, plan, runs = attempted(replace(question, regimes=self.outcome.question.regimes), frozenset())
            return Outcome(question, plan, runs[0], [], []) if self.y in runs[0].values else None
        return None

    @cached_property
    def row_after(self) -> int:
        return row_after([each.x for each in self.points], self.outcome.amount(self.x))


@lru_cache(maxsize=16)
def crossing_of(outcome: Outcome) -> Crossing | None:
    """None unless the working seeks the place at which a table is read, and the other laws give a curve to meet."""
    for loop in (stage for stage in outcome.plan.shown if isinstance(stage, Loop)):
        own = {*loop.solved, *(step.name for step in loop.steps)}
        for reading in (rule.law.reading for rule in loop.rules if rule.law.reading):
            first = outcome.question.topic.curves[next(iter(outcome.question.curves))]
            found = Crossing(outcome, loop, first, reading.column)
            with suppress(KeyError):
                at = found.x in own and len(found.points) > 1 and found.called_for(outcome.amount(found.x))
                if at and math.isclose(at.amount(found.y), outcome.amount(found.y), rel_tol=1e-6):
                    return found
    return None
