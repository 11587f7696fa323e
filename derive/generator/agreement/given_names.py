"""Holds the name of each given against the words around its figure.

The key is in doubt where a rival key would also work, and the words suit that one better, or say nothing for this one.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import combinations

from derive.errors import InputError
from derive.generator.agreement.figures_check import Account
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.rivals import Case, are_alike, likeliest_rival, name_of, rival_key
from derive.generator.text.glossary import (
    DUTIES,
    Senses,
    measures,
    opposed_word,
    senses_in,
    telling,
    terms_in,
    things,
    unsaid,
)
from derive.generator.text.phrases import Phrase, Span, sentences_of

_ENDS_A_CHANGE = re.compile(r"(?i)\b(?:fall|drop|ris|rais|reduc|increas|lower|chang|trimm|cut|slow)\w* (?:\w+ )?to $")


class GivenNames:
    def __init__(self, account: Account, phrases: Mapping[Span, Phrase], facts: KeyFacts) -> None:
        self.text, self.places, self.facts, self.topic = account.text, account.places, facts, facts.topic
        self.unstated = set(account.unstated)
        self.phrases = {name: phrases[span] for name, span in self.places.items()}
        self.names = {each.name: name_of(each.name, facts) for each in self.topic.named_quantities}

    def exchanged(self, vouched: Collection[str], by_company_only: bool = False) -> Iterator[str]:
        open_ones = [each for each in self.places if each not in vouched]
        pairs = [pair for pair in combinations(open_ones, 2) if are_alike(*(self.topic[each] for each in pair))]
        for one, other in sorted(pairs, key=lambda pair: self._strangers(*pair)):
            if (self._are_counterparts(one, other) or not by_company_only) and self._are_exchanged(one, other):
                yield (
                    f"text: it seems to have {self.names[one]} and {self.names[other]} the other way round. "
                    f'Check the text against given. If they are right, add stated = ["{one}"].'
                )
                return

    def misnamed(self, vouched: Collection[str]) -> Iterator[str]:
        # A later part may have meant to change a given of an earlier one.
        taken = self.facts.givens - self.unstated - (self.facts.earlier_givens - self.places.keys())
        for keyed in (each for each in self.places if each not in vouched and not self.phrases[each].is_a_term):
            others = (each for each in self.names if each not in taken)
            alike = (each for each in others if are_alike(self.topic[keyed], self.topic[each]))
            phrase, vouch = self.phrases[keyed], f"If it is right, call it the {self.names[keyed].label} in the text."
            cases = {name: self._case_for(name, keyed) for name in alike}
            # A given that the text leaves out is a rival only where the words name it.
            cases = {name: case for name, case in cases.items() if (case or 0) >= 1 or name not in self.unstated}
            if meant := likeliest_rival(self.facts, keyed, cases):
                yield (
                    f'text: "{self._quoted(phrase)}" reads like {self.names[meant]}, but the key takes it as '
                    f"{self.names[keyed]}. Rename it in given. {vouch}"
                )
            elif len(phrase.figures) == 1 and (word := opposed_word(phrase.words, self.names[keyed].senses)):
                yield f'text: it has "{word}" beside {self.names[keyed]}. Check given. {vouch}'

    def _quoted(self, phrase: Phrase) -> str:
        figures = self.text[phrase.figures[0][0] : phrase.figures[-1][1]]
        words = [*phrase.before.split()[-6:], figures, *phrase.after.split()[:4]]
        return re.sub("⟦(.*?)⟧", r"{{ \1 }}", " ".join(words)).strip(" .")

    def _differences(self, one: str, other: str) -> tuple[Senses, Senses]:
        first, second = self.names[one].senses - DUTIES, self.names[other].senses - DUTIES
        return first - second, second - first

    def _case_for(self, other: str, keyed: str) -> Case:
        if self._are_counterparts(keyed, other):
            return 1 if self._keep_wrong_company(keyed, other) else None
        rival, phrase, (ours, theirs) = self.names[other], self.phrases[keyed], self._differences(keyed, other)
        shared, near = self.names[keyed].senses & rival.senses, senses_in(phrase.words)
        is_named = bool(shared) and rival.is_in(senses_in(self.text[slice(*phrase.sentence)]), shared)
        is_outnamed = shared and theirs & near and rival.is_in(near) and not self.names[keyed].is_in(near, shared)
        outweighs = not ours & near or (ours & near <= things() and telling(theirs) <= near)
        is_told = (shared or rival.is_in(near, measures())) and telling(theirs) & near and outweighs
        if (ours & near and not (is_outnamed or is_told)) or self._symbol(phrase) == keyed:
            return None
        if self._symbol(phrase) == other:
            return 2
        if theirs & near and (is_named or rival.is_in(near)):
            return len(theirs & near) + rival.is_in(near, shared)
        if is_told:
            return 0.5
        return self._case_in_the_sentence(other, keyed, is_named) if shared else None

    def _case_in_the_sentence(self, other: str, keyed: str, is_named: bool) -> Case:
        """The nearest word decides, and one before the figure sooner than one after it."""
        own, phrase, (ours, theirs) = self.names[keyed], self.phrases[keyed], self._differences(keyed, other)
        (start, end), place = phrase.sentence, self.places[keyed][0] - phrase.sentence[0]
        needs_no_word = own.is_in(senses_in(phrase.words), (own.senses - ours) | measures())
        terms = sorted(terms_in(self.text[start:end]), key=lambda each: (each.start > place, abs(each.start - place)))
        for term in terms:
            if ours & term.senses:
                return None
            is_about_it = term.start < place or " where " in self.text[start + place : start + term.start]
            if is_named and (theirs - unsaid()) & term.senses and (is_about_it or not needs_no_word):
                return 0 if needs_no_word else 0.5
        is_unsupported = keyed not in self.facts.rests_on or not ours & senses_in(self.text[:end])
        return 0 if is_unsupported and not needs_no_word else None

    def _symbol(self, phrase: Phrase) -> str:
        with suppress(InputError):
            if found := re.search(r"(?<![\w/^*+-])([^\W\d]\w*) ?= ?$", phrase.before):
                return self.topic.quantity(found[1]).name
        return ""

    def _are_exchanged(self, one: str, other: str) -> bool:
        if self._are_counterparts(one, other):
            return self._keep_wrong_company(one, other) and bool(rival_key(self.facts, one, other))
        here, there, (first, second) = self.phrases[one], self.phrases[other], self._differences(one, other)
        outcome = self.facts.parts[0][1]
        if not self.facts.varies(one) and outcome.amount(one) == outcome.amount(other):
            return False
        if here is there:
            terms = terms_in(here.words)
            a, b = (max((each.start for each in terms if each.senses & own), default=-1) for own in (first, second))
            return min(a, b) >= 0 and a != b and (a < b) != (self.places[one] < self.places[other])
        scopes = [(here.words, there.words), tuple(self.text[slice(*each.sentence)] for each in (here, there))]
        for scope in scopes:
            ours, theirs = map(senses_in, scope)
            straight, crossed = len(first & ours) + len(second & theirs), len(first & theirs) + len(second & ours)
            if straight != crossed:
                # The text may be the one at fault, and describe a machine that cannot be.
                is_plain = scope is scopes[0] and not straight and first & theirs and second & ours
                return crossed > straight and bool(is_plain or rival_key(self.facts, one, other))
        return False

    def _are_counterparts(self, one: str, other: str) -> bool:
        first, second = (senses_in(self.topic[each].label) for each in (one, other))
        return first != second and first - DUTIES == second - DUTIES

    def _strangers(self, *exchanged: str) -> int:
        """The values of one duty stand together. This counts those that stand among the other's."""
        renamed, count = dict(zip(exchanged, reversed(exchanged), strict=True)), 0
        for sentence in sentences_of(self.text):
            present = [renamed.get(name, name) for name, each in self.phrases.items() if each.sentence == sentence]
            duties = [senses_in(self.topic[name].label) & DUTIES for name in present]
            count += min(duties.count(frozenset([each])) for each in DUTIES)
        return count

    def _keep_wrong_company(self, one: str, other: str) -> bool:
        as_keyed, exchanged = self._strangers(), self._strangers(one, other)
        if as_keyed != exchanged:
            return exchanged < as_keyed
        first, second = sorted((one, other), key=lambda each: "second" in senses_in(self.topic[each].label))
        early, late = (self.phrases[each].before if each in self.phrases else "" for each in (first, second))
        is_from_and_to = late.endswith("from ") and early.strip() == "to"
        return is_from_and_to or "first" in senses_in(late) - senses_in(early) or bool(_ENDS_A_CHANGE.search(early))
