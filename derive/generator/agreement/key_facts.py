"""What the key of a problem takes each quantity to be, for comparing with an author's words."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from derive.generator.statements.relations import proportion_of
from derive.generator.text.glossary import DUTIES, senses_in
from derive.generator.text.mentions import Mention
from derive.generator.variants.posing import Task
from derive.generator.variants.variant import Variant
from derive.maths.numbers import last_place
from derive.maths.tree import Constant, Number, walk
from derive.model import kinds
from derive.model.quantity import Quantity
from derive.model.relations import Relation
from derive.model.units import WATER_WEIGHT, factor
from derive.model.values import Value
from derive.solver import Outcome

_LEAST, _MOST = 0.002, 0.02
"""How far a value in another unit, or one that follows from the givens, may be from the figure that a book prints."""


class KeyFacts:
    def __init__(self, variant: Variant, tasks: Sequence[Task]) -> None:
        self.topic, self.is_fixed = variant.posing.topic, variant.posing.is_fixed
        every = list(zip(variant.posing.tasks, variant.outcomes, strict=True))
        self.parts = [pair for pair in every if pair[0] in tasks]
        self._so_far = every[: variant.posing.tasks.index(tasks[-1]) + 1]
        self.rests_on = {name for _, outcome in self.parts for name in outcome.rests_on}
        self.givens = {name for task, _ in self.parts for name in task.given}
        earlier = [pair for pair in self._so_far if pair[0] not in tasks]
        self.earlier_givens = {name for task, _ in earlier for name in task.given}
        self.earlier_values = {
            name: each for _, outcome in earlier for name, each in outcome.question.own_givens.items()
        }
        self.earlier_unknowns = {name for task, _ in earlier for name in task.find}
        self.defaults = [
            each for each in self.topic.defaults if any(each in task.system.defaults for task, _ in self.parts)
        ]

    def _is_drawn(self, name: str, task: Task, outcome: Outcome) -> bool:
        grounds = [name] if name in task.given else outcome.plan.grounds([name])[0]
        return not self.is_fixed and any(each in task.given and not task.given[each].fixed for each in grounds)

    def _known(self, name: str) -> Iterator[tuple[Task, Outcome]]:
        return ((task, outcome) for task, outcome in self.parts if name in task.given or name in outcome.best.values)

    def is_known(self, name: str) -> bool:
        return any(self._known(name))

    def varies(self, name: str) -> bool:
        return any(self._is_drawn(name, *each) for each in self._known(name))

    def settled(self, name: str) -> list[tuple[float, Value | None]]:
        """Each amount that it has on every paper, with its printed value if it is a given or a constant."""
        return [
            (outcome.amount(name), outcome.question.given.get(name) or task.system.stated_constants.get(name))
            for task, outcome in self._known(name)
            if not self._is_drawn(name, task, outcome)
        ]

    def agrees(self, mention: Mention, quantity: Quantity) -> bool:
        """A sign may be in the words, as in "3 m below"."""
        kind = replace(quantity.kind, weight=WATER_WEIGHT) if quantity.kind == kinds.HEAD else quantity.kind
        for amount, printed in self.settled(quantity.name):
            for read in mention.readings(quantity):
                if printed and printed.pressure_unit and read.pressure_unit:
                    amount = float(printed.number) * factor(kinds.PRESSURE, printed.pressure_unit) / WATER_WEIGHT
                is_exact = printed and printed.unit == read.unit and "/" not in mention.numbers[0]
                half_place = last_place(read.number) / 2 * factor(kind, read.unit)
                slack = 0 if is_exact else min(max(half_place, _LEAST * abs(amount)), _MOST * abs(amount))
                if abs(abs(read.amount) * self.sharers(mention, quantity.name) - abs(amount)) <= slack + 1e-9 * abs(
                    amount
                ):
                    return True
        return False

    def repeats(self, mention: Mention) -> bool:
        return any(self.agrees(mention, self.topic[name]) for name in self.givens)

    def sharers(self, mention: Mention, name: str) -> float:
        """How many jets or pumps share this total, if the figure is said to be each one's."""
        count = self.topic.prose.totals.get(name, "")
        return next((amount for amount, _ in self.settled(count)), 1) if count and mention.is_of_each else 1

    def is_in_a_table(self, mention: Mention) -> bool:
        curves = (curve for _, outcome in self.parts for curve in outcome.question.curves.values())
        cells = {float(cell.number) for curve in curves for column in curve.columns.values() for cell in column}
        return self.is_fixed and not cells.isdisjoint(mention.values)

    def is_default(self, name: str) -> bool:
        return any(name in (each.name, *each.unless) for each in self.defaults)

    def sets_aside(self, name: str) -> bool:
        """Whether giving it would end a default on which the key rests."""
        return any(name in (each.name, *each.unless) and each.name in self.rests_on for each in self.defaults)

    @cached_property
    def relations(self) -> list[Relation]:
        return list(dict.fromkeys(each for task, _ in self.parts for each in task.relations))

    def relation_with(self, mention: Mention) -> Relation | None:
        """The relation that holds this number, or that states this proportion."""
        for relation in self.relations:
            nodes = list(walk(relation.equation))
            plain = [float(each.text) for each in nodes if isinstance(each, Number)]
            plain += [each.value for each in nodes if isinstance(each, Constant) and not any(each.dimension)]
            if not mention.is_in_points and (proportion := proportion_of(relation.equation)):
                plain += _ways_to_say(float(proportion[1]))
            measured = [each.value for each in nodes if isinstance(each, Constant)]
            readings = [
                read.amount
                for name in self.topic.by_name
                if name in relation.text
                for read in mention.readings(self.topic[name])
            ]
            if _among(as_numbers(mention), plain) or (mention.units and _among(readings, measured)):
                return relation
        return None

    @cached_property
    def _like_givens(self) -> list[tuple[Quantity, float, float]]:
        """Each two fixed givens of one kind. One of them may be an earlier part's, which this part changes."""

        def fixed(parts: Iterable[tuple[Task, Outcome]]) -> set[tuple[str, float]]:
            given = ((name, task, outcome) for task, outcome in parts for name in task.given)
            return {(each[0], each[2].amount(each[0])) for each in given if not self._is_drawn(*each)}

        return [
            (self.topic[name], one, other)
            for (name, one), (like, other) in product(fixed(self.parts), fixed(self._so_far))
            if self.topic[name].kind == self.topic[like].kind and (name, one) != (like, other)
        ]

    def first_duty_of(self, name: str) -> list[str]:
        """N1 for N2."""
        own = senses_in(self.topic[name].label)
        twins = [each for each in self.topic.by_name if senses_in(self.topic[each].label) ^ own == DUTIES]
        return twins if "second" in own else []

    def forerunners(self, name: str) -> list[float]:
        """The fixed values from which this given may have been changed: an earlier part's, or the first duty's."""
        firsts = self.first_duty_of(name)
        return [
            outcome.amount(each)
            for task, outcome in self._so_far
            for each in task.given
            if each in firsts or (each == name and (task, outcome) not in self.parts)
            if not self._is_drawn(each, task, outcome)
        ]

    def has_ratio(self, mention: Mention) -> bool:
        ratios = [way for _, one, other in self._like_givens if other for way in _ways_to_say(one / other)]
        return _among(as_numbers(mention), ratios)

    def has_difference(self, mention: Mention) -> bool:
        """Whether it is said to be a change, and two givens differ by it."""
        return bool(mention.change and mention.units) and any(
            _among([read.amount for read in mention.readings(quantity)], [one - other])
            for quantity, one, other in self._like_givens
        )


def _ways_to_say(ratio: float) -> list[float]:
    """1.25 times is also 25 % more, and the other way round 0.8 times, or 20 % less."""
    return [ratio, 1 / ratio, abs(ratio - 1), abs(1 / ratio - 1)] if ratio else []


def as_numbers(mention: Mention) -> list[float]:
    is_share = mention.units[:1] and mention.units[0].replace(" ", "").lower().startswith(("%", "percent"))
    return [each / 100 for each in mention.values] if is_share else [] if mention.units else mention.values


def _among(values: Sequence[float], others: Sequence[float]) -> bool:
    return any(math.isclose(abs(one), abs(other), rel_tol=1e-4) for one in values for other in others)
