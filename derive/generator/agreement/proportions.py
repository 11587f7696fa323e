"""Checks that a relation runs the way its words do: which quantity is twice which, and whether it rises or falls."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence

from derive.generator.agreement.key_facts import KeyFacts, as_numbers
from derive.generator.agreement.rivals import are_alike, name_of
from derive.generator.statements.relations import proportion_of
from derive.generator.text.glossary import Senses, answers, measures, senses_in, terms_in
from derive.generator.text.mentions import Mention
from derive.generator.text.phrases import Phrase, Span
from derive.maths.tree import names
from derive.model.relations import Relation

_NAMES_ITS_REFERENCE = re.compile(r" ?(?:times|of|the|its|that|this|as|\w+ than)\b")
_VERB = re.compile(r"\b(?:is|are|being)\b")


def misdirected(stated: Mapping[Relation, Mention], phrases: Mapping[Span, Phrase], facts: KeyFacts) -> Iterator[str]:
    for relation, mention in stated.items():
        phrase = phrases[mention.span]
        held = names(relation.equation)
        clause = mention.text[phrase.sentence[0] : mention.start].rpartition(" and ")[2]
        reference = _misread(held[1:], held, phrase.after, facts) if _NAMES_ITS_REFERENCE.match(phrase.after) else ""
        subject = _misread([each for each in held[:1] if each not in facts.givens], held, clause, facts, measures())
        if fault := reference or subject or _other_way(relation, mention, phrase, facts):
            yield (
                f'text: {fault}, but the key has "{relation.text}". Correct where. If it is right, add '
                f'stated = ["{relation.text}"].'
            )


def _misread(
    suspects: Sequence[str], held: Sequence[str], text: str, facts: KeyFacts, granted: Senses = frozenset()
) -> str:
    """As in "a fifth of the gross head", where the key takes a fifth of the net head."""
    words, values = senses_in(text) | granted, facts.parts[0][1].best.values
    for keyed in suspects:
        own = name_of(keyed, facts).senses
        for other in (each for each in facts.topic.named_quantities if each.name in values and each.name not in held):
            rival = name_of(other.name, facts)
            if (
                are_alike(other, facts.topic[keyed])
                and own & rival.senses & words
                and (rival.senses - own - _others(keyed, held, facts)) & words
                and not (own - rival.senses) & words
                and rival.is_in(words, own)
                and not math.isclose(values[other.name], values.get(keyed, 0))
            ):
                return f"it seems to refer to {other.name} (the {rival.label})"
    return ""


def _others(keyed: str, held: Sequence[str], facts: KeyFacts) -> Senses:
    """The words that may be there for the relation's other quantities."""
    return frozenset().union(*(name_of(each, facts).senses for each in held if each != keyed)) - answers()


def _other_way(relation: Relation, mention: Mention, phrase: Phrase, facts: KeyFacts) -> str:
    held, values = names(relation.equation), facts.parts[0][1].best.values
    if len(held) != 2 or not values.keys() >= set(held) or not are_alike(*(facts.topic[each] for each in held)):
        return ""
    if not (order := _subject_first(held[0], held[1], phrase, facts)) or not values[order[1]]:
        return ""
    subject, reference = order
    ratio, shares = values[subject] / values[reference], as_numbers(mention)
    if proportion_of(relation.equation) and shares:
        said = [1 + mention.change * each if mention.change else each for each in shares]
        if not any(math.isclose(each, ratio, rel_tol=0.01) for each in said):
            return f"it seems to make {subject} {said[0]:.3g} times {reference}"
    elif mention.change * (ratio - 1) < 0:
        return f"it seems to make {subject} {'more' if mention.change > 0 else 'less'} than {reference}"
    return ""


def _subject_first(one: str, other: str, phrase: Phrase, facts: KeyFacts) -> tuple[str, str] | None:
    first, second = name_of(one, facts).senses, name_of(other, facts).senses
    own = {one: first - second, other: second - first}

    def named_in(words: str) -> list[str]:
        return [name for term in terms_in(words) for name in own if own[name] & term.senses]

    if _NAMES_ITS_REFERENCE.match(phrase.after) and (following := named_in(_VERB.split(phrase.after)[0])):
        return (other, one) if following[0] == one else (one, other)
    if leading := named_in(phrase.before):
        return (one, other) if leading[0] == one else (other, one)
    # What is measured against, as in "twice this discharge", is the one that is known.
    if (one in facts.givens) != (other in facts.givens):
        return (other, one) if one in facts.givens else (one, other)
    return None
