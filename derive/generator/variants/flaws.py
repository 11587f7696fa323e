"""Why an instructor would not set a variant. Values that the author set are taken as meant."""

import math
from collections.abc import Container, Iterator
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from derive.generator.authoring.given_values import ANY
from derive.generator.scheme.options import has_options
from derive.generator.variants.posing import Posing, Task
from derive.generator.variants.variant import Variant
from derive.model.kinds import COUNT
from derive.model.quantity import whole_count
from derive.model.units import factor
from derive.solver import Outcome
from derive.solver.realism import broken, excess, verdicts_on
from derive.working.answer_units import answer_unit

_WIDEST_TOLERANCE = 0.05
_WIDEST_WHEN_READ = 0.08
"""Where a value is read from a chart, or between the rows of a table."""
_CLEAR_OF_WHOLE = 0.1
_CLEAR_OF_A_ROW = 0.15
_CLEAR_OF_A_BOUND = 0.94, 1.06


class FlawKind(Enum):
    UNUSUAL = "{} is outside its usual range"
    BEYOND_LIMIT = "{}"
    WARNED = "it would draw a warning about {}"
    INVALID = "a law is used where it does not hold ({})"
    TWO_ROOTS = "more than one machine fits"
    NEARLY_WHOLE = "{} is nearly a whole number"
    BORDERLINE = "the {} is too close to call"
    UNCHANGED = "a part leaves {} as it was"
    SENSITIVE = "{} is too sensitive to rounding"
    FEW_OPTIONS = "too few mistakes give clearly different options"
    COINCIDENCE = "{} could be left out or mistaken for another given, at no cost"
    NEAR_A_ROW = "the answer is too near a row of the table to need interpolating"
    FORGIVING = "a slip or a guess would pass"
    NO_MACHINE = "no machine fits the numbers"
    REPEAT = "another student has the same numbers"


class Flaw(NamedTuple):
    kind: FlawKind
    subject: str = ""

    def __str__(self) -> str:
        return self.kind.value.format(self.subject)


TWO_ROOTS, NO_MACHINE, REPEAT = Flaw(FlawKind.TWO_ROOTS), Flaw(FlawKind.NO_MACHINE), Flaw(FlawKind.REPEAT)


def flaws_of(variant: Variant) -> Iterator[Flaw]:
    """The cheapest to find come first, since one is enough to reject a draw."""
    parts = list(zip(variant.posing.tasks, variant.outcomes, strict=True))
    for task, outcome in parts:
        yield from _of_the_machine(variant.posing, task, outcome)
    for (_, before), (task, after) in pairwise(parts):
        again = [name for name in task.part.adds.given if name in before.question.given]
        if again and all(before.amount(name) == after.amount(name) for name in again):
            yield Flaw(FlawKind.UNCHANGED, again[0])
    for (task, outcome), allowed, marks in zip(parts, variant.tolerances, variant.marks, strict=True):
        for name, within in allowed.items():
            unit = answer_unit(outcome, name)
            # From absolute zero, for a temperature.
            answer = outcome.amount(name) / factor(outcome.question.quantity(name).kind, unit)
            is_read = any(law.read_to or law.reading for law in outcome.plan.shown_laws)
            if answer and within > (_WIDEST_WHEN_READ if is_read else _WIDEST_TOLERANCE) * abs(answer):
                yield Flaw(FlawKind.SENSITIVE, name)
            if task.part.is_choice and not has_options(outcome, name, marks[name]):
                yield Flaw(FlawKind.FEW_OPTIONS)


def _of_the_machine(posing: Posing, task: Task, outcome: Outcome) -> Iterator[Flaw]:
    plan, values = outcome.plan, outcome.best.values
    # What only steers the machine is worked out again from rounded givens, and may stray.
    kept = [(name, source) for name, source in posing.hidden.items() if name not in posing.problem.machine]
    meant = {name for name, source in (*task.given.items(), *kept) if source != ANY}
    meant |= posing.problem.constants.keys()
    free = {name for name in values if name not in meant and plan.machine.tangents[name]} - task.topic.rows
    for name, value in values.items():
        if name in free and excess(plan.system, name, value):
            yield Flaw(FlawKind.UNUSUAL, name)
    for limit in broken(plan.system, values, {*plan.shown_names, *task.given, *plan.system.constants}):
        if not free.isdisjoint(limit.condition.names):
            yield Flaw(FlawKind.BEYOND_LIMIT, limit.why)
    for finding in verdicts_on(task.topic, values, ()):
        if finding.about not in posing.judged and not any(finding.needs[0] in each.find for each in posing.tasks):
            yield Flaw(FlawKind.WARNED, finding.about)
    for law in plan.shown_laws:
        if law.valid and law.valid.holds(values) is False:
            yield Flaw(FlawKind.INVALID, task.topic.law_name(law))
    for judgement, finding in outcome.verdicts.items():
        near = (values | {name: values[name] * by} for name in judgement.needs for by in _CLEAR_OF_A_BOUND)
        if any(getattr(judgement.verdict(each), "answer", "") != finding.answer for each in near):
            yield Flaw(FlawKind.BORDERLINE, judgement.label)
    for table, curve in outcome.question.curves.items():
        form, entry = task.topic.curves[table], plan.system.entry(table, values)
        if entry is not None and not curve.is_chart and len(set(rows := outcome.question.rows.get(table, ()))) == 2:
            low, high = (curve.entries[row] for row in rows)
            if not _CLEAR_OF_A_ROW < (entry - low) / (high - low) < 1 - _CLEAR_OF_A_ROW:
                yield Flaw(FlawKind.NEAR_A_ROW)
        for each in (form.summaries[name] for name in form.summaries.keys() & plan.rests_on):
            column = curve.amounts.get(each.at_greatest, [])
            if each.column != each.at_greatest and column and column.count(max(column)) > 1:
                yield Flaw(FlawKind.BORDERLINE, f"row of greatest {form.columns[each.at_greatest].label}")
    yield from _coincidences(outcome, free & task.given.keys())
    if outcome.alternatives:
        yield TWO_ROOTS
    for name in posing.whole_counts(task) if posing.problem.turn_to else ():
        if whole_count(values[name]) != round(values[name]):
            yield Flaw(FlawKind.SENSITIVE, name)
    for name in posing.sized_counts(task):
        if not _CLEAR_OF_WHOLE < values[name] % 1 < 1 - _CLEAR_OF_WHOLE:
            yield Flaw(FlawKind.NEARLY_WHOLE, name)


def _coincidences(outcome: Outcome, drawn: Container[str]) -> Iterator[Flaw]:
    """A bore of exactly 1 ft hides its power, and two equal efficiencies hide which is which."""
    topic, units = outcome.question.topic, outcome.question.units
    used = [name for name in outcome.plan.sources if name in outcome.plan.shown_names and name not in topic.rows]
    for name in (each for each in used if each in drawn and topic[each].kind != COUNT):
        kind, amount = topic[name].kind, outcome.amount(name)
        rivals = [outcome.amount(each) for each in used if each != name and topic[each].kind == kind]
        if amount and any(math.isclose(amount, each) for each in (*rivals, factor(kind, kind.working_unit(units)))):
            yield Flaw(FlawKind.COINCIDENCE, name)
