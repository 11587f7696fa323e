"""Typical machines, at which the planner takes its derivatives, and random ones, from which the generator draws."""

from __future__ import annotations

import random
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import product

from derive.document.text import listed
from derive.errors import UnsolvableError
from derive.maths.evaluate import UNDEFINED
from derive.maths.linear import Span, combine
from derive.model.kinds import ANGLE, VELOCITY, Units
from derive.model.law import Law
from derive.model.quantity import Quantity
from derive.model.relations import Relation
from derive.solver.laws_in_force import System, system_for
from derive.solver.realism import ABSURD, excess
from derive.solver.rule import Rule, Values
from derive.solver.sampling.design_space import DesignSpace, Settings, design_space_of
from derive.solver.sampling.fitting import fitted
from derive.solver.sampling.steering import steered

_STARTS, _STARTS_TO_STEER = 6, 30
"""Without draws, many a random start leaves some law with no value."""


class Machine:
    """One machine, with the derivatives that tell what determines what."""

    def __init__(self, space: DesignSpace, settings: Settings) -> None:
        self.system = space.system
        self.values = space.build(settings, space.order)
        self.tangents = space.tangents(settings, self.values, space.order)
        self._bound: Span[str | Rule] = Span()
        for rule in space.constraints:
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
    space, spread = design_space_of(system), random.Random(1)
    for loosened, attempt in product((False, True), range(_STARTS_TO_STEER if system.topic.steered else _STARTS)):
        start = {name: each.at(spread.random()) for name, each in space.choices.items()} if attempt else space.middle
        if settings := fitted(space, start, pins, frozenset(), 1e-13, loosened):
            with suppress(*UNDEFINED):
                machine = Machine(space, steered(space, settings, pins, frozenset(), 1e-13, spread))
                # Left so free, a search can meet a false relation by shrinking both of its sides to nothing.
                if not loosened or all(excess(system, *each) < ABSURD for each in machine.values.items()):
                    return machine
    return None


@lru_cache(maxsize=128)
def right_angle_meant(system: System) -> tuple[Relation, Quantity] | None:
    """A relation such as `Vw2 = u2` or `V1 = Vf1` only states a right angle, where derivatives tell nothing."""
    topic, assumed = system.topic, tuple(each.name for each in system.assumptions)
    released = [each.name for each in topic.defaults if each not in system.defaults and each.name in system.usual]
    released += [each.name for each in system.extras]
    angles = [each for each in topic.quantities if each.kind == ANGLE and 90 in each.domain]

    def follows(relation: Relation, rule: Rule, given: Mapping[str, float]) -> bool:
        others = tuple(each for each in system.relations if each != relation)
        with suppress(UnsolvableError):
            if machine := machine_with(system_for(topic, assumed, others, given, released), {}):
                return machine.values.keys() >= set(rule.names) and rule.holds(machine.values)
        return False

    for relation in system.relations:
        rule = Rule(topic, Law("relation", relation.text), relation.equation, relation.equation)
        if any(topic[name].kind in (VELOCITY, ANGLE) for name in rule.names) and not follows(relation, rule, {}):
            for angle in angles:
                if rule.names != (angle.name,) and follows(relation, rule, {angle.name: 90}):
                    return relation, angle
    return None


@lru_cache(maxsize=128)
def typical_machine(system: System) -> Machine:
    if meant := right_angle_meant(system):
        relation, angle = meant
        raise UnsolvableError(
            f'"{relation.text}" says that the {angle.label} is a right angle. Write "{angle.name} = 90 deg" instead.'
        )
    if machine := machine_with(system, {}):
        return machine
    defaults = {each.name for each in system.defaults}
    conditions = [f'"{relation.text}"' for relation in system.relations] + [each.name for each in system.assumptions]
    conditions += [
        f"{name} = {value:g}" for name, value in system.fixed.items() if name not in (*defaults, *system.dormant)
    ]
    raise UnsolvableError(
        f"No machine satisfies {listed(conditions)} together with the laws. Check these, or remove one."
    )


def random_machine(
    system: System, chance: random.Random, pins: Mapping[str, float], units: Units = "SI", within: float = 1e-6
) -> Values | None:
    """None if this draw cannot be made to have the pinned values. Standard speeds and counts move only if they must."""
    space, start = design_space_of(system), {}
    for name, choice in space.choices.items():
        share, options = chance.random(), (units == "US" and choice.draw.us_choices) or choice.draw.choices
        start[name] = options[int(share * len(options))] if options else choice.at(share)
    standard = frozenset(name for name, choice in space.choices.items() if choice.draw.choices)
    settings = fitted(space, start, pins, standard, within) or fitted(space, start, pins, frozenset(), within)
    try:
        return space.build(steered(space, settings, pins, standard, within, chance), space.order) if settings else None
    except UNDEFINED:
        return None
