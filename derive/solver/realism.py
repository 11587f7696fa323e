"""How far a machine is from a usual one, whether it breaks a limit, and what verdicts it earns."""

import math
from collections.abc import Collection, Container, Iterator, Mapping
from functools import lru_cache

from derive.maths.tree import Equation, Number, mul
from derive.model import kinds
from derive.model.conditions import Condition
from derive.model.law import Limit
from derive.model.teaching import Finding
from derive.model.topic import Topic
from derive.solver.laws_in_force import System

_PROPORTION_SLACK = 1.25
"""Rounding may take a proportion this far beyond the range from which it was drawn."""
_DEGREES_PER_UNIT = 100
"""An angle strays by degrees, not by a factor."""

ABSURD = math.log(20)
"""The excess of a value that no machine has."""


def excess(system: System, name: str, value: float) -> float:
    """0 within the usual range, and otherwise about the logarithm of the factor by which the value lies outside."""
    low, high = system.usual.get(name, (value, value))
    if low <= value <= high or name in system.topic.rows:
        return 0
    beyond = max(low - value, value - high)
    quantity = system.topic[name]
    if quantity.kind == kinds.ANGLE:
        return beyond / _DEGREES_PER_UNIT
    if value > high > 0:
        return math.log(value / high)
    if value > 0 and quantity.domain.low == 0 and not quantity.domain.holds_low:
        return math.log(low / value)
    return math.log1p(beyond / (high - low))


@lru_cache(maxsize=128)
def _limits(system: System) -> list[Limit]:
    """The topic's limits, and its usual proportions as limits that are not strict."""
    topic = system.topic
    limits = [each for each in topic.limits if system.held.isdisjoint(each.unless)]
    set_aside = {*system.fixed, *(name for assumption in system.assumptions for name in assumption.usual)}
    for draw in topic.draws:
        alike = draw.of in topic.by_name and topic[draw.of].kind == topic[draw.name].kind
        if alike and topic.is_positive(draw.name) and set_aside.isdisjoint((draw.name, draw.of)):
            own, other = topic[draw.name].symbol, topic[draw.of].symbol
            low, high = (
                mul(Number(str(each)), other) for each in (draw.low / _PROPORTION_SLACK, draw.high * _PROPORTION_SLACK)
            )
            within = Condition((Equation((low, own), "≤"), Equation((own, high), "≤")))
            limits.append(Limit(within, f"{draw.name} is out of proportion to {draw.of}", strict=False))
    return limits


def broken(system: System, values: Mapping[str, float], shown: Container[str]) -> Iterator[Limit]:
    for limit in _limits(system):
        needs = limit.condition.names
        applies = all(name in values and (name in shown or not limit.only_if_shown) for name in needs)
        if applies and limit.condition.holds(values) is False:
            yield limit


def verdicts_on(topic: Topic, values: Mapping[str, float], worked: Collection[str]) -> list[Finding]:
    """The first verdict on each matter. Good news is told only if the working has found one of its quantities."""
    made: dict[str, Finding] = {}
    for finding in topic.findings:
        is_due = finding.warns or any(name in worked for name in finding.needs)
        if is_due and all(name in values for name in finding.needs) and finding.condition.holds(values):
            made.setdefault(finding.about, finding)
    return list(made.values())
