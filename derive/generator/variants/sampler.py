"""Draws the numbers of one variant: a whole machine, rounded givens, and a solution from those givens alone."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice

from derive.errors import UnsolvableError
from derive.generator.authoring.book_rounding import book_value
from derive.generator.authoring.given_values import ANY, GivenValues
from derive.generator.variants.curves import authored_curve, drawn_curve
from derive.generator.variants.flaws import NO_MACHINE, REPEAT, Flaw, FlawKind, flaws_of
from derive.generator.variants.posing import Posing, Task
from derive.generator.variants.standards import Standards
from derive.generator.variants.variant import Givens, Variant, solve_task
from derive.model.curves import Curve, column_extra
from derive.model.units import amount_of
from derive.model.values import Value
from derive.solver import Outcome, work_out
from derive.solver.laws_in_force import System, system_for
from derive.solver.question import Question
from derive.solver.rule import Values
from derive.solver.sampling.machines import random_machine
from derive.solver.tables.rows import offered

MOST_TRIES = 400
_PROBES = 150
_FINER_AFTER = 200
"""Tries after which givens get a third figure, since two may leave too few sound variants."""
_FEW = 1, 5
_LEAST_CHANGE, _SPREAD_OF_CHANGE = 0.1, 0.2


class Sampler:
    def __init__(self, posing: Posing) -> None:
        self.posing, self.topic = posing, posing.topic
        self.is_fixed = posing.is_fixed
        self.rejections: Counter[Flaw] = Counter()
        self.waived: frozenset[Flaw] = frozenset()
        """Flaws that the author's own values make unavoidable."""
        self.sample = self._calibrate()
        self._is_exhausted = False

    def _calibrate(self) -> Variant:
        chance, best, error = random.Random(0), None, None
        for attempt in range(_PROBES):
            try:
                variant = self._attempt(chance, finer=attempt >= _PROBES * 2 // 3)
            except UnsolvableError as refusal:
                error = error or refusal
            else:
                flaws = frozenset(flaws_of(variant))
                if best is None or len(flaws) < len(self.waived):
                    best, self.waived = variant, flaws
            if (best and not self.waived) or (self.is_fixed and not self.posing.fine):
                break
        if best is None:
            raise UnsolvableError(
                str(error) if self.is_fixed else f"no draw in {_PROBES} gave a possible machine. For example: {error}"
            )
        return best

    def sound_variants(self) -> Iterator[Variant]:
        """The same ones each time, from which to learn what the problem's draws are like."""
        chance = random.Random(0)
        for _ in range(0 if self.is_fixed else MOST_TRIES):
            with suppress(UnsolvableError):
                variant = self._attempt(chance, finer=False)
                if all(each in self.waived for each in flaws_of(variant)):
                    yield variant

    @cached_property
    def standards(self) -> Standards:
        return Standards(self.sound_variants())

    @cached_property
    def verdicts(self) -> list[tuple[str, ...]]:
        """Those that sound variants come to, if any are asked for."""
        others = islice(self.sound_variants(), _PROBES if self.posing.judged else 0)
        return sorted({each.verdicts for each in (self.sample, *others)})

    def draw(self, chance: random.Random, taken: Container[object] = ()) -> Variant:
        """A sound variant that meets the standards and is not taken, or the next best. The search is bounded."""
        repeat, second_best, repeats = None, None, 0
        # Each verdict is equally likely, so that a guess pays least.
        aim = self.verdicts[int(chance.random() * len(self.verdicts))] if len(self.verdicts) > 1 else None
        for attempt in range(MOST_TRIES):
            try:
                variant = self._attempt(chance, finer=attempt >= _FINER_AFTER and not second_best)
                if aim and variant.verdicts != aim and attempt < _FINER_AFTER:
                    continue
                flaw = next((each for each in flaws_of(variant) if each not in self.waived), None)
            except UnsolvableError:
                flaw = NO_MACHINE
            if not flaw and variant.signature not in taken:
                if self.is_fixed or self.standards.admits(variant, chance):
                    return variant
                second_best, flaw = variant, Flaw(FlawKind.FORGIVING)
            self.rejections[flaw or REPEAT] += 1
            if not flaw:
                repeat, repeats = variant, repeats + 1
                if self.is_fixed or (self._is_exhausted and repeats > 10):
                    break
        self._is_exhausted |= not second_best or repeats > 10
        return second_best or repeat or self.sample

    def _attempt(self, chance: random.Random, finer: bool) -> Variant:
        posing = self.posing
        outcomes: list[Outcome] = []
        held: dict[str, Value] = {}
        machine: Values | None = None
        hidden = {name: self._pick(name, source, chance) for name, source in posing.hidden.items()}
        curves = {
            name: authored_curve(source, self.topic.curves[name], chance)
            for name, source in posing.problem.curves.items()
            if source.authored
        }
        for index, task in enumerate(posing.tasks):
            given = {name: held[name] for name in task.given if name in held and name not in task.part.adds.given}
            picked = {
                name: self._pick(name, source, chance)
                if source != ANY
                else self._varied(name, held[name], chance, finer)
                for name, source in task.given.items()
                if name not in given and (source != ANY or name in held)
            }
            given |= picked
            drawn = [name for name in task.given if name not in given]
            if (undrawn := [name for name in task.curves if name not in curves]) or drawn:
                system = self._with_all_columns(task) if undrawn else task.system
                if machine is None or picked or system is not posing.tasks[index - 1].system:
                    rows = self._rows(task, curves, outcomes, chance)
                    machine = self._machine(task, system, {**given, **hidden}, rows, chance)
                given |= {name: self._rounded(name, machine[name], finer) for name in drawn}
                for name in undrawn:
                    form = self.topic.curves[name]
                    curves[name] = drawn_curve(task.curves[name], form, system, machine, chance, posing.units)
            given = {name: given[name] for name in task.given}
            outcome = solve_task(posing, task, given, curves, outcomes)
            if implied := [name for name in outcome.plan.redundant if name in drawn and name in outcome.best.values]:
                values = outcome.best.values
                given |= {name: book_value(self.topic, name, values[name], posing.units, 3) for name in implied}
                outcome = solve_task(posing, task, given, curves, outcomes)
            outcomes.append(outcome)
            held |= given
        return Variant(posing, tuple(outcomes))

    def _varied(self, name: str, old: Value, chance: random.Random, finer: bool) -> Value:
        """A given that a later part draws again is still the same machine's: it changes by 10 to 30 %."""
        change = (_LEAST_CHANGE + _SPREAD_OF_CHANGE * chance.random()) * (1 if chance.random() < 0.5 else -1)
        kind = self.topic[name].kind
        return self._rounded(name, old.amount + change * (old.amount - amount_of(kind, 0, old.unit)), finer)

    def _pick(self, name: str, source: GivenValues, chance: random.Random) -> Value:
        value = source.pick(self.topic[name], chance)
        if (
            self.posing.units == "US"
            and self.posing.problem.from_bank
            and self.topic[name].kind.si != self.topic[name].kind.us
        ):
            return book_value(self.topic, name, value.amount, "US")
        return value

    def _with_all_columns(self, task: Task) -> System:
        """A table is drawn whole, with columns that only later parts read."""
        columns = [column_extra(name, column) for name, each in task.curves.items() for column in each.units]
        return system_for(self.topic, task.assumptions, task.relations, task.amounts, (*task.named, *columns))

    def _rows(
        self, task: Task, curves: Mapping[str, Curve], earlier: Sequence[Outcome], chance: random.Random
    ) -> Givens:
        """Those near which to look for a machine: where an earlier part worked, or else in the middle of the table."""
        rows: dict[str, Value] = {}
        for name, curve in ((name, curves[name]) for name in task.curves if name in curves):
            last = len(curve.entries) - 2
            row = min(round(last * (0.4 + 0.5 * chance.random())), last)
            row = min(earlier[-1].question.rows.get(name, (row,))[0], last) if earlier else row
            rows |= offered(self.topic, name, curve, (row, row + 1))
        return {name: each for name, each in rows.items() if name in task.rows}

    def _machine(self, task: Task, system: System, pinned: Givens, rows: Givens, chance: random.Random) -> Values:
        pins = {name: value.amount for name, value in {**self.posing.constants(task), **rows, **pinned}.items()}
        pins |= {name: self._size(name, chance, pins.get(name)) for name in self.posing.sized_counts(task)}
        if machine := random_machine(system, chance, pins, self.posing.units):
            return machine
        # The solver can name the fixed values that clash, where the search for a machine merely fails.
        work_out(Question(task.topic, pinned, dict.fromkeys(pinned, ""), task.assumptions, task.relations))
        raise UnsolvableError("No machine has all of the values that are set. Free some of them.")

    def _size(self, name: str, chance: random.Random, steered: float | None) -> float:
        """Well clear of a whole number, so that there is no doubt which way it is rounded."""
        if steered:
            return math.ceil(steered) - 0.15 - 0.7 * chance.random()
        usual = self.topic[name].usual
        low, high = usual if name in self.topic.steered or usual[0] > _FEW[1] else _FEW
        return math.ceil(low) + 0.15 + int((high - math.ceil(low)) * chance.random()) + 0.7 * chance.random()

    def _rounded(self, name: str, amount: float, finer: bool) -> Value:
        figures = 4 if name in self.posing.fine and self.is_fixed else 3 if finer or name in self.posing.fine else 0
        value = book_value(self.topic, name, amount, self.posing.units, figures)
        if value.amount not in self.topic[name].domain:
            raise UnsolvableError(f"{name} would be {value}, but it {self.topic[name].domain.rule}.")
        return value
