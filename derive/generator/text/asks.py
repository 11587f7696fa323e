"""Cuts a question into the things that it asks for."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from derive.generator.text.glossary import Senses, answers, pairs, senses_in, terms_in

REQUEST_VERB = (
    r"\b(?:find|calculate|determine|compute|estimate|evaluate|obtain|work out|predict|get|report|specify|deduce"
    r"|what is|what are)\b:?"
)
AS_BEFORE = re.compile(
    r"(?i)(?:it|them|its (?:new )?value|repeat|(?:does|do|will|would) (?:this|these|that) become)\b|the same\W*$"
    r"|this (?:head|power|force|speed|flow|discharge|pressure|efficiency|angle|value)\b"
)
NO_NUMBER = re.compile(r"(?i)\b(?:sketch|draw|plot|explain|comment|discuss|describe|why|derive|define|show|justify)\b")
_ASKS = re.compile(rf"(?i){REQUEST_VERB}|\bwhat\b|\b(?=how )")
_END_OF_SENTENCE = r"\?|\.(?: (?=[A-Z])|$)"
_END_OF_REQUEST = re.compile(
    rf"(?<![\w^(])\d|⟦|{_END_OF_SENTENCE}|\b(?i:if|when|given (?!to|by)|assuming|taking|take|neglecting|using|so)\b"
)
_NO_REQUEST = re.compile(
    r"(?i)\bto (?:obtain|get)\b|\bwhat(?= (?:it|they|the|was|happens|\w+ you|is meant)\b)|\bhow(?= \w+ you\b)"
    r"|(?<=s )(?:specify|report|get|obtain|predict)\b"
    r"|\b(?:explain|discuss|describe|state|say|show|comment on) (?:what|how)\b"
)
_RESUMED = re.compile(r", (?:and (?:also )?)?((?:the|its) [^\d⟦,]*)$")
_STATES = re.compile(r"\b(?:is|are|being|be|has|have|as|remain\w*|stay\w*|same|unchanged|constant)\b")
_BETWEEN_ITEMS = re.compile(r"\n|[,;] (?=the |its )|\band (?=the |its )|\((?:[a-h]|[ivx]+)\)")
_PREPOSITION = re.compile(r"\b(?:of|at|on|in|to|for|from|with|under|against|by|that|which|where)\b")
_MOST_BEFORE_A_NOUN = 3


class Ask(NamedTuple):
    words: str
    nouns: Senses
    """What kind of answer it calls for. Empty if it does not say, as in "what will it take?"."""


def asked_for(question: str) -> str:
    """What follows each "find", without figures and conditions: one request to a line."""
    lead, *asks = _ASKS.split(" ".join(question.split()))
    return "\n".join(line for each in asks or [lead] for line in _requests(each))


def _requests(words: str) -> Iterator[str]:
    first = _END_OF_REQUEST.split(words)[0]
    yield first.strip()
    # "Find the head when it delivers 55 L/s, and also the power".
    rest = re.split(_END_OF_SENTENCE, words[len(first) :])[0]
    if (resumed := _RESUMED.search(rest)) and not _STATES.search(resumed[1]) and _nouns(resumed[1]):
        yield resumed[1]


def items_of(question: str) -> list[str]:
    """ "The angles at inlet and outlet" is one item."""
    return _BETWEEN_ITEMS.split(asked_for(question))


def asks_in(question: str) -> list[Ask]:
    """One for each answer that it calls for. In doubt it calls for fewer."""
    found: list[Ask] = []
    question = _NO_REQUEST.sub("", " ".join(question.split()))
    for line in asked_for(question).split("\n") if _ASKS.search(question) else ():
        line = re.sub(r"\b(between [^,;]*?) and\b", r"\1 &", re.sub(r"\([^()]*[ ,][^()]*\)", "", line))
        for place, item in enumerate(_BETWEEN_ITEMS.split(line)):
            is_surely_one = not (place or AS_BEFORE.match(item)) or item.startswith("its ")
            if not (place and re.match(r"(?:[\w-]+ ){2,4}(?:being|remaining|staying)\b", item)):
                found += _asks_of(item.strip(" ,.:;"), is_surely_one)
    return found


def _asks_of(item: str, is_surely_one: bool) -> Iterator[Ask]:
    pieces = re.split(r",? and |, ", item)
    if pairs().match(re.sub("^(?:the|its) (?:new )?", "", item)):
        yield from [Ask(item, frozenset())] * 2
        return
    if not (nouns := _nouns(pieces[0])) and not (is_surely_one and terms_in(pieces[0])):
        return
    is_a_pair = len(pieces) > 1 and any(_is_a_plural_answer(each) for each in re.findall(r"\w+", item))
    # After "what" or "how", the noun is as often part of a description.
    yield Ask(item if is_a_pair else pieces[0], nouns if item.startswith(("the ", "its ")) else frozenset())
    further = []
    for before, piece in pairwise(pieces):
        # In "the flow at this head and speed", the speed is not asked for.
        if (_PREPOSITION.search(before) and not _PREPOSITION.match(piece)) or NO_NUMBER.search(piece):
            break
        further += [Ask(piece, own)] if (own := _nouns(piece)) else []
    yield from further or [Ask(item, nouns)] * (is_a_pair and bool(re.search(r"\b(?:inlet|outlet|exit|outer)\b", item)))


def _is_a_plural_answer(word: str) -> bool:
    return word.endswith("s") and bool(senses_in(word) & {"angle", "diameter", "width", "velocity"})


def _nouns(words: str) -> Senses:
    """Those of "the torque on the wheel". "The rise in pressure" names none."""
    head = _PREPOSITION.split(words)[0]
    terms = [each for each in terms_in(words) if each.start < len(head)][: _MOST_BEFORE_A_NOUN + 1]
    return senses_in(words) & answers() if any(each.senses & answers() for each in terms) else frozenset()


def numbered_items(question: str) -> list[str]:
    """The words after (a), (b), … or (i), (ii), …, as far as they run in order."""
    runs = []
    for labels in ("abcdefgh", ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii")):
        items, rest = [], question
        for label in labels:
            if not (found := re.search(rf"(?<!\S)(?<!part )(?<!in )\(?{label}\) ", rest)):
                break
            items.append(rest[: found.start()])
            rest = rest[found.end() :]
        runs.append([*items, rest][1:])
    return max(runs, key=len)
