"""The senses of English words, so that an author's words can be compared with a quantity's label."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from derive.model.teaching import phrase_pattern
from derive.topic_files.quantities import catalogue

Senses = frozenset[str]
DUTIES = frozenset(("first", "second"))
"""Either machine may be called the first, so company tells them apart, and words do not."""
_CHANCE_SHARE = 1 / 3
"""Other languages share some words with English."""


class Term(NamedTuple):
    start: int
    end: int
    senses: Senses


@cache
def _entries() -> list[tuple[re.Pattern[str], list[str], bool]]:
    """Each phrase with its senses, and whether it has a gap."""
    entries = catalogue("glossary")["senses"].items()
    return [(phrase_pattern([each]), key.split(), "…" in each) for key, phrases in entries for each in phrases]


def is_english(text: str) -> bool:
    """By its small words, or if it is too terse for those, by its technical ones."""
    if re.search(r"(?i)\b(?:the|its|has|at|and|with|what|find)\b", text):
        return True
    known, terms = {each for _, senses, _ in _entries() for each in senses}, terms_in(re.sub("⟦.*?⟧", "", text))
    return sum(not known.isdisjoint(each.senses) for each in terms) > _CHANCE_SHARE * len(terms)


@cache
def measures() -> Senses:
    return frozenset(catalogue("glossary")["measures"])


@cache
def unsaid() -> Senses:
    return frozenset(catalogue("glossary")["unsaid"])


@cache
def answers() -> Senses:
    """What a request can ask for: a power, a torque."""
    return measures() | frozenset(catalogue("glossary")["answers"])


@cache
def proper() -> Senses:
    return frozenset(catalogue("glossary")["proper"])


@cache
def pairs() -> re.Pattern[str]:
    return phrase_pattern(catalogue("glossary")["pairs"])


@cache
def things() -> Senses:
    return frozenset(catalogue("glossary")["things"])


def telling(senses: Senses) -> Senses:
    """Those that pick one quantity out of several alike: relative, normal, gross."""
    return senses - answers() - things() - DUTIES


@lru_cache(maxsize=1024)
def terms_in(text: str) -> tuple[Term, ...]:
    """In order. A phrase hides those within it, unless it has a gap."""
    spans: dict[tuple[int, int], set[str]] = {}
    solid = set()
    text = re.sub("(?i)horse[ -]?(?=power)", lambda found: " " * len(found[0]), text)
    for pattern, senses, has_gap in _entries():
        for found in pattern.finditer(text):
            spans.setdefault(found.span(), set()).update(senses)
            if not has_gap:
                solid.add(found.span())
    for word in re.finditer(r"[^\W\d]+", text):
        if word[0].lower() not in catalogue("glossary")["idle"]:
            spans.setdefault(word.span(), {word[0].lower().removesuffix("s")})
    return tuple(
        Term(*span, frozenset(senses))
        for span, senses in sorted(spans.items())
        if not any(other != span and other[0] <= span[0] and span[1] <= other[1] for other in solid)
    )


def senses_in(text: str) -> Senses:
    return frozenset(sense for term in terms_in(text) for sense in term.senses)


def opposed_word(text: str, own: Senses) -> str:
    """A word that rules out a quantity with these senses, where none of its own stands."""
    for group in map(set, catalogue("glossary")["opposed"]):
        if group & own and not group & own & senses_in(text):
            for term in (each for each in terms_in(text) if each.senses & group):
                return text[term.start : term.end]
    return ""
