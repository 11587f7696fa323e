"""The quantities that a figure in a text may stand for."""

import re
from collections.abc import Iterable
from contextlib import suppress

from derive.errors import InputError
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.text.glossary import measures, senses_in
from derive.generator.text.mentions import Mention
from derive.model import kinds
from derive.model.quantity import Quantity

_NEAR = 3
"""How many times beyond its usual range a figure may still be meant as that quantity."""


def is_near_usual(mention: Mention, quantity: Quantity) -> bool:
    low, high = quantity.usual
    return any(
        min(low, low / _NEAR) <= abs(each.amount) <= _NEAR * max(high, -low) for each in mention.readings(quantity)
    )


def label_words(quantity: Quantity) -> set[str]:
    words = re.findall(r"\w{4,}", quantity.label.lower().replace("ities", "ity"))
    return {word.removesuffix("s") for word in words} - {"number", "that", "with"}


def named_by(mention: Mention, facts: KeyFacts) -> Quantity | None:
    """The quantity of `H_m = 25 m`, or the count of `three-stage`."""
    with suppress(InputError):
        if mention.symbol and any(mention.readings(quantity := facts.topic.quantity(mention.symbol))):
            return quantity
    is_one_of_them = mention.typed == "one" and re.search(r"\b(?:of|through|for|from|by|to) $", mention.before)
    words = [] if mention.units or is_one_of_them else [word.removesuffix("s") for word in mention.next_words]
    for count in (each for each in facts.topic.quantities if each.kind == kinds.COUNT and any(mention.readings(each))):
        own, noun = label_words(count), senses_in(count.label) - measures()
        if (
            count.name.removesuffix("s") in words[: 1 + (mention.values != [1])]
            or (own and own <= set(words) and own & set(words[:2]))
            or (noun and mention.after.startswith("-") and noun == senses_in(" ".join(words[:1])))
        ):
            return count
    return None


def counts(mention: Mention, facts: KeyFacts, name: str) -> bool:
    """As in "four identical impellers". Between rival counts, a cue decides."""
    quantity, cues = facts.topic[name], [each for each in facts.topic.prose.cues if each.name == name]
    nouns = senses_in(" ".join((quantity.label, *(word for each in cues for word in each.other_names))))
    words = {word.removesuffix("s") for word in mention.next_words}
    if quantity.kind != kinds.COUNT or mention.units or mention.is_ratio or mention.change:
        return False
    if any(each.name == name and each.excludes for each in facts.topic.defaults):
        return bool(label_words(quantity) & words) and any(each.pattern.search(mention.text) for each in cues)
    return bool(label_words(quantity) & words or nouns & senses_in(" ".join(mention.next_words)) - measures())


def shares_words(mention: Mention, facts: KeyFacts, name: str) -> bool:
    return not mention.nearby_words.isdisjoint(label_words(facts.topic[name]))


def likeliest(mention: Mention, facts: KeyFacts, names: Iterable[str]) -> list[str]:
    def likelihood(name: str) -> tuple[float, bool, bool, bool]:
        own = label_words(facts.topic[name])
        shared = len(own & mention.nearby_words)
        return (
            shared + shared / (len(own) or 1),
            is_near_usual(mention, facts.topic[name]),
            facts.sets_aside(name),
            name in facts.topic.natural,
        )

    return sorted(names, key=likelihood, reverse=True)


def candidates(mention: Mention, facts: KeyFacts) -> list[str]:
    return [
        each.name
        for each in facts.topic.named_quantities
        if any(abs(read.amount) in each.domain for read in mention.readings(each))
    ]
