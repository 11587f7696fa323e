"""Holds what the key marks against what the question asks for."""

import re
from collections.abc import Collection, Iterator

from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.rivals import Case, Name, are_alike, likeliest_rival, name_of
from derive.generator.text.asks import AS_BEFORE, items_of
from derive.generator.text.glossary import Senses, answers, senses_in, telling, things


def mistaken(question: str, facts: KeyFacts, vouched: Collection[str], unstated: Collection[str]) -> Iterator[str]:
    """Unknowns that the words suit less well than another quantity, which may be a given that the text leaves out."""
    unknowns = [name for task, _ in facts.parts for name in task.find]
    names = {each.name: name_of(each.name, facts) for each in facts.topic.named_quantities}
    items = [senses_in(each) for each in items_of(question) if not AS_BEFORE.match(each)]
    # "Taking a manometric efficiency of 84 %" says nothing about the head that is asked for.
    of_givens = frozenset().union(*(names[each].senses for each in facts.givens if each in names))
    assumed = (facts.topic.assumption(name).says for task, _ in facts.parts for name in task.assumptions)
    whole = (senses_in(question) - of_givens - senses_in(". ".join(assumed))).union(*items)
    for keyed in (each for each in unknowns if each not in vouched):
        if not re.fullmatch("[a-z]+", keyed) and re.search(rf"(?<![\w/]){re.escape(keyed)}(?![\w/])", question):
            continue  # It is asked for by its symbol.
        explained = frozenset().union(*(names[each].senses for each in unknowns if each != keyed))
        cases: dict[str, Case] = {}
        for other in (
            each for each in names if each not in unknowns and (each in unstated or each not in facts.givens)
        ):
            case_in = _case_for_alike if are_alike(facts.topic[keyed], facts.topic[other]) else _case_for_unlike
            found = (case_in(names[other], names[keyed], item, whole, explained) for item in items)
            cases[other] = max((each for each in found if each is not None), default=None)
        for name in cases.keys() & set(unstated):
            is_asked = cases[name] is not None and any(names[name].is_in(item) for item in items)
            cases[name] = 1 if is_asked else None
        if meant := likeliest_rival(facts, keyed, cases):
            yield (
                f"text: it seems to ask for {names[meant]}, but the key marks {names[keyed]}. Change find. "
                f"If it is right, ask for the {names[keyed].label} by that name."
            )
        elif any(items) and names[keyed].lacks_a_term(frozenset().union(*items)):
            yield (
                f"text: the key marks {names[keyed]}, which it does not ask for by that name. Change find, or the "
                f'text. If both are right, add stated = ["{keyed}"].'
            )


def _case_for_alike(rival: Name, own: Name, item: Senses, whole: Senses, explained: Senses) -> Case:
    ours, shared = own.senses - rival.senses, own.senses & rival.senses
    is_named = own.is_in(whole, shared)
    theirs = (rival.senses - own.senses - explained) & item
    is_told = telling(theirs) and (shared & item or not item & answers()) and ours & whole <= things()
    if (ours - explained) & whole or (ours & whole and is_named) or not rival.is_in(item, shared):
        return 0.5 if is_told else None
    if theirs and (shared & item or not is_named):
        return len(theirs)
    return 0.5 if is_told else 0 if shared & item and not is_named else None


def _case_for_unlike(rival: Name, own: Name, item: Senses, whole: Senses, explained: Senses) -> Case:
    if own.is_in(whole) or (own.senses - rival.senses - explained) & whole or not rival.is_in(item):
        return None
    theirs = (rival.senses - own.senses - explained) & item
    return len(theirs) + 0.1 if own.senses & rival.senses & item or (theirs and not own.senses & whole) else None
