"""Which quantities are worked in the unit that they come in: Q₂ = 47 × 1200/1750 L/s, with no detour through m³/s."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import product

from derive.maths.evaluate import UNDEFINED, Function, compiled
from derive.maths.tree import ONE, Constant, Expr, Symbol, transform
from derive.model.kinds import Kind
from derive.model.units import factor
from derive.solver import Outcome
from derive.solver.rule import Rule, Stage, Step
from derive.working.answer_units import answer_unit

Working = Sequence[tuple[Outcome, Stage]]
"""The stages of all parts of a solution."""
_ANY_FACTOR = 1.7
_THE_UNIT = Symbol("#unit", "")


def handy_units(working: Working) -> dict[str, str]:
    """Quantities of one kind that meet in a step share a unit. It must cancel from every step that uses one of them."""
    units: dict[str, str] = {}
    for group in _groups(working):
        touching = [(outcome, stage) for outcome, stage in working if not group.isdisjoint(_names(stage))]
        if not all(_is_ordinary(stage) for _, stage in touching):
            continue
        uses = [(outcome, stage) for outcome, stage in touching if not group.isdisjoint(stage.inputs)]
        # Best is a unit that the laws give as well as take.
        for steps, unit in product(filter(None, (touching, uses)), _candidates(group, touching)):
            if all(suits(stage.rules[0], group, unit, outcome) for outcome, stage in steps) and not any(
                _needs_three_units(stage, group, unit, outcome) for outcome, stage in touching
            ):
                units |= dict.fromkeys(group, unit)
                break
    return units


def without_unit(expr: Expr, kind: Kind, unit: str, instead: Expr = ONE) -> Expr:
    """The `[1 kW]` of a law, where powers go in as kilowatts."""

    def change(node: Expr) -> Expr:
        if isinstance(node, Constant) and node.dimension == kind.dimension:
            return instead if math.isclose(node.value, factor(kind, unit)) else node
        return node

    return transform(expr, change)


def _names(stage: Stage) -> list[str]:
    return [name for rule in stage.rules for name in (*rule.names, *rule.specials)]


def _is_ordinary(stage: Stage) -> bool:
    law, rows = stage.rules[0].law, stage.rules[0].topic.rows
    return isinstance(stage, Step) and not (law.is_looked_up or law.trial) and rows.isdisjoint(stage.inputs)


def _groups(working: Working) -> list[set[str]]:
    groups: list[set[str]] = []
    for outcome, stage in working:
        kinds = {name: outcome.question.topic[name].kind for name in _names(stage)}
        for kind in filter(_can_be_scaled, dict.fromkeys(kinds.values())):
            met = {name for name in kinds if kinds[name] == kind}
            joined = met.union(*(each for each in groups if each & met))
            groups = [*(each for each in groups if not each & met), joined]
    return groups


def _candidates(group: Collection[str], touching: Working) -> Iterator[str]:
    """The units of the givens, then those of the answers. None that comes after the working unit is any handier."""
    given, asked, usual = list[str](), list[str](), list[str]()
    for outcome, stage in touching:
        question = outcome.question
        for name in (each for each in _names(stage) if each in group):
            value = question.given.get(name) or outcome.plan.system.stated_constants.get(name)
            if name in question.weights or (value and value.pressure_unit):
                return
            given += [value.unit] if value else []
            asked += [answer_unit(outcome, name)] * (name in outcome.plan.wanted)
            usual.append(question.topic[name].book_unit(question.units))
            working = question.topic[name].kind.working_unit(question.units)
    for unit in () if working in given else dict.fromkeys((*given, *asked, *usual)):
        if unit == working:
            return
        yield unit


def suits(rule: Rule, group: Collection[str], unit: str, outcome: Outcome) -> bool:
    """Whether the law is written for that unit, or holds only ratios, so that no line mixes it with metres."""
    kinds = {name: rule.topic[name].kind for name in rule.names if _can_be_scaled(rule.topic[name].kind)}
    own = next((kind for name, kind in kinds.items() if name in group), None)
    if not own:
        return True
    is_written_for = without_unit(rule.equation, own, unit) != rule.equation
    for kind in {own} if is_written_for else set(kinds.values()):
        scaled = {name: _ANY_FACTOR * outcome.best.values[name] for name in kinds if kinds[name] == kind}
        values = outcome.best.values | scaled | {_THE_UNIT.name: _ANY_FACTOR * factor(own, unit)}
        try:
            left, right = (side(values) for side in _sides(rule, own, unit))
        except (KeyError, *UNDEFINED):
            return False
        if not (all(scaled.values()) and math.isclose(left, right)):
            return False
    return True


def _needs_three_units(stage: Stage, group: Collection[str], unit: str, outcome: Outcome) -> bool:
    """As a power does that is found in W, goes on in kW and is asked for in MW."""
    asked = [answer_unit(outcome, name) for name in stage.outputs if name in group and name in outcome.plan.wanted]
    return asked not in ([], [unit]) and not suits(stage.rules[0], group, unit, outcome)


def _can_be_scaled(kind: Kind) -> bool:
    """Angles go into functions, and temperatures have their own zeros."""
    return any(kind.dimension) and not (kind.dimension.angle or kind.dimension.temperature)


@lru_cache(maxsize=1024)
def _sides(rule: Rule, kind: Kind, unit: str) -> list[Function]:
    return [compiled(without_unit(side, kind, unit, _THE_UNIT)) for side in rule.equation.sides]
