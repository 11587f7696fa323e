"""Draws the numbers of one variant: a whole machine, rounded givens, and a solution from those givens alone."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from derive.errors import UnsolvableError
from derive.generator.options import has_options
from derive.generator.supply import ANY, Supply, book_value
from derive.generator.tolerance import tolerance
from derive.generator.version import Task, Version
from derive.model.kinds import COUNT
from derive.model.units import factor
from derive.model.values import Value
from derive.solver.machine import random_machine
from derive.solver.outcome import Outcome, work_out
from derive.solver.question import Question
from derive.solver.realism import broken, excess, verdicts_on
from derive.solver.rule import Values
from derive.solver.working import answer_unit

MOST_TRIES = 400
_PROBES = 150
_FINER_AFTER = 200
_WIDEST_TOLERANCE = 0.05
TWO_ROOTS = "more than one machine fits"
REPEAT = "another student has the same numbers"
Givens = Mapping[str, Value]


@dataclass(frozen=True)
class Variant:
    version: Version
    outcomes: tuple[Outcome, ...]

    @cached_property
    def tolerances(self) -> list[dict[str, float]]:
        return [
            {name: tolerance(each, name, answer_unit(each, name)) for name in each.question.find}
            for each in self.outcomes
        ]

    @cached_property
    def signature(self) -> tuple[object, ...]:
        """The numbers that the answers rest on: two students must differ in these."""
        return tuple(
            (name, each.amount(name))
            for each in self.outcomes
            for name in each.plan.footing[0]
            if name in each.question.given
        )


def solved(version: Version, givens: Sequence[Givens]) -> Variant:
    outcomes: list[Outcome] = []
    for task, given in zip(version.tasks, givens, strict=True):
        outcomes.append(_outcome(version, task, given, outcomes))
    return Variant(version, tuple(outcomes))


def _outcome(version: Version, task: Task, given: Givens, earlier: Sequence[Outcome]) -> Outcome:
    question = Question(
        task.topic, {**given, **version.constants(task)}, task.find, task.assumptions, task.relations, version.units
    )
    return work_out(
        question, frozenset(rule.law.key for each in earlier for stage in each.plan.shown for rule in stage.rules)
    )


class Drawer:
    def __init__(self, version: Version) -> None:
        self.version, self.topic = version, version.topic
        self.is_fixed = all(
            supply.fixed or name in version.fine for task in version.tasks for name, supply in task.given.items()
        )
        self.rejections: Counter[str] = Counter()
        self.waived: frozenset[str] = frozenset()
        """Faults that the author's own values make unavoidable."""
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
                faults = frozenset(self._faults(variant))
                if best is None or len(faults) < len(self.waived):
                    best, self.waived = variant, faults
            if (best and not self.waived) or (self.is_fixed and not self.version.fine):
                break
        if best is None:
            raise UnsolvableError(
                str(error) if self.is_fixed else f"no draw in {_PROBES} gave a possible machine. For example: {error}"
            )
        return best

    def draw(self, chance: random.Random, taken: Container[object] = ()) -> Variant:
        """A sound variant that is not taken, or failing that one that is. The search is bounded."""
        fallback, repeats = None, 0
        for attempt in range(MOST_TRIES):
            try:
                variant = self._attempt(chance, finer=attempt >= _FINER_AFTER)
                fault = next((each for each in self._faults(variant) if each not in self.waived), None)
            except UnsolvableError:
                fault = "no machine fits the numbers"
            if not fault and variant.signature not in taken:
                return variant
            self.rejections[fault or REPEAT] += 1
            if not fault:
                fallback, repeats = variant, repeats + 1
                if self.is_fixed or (self._is_exhausted and repeats > 10):
                    break
        self._is_exhausted = True
        return fallback or self.sample

    def _attempt(self, chance: random.Random, finer: bool) -> Variant:
        version = self.version
        outcomes: list[Outcome] = []
        held: dict[str, Value] = {}
        machine: Values | None = None
        hidden = {name: self._pick(name, supply, chance) for name, supply in version.hidden.items()}
        for index, task in enumerate(version.tasks):
            given = {name: held[name] for name in task.given if name in held and name not in task.part.adds.given}
            picked = {
                name: self._pick(name, supply, chance)
                if supply != ANY
                else self._varied(name, held[name], chance, finer)
                for name, supply in task.given.items()
                if name not in given and (supply != ANY or name in held)
            }
            given |= picked
            if drawn := [name for name in task.given if name not in given]:
                if machine is None or picked or task.system is not version.tasks[index - 1].system:
                    machine = self._machine(task, {**given, **hidden}, chance)
                given |= {name: self._rounded(name, machine[name], finer) for name in drawn}
            given = {name: given[name] for name in task.given}
            outcome = _outcome(version, task, given, outcomes)
            if implied := [name for name in outcome.plan.redundant if name in drawn and name in outcome.best.values]:
                values = outcome.best.values
                given |= {name: book_value(self.topic, name, values[name], version.units, 3) for name in implied}
                outcome = _outcome(version, task, given, outcomes)
            outcomes.append(outcome)
            held |= given
        return Variant(version, tuple(outcomes))

    def _varied(self, name: str, old: Value, chance: random.Random, finer: bool) -> Value:
        """A given that a later part draws again is still the same machine's: it changes by 10 to 30 %."""
        change = (0.1 + 0.2 * chance.random()) * (1 if chance.random() < 0.5 else -1)
        return self._rounded(name, old.amount * (1 + change), finer)

    def _pick(self, name: str, supply: Supply, chance: random.Random) -> Value:
        value = supply.pick(self.topic[name], chance)
        if (
            self.version.units == "US"
            and self.version.problem.from_bank
            and self.topic[name].kind.si != self.topic[name].kind.us
        ):
            return book_value(self.topic, name, value.amount, "US")
        return value

    def _machine(self, task: Task, pinned: Givens, chance: random.Random) -> Values:
        pins = {name: value.amount for name, value in {**self.version.constants(task), **pinned}.items()}
        pins |= {name: 1.15 + int(4 * chance.random()) + 0.7 * chance.random() for name in self._sizes(task)}
        if machine := random_machine(task.system, chance, pins, self.version.units):
            return machine
        # The solver can name the fixed values that clash, where the search for a machine merely fails.
        work_out(Question(task.topic, pinned, dict.fromkeys(pinned, ""), task.assumptions, task.relations))
        raise UnsolvableError("No machine has all of the values that are set. Free some of them.")

    def _sizes(self, task: Task) -> list[str]:
        """Counts that a design calls for, which are then rounded up. In a turned problem the machine has its count."""
        counts = [
            name for name in task.find if self.topic[name].kind == COUNT and self.topic[name].domain.high == math.inf
        ]
        return [] if self.version.problem.turn_to or self.is_fixed else counts

    def _rounded(self, name: str, amount: float, finer: bool) -> Value:
        figures = 4 if name in self.version.fine and self.is_fixed else 3 if finer or name in self.version.fine else 0
        value = book_value(self.topic, name, amount, self.version.units, figures)
        if value.amount not in self.topic[name].domain:
            raise UnsolvableError(f"{name} would be {value}, but it {self.topic[name].domain.rule}.")
        return value

    def _faults(self, variant: Variant) -> Iterator[str]:
        """Why an instructor would not set these numbers. Values that the author set are taken as meant."""
        for task, outcome in zip(self.version.tasks, variant.outcomes, strict=True):
            plan, values = outcome.plan, outcome.best.values
            meant = {name for name, supply in (*task.given.items(), *self.version.hidden.items()) if supply != ANY}
            free = {name for name in values if name not in meant and plan.machine.tangents[name]}
            yield from (
                f"{name} is outside its usual range"
                for name in values
                if name in free and excess(plan.system, name, values[name])
            )
            yield from (
                bound.limit.why
                for bound in broken(plan.system, values, plan.shown_names)
                if not free.isdisjoint(bound.names)
            )
            for finding, _ in verdicts_on(self.topic, values, ()):
                if not any(finding.needs[0] in each.find for each in self.version.tasks):
                    yield f"it would draw a warning about {finding.about}"
            if outcome.alternatives:
                yield TWO_ROOTS
            yield from (
                f"{name} is nearly a whole number" for name in self._sizes(task) if not 0.1 < values[name] % 1 < 0.9
            )
        for (_, before), (task, after) in pairwise(zip(self.version.tasks, variant.outcomes, strict=True)):
            again = [name for name in task.part.adds.given if name in before.question.given]
            if again and all(before.amount(name) == after.amount(name) for name in again):
                yield f"a part leaves {again[0]} as it was"
        for task, outcome, allowed in zip(self.version.tasks, variant.outcomes, variant.tolerances, strict=True):
            for name, within in allowed.items():
                answer = outcome.amount(name) / factor(self.topic[name].kind, answer_unit(outcome, name))
                if answer and within > _WIDEST_TOLERANCE * abs(answer):
                    yield f"{name} is too sensitive to rounding"
                if task.part.is_choice and not has_options(outcome, name, answer_unit(outcome, name), within):
                    yield "too few mistakes give clearly different options"
