"""Deals one problem of a sheet to one student after another."""

from __future__ import annotations

import hashlib
import random
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from derive.errors import InputError, UnsolvableError
from derive.generator.doubts import doubts
from derive.generator.drawing import TWO_ROOTS, Drawer, Variant, solved
from derive.generator.problem import Problem, is_any
from derive.generator.schema import within
from derive.generator.turning import every_way, turned
from derive.generator.version import Version, as_written
from derive.model.kinds import Units
from derive.model.values import read_value
from derive.solver.question import read_unknowns
from derive.solver.working import explain

_LENGTH_SPREAD = 1.3


def lengths(variant: Variant) -> list[float]:
    """How much work each calculation is, in ordinary steps."""
    return [sum(step.weight for step in solution.steps) for solution in explain(variant.outcomes)]


class Dealer:
    def __init__(self, problem: Problem, units: Units, earlier: Sequence[Dealer] = ()) -> None:
        self.problem, self.units = problem, units
        with within(problem.place):
            self.drawers = self._drawers()
        # The same problem twice on a sheet must not repeat its numbers, so twins share what is taken.
        twins = [each for each in earlier if each._digest == self._digest]
        self.definition = self._digest + (f"-{len(twins) + 1}" if twins else "")
        self.taken: set[object] = twins[0].taken if twins and not self.is_fixed else set()
        self.repeats = 0

    @property
    def is_fixed(self) -> bool:
        return all(drawer.is_fixed for drawer in self.drawers)

    def _drawers(self) -> list[Drawer]:
        problem = self.problem
        if not problem.calculations:
            return []
        assert problem.topic
        if not is_any(problem.turn_to):
            find = read_unknowns(problem.topic, problem.turn_to)
            return [Drawer(turned(problem, find, self.units) if find else as_written(problem, self.units))]
        sound = []
        for version in every_way(problem, self.units):
            with suppress(UnsolvableError):
                drawer = Drawer(version)
                by_hand = all(step.arithmetic or step.weight < 2.5 for step in explain(drawer.sample.outcomes)[0].steps)
                sound += [drawer] * (
                    by_hand and TWO_ROOTS not in drawer.waived and (drawer.is_fixed or not drawer.waived)
                )
        if not sound:
            raise UnsolvableError(
                'find = "any": no given can be worked out from the others. List the answer among the givens too, '
                "or name the unknown."
            )
        work = {drawer: lengths(drawer.sample)[0] for drawer in sound}
        bands = [
            [each for each in sound if low <= work[each] <= max(low * _LENGTH_SPREAD, low + 1)] for low in work.values()
        ]
        return max(bands, key=len)

    @cached_property
    def _digest(self) -> str:
        """Changes with whatever decides the numbers, and with nothing else: wording and marks can be edited freely."""
        problem = self.problem
        conditions = [problem.base, *(part.adds for part in problem.calculations)]
        facts = [
            (
                sorted(f"{name}={supply}" for name, supply in each.given.items()),
                each.assumptions,
                ["".join(r.text.split()) for r in each.relations],
            )
            for each in conditions
        ]
        unknowns = [sorted(part.find) for part in problem.calculations] + [
            [each.partition(":")[0] for each in problem.turn_to]
        ]
        described = (
            (problem.topic and problem.topic.name, facts, unknowns, self.units) if problem.calculations else problem.id
        )
        return hashlib.sha256(repr(described).encode()).hexdigest()[:12]

    def chance(self, seed: int, paper: str, purpose: str = "") -> random.Random:
        return random.Random(f"{seed}|{self.definition}|{paper}|{purpose}")

    def deal(self, seed: int, paper: str) -> Variant | None:
        if not self.drawers:
            return None
        chance = self.chance(seed, paper)
        variant = self.drawers[int(chance.random() * len(self.drawers))].draw(chance, self.taken)
        self.repeats += variant.signature in self.taken
        self.taken.add(variant.signature)
        return variant

    def reissue(self, parts: Sequence[Mapping[str, Any]]) -> Variant | None:
        """The variant that a manifest records, if this problem can still be posed with those numbers."""
        recorded = [part for part in parts if part.get("answers")]
        for version in (drawer.version for drawer in self.drawers):
            with suppress(InputError, UnsolvableError, KeyError, TypeError, ValueError):
                if all(
                    task.find.keys() >= part["answers"].keys()
                    for task, part in zip(version.tasks, recorded, strict=True)
                ):
                    variant = solved(version, _givens(version, recorded))
                    self.repeats += variant.signature in self.taken
                    self.taken.add(variant.signature)
                    return variant
        return None

    def warnings(self) -> list[str]:
        found = [each for drawer in self.drawers for each in doubts(drawer)]
        if self.repeats and self.is_fixed:
            found.append("every given is fixed, so all papers have the same numbers.")
        elif self.repeats:
            found.append(
                f"it has too few variants: only {len(self.taken)} were found, so {self.repeats} papers repeat the "
                f"numbers of "
                'another. Widen its ranges, or set more givens to "any".'
            )
        return [f"{self.problem.place}: {each}" for each in dict.fromkeys(found)]


def _givens(version: Version, parts: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    pairs = zip(version.tasks, parts, strict=True)
    return [{name: read_value(version.topic[name], part["given"][name]) for name in task.given} for task, part in pairs]
