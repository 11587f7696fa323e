"""Builds whole machines that obey the rules of a system, from a few free choices: the topic's draws."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from derive.maths.evaluate import UNDEFINED, Function, compiled, gradient
from derive.maths.functions import function_of
from derive.maths.linear import Vector, combine
from derive.maths.tree import Call, Neg, Power, names, walk
from derive.model.curves import row_names
from derive.model.law import Draw
from derive.solver.laws_in_force import System
from derive.solver.realism import excess
from derive.solver.rule import Rule, Step, Values, leading_to


@dataclass(frozen=True, eq=False)
class Choice:
    draw: Draw
    low: float
    high: float
    multiple_of: Function
    inputs: tuple[str, ...]
    is_positive: bool

    @property
    def outputs(self) -> tuple[str, ...]:
        return (self.draw.name,)

    @property
    def freedom(self) -> float:
        return math.log(self.high / self.low) if self.low > 0 else float(self.high > self.low)

    def at(self, share: float) -> float:
        return self.low * math.exp(share * self.freedom) if self.low > 0 else self.low + share * (self.high - self.low)

    def unit(self, setting: float) -> float:
        """The change of the setting that counts as one. What cannot be negative moves by ratios."""
        return setting if self.is_positive and setting else max(abs(self.low), abs(self.high))

    def moved(self, setting: float, by: float) -> float:
        return setting * math.exp(by) if self.is_positive and setting else setting + by * self.unit(setting)


Settings = dict[str, float]
Order = Sequence[Choice | Step]


class DesignSpace:
    def __init__(self, system: System) -> None:
        self.system = system
        self.order: list[Choice | Step] = []
        self._constraints = self._lay_out()
        self.choices = {each.draw.name: each for each in self.order if isinstance(each, Choice)}
        self._orders: dict[frozenset[str], Order] = {}

    def _lay_out(self) -> list[Rule]:
        system, known = self.system, set(self.system.fixed)
        # A special value can void a book form, unless it has turned that into a constant.
        void = {rule for rule in system.rules if rule.law.follows and rule.specials and len(rule.names) > 1}
        unused = [rule for rule in system.rules if not rule.is_relation and rule not in void]
        late = [draw for extra in system.extras for draw in extra.draws if draw.of]
        draws = [
            *(Draw(name, value, value) for name, value in system.constants.items()),
            *(draw for assumption in system.assumptions for draw in assumption.draws),
            *(draw for extra in system.extras for draw in extra.draws if not draw.of),
            *(next((own for own in late if own.name == draw.name), draw) for draw in system.topic.draws),
            *late,
            *(Draw(name, *span) for name, span in system.usual.items() if name not in system.topic.row_ends),
            *_row_draws(system),
            *(Draw(name, *span) for name, span in system.usual.items() if name in system.topic.row_ends),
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
            is_void = draw.name in system.dormant or any(map(self._is_zero, names(base)))
            if draw.name not in known and known.issuperset(names(base)) and not is_void:
                low, high = (min(draw.choices), max(draw.choices)) if draw.choices else (draw.low, draw.high)
                is_positive = system.topic[draw.name].domain.low >= 0
                self.order.append(Choice(draw, low, high, compiled(base), names(base), is_positive))
                known.add(draw.name)
                propagate(users.get(draw.name, []).copy())
        return [rule for rule in system.rules if rule not in used and not rule.law.follows]

    def _is_zero(self, name: str) -> bool:
        is_given_so = self.system.topic[name].zeroes is not None and self.system.fixed.get(name) == 0
        return is_given_so or name in self.system.vanished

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
    def middle(self) -> Settings:
        # Uneven shares, so that no two quantities are equal by accident.
        spread = random.Random(0)
        return {name: choice.at(0.35 + 0.3 * spread.random()) for name, choice in self.choices.items()}

    @cached_property
    def constraints(self) -> list[Rule]:
        """The rules that a built machine does not obey by itself."""
        try:
            values = self.build(self.middle, self.order)
        except UNDEFINED:
            return self._constraints
        return [rule for rule in self._constraints if not rule.holds(values)]

    def order_for(self, concerned: frozenset[str]) -> Order:
        if concerned not in self._orders:
            self._orders[concerned] = leading_to(concerned, self.order)
        return self._orders[concerned]


def _row_draws(system: System) -> Iterator[Draw]:
    """Rows on either side of the machine's own value. The line through them then fixes the second of each column."""
    for reading in (law.reading for law in system.laws if law.reading):
        before, after = row_names(reading.table, system.topic.curves[reading.table].argument)
        yield from (Draw(before, 0.75, 0.9, reading.argument), Draw(after, 1.1, 1.25, reading.argument))
    for rule in system.rules:
        if rule.law.reading and rule.defines:
            yield Draw(row_names(rule.law.reading.table, rule.law.reading.column)[0], 1.02, 1.08, rule.defines)


def _can_fail(step: Step) -> bool:
    """Whether random choices could leave the step without a real value. Such a rule is met by moving the choices."""
    if step.rule.law.trial and step.rule.law.trial[0] == step.name:
        return False
    for node in walk(step.branches[0]):
        match node:
            case Call(_, argument) if not function_of(node).takes_all:
                if function_of(node).gives == "angle" or any(isinstance(part, Neg) for part in walk(argument)):
                    return True
            case Power(base, exponent) if exponent.denominator > 1 and step.rule.defines != step.name:
                may_be_negative = any(step.rule.topic[name].domain.low < 0 for name in names(base))
                if may_be_negative or any(isinstance(part, Neg) for part in walk(base)):
                    return True
    return step.may_add_roots


@lru_cache(maxsize=128)
def design_space_of(system: System) -> DesignSpace:
    return DesignSpace(system)
