"""Holds what a later part changes, keeps and asks against its words."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.objections import as_keyed
from derive.generator.agreement.rivals import name_of
from derive.generator.authoring.problem import Conditions
from derive.generator.text.asks import AS_BEFORE, items_of
from derive.generator.text.glossary import DUTIES, senses_in, terms_in
from derive.generator.text.mentions import mentions_in


def carried_over(
    conditions: Conditions, facts: KeyFacts, set_by_parts: Collection[str], stated: Collection[str]
) -> Iterator[str]:
    """A value that this part has from an earlier one, where words may set it: "at mid-stroke", "the original speed"."""
    in_words = {each.name for each in facts.topic.prose.cues if each.value}
    if re.search(r"\b(?:that|this|same) (?:instant|moment|point|position)\b", conditions.text.plain()):
        in_words = set()
    in_words |= _restored(conditions, facts, set_by_parts)
    in_words |= {name for name in set_by_parts if _is_put_back(name, conditions, facts)}
    in_words |= {each.name for each in facts.topic.defaults if not conditions.given.keys().isdisjoint(each.excludes)}
    for name in sorted(in_words & facts.rests_on & set(set_by_parts) - conditions.given.keys() - set(stated)):
        yield (
            f"text: nothing in it was taken to give the {facts.topic[name].label}, and "
            f"{as_keyed(facts, facts.topic[name])} as in an earlier part. Put {name} in this part's given, even if it "
            "is the same."
        )


def _is_put_back(name: str, conditions: Conditions, facts: KeyFacts) -> bool:
    """As in "back at 1750 rpm", which was the first duty's speed."""
    others = [each for each in mentions_in(conditions.text.plain()) if not facts.agrees(each, facts.topic[name])]
    return any(facts.agrees(each, facts.topic[first]) for first in facts.first_duty_of(name) for each in others)


def _restored(conditions: Conditions, facts: KeyFacts, names: Iterable[str]) -> set[str]:
    """The speed, if the words have "the original speed"."""
    pairs = pairwise(terms_in(conditions.text.plain()))
    senses = {sense for one, other in pairs if "first" in one.senses for sense in other.senses}
    return {name for name in names if senses & senses_in(facts.topic[name].label)}


def not_restored(conditions: Conditions, facts: KeyFacts, stated: Collection[str]) -> Iterator[str]:
    for name in sorted(_restored(conditions, facts, conditions.given) - set(stated)) if facts.earlier_givens else ():
        for first in facts.first_duty_of(name):
            if [amount for amount, _ in facts.settled(first)] != [amount for amount, _ in facts.settled(name)]:
                yield (
                    f"text: it seems to go back to the {facts.topic[first].label}, but "
                    f'{as_keyed(facts, facts.topic[name])}. Correct given. If it is right, add stated = ["{name}"].'
                )


def changes_the_other_duty(conditions: Conditions, facts: KeyFacts, earlier: Collection[str]) -> Iterator[str]:
    """A later part alters the duty that is known, and asks about the one that follows from it."""
    senses = {name: senses_in(facts.topic[name].label) for name in facts.topic.by_name}
    asked = {senses[name] & DUTIES for task, _ in facts.parts for name in task.find}
    earlier = {*earlier, *(each.name for each in facts.topic.defaults if earlier)}
    for name in conditions.given.keys() & earlier:
        twins = [each for each in earlier if senses[each] ^ senses[name] == DUTIES and each not in conditions.given]
        if twins and asked == {senses[twins[0]] & DUTIES} and len(conditions.given) == 1:
            yield (
                f"given: it changes {name} (the {facts.topic[name].label}), but asks about the other duty. "
                f"If the {facts.topic[twins[0]].label} is meant, change {twins[0]}."
            )


def not_as_before(question: str, facts: KeyFacts, vouched: Collection[str]) -> Iterator[str]:
    """ "Find it again" asks for what an earlier part did."""
    if facts.earlier_unknowns and all(AS_BEFORE.match(each) for each in items_of(question)):
        for name in (name for task, _ in facts.parts for name in task.find):
            if name not in (*facts.earlier_unknowns, *vouched):
                yield (
                    f"text: it seems to ask again for an earlier answer, but the key marks {name_of(name, facts)}. "
                    f'Change find. If it is right, add stated = ["{name}"].'
                )
