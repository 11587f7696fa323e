"""Typical machines, at which the planner takes its derivatives, and random ones, from which the generator draws."""

from __future__ import annotations

import random
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

from derive.document.text import listed
from derive.errors import UnsolvableError
from derive.maths.evaluate import UNDEFINED
from derive.maths.linear import Span, combine
from derive.model.kinds import Units
from derive.solver.fitting import fitted
from derive.solver.rule import Rule, Values
from derive.solver.system import System
from derive.solver.workshop import Settings, Workshop, workshop_for


class Machine:
    """One machine, with the derivatives that tell what determines what."""

    def __init__(self, workshop: Workshop, settings: Settings) -> None:
        self.system = workshop.system
        self.values = workshop.build(settings, workshop.order)
        self.tangents = workshop.tangents(settings, self.values, workshop.order)
        self._bound: Span[str | Rule] = Span()
        for rule in workshop.constraints:
            self._bound.add(
                rule, combine((slope, self.tangents[name]) for name, slope in rule.slopes(self.values).items())
            )
        self._slopes: dict[Rule, Values] = {}

    def span(self) -> Span[str | Rule]:
        """The directions in which the rules alone hold the machine; each given adds its own."""
        return self._bound.copy()

    def slopes(self, rule: Rule) -> Values:
        """The rule's derivatives that are not zero here. A book form that a special value has voided has none."""
        if rule not in self._slopes:
            slopes = rule.slopes(self.values) if rule.holds(self.values) else {}
            sizes = {name: abs(slope) * max(map(abs, self.system.usual[name])) for name, slope in slopes.items()}
            self._slopes[rule] = {
                name: slopes[name] for name, size in sizes.items() if size > 1e-9 * max(sizes.values())
            }
        return self._slopes[rule]


def machine_with(system: System, pins: Mapping[str, float]) -> Machine | None:
    """A machine near the middle of the usual ranges that has the pinned values."""
    workshop, spread = workshop_for(system), random.Random(1)
    for attempt in range(6):
        start = (
            {name: each.at(spread.random()) for name, each in workshop.choices.items()} if attempt else workshop.middle
        )
        if settings := fitted(workshop, start, pins, frozenset(), 1e-13):
            with suppress(*UNDEFINED):
                return Machine(workshop, settings)
    return None


@lru_cache(maxsize=128)
def typical_machine(system: System) -> Machine:
    if machine := machine_with(system, {}):
        return machine
    defaults = {each.name for each in system.defaults}
    conditions = [f'"{relation.text}"' for relation in system.relations] + [each.name for each in system.assumptions]
    conditions += [f"{name} = {value:g}" for name, value in system.fixed.items() if name not in defaults]
    raise UnsolvableError(
        f"No machine satisfies {listed(conditions)} together with the laws. Check these, or remove one."
    )


def random_machine(
    system: System, chance: random.Random, pins: Mapping[str, float], units: Units = "SI", within: float = 1e-6
) -> Values | None:
    """None if this draw cannot be made to have the pinned values. Standard speeds and counts move only if they must."""
    workshop, start = workshop_for(system), {}
    for name, choice in workshop.choices.items():
        share, options = chance.random(), (units == "US" and choice.draw.us_choices) or choice.draw.choices
        start[name] = options[int(share * len(options))] if options else choice.at(share)
    standard = frozenset(name for name, choice in workshop.choices.items() if choice.draw.choices)
    settings = fitted(workshop, start, pins, standard, within) or fitted(workshop, start, pins, frozenset(), within)
    try:
        return workshop.build(settings, workshop.order) if settings else None
    except UNDEFINED:
        return None
