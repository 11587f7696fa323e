"""Other keys that an author may have meant: the same one, with two quantities in each other's place."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from derive.errors import InputError, UnsolvableError
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.text.glossary import Senses, proper, senses_in, unsaid
from derive.model import kinds
from derive.model.quantity import Quantity
from derive.solver import Outcome, work_out
from derive.solver.numeric.runs import oddness
from derive.solver.realism import excess

Case = float | None
"""How much in the words speaks for a rival. 0 if they only say nothing for the key, and None if they bear it out."""
_Item = TypeVar("_Item")
_SAME = 0.005
_STRANGER = math.log(3)
"""A rival whose machine is this much further from a usual one was not meant."""


@dataclass(frozen=True)
class Name:
    """The senses of a quantity's label, and of the other names that its topic lists."""

    name: str
    label: str
    ways: tuple[Senses, ...]

    @cached_property
    def senses(self) -> Senses:
        return frozenset().union(*self.ways)

    def __str__(self) -> str:
        return f"{self.name} (the {self.label})"

    def is_in(self, words: Senses, granted: Senses = frozenset()) -> bool:
        """Whether they hold all of a name that needs saying."""
        return any(way - unsaid() - granted <= words and not way.isdisjoint(words | granted) for way in self.ways)

    def lacks_a_term(self, words: Senses) -> bool:
        """Whether each of its names has a term of art that is not among them."""
        return all((way & proper()) - words for way in self.ways)


def name_of(quantity: str, facts: KeyFacts) -> Name:
    label = facts.parts[0][1].plan.system.labels[quantity]
    others = (words for each in facts.topic.prose.cues if each.name == quantity for words in each.other_names)
    turning = {"rotation"} if facts.topic[quantity].kind == kinds.SPEED else set()
    return Name(quantity, label, tuple(senses_in(each) | turning for each in (label, *others)))


def are_alike(one: Quantity, other: Quantity) -> bool:
    return (one.kind.dimension, one.kind.si) == (other.kind.dimension, other.kind.si)


@dataclass(frozen=True)
class Rival:
    """It can be solved, and has another answer."""

    is_as_good: bool
    """Whether it uses as many of the givens, and their values are as usual."""


def likeliest_rival(facts: KeyFacts, keyed: str, cases: Mapping[str, Case]) -> str:
    """One that no word speaks for must be of the very same kind, and make as good a problem."""
    open_ones = {name: case for name, case in cases.items() if case is not None}
    for name in sorted(open_ones, key=lambda each: (-open_ones[each], each not in facts.topic.natural)):
        rival = (open_ones[name] or facts.topic[name].kind == facts.topic[keyed].kind) and rival_key(facts, keyed, name)
        if rival and (open_ones[name] or rival.is_as_good):
            return name
    return ""


def rival_key(facts: KeyFacts, keyed: str, other: str) -> Rival | None:
    def exchanged(items: Mapping[str, _Item]) -> dict[str, _Item]:
        return {{keyed: other, other: keyed}.get(name, name): each for name, each in items.items()}

    pairs = []
    for _, outcome in facts.parts:
        question = outcome.question
        given, find = exchanged(question.own_givens), exchanged(dict.fromkeys(question.find, ""))
        if other in facts.earlier_values and question.own_givens.get(other) == facts.earlier_values[other]:
            # This part was meant to change the other one, and to leave this one as it was.
            given = {name: each for name, each in given.items() if name != keyed}
            given |= {keyed: facts.earlier_values[keyed]} if keyed in facts.earlier_values else {}
        if (given, find.keys()) == (question.own_givens, question.find.keys()):
            pairs.append((outcome, outcome))
            continue
        if any(value.amount not in facts.topic[name].domain for name, value in given.items() if name in (keyed, other)):
            return None
        with suppress(InputError, UnsolvableError):
            pairs.append((outcome, work_out(replace(question, given=given, find=find, weights={}, rows={}, flags=()))))
    if len(pairs) < len(facts.parts) or all(_answers_agree(*each) for each in pairs):
        return None
    if any(oddness(new.plan, new.best)[0] > oddness(old.plan, old.best)[0] + _STRANGER for old, new in pairs):
        return None
    before, after = (len(set(_idle(side))) for side in zip(*pairs, strict=True))
    return Rival(after <= before and all(_excess(new) <= _excess(old) for old, new in pairs))


def _excess(outcome: Outcome) -> float:
    return sum(excess(outcome.plan.system, name, each.amount) for name, each in outcome.question.own_givens.items())


def _answers_agree(one: Outcome, other: Outcome) -> bool:
    names = zip(one.question.find, other.question.find, strict=True)
    return all(math.isclose(one.amount(first), other.amount(second), rel_tol=_SAME) for first, second in names)


def _idle(outcomes: tuple[Outcome, ...]) -> Iterator[str]:
    used = {name for each in outcomes for name in each.rests_on}
    return (name for each in outcomes for name in each.question.own_givens if name not in used)
