"""Accounts for every figure in one of an author's texts: it agrees with the key, or is harmless, or is reported."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from derive.errors import InputError
from derive.generator.agreement.figure_names import candidates, counts, likeliest, named_by
from derive.generator.agreement.implied_givens import implied_givens
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.objections import is_specific_weight, refuse_if_contradicting, unused_figure
from derive.generator.authoring.problem import Conditions, Problem
from derive.generator.text.glossary import senses_in
from derive.generator.text.harmless import is_no_data
from derive.generator.text.mentions import Mention, mentions_in
from derive.generator.text.phrases import Span
from derive.generator.text.requests import requests_in, without_roundings
from derive.maths.numbers import plain
from derive.maths.tree import Number, walk
from derive.model import kinds
from derive.model.numerals import tidy
from derive.model.quantity import Quantity
from derive.model.relations import Relation
from derive.model.spelling import parse, spell
from derive.model.units import factor, kind_of_unit

_SHARED = re.compile(r"[^\d.,;]{0,25}\b(?:at|on|for) both\b")
_WARM = 308
"""In kelvin. Below it, water's density is within about half a per cent of its default."""


@dataclass
class Account:
    stated: set[str] = field(default_factory=set)
    """The givens, constants, defaults and relations that the text states, and that need no further sentence."""
    warnings: list[str] = field(default_factory=list)
    marks: list[Mention] = field(default_factory=list)
    text: str = ""
    places: dict[str, Span] = field(default_factory=dict)
    """Where in the text each given stands."""
    relations: dict[Relation, Mention] = field(default_factory=dict)
    figures: list[Mention] = field(default_factory=list)
    """All that are data."""
    unstated: list[str] = field(default_factory=list)
    """Its own givens that it has no figure for."""

    def figure_at(self, span: Span) -> Mention | None:
        return next((each for each in self.figures if each.span == span), None)


class FiguresCheck:
    def __init__(self, problem: Problem, conditions: Conditions, facts: KeyFacts) -> None:
        self.problem, self.conditions, self.facts, self.topic = problem, conditions, facts, facts.topic
        text = without_roundings(conditions.text.plain())
        gaps = {each[1]: each.span() for each in re.finditer("⟦(.*?)⟧", text) if each[1] in conditions.given}
        self.account = Account(set(conditions.text.names), text=text, places=gaps)

    def run(self) -> Account:
        """Raises InputError where a figure surely contradicts the key."""
        left, mentions = [], mentions_in(self.account.text)
        for mention in mentions:
            if mention.next_words[:1] in (["mark"], ["marks"]):
                self.account.marks.append(mention)
            elif not any(_is_named_in(mention, each) for each in self.problem.table.unused) and not self._is_harmless(
                mention
            ):
                self.account.figures.append(mention)
                left += [] if self._states_a_value(mention) else [mention]
        for each in list(implied_givens(left, self._unstated, self.facts)):
            left = [mention for mention in left if mention not in each.figures]
            self.account.stated |= {each.name} if each.is_certain else set()
        for mention in left:
            if is_specific_weight(mention, self.facts) or (mention.units and self._is_a_cell(mention)):
                continue
            met = {*self.problem.base.given, *self.facts.earlier_givens, *self.conditions.given}
            refuse_if_contradicting(mention, self.facts, self._unstated, met)
            if not self._follows(mention):
                self.account.warnings += unused_figure(mention, self.facts, self._unstated, self.account.stated)
        self.account.unstated = self._unstated
        return self.account

    @property
    def _unstated(self) -> list[str]:
        return [name for name in self.conditions.given if name not in self.account.stated]

    def _is_harmless(self, mention: Mention) -> bool:
        """A label, a year or an item's number, unless a unit, a symbol or a noun shows it to be more."""
        if named := named_by(mention, self.facts):
            is_asked = any(named.name in task.find for task, _ in self.facts.parts)
            # "Based on one stage", or a single-stage model of a four-stage pump.
            is_one_of_them = mention.values == [1] and (is_asked or self._is_counted_elsewhere(mention, named))
            return named.kind == kinds.COUNT and (not self.facts.is_known(named.name) or is_one_of_them)
        if any(counts(mention, self.facts, name) and self._is(mention, name) for name in self._unstated):
            return False
        return is_no_data(mention) or self._is_room_temperature(mention) or self._is_in_a_cue(mention)

    def _is_counted_elsewhere(self, mention: Mention, count: Quantity) -> bool:
        words = f"{self.problem.base.text.plain()} {mention.text}"
        others = (each for each in mentions_in(words) if each.values != [1])
        return any(named_by(each, self.facts) is count and self.facts.agrees(each, count) for each in others)

    def _is_in_a_cue(self, mention: Mention) -> bool:
        """The cue is then compared with the key, as in "half-way along the stroke"."""
        found = (each for cue in self.topic.prose.cues for each in cue.pattern.finditer(self.account.text))
        spans = [each.span() for each in found]
        is_within = mention.values == [0] and any(start <= mention.start < end for start, end in spans)
        is_at_an_edge = any(edge in mention.span for span in spans for edge in span)
        return mention.is_in_words and not mention.units and (is_within or is_at_an_edge)

    def _is_room_temperature(self, mention: Mention) -> bool:
        """Books state it where nothing depends on it."""
        idle = (each for each in self.topic.quantities if each.kind == kinds.TEMPERATURE)
        return any(
            read.amount < _WARM
            for each in idle
            if each.name in self.topic.dormant(()) - self.facts.givens
            for read in mention.readings(each)
        )

    def _is(self, mention: Mention, name: str) -> bool:
        quantity = self.topic[name]
        if quantity.kind == kinds.COUNT or mention.is_ratio:
            is_named = named_by(mention, self.facts) is quantity or self.problem.is_verbatim
            is_share = quantity.kind != kinds.COUNT and quantity.kind.si == "1"
            return (is_named or is_share or counts(mention, self.facts, name)) and self.facts.agrees(mention, quantity)
        is_in_a_currency = name in self.topic.prose.money
        if (self.problem.is_verbatim or is_in_a_currency) and not (mention.units and any(mention.readings(quantity))):
            share = 100 if is_in_a_currency and re.match(r" ?(?:cents?|¢|paise|pence|p)\b", mention.after) else 1
            # The unit may be in another language, or at the head of a table.
            return self.facts.agrees(mention, quantity) or any(
                printed and any(math.isclose(abs(float(printed.number)) * share, abs(each)) for each in mention.values)
                for _, printed in self.facts.settled(name)
            )
        return self.facts.agrees(mention, quantity) or self._is_coefficient(mention, quantity)

    def _is_coefficient(self, mention: Mention, quantity: Quantity) -> bool:
        """As in `H = 40 - 3000 Q^2`, where the text says that its symbols are in the working units."""
        if mention.units or not _is_in_a_formula(mention):
            return False
        units = {spell(parse(each)) for each in requests_in(self.conditions.text.plain()).units}
        is_si = bool(units) and units <= {each.kind.si for each in self.topic.quantities}
        is_si = is_si or bool(re.search(r"\bSI units|\bin (?:\w+ and )?m\^3/s", mention.text))
        return is_si and any(abs(amount) in map(abs, mention.values) for amount, _ in self.facts.settled(quantity.name))

    def _states_a_value(self, mention: Mention) -> bool:
        """Each figure states one given or constant, so two of equal value need two figures."""
        named = named_by(mention, self.facts)
        own = [*self.conditions.given, *(each.name for each in self.facts.defaults)]
        if named and named.name in own:
            own = [named.name]
        open_ones = [
            name
            for name in own
            if name not in self.account.stated
            and self._is(mention, name)
            and (
                name in self.conditions.given
                or named is self.topic[name]
                or (mention.units and mention.values != [0] and self.topic[name].kind.si != "1")
            )
        ]
        if open_ones:
            is_shared = re.search(r"(?i)\bboth\b[^\d.]*$", mention.before) or _SHARED.match(mention.after)
            is_shared = is_shared or re.search(r"= ?\w+ ?= ?$", mention.before)
            names = likeliest(mention, self.facts, open_ones)[: 2 if is_shared else 1]
            self.account.stated.update(names)
            # A radius that has been doubled, or one of two equal values, says nothing about its name.
            is_doubled = mention.is_radius and "diameter" in self.topic[names[0]].label
            is_by_its_noun = self.topic[names[0]].kind == kinds.COUNT
            equals = [each for each in open_ones if self.topic[each].kind.si == self.topic[names[0]].kind.si]
            if len(equals) == 1 and names[0] in self.conditions.given and not (is_doubled or is_by_its_noun):
                self.account.places[names[0]] = mention.span
        return bool(open_ones)

    def _is_a_cell(self, mention: Mention) -> bool:
        """Of the key's table, which the author has typed out."""
        return self.facts.is_in_a_table(mention) and any(each.is_table for each in self.conditions.text.passages)

    def _follows(self, mention: Mention) -> bool:
        """Whether it is a value, a ratio or a coefficient that the key has too."""
        facts = self.facts
        if named := named_by(mention, facts):
            return facts.agrees(mention, named) or (not facts.varies(named.name) and self.facts.repeats(mention))
        if relation := facts.relation_with(mention):
            if mention.is_ratio or mention.units or _is_in_a_formula(mention):
                self.account.stated.add(relation.text)
            if not _is_in_a_formula(mention):
                self.account.relations[relation] = mention
            return True
        if (
            facts.is_in_a_table(mention)
            or self._repeats(mention)
            or ((mention.is_ratio or mention.units) and facts.has_ratio(mention))
            or facts.has_difference(mention)
        ):
            return True
        if mention.units or "." in mention.typed:
            margins = [each for task, _ in facts.parts for each in task.accuracy.tolerances]
            is_margin = re.search("(?i)within|toleran|±", mention.before[-25:]) and any(
                float(each.number) in mention.values for each in margins
            )
            if is_margin or any(
                facts.agrees(mention, each) and self._is_meant(mention, each)
                for each in self.topic.quantities
                if each.name not in self.account.places
            ):
                return True
        return not mention.units and any(
            math.isclose(abs(value), each) for value in mention.values for each in self._numbers(mention)
        )

    def _repeats(self, mention: Mention) -> bool:
        """A second figure of the same value is something else, unless its words fit or it stands in brackets."""
        near = senses_in(" ".join(mention.nearby_words))
        return any(
            self.facts.agrees(mention, self.topic[name])
            and (
                name not in self.account.places
                or mention.before.endswith("(")
                or not near.isdisjoint(senses_in(self.topic[name].label) | {"same"})
            )
            for name in self.facts.givens
        )

    def _is_meant(self, mention: Mention, quantity: Quantity) -> bool:
        """Among many quantities, some will match by chance."""
        is_worked = any(quantity.name in outcome.plan.shown_names for _, outcome in self.facts.parts)
        return (
            is_worked
            or self.facts.sets_aside(quantity.name)
            or likeliest(mention, self.facts, candidates(mention, self.facts))[:1] == [quantity.name]
        )

    def _numbers(self, mention: Mention) -> Iterator[float]:
        """Those of the givens without their units, and for a formula those of the laws.

        A word that is not understood may be another unit, so the given must have been stated already.
        """
        unstated = self.conditions.given.keys() - self.account.stated - set(self.problem.table.stated)
        for name in self.facts.givens - (
            unstated if re.match(r"[ -]?[^\W\d]", mention.after) and not _is_bare(mention) else set()
        ):
            yield from (abs(float(printed.number)) for _, printed in self.facts.settled(name) if printed)
        if _is_in_a_formula(mention):
            nodes = (node for law in self.topic.laws for node in walk(self.topic.written(law)))
            yield from (float(node.text) for node in nodes if isinstance(node, Number))


def _is_named_in(mention: Mention, entry: str) -> bool:
    """Whether an entry of `unused` is this figure, however its unit is spelt."""
    if mention.is_in_words and mention.typed.lower() in entry.lower():
        return True
    return any(
        set(map(abs, mention.values)) & set(map(abs, other.values))
        and (not other.units or _sizes(mention) & _sizes(other))
        for other in mentions_in(entry)
    )


def _sizes(mention: Mention) -> set[object]:
    found: set[object] = set(mention.units)
    for unit in mention.units:
        with suppress(InputError):
            kind = kind_of_unit(tidy(unit))
            found.add((kind.si, plain(factor(kind, spell(parse(tidy(unit)))), 6)))
    return found


def _is_bare(mention: Mention) -> bool:
    return _is_in_a_formula(mention) or mention.next_words[:1] in (["and"], ["or"], ["respectively"])


def _is_in_a_formula(mention: Mention) -> bool:
    if mention.is_in_words or re.match(r"-[a-z]{3}", mention.after):
        return False
    return bool(re.search(r"[=+*/(√-] ?$", mention.before) or re.match(r" ?[=+*/(√-]|[^\W\d]| [A-Z]\^", mention.after))
