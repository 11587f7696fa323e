"""Solves one case of a question: plans it, runs the plan, and chooses among the machines that fit."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from derive.document.text import listed
from derive.errors import UnsolvableError
from derive.model.law import Default
from derive.model.teaching import Finding, Judgement
from derive.model.values import read_value
from derive.solver.diagnosis.missing_givens import describe_shortfall
from derive.solver.laws_in_force import System
from derive.solver.numeric.runs import Run, Runner, oddness
from derive.solver.planning.planner import Plan, make_plan
from derive.solver.question import Question, system_of
from derive.solver.realism import ABSURD, excess
from derive.solver.sampling.machines import Machine, machine_with, right_angle_meant, typical_machine

_PLAUSIBLE = math.log(5)
"""A root that lies absurdly far outside a usual range is rejected, if another is plausible."""


@dataclass(frozen=True, eq=False)
class Outcome:
    question: Question
    plan: Plan
    best: Run
    alternatives: list[Run]
    """Further possible machines, each with other answers."""
    rejected: list[Run]
    """Runs that failed, or that gave an absurd machine."""

    @cached_property
    def rests_on(self) -> frozenset[str]:
        """The givens, constants and assumptions that the answers need, with those that convert a pressure to a head."""
        question = self.question
        is_converted = not self.plan.shown_names.isdisjoint((*question.weights, *question.topic.row_ends))
        return self.plan.rests_on | (question.converted_with if is_converted else frozenset())

    @cached_property
    def verdicts(self) -> dict[Judgement, Finding]:
        """Those that are asked for."""
        found = {each: each.verdict(self.best.values) for each in self.question.judgements}
        for judgement in (each for each in found if not found[each]):
            raise UnsolvableError(
                f"No verdict on the {judgement.label} fits these values of {listed(judgement.needs)}. Change a given."
            )
        return {judgement: finding for judgement, finding in found.items() if finding}

    def amount(self, name: str, run: Run | None = None) -> float:
        given = self.question.given.get(name)
        return given.amount if given else (run or self.best).values[name]


class Attempt(NamedTuple):
    question: Question
    plan: Plan
    runs: list[Run]


def _is_to_blame(default: Default, freed: Machine) -> bool:
    """Whether a real machine fits once the default is let go, and none while it is kept."""
    system = freed.system
    is_real = all(
        value in system.topic[name].domain and excess(system, name, value) < ABSURD
        for name, value in freed.values.items()
    )
    return is_real and (isinstance(default.value, str) or not machine_with(system, {default.name: default.value}))


def typical_or_blame(system: System, freeing: Callable[[str], System]) -> Machine:
    """A default does not give way to a relation that contradicts it, but the message can name it."""
    try:
        return typical_machine(system)
    except UnsolvableError:
        for default in system.topic.defaults if system.relations else ():
            with suppress(UnsolvableError):
                if _is_to_blame(default, typical_machine(freeing(default.name))):
                    break
        else:
            raise
    raise UnsolvableError(
        f"The relations contradict the default {default.name} = {default.value}. "
        f"Give {default.name} its value, or let it follow by adding {default.name} to the unknowns."
    )


def with_right_angles(question: Question) -> Question:
    while question.relations and (meant := right_angle_meant(system_of(question))):
        relation, angle = meant
        right = read_value(angle, "90 deg")
        if (given := question.given.get(angle.name, right)).amount != right.amount:
            raise UnsolvableError(
                f'"{relation.text}" makes the {angle.label} 90 deg, but {angle.name} = {given}. Remove one of them.'
            )
        others = tuple(each for each in question.relations if each != relation)
        question = replace(question, given={**question.given, angle.name: right}, relations=others)
    return question


def attempted(question: Question, earlier: frozenset[str]) -> Attempt:
    natural, wanted = question.topic.natural, question.wanted
    given = tuple(
        sorted(question.given, key=lambda name: (natural.index(name) if name in natural else len(natural), name))
    )
    plan = make_plan(
        typical_or_blame(system_of(question), lambda name: system_of(question, [name])), given, wanted, earlier
    )
    if plan.undetermined or not plan.wanted:
        # Particular numbers can settle what names alone do not: pipes of equal bore make the velocity heads cancel.
        particular = machine_with(
            plan.system, {name: question.given[name].amount for name in plan.sources if name in given}
        )
        second = make_plan(particular, given, wanted, earlier) if particular and wanted else plan
        if second.undetermined or not second.wanted:
            raise UnsolvableError(describe_shortfall(question, plan))
        plan = second

    runs = Runner(plan, question.given).runs()
    if plan.redundant and all(run.failure for run in runs):
        # Rounding can put one choice of independent givens just out of reach where another is fine.
        other = make_plan(plan.machine, given[::-1], wanted, earlier)
        again = Runner(other, question.given).runs()
        if not all(run.failure for run in again):
            plan, runs = other, again
    return Attempt(question, plan, runs)


def chosen(attempt: Attempt) -> Outcome:
    """At least one of its runs must be possible."""
    question, plan, runs = attempt
    possible = [run for run in runs if not run.failure]
    rejected = [run for run in runs if run.failure]
    if len(possible) == 1:
        return Outcome(question, plan, possible[0], [], rejected)
    possible.sort(key=lambda run: oddness(plan, run)[1])
    kept = possible[:1]
    for run in possible[1:]:
        if oddness(plan, run)[0] > ABSURD and oddness(plan, kept[0])[0] < _PLAUSIBLE:
            rejected.append(run)
        elif not any(same_answers(plan, run, other) for other in kept):
            kept.append(run)
    return Outcome(question, plan, kept[0], kept[1:], rejected)


def same_answers(plan: Plan, one: Run, other: Run) -> bool:
    unknowns = [name for name in plan.wanted if name not in plan.redundant]
    return all(math.isclose(one.values[name], other.values[name], rel_tol=1e-6, abs_tol=1e-12) for name in unknowns)
