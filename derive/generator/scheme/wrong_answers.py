"""Wrong answers, each from running the solution again with a mistake that students really make."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from derive.generator.scheme.blunders import Blunder, blunders_in
from derive.maths.evaluate import UNDEFINED
from derive.maths.smoothing import row_after
from derive.model.kinds import COUNT, FRACTION, NUMBER
from derive.solver import Outcome
from derive.solver.numeric.loop_roots import closure_near, closures
from derive.solver.realism import excess
from derive.solver.rule import Loop, Stage, Step, Values
from derive.solver.tables.rows import offered

_FAR, _FURTHEST = 4, 100
_MOST_MOVES = 4
_BELIEVABLE, _FOR_AN_EFFICIENCY = math.log(2), math.log(1.6)
"""How far outside its usual range an answer may lie before a student would doubt it."""


@dataclass(frozen=True)
class Wrong:
    amount: float
    why: str
    rarity: int
    is_plausible: bool


def wrong_answers(outcome: Outcome, name: str, in_pairs: bool = False, only_near: bool = False) -> list[Wrong]:
    """Those within sight of the right answer, the likeliest first. `only_near` spares the search for a distant root."""
    right, domain = outcome.amount(name), outcome.question.topic[name].domain
    stages, blunders = blunders_in(outcome.plan, name, in_pairs)
    found = []
    for blunder in blunders:
        amount = rerun(outcome, stages, blunder, name, only_near=only_near)
        if amount and (amount > 0 or domain.low < 0) and 1 / _FURTHEST < abs(amount / (right or amount)) < _FURTHEST:
            is_far = not 1 / _FAR < abs(amount / (right or amount)) < _FAR
            found.append(Wrong(amount, blunder.why, blunder.rarity + 2 * is_far, _is_plausible(outcome, name, amount)))
    for amount, why in () if in_pairs else _other_answers(outcome, name):
        found.append(Wrong(amount, why, 1, _is_plausible(outcome, name, amount)))
    return sorted(found, key=lambda each: (not each.is_plausible, each.rarity))


def _other_answers(outcome: Outcome, name: str) -> Iterator[tuple[float, str]]:
    """Sound working that answers another question: the Euler head for the manometric head, or a count cut short."""
    topic, plan, values = outcome.question.topic, outcome.plan, outcome.best.values
    kind, (low, high) = topic[name].kind, plan.system.usual[name]
    if topic[name].is_open_count and (cut_short := math.floor(values[name])):
        yield cut_short, "The number was rounded down, not up."
    found = (each for stage in plan.stages for each in stage.outputs if each in values and each not in topic.rows)
    for other in (each for each in found if each != name and topic[each].kind == kind and kind not in (NUMBER, COUNT)):
        is_alike = low < plan.system.usual[other][1] and plan.system.usual[other][0] < high
        if is_alike and values[name] and 1 / _FAR < values[other] / values[name] < _FAR:
            yield values[other], f"The {plan.system.labels[other]} was found instead."


def _is_plausible(outcome: Outcome, name: str, amount: float) -> bool:
    """As believable as the right answer, which in an author's own problem may be unusual too."""
    quantity, right, system = outcome.question.topic[name], outcome.amount(name), outcome.plan.system
    room = excess(system, name, right) + (_FOR_AN_EFFICIENCY if quantity.kind == FRACTION else _BELIEVABLE)
    if quantity.kind == FRACTION and math.isclose(amount, 1):
        return False
    return amount in quantity.domain and (amount > 0 or right <= 0) and excess(system, name, amount) <= room


def rerun(
    outcome: Outcome,
    stages: Sequence[Stage],
    blunder: Blunder,
    name: str,
    known: Values | None = None,
    only_near: bool = False,
) -> float | None:
    """From the givens, or from what is `known`. A mistake may lead to other rows of a table, which are then used."""
    question, rows = outcome.question, dict(outcome.question.rows)
    givens = dict(
        known or {each: outcome.best.values[each] for each in (*outcome.plan.sources, *outcome.plan.system.fixed)}
    )
    for _ in range(_MOST_MOVES):
        values = _worked_with(outcome, stages, blunder, dict(givens), only_near)
        before = dict(rows)
        for table, curve in question.curves.items() if values else ():
            entry = outcome.plan.system.entry(table, values)
            if entry is not None and len(set(rows[table])) > 1:
                rows[table] = (after := row_after(curve.entries, entry)) - 1, after
                ends = offered(question.topic, table, curve, rows[table])
                givens |= {each: value.amount for each, value in ends.items() if each in givens}
        if rows == before:
            return values[name] if math.isfinite(values.get(name, math.nan)) else None
    return None


def _worked_with(
    outcome: Outcome, stages: Sequence[Stage], blunder: Blunder, values: Values, only_near: bool
) -> Values:
    true, plan = outcome.best.values, outcome.plan
    astray = any(true[name] != value for name, value in values.items())
    try:
        for original in stages:
            stage = blunder.changed.get(original, original)
            astray = astray or stage is not original
            if not astray:
                values |= {each: true[each] for each in stage.outputs}
            elif isinstance(stage, Step):
                options = [function(values) for function in stage.functions]
                domain = plan.system.topic[stage.name].domain
                values[stage.name] = min(
                    options, key=lambda value: (value not in domain, abs(value - true[stage.name]))
                )
            else:
                values |= _nearest_root(outcome, stage, original, values, only_near)
    except (KeyError, *UNDEFINED):
        return {}
    return values


def _nearest_root(outcome: Outcome, loop: Loop, original: Stage, values: Values, only_near: bool) -> Values:
    assert isinstance(original, Loop)
    known, right = {name: values[name] for name in loop.inputs}, outcome.best.closed[original]
    if near := closure_near(outcome.plan.system, loop, known, right):
        return {name: near.values[name] for name in loop.outputs}
    if (only_near and loop.solved) or any(rule.law.trial or rule.law.reading for rule in loop.rules):
        raise ValueError("a search for a root so far off would be slow, and no student would believe it")
    true, first = outcome.best.values, loop.outputs[0]
    typical = outcome.plan.machine.values | true
    found = closures(outcome.plan.system, loop, known, typical, lambda: typical)
    nearest = min((each.values for each in found if not each.flaw), key=lambda each: abs(each[first] - true[first]))
    return {name: nearest[name] for name in loop.outputs}
