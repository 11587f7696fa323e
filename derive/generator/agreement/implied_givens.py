"""Givens that a text leaves the student to work out: from a change, two levels, a list, or hours and days."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

from derive.generator.agreement.figure_names import shares_words
from derive.generator.agreement.key_facts import KeyFacts, as_numbers
from derive.generator.text.mentions import Mention
from derive.model import kinds

_DAILY = re.compile(r"(?:an?|per|each|every) day|daily")
_FROM_A_DATUM = re.compile(r"(?i)\b(?:elevation|level|R\.?L)\b\W*(?:(?:is|of|at) )?\+?$")
_ABOVE_A_DATUM = re.compile(r"(?i) ?\S+ (?:above (?:mean )?(?:datum|sea)|AOD|a\.?s\.?l)\b")


class Implied(NamedTuple):
    name: str
    figures: tuple[Mention, ...]
    is_certain: bool
    """Whether the words leave no other reading. If they may, the given is printed as well."""


def implied_givens(figures: Sequence[Mention], unstated: Collection[str], facts: KeyFacts) -> Iterator[Implied]:
    """No figure serves twice."""
    used: list[Mention] = []
    for name in unstated:
        ways = (_changes, _running_times, _sums, _lists)
        found = (each for way in ways for each in way(name, [each for each in figures if each not in used], facts))
        if implied := next(found, None):
            used += implied.figures
            yield implied


def _changes(name: str, figures: Sequence[Mention], facts: KeyFacts) -> Iterator[Implied]:
    for mention in figures:
        if any(_is_close(new, changed) for new, changed in _as_changed(name, mention, mention.change, facts)):
            is_of_it = facts.topic[name].kind == kinds.COUNT or shares_words(mention, facts, name)
            yield Implied(name, (mention,), is_of_it)


def is_changed_the_other_way(name: str, mention: Mention, facts: KeyFacts) -> bool:
    return bool(mention.change) and any(_is_close(*each) for each in _as_changed(name, mention, -mention.change, facts))


def _as_changed(name: str, mention: Mention, way: int, facts: KeyFacts) -> Iterator[tuple[float, float]]:
    """The given, and what its forerunner comes to after the change that the figure states."""
    quantity = facts.topic[name]
    for (new, _), old in product(facts.settled(name), facts.forerunners(name)):
        if way and (mention.units or quantity.kind == kinds.COUNT):
            yield from ((new, old + way * abs(each.amount)) for each in mention.readings(quantity))
        if not mention.is_in_points and (mention.is_ratio or (way and mention.units)):
            yield from ((new, old * (1 + way * each if way else each)) for each in as_numbers(mention))


def _running_times(name: str, figures: Sequence[Mention], facts: KeyFacts) -> Iterator[Implied]:
    """20 hours a day, for 300 days or all the year."""
    printed = [float(value.number) for _, value in facts.settled(name) if value]
    daily = [(each,) for each in figures if _DAILY.search(each.after[:30])]
    for pair in (*pairwise(figures), *daily) if facts.topic[name].kind == kinds.TIME else ():
        if math.prod(next(iter(each.values), 0) for each in pair) * (365 if len(pair) == 1 else 1) in printed:
            yield Implied(name, pair, True)


def _sums(name: str, figures: Sequence[Mention], facts: KeyFacts) -> Iterator[Implied]:
    """As a tube 8 m long, with 2 m under water, stands 6 m above it."""
    for pair in combinations((each for each in figures if each.units), 2):
        are_levels = all(_FROM_A_DATUM.search(each.before) or _ABOVE_A_DATUM.match(each.after) for each in pair)
        readings = product(*(each.readings(facts.topic[name]) for each in pair))
        sums = [a.amount + sign * b.amount for a, b in readings for sign in ((-1,) if are_levels else (1, -1))]
        if any(math.isclose(abs(each), abs(amount)) for each in sums for amount, _ in facts.settled(name)):
            yield Implied(name, pair, are_levels)


def _lists(name: str, figures: Sequence[Mention], facts: KeyFacts) -> Iterator[Implied]:
    """Loss coefficients of "0.5 for the entrance, 0.3 for each of four elbows and 1.0 for the exit"."""
    bare = [each for each in figures if each.values and not each.units and not each.is_ratio]
    items = [each for each in bare if not each.is_in_words]
    if len(items) < 2 or facts.topic[name].kind != kinds.NUMBER:
        return
    terms = {each: each.values[0] for each in items}
    for count in (each for each in bare if each.is_in_words):
        is_of_the_last = re.search(r"\beach of (?:the )?$", count.before)
        side = [each for each in items if (each.start < count.start) == bool(is_of_the_last)] or items
        terms[min(side, key=lambda each: abs(each.start - count.start))] *= count.values[0]
    if any(_is_close(sum(terms.values()), amount) for amount, _ in facts.settled(name)):
        yield Implied(name, tuple(bare), True)


def _is_close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-4)
