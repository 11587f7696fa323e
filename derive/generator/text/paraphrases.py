"""Whether an author's text already says what one of derive's sentences would. In doubt it does not."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from derive.generator.text.asks import REQUEST_VERB
from derive.generator.text.glossary import Senses, Term, measures, senses_in, terms_in
from derive.model.numerals import plain_signs
from derive.model.teaching import phrase_pattern
from derive.topic_files.quantities import catalogue

_END_OF_CLAUSE = re.compile(rf"(?i)[;?\n]|(?<!\bvel)[.:] |\b(?:but|while|whereas|when|if|so)\b|{REQUEST_VERB}")
_END_OF_ITEM = re.compile(r", | and ")
_DENIED = re.compile(r"(?i)(?:\b(?:not|never|no longer|without|instead of)|n't) (?:\w+ ){0,3}$|non-?$|\bno $")
_MOST_IN_AN_ITEM, _MOST_BETWEEN = 2, 4


class _Paraphrase(NamedTuple):
    means: list[Senses]
    words: re.Pattern[str] | None
    unless: re.Pattern[str] | None


@cache
def _listed(sentence: str) -> list[_Paraphrase]:
    return [
        _Paraphrase(
            list(map(senses_in, entry.get("means", ()))),
            *(phrase_pattern(entry[key]) if key in entry else None for key in ("words", "unless")),
        )
        for entry in catalogue("paraphrases")["sentence"]
        if sentence in entry["says"]
    ]


def is_denied(text: str, place: int) -> bool:
    return bool(_DENIED.search(text[:place]))


@lru_cache(maxsize=4096)
def is_said(sentence: str, text: str) -> bool:
    """`sentence` is as its topic has it."""
    text = re.sub("⟦.*?⟧", "0", plain_signs(text))
    # A sentence with a formula or a figure in it says more than its words.
    own = _Paraphrase([senses_in(sentence)], phrase_pattern([sentence.rstrip(".")]), None)
    for each in (*_listed(sentence), *[own] * (not re.search(r"[{\d]", sentence))) if sentence and text else ():
        if each.unless and each.unless.search(text):
            continue
        if each.words and any(not is_denied(text, found.start()) for found in each.words.finditer(text)):
            return True
        if any(_holds(clause, way, way | senses_in(sentence)) for clause in _clauses(text) for way in each.means):
            return True
    return False


def _clauses(text: str) -> Iterator[tuple[Term, ...]]:
    """A bare noun belongs to the words before it, as in "neglect slip and leakage"."""
    for clause in _END_OF_CLAUSE.split(text):
        items: list[str] = []
        for item in _END_OF_ITEM.split(clause):
            if (
                items
                and len(terms_in(item)) <= _MOST_IN_AN_ITEM
                and not re.search(r"\d|\b(?:is|are|has|have|be|being)\b", item)
            ):
                items[-1] += f", {item}"
            else:
                items.append(item)
        yield from map(terms_in, items)


def _holds(terms: Sequence[Term], way: Senses, granted: Senses) -> bool:
    """The senses stand close together, with no other subject among them or beside them."""
    foreign = (measures() | frozenset(catalogue("glossary")["subjects"])) - granted
    if not way or any("not" in each.senses - granted for each in terms):
        return False
    for start in (place for place, each in enumerate(terms) if each.senses & way):
        missing, between = set(way), 0
        for end, term in enumerate(terms[start:], start):
            between += term.senses.isdisjoint(granted)
            missing -= term.senses
            if not missing:
                near = (each.senses for each in terms[max(start - 1, 0) : end + 2] if not each.senses & way)
                if between <= _MOST_BETWEEN and foreign.isdisjoint(chain(*near)):
                    return True
                break
    return False
