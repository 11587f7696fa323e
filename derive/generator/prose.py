"""Composes sentences from givens, relations and unknowns, as a textbook would put them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from derive.document.text import Inline, Text, capital, composed, joined
from derive.maths.tree import (
    ZERO,
    Expr,
    Measure,
    Number,
    equation,
    substitute,
)
from derive.maths.unicode import unit_text
from derive.model import kinds
from derive.solver.system import System

_MOST_IN_A_SENTENCE = 3


def sentence(text: Sequence[Inline]) -> Text:
    first, *rest = text
    return (capital(first) if isinstance(first, str) else first, *rest, ". ")


class Composer:
    def __init__(self, system: System, values: Mapping[str, Expr], currency: str = "") -> None:
        self.system, self.topic, self.values, self.currency = system, system.topic, values, currency
        self.prose = system.topic.prose

    def value(self, name: str) -> Text:
        value = self.values[name]
        if name in self.prose.money and isinstance(value, Measure):
            whole, _, cents = value.number.text.partition(".")
            number = Number(f"{whole}.{cents:0<2}" if cents and "e" not in cents else value.number.text)
            if not self.currency:
                return (number, " currency units")
            return (
                (number, f" {self.currency}")
                if self.currency.isalpha() and len(self.currency) > 2
                else (self.currency, number)
            )
        return (value,)

    def _phrase(self, template: str) -> Text:
        return composed(
            template, lambda key: (self.system.labels[key[:-6]],) if key.endswith(":label") else self.value(key)
        )

    def givens(self, unsaid: Sequence[str], adjectives: Sequence[str] | None = None) -> Text:
        """With `adjectives`, even none, the text introduces the machine. Without, the reader has met it already."""
        left, opens = list(unsaid), adjectives is not None
        clauses = list(self._clauses(left))
        subjects = [subject for subject, _ in clauses]
        for subject, predicate in self.prose.essential.items():
            if opens and subject not in subjects:
                clauses.insert(subjects.count(""), (subject, (predicate,)))
        noun = " ".join([*(adjectives or ()), self.prose.machine])
        machine = f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}" if opens else f"the {noun.split()[-1]}"

        sentences: list[Text] = []
        for subject, group in groupby(clauses, key=lambda clause: clause[0]):
            name = subject or machine
            if not opens and subject in self.prose.essential:
                name = re.sub(r"^an? ([\w-]+).* (\w+)$", r"the \1 \2", subject)
            for predicates in _in_groups([predicate for _, predicate in group]):
                sentences.append((f"{name} ", *_merged(predicates)))
                name = "they" if name.endswith(("s", "they")) else "it"
        sentences += self._legends(left)
        plain = [(f"the {self.system.labels[name]} is ", *self.value(name)) for name in left]
        sentences += map(joined, _in_groups(plain))
        if opens and "" not in subjects:
            sentences[:1] = [(f"in {machine}, ", *sentences[0])] if sentences else [(f"consider {machine}",)]
        return tuple(piece for each in sentences for piece in sentence(each))

    def _clauses(self, left: list[str]) -> Iterator[tuple[str, Text]]:
        """Takes from `left` what the topic has a phrase for."""
        for subject, predicate in self.prose.phrases:
            needs = re.findall(r"\{(\w+)\}", predicate)
            if set(needs) <= set(left):
                left[:] = [name for name in left if name not in needs]
                yield subject, self._phrase(predicate)

    def _legends(self, left: list[str]) -> Iterator[Text]:
        """Coefficients mean nothing without the formula in which they stand."""
        absent = {name: ZERO for name, value in self.system.fixed.items() if not value}
        for template, coefficients in self.prose.legends:
            if stated := [name for name in coefficients if name in left]:
                left[:] = [name for name in left if name not in stated]
                formula = composed(template, lambda text: (substitute(self.topic.expression(text), absent),))
                yield (
                    *formula,
                    ", where ",
                    *joined([(equation(self.topic[name].symbol, self.values[name]),) for name in stated]),
                )

    def request(self, find: Mapping[str, str], is_choice: bool) -> Text:
        wanted: list[Text] = []
        for name, unit in find.items():
            text: Text = (f"the {self.system.labels[name]}",)
            if self.topic[name].kind == kinds.COUNT:
                text += (" (before rounding up to a whole number)",)
            wanted.append(text + ((f" in {unit_text(unit)}",) if unit not in ("", "1", "deg") else ()))
        return ("What is ", *joined(wanted), "? ") if is_choice else ("Find ", *joined(wanted), ". ")


def _merged(predicates: Sequence[Text]) -> Text:
    """`has a bore of … and has a stroke of …` loses its second verb."""
    verbs = [re.match(r"(has|is|are|would) ", str(predicate[0])) for predicate in predicates]
    if len(predicates) > 1 and all(verb and verbs[0] and verb[0] == verbs[0][0] for verb in verbs):
        predicates = [predicates[0], *((str(first).partition(" ")[2], *rest) for first, *rest in predicates[1:])]
    if len(predicates) == 2 and any(
        " and " in piece for each in predicates for piece in each if isinstance(piece, str)
    ):
        return (*predicates[0], ", and ", *predicates[1])
    return joined(predicates)


def _in_groups(clauses: list[Text]) -> list[list[Text]]:
    """Sentences of two or three clauses, with none left on its own."""
    count = -(-len(clauses) // _MOST_IN_A_SENTENCE)
    return [clauses[len(clauses) * index // count : len(clauses) * (index + 1) // count] for index in range(count)]
