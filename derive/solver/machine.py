"""Whole machines that obey every rule of a system.

A machine is built from a few free choices (the topic's draws), one rule at a time. Rules that are left over, and values
that must be met, are then satisfied by moving the choices as little as possible. The planner takes its derivatives at a
typical machine; the generator draws random ones.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from derive.document.text import listed
from derive.errors import UnsolvableError
from derive.maths.evaluate import UNDEFINED, Function, compiled, gradient
from derive.maths.linear import Span, Vector, combine, dot, solve_linear
from derive.maths.tree import Call, Neg, Power, names, walk
from derive.model.kinds import Units
from derive.model.law import Draw
from derive.solver.realism import excess
from derive.solver.rule import Rule, Step, Values, leading_to
from derive.solver.system import System


@dataclass(frozen=True, eq=False)
class Choice:
    draw: Draw
    low: float
    high: float
    multiple_of: Function
    inputs: tuple[str, ...]

    @property
    def outputs(self) -> tuple[str, ...]:
        return (self.draw.name,)

    @property
    def freedom(self) -> float:
        return math.log(self.high / self.low) if self.low > 0 else 1

    def at(self, share: float) -> float:
        return self.low * math.exp(share * self.freedom) if self.low > 0 else self.low + share * (self.high - self.low)

    def unit(self, setting: float) -> float:
        """The change of the setting that counts as one: positive choices move by ratios."""
        return setting if self.low > 0 else self.high - self.low

    def moved(self, setting: float, by: float) -> float:
        return setting * math.exp(by) if self.low > 0 else setting + by * self.unit(setting)


Settings = dict[str, float]
Order = Sequence[Choice | Step]


class Workshop:
    def __init__(self, system: System) -> None:
        self.system = system
        self.order: list[Choice | Step] = []
        self._constraints = self._lay_out()
        self.choices = {each.draw.name: each for each in self.order if isinstance(each, Choice)}
        self._orders: dict[frozenset[str], Order] = {}

    def _lay_out(self) -> list[Rule]:
        system, known = self.system, set(self.system.fixed)
        unused = [rule for rule in system.rules if not rule.is_relation and not (rule.law.follows and rule.specials)]
        draws = [
            *(Draw(name, value * 0.999, value * 1.001) for name, value in system.constants.items()),
            *(draw for assumption in system.assumptions for draw in assumption.draws),
            *system.topic.draws,
            *(Draw(name, *span) for name, span in system.usual.items()),
        ]
        users: dict[str, list[Rule]] = {}
        for rule in unused:
            for name in rule.names:
                users.setdefault(name, []).append(rule)
        used: set[Rule] = set()

        def propagate(waiting: list[Rule]) -> None:
            for rule in waiting:
                missing = [name for name in rule.names if name not in known]
                if len(missing) == 1 and missing[0] in rule.subjects and not _can_fail(rule.step(missing[0])):
                    used.add(rule)
                    known.add(missing[0])
                    self.order.append(rule.step(missing[0]))
                    waiting += users[missing[0]]

        propagate(unused.copy())
        for draw in draws:
            base = system.topic.expression(draw.of or "1")
            if draw.name not in known and known.issuperset(names(base)):
                low, high = (min(draw.choices), max(draw.choices)) if draw.choices else (draw.low, draw.high)
                self.order.append(Choice(draw, low, high, compiled(base), names(base)))
                known.add(draw.name)
                propagate(users.get(draw.name, []).copy())
        return [rule for rule in system.rules if rule not in used and not rule.law.follows]

    def build(self, settings: Settings, order: Order) -> Values:
        values = dict(self.system.fixed)
        for each in order:
            if isinstance(each, Choice):
                values[each.draw.name] = settings[each.draw.name] * each.multiple_of(values)
            elif len(each.functions) == 1:
                values[each.name] = each.functions[0](values)
            else:
                options, name = [function(values) for function in each.functions], each.name
                domain = self.system.topic[name].domain
                values[name] = min(options, key=lambda value: (value not in domain, excess(self.system, name, value)))
        return values

    def tangents(self, settings: Settings, values: Values, order: Order) -> dict[str, Vector]:
        """How each quantity changes with each choice."""
        tangents: dict[str, Vector] = {name: {} for name in self.system.fixed}
        for each in order:
            if isinstance(each, Choice):
                name = each.draw.name
                slopes = gradient(each.multiple_of, each.inputs, values)
                own = (each.multiple_of(values), {name: each.unit(settings[name])})
                tangents[name] = combine([own, *((settings[name] * slope, tangents[n]) for n, slope in slopes.items())])
            else:
                slopes = each.rule.slopes(values)
                own_slope = slopes.pop(each.name)
                tangents[each.name] = combine((-slope / own_slope, tangents[n]) for n, slope in slopes.items())
        return tangents

    @cached_property
    def _middle(self) -> Settings:
        # Uneven shares, so that no two quantities are equal by accident.
        spread = random.Random(0)
        return {name: choice.at(0.35 + 0.3 * spread.random()) for name, choice in self.choices.items()}

    @cached_property
    def constraints(self) -> list[Rule]:
        """The rules that a built machine does not obey by itself."""
        try:
            values = self.build(self._middle, self.order)
        except UNDEFINED:
            return self._constraints
        return [rule for rule in self._constraints if not _holds(rule, values)]

    def typical(self, pins: Mapping[str, float]) -> Machine | None:
        """A machine near the middle of the usual ranges that has the pinned values."""
        spread = random.Random(1)
        for attempt in range(6):
            start = (
                {name: choice.at(spread.random()) for name, choice in self.choices.items()} if attempt else self._middle
            )
            if settings := self._fitted(start, pins, frozenset(), 1e-13):
                try:
                    return Machine(self, settings)
                except UNDEFINED:
                    continue
        return None

    def draw(
        self, chance: random.Random, pins: Mapping[str, float], units: Units = "SI", within: float = 1e-6
    ) -> Values | None:
        """A random machine with the pinned values, or None if this draw cannot be made to have them."""
        start = {}
        for name, choice in self.choices.items():
            share, options = chance.random(), (units == "US" and choice.draw.us_choices) or choice.draw.choices
            start[name] = options[int(share * len(options))] if options else choice.at(share)
        standard = frozenset(name for name, choice in self.choices.items() if choice.draw.choices)
        pins = {**self.system.constants, **pins}
        settings = self._fitted(start, pins, standard, within) or self._fitted(start, pins, frozenset(), within)
        try:
            return self.build(settings, self.order) if settings else None
        except UNDEFINED:
            return None

    def _fitted(
        self, start: Settings, pins: Mapping[str, float], held: frozenset[str], within: float
    ) -> Settings | None:
        """Levenberg-Marquardt steps of least length, in which a choice with a wide range moves most."""
        direct = {
            name: value
            for name, value in pins.items()
            if name in self.choices and not self.choices[name].draw.of and value
        }
        pins = {name: value for name, value in pins.items() if name not in direct and name not in self.system.fixed}
        settings = start | direct
        concerned = frozenset((*pins, *(name for rule in self.constraints for name in rule.names)))
        if concerned not in self._orders:
            self._orders[concerned] = leading_to(concerned, self.order)
        order = self._orders[concerned]
        weights = {
            name: 0 if name in held or name in direct else choice.freedom**2 for name, choice in self.choices.items()
        }

        def misfits(settings: Settings) -> tuple[Values, list[float]]:
            values = self.build(settings, order)
            pairs = zip(self._sides(values, pins), knees, strict=True)
            return values, [math.asinh(left / knee) - math.asinh(right / knee) for (left, right), knee in pairs]

        try:
            knees = [_knee(*sides) for sides in self._sides(self.build(settings, order), pins)]
            values, gaps = misfits(settings)
            for _ in range(40):
                if (error := math.hypot(*gaps)) < within:
                    return settings
                rows = list(self._gap_slopes(values, pins, self.tangents(settings, values, order), knees))
                weighted = [{name: entry * weights[name] for name, entry in row.items()} for row in rows]
                damping = 1e-14 + 1e-4 * min(error, 1) ** 2
                normal = [
                    [dot(a, b) + damping * (a is own) for a in rows] for own, b in zip(rows, weighted, strict=True)
                ]
                move = combine(zip(solve_linear(normal, gaps), weighted, strict=True))
                share = min(1, 1.5 / max(map(abs, move.values()), default=1))
                for _ in range(12):
                    trial = settings | {
                        name: self.choices[name].moved(settings[name], -share * by) for name, by in move.items()
                    }
                    try:
                        values, gaps = misfits(trial)
                        if math.hypot(*gaps) < error:
                            break
                    except UNDEFINED:
                        pass
                    share /= 2
                else:
                    return settings if error < 1e3 * within else None
                settings = trial
        except UNDEFINED:
            pass
        return None

    def _sides(self, values: Values, pins: Mapping[str, float]) -> list[tuple[float, float]]:
        of_rules = [(rule.sides[0](values), rule.sides[1](values)) for rule in self.constraints]
        return of_rules + [(values[name], value) for name, value in pins.items()]

    def _gap_slopes(
        self, values: Values, pins: Mapping[str, float], tangents: Mapping[str, Vector], knees: list[float]
    ) -> Iterator[Vector]:
        slopes = [[gradient(side, rule.names, values) for side in rule.sides] for rule in self.constraints]
        slopes += [[{name: 1.0}, {}] for name in pins]
        for (left, right), both, knee in zip(self._sides(values, pins), slopes, knees, strict=True):
            scales = (1 / math.hypot(left, knee), -1 / math.hypot(right, knee))
            yield combine(
                (scale * slope, tangents[name])
                for scale, side in zip(scales, both, strict=True)
                for name, slope in side.items()
            )


def _knee(left: float, right: float) -> float:
    """Gaps are measured as ratios above this size, which makes power laws linear, and as differences below it."""
    return 0.3 * min(abs(left), abs(right)) if left * right > 0 else abs(left - right) or 1


def _can_fail(step: Step) -> bool:
    """Whether random choices could leave the step without a real value. Such a rule is met by moving the choices."""
    for node in walk(step.branches[0]):
        match node:
            case Call("asin" | "acos"):
                return True
            case Power(base, exponent) if exponent.denominator > 1 and step.rule.defines != step.name:
                if any(isinstance(part, Neg) for part in walk(base)):
                    return True
    return False


def _holds(rule: Rule, values: Values) -> bool:
    try:
        return abs(rule.misfit(values)) < 1e-9
    except UNDEFINED:
        return False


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
            slopes = rule.slopes(self.values) if _holds(rule, self.values) else {}
            sizes = {name: abs(slope) * max(map(abs, self.system.usual[name])) for name, slope in slopes.items()}
            self._slopes[rule] = {
                name: slopes[name] for name, size in sizes.items() if size > 1e-9 * max(sizes.values())
            }
        return self._slopes[rule]


@lru_cache(maxsize=128)
def workshop_for(system: System) -> Workshop:
    return Workshop(system)


@lru_cache(maxsize=128)
def typical_machine(system: System) -> Machine:
    if machine := workshop_for(system).typical({}):
        return machine
    conditions = [f'"{relation.text}"' for relation in system.relations] + [each.name for each in system.assumptions]
    conditions += [
        f"{name} = {value:g}" for name, value in system.fixed.items() if all(name != d.name for d in system.defaults)
    ]
    raise UnsolvableError(
        f"No machine satisfies {listed(conditions)} together with the laws. Check these, or remove one."
    )
