"""The laws that are in force for one question, in the form that a book would use for it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from derive.maths.evaluate import UNDEFINED, compiled
from derive.maths.tree import ZERO, Expr, Symbol, names
from derive.model import kinds
from derive.model.curves import on_a_row, row_names
from derive.model.law import RANKS, Assumption, Default, Extra, Law
from derive.model.quantity import Range
from derive.model.relations import Relation
from derive.model.topic import Topic
from derive.model.values import Value
from derive.solver.rule import Rule, Values
from derive.solver.simplifying import Simplifier

GIVEN_RELATION = "the given relation"


@dataclass(frozen=True, eq=False)
class System:
    topic: Topic
    assumptions: tuple[Assumption, ...]
    relations: tuple[Relation, ...]
    defaults: tuple[Default, ...]
    """Those in force."""
    rules: tuple[Rule, ...]
    fixed: Mapping[str, float]
    """Neutral and special values, which the rules take for granted."""
    laws: tuple[Law, ...] = ()
    extras: tuple[Extra, ...] = ()
    """Those that are awake."""
    dormant: frozenset[str] = frozenset()
    vanished: frozenset[str] = frozenset()
    """Quantities that are zero because a given is, whatever their domains."""

    @cached_property
    def constants(self) -> Values:
        """Defaults such as g, which enter the working like givens."""
        return {default.name: float(default.value) for default in self.defaults if not default.is_neutral}

    @cached_property
    def stated_constants(self) -> dict[str, Value]:
        return {default.name: default.stated for default in self.defaults if default.stated}

    @cached_property
    def usual(self) -> dict[str, Range]:
        """Of each quantity that is awake."""
        spans = {name: span for each in self._modifiers for name, span in each.usual.items()}
        return {q.name: spans.get(q.name, q.usual) for q in self.topic.quantities if q.name not in self.dormant}

    @cached_property
    def readings(self) -> dict[str, Expr]:
        """For each table that is read, what it is entered with."""
        laws = reversed([law.reading for law in self.laws if law.reading])
        return {each.table: self.topic.expression(each.argument) for each in laws}

    def entry_names(self, table: str) -> list[str]:
        return [name for name in names(self.readings.get(table, ZERO)) if name not in self.dormant]

    def entry(self, table: str, values: Mapping[str, float]) -> float | None:
        with suppress(KeyError, *UNDEFINED):
            return float(compiled(self.readings[table])(values))
        return None

    @cached_property
    def labels(self) -> dict[str, str]:
        labels = {quantity.name: quantity.label for quantity in self.topic.quantities}
        for default in self.topic.defaults:
            if default not in self.defaults and default.name not in (*self.fixed, *self.dormant):
                labels |= default.labels_otherwise
        return labels | {name: label for each in self._modifiers for name, label in each.labels.items()}

    @property
    def _modifiers(self) -> tuple[Extra | Assumption, ...]:
        return (*self.extras, *self.assumptions)

    @cached_property
    def held(self) -> frozenset[str]:
        """The names of the assumptions, extras and defaults in force."""
        return frozenset([each.name for each in self._modifiers] + [each.name for each in self.defaults])

    @cached_property
    def machine(self) -> str:
        return next((each.machine for each in self._modifiers[::-1] if each.machine), self.topic.prose.machine)

    def reworded(self, words: str) -> str:
        """With "fan" for "pump", where an assumption renames the machine."""
        usual, own = (each.rpartition(" ")[2] for each in (self.topic.prose.machine, self.machine))
        is_renamed = usual and own not in (usual, f"{usual}s")
        return re.sub(rf"\b{re.escape(usual)}\b", lambda _: own, words) if is_renamed else words


def system_for(
    topic: Topic,
    assumptions: tuple[str, ...],
    relations: tuple[Relation, ...],
    given: Mapping[str, float | None],
    asked: Collection[str],
) -> System:
    """`given` holds None for a quantity whose value is not known yet."""
    special = {
        name: value
        for name, value in given.items()
        if value is not None and name not in topic.rows and _is_special(topic, name, value)
    }
    return _by_names(topic, assumptions, relations, frozenset(given), frozenset(asked), frozenset(special.items()))


@lru_cache(maxsize=512)
def _by_names(
    topic: Topic,
    assumptions: tuple[str, ...],
    relations: tuple[Relation, ...],
    given: frozenset[str],
    asked: frozenset[str],
    special_values: frozenset[tuple[str, float]],
) -> System:
    special = tuple(sorted(special_values, key=lambda each: list(topic.by_name).index(each[0])))
    subjects = [left.name for relation in relations if isinstance(left := relation.equation.sides[0], Symbol)]
    related = {name for relation in relations for name in names(relation.equation)}
    named = {*given, *asked, *assumptions, *subjects}
    awake = topic.awake(named | related)
    dormant = topic.dormant(awake) - named - related

    def gives_way(holder: Law | Default) -> bool:
        return any(each <= given for each in holder.unless_given)

    defaults = tuple(
        each.name
        for each in topic.defaults
        if each.name in dormant or ((named | awake).isdisjoint((each.name, *each.unless)) and not gives_way(each))
    )
    mergers: tuple[Default | Assumption, ...] = (*topic.defaults, *topic.assumptions)
    preferred = frozenset(
        max(merger.merges, key=lambda name: (name in given, name in asked, name in related))
        for merger in mergers
        if merger.merges
    )
    situation = _Situation(
        assumptions,
        defaults,
        special,
        preferred,
        awake,
        dormant,
        frozenset(law.key for law in topic.laws if law.unless_given and gives_way(law)),
        frozenset(table for table in topic.curves if on_a_row(table) in named),
    )
    return _build(topic, relations, situation)


class _Situation(NamedTuple):
    """All about a question that decides its laws."""

    assumed: tuple[str, ...]
    defaults: tuple[str, ...]
    special: tuple[tuple[str, float], ...]
    preferred: frozenset[str]
    """Of two quantities that are merged, the one that stays."""
    awake: frozenset[str]
    dormant: frozenset[str]
    aside: frozenset[str]
    """Laws that have given way to givens."""
    on_a_row: frozenset[str]


def _is_neutral(topic: Topic, name: str, value: float) -> bool:
    by_default = any(
        default.is_neutral and (default.name, default.value) == (name, value) for default in topic.defaults
    )
    return by_default or (topic[name].kind == kinds.COUNT and value == 1)


def _is_special(topic: Topic, name: str, value: float) -> bool:
    return not value or (topic[name].kind == kinds.ANGLE and value % 90 == 0) or _is_neutral(topic, name, value)


def _rule(topic: Topic, law: Law, situation: _Situation) -> Rule:
    entry: tuple[str, ...] = ()
    if (reading := law.reading) and reading.table in situation.on_a_row:
        law = replace(law, text=law.text.replace(reading.line, row_names(reading.table, reading.column)[0]))
        entry = tuple(name for name in names(topic.expression(reading.argument)) if name not in situation.defaults)
    unsaid = {each.name for each in topic.assumptions if each.condition} | situation.awake | situation.dormant
    return Rule(topic, law, topic.written(law), topic.written(law), frozenset(law.when) - unsaid, entry)


@lru_cache(maxsize=256)
def _build(topic: Topic, relations: tuple[Relation, ...], situation: _Situation) -> System:
    dormant = situation.dormant
    assumptions = tuple(each for each in topic.assumptions if each.name in situation.assumed)
    defaults = tuple(each for each in topic.defaults if each.name in situation.defaults)
    neutral = {each.name: float(each.value) for each in defaults if each.is_neutral and not isinstance(each.value, str)}
    neutral |= {name: value for name, value in situation.special if _is_neutral(topic, name, value)}
    held = {*situation.assumed, *situation.defaults, *neutral, *situation.awake}
    absent = dormant - {each.name for each in defaults if each.is_neutral}
    laws = tuple(
        law
        for law in topic.laws_under(held)
        if law.key not in situation.aside and absent.isdisjoint(names(topic.written(law)))
    )
    rules = [_rule(topic, law, situation) for law in laws]
    for index, relation in enumerate(relations):
        law = Law(f"relation-{index}", relation.text, GIVEN_RELATION, cost=RANKS["preferred"])
        rules.append(Rule(topic, law, relation.equation, relation.equation, is_relation=True))

    simplifier = Simplifier(topic, rules)
    simplifier.forget({each.name: each.value for each in defaults if each.name in dormant and each.is_neutral})
    simplifier.drop_neutral({name: value for name, value in neutral.items() if name not in dormant})
    defaults = tuple(each for each in defaults if each.name not in dormant)
    mergers: tuple[Default | Assumption, ...] = (*topic.defaults, *assumptions)
    for merger in mergers:
        if merger.merges and merger.name in held - dormant:
            kept, other = sorted(merger.merges, key=lambda name: name not in situation.preferred)
            simplifier.merge(other, kept, merger.name, merger.says)
    zeros = [name for name, value in situation.special if not value and topic[name].zeroes is not None]
    vanished = simplifier.vanish(zeros, dormant | neutral.keys())
    used = {
        name: value
        for name, value in situation.special
        if name in zeros or (name not in neutral and simplifier.use_special(name, value))
    }
    extras = tuple(each for each in topic.extras if each.name in situation.awake)
    rules_left = simplifier.distinct_rules()
    return System(topic, assumptions, relations, defaults, rules_left, neutral | used, laws, extras, dormant, vanished)
