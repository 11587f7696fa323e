"""Holds what the key marks against what the question asks for."""

import re
from collections.abc import Collection, Iterator

from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.rivals import Case, Name, are_alike, likeliest_rival, name_of
from derive.generator.text.glossary import Senses, senses_in, terms_in, unsaid
from derive.generator.text.phrases import asked_for, items_of, numbered_items
from derive.model.kinds import COUNT

_NO_NUMBER = re.compile(r"(?i)\b(?:sketch|draw|plot|explain|comment|discuss|describe|why|derive|define|show|justify)\b")
_AS_BEFORE = re.compile(r"(?i)(?:it|them|the same)\b")


def mistaken(question: str, facts: KeyFacts, vouched: Collection[str], unstated: Collection[str]) -> Iterator[str]:
    """Unknowns that the words suit less well than another quantity, which may be a given that the text leaves out."""
    unknowns = [name for task, _ in facts.parts for name in task.find]
    names = {each.name: name_of(each.name, facts) for each in facts.topic.named_quantities}
    items = [senses_in(each) for each in items_of(question) if not _AS_BEFORE.match(each)]
    whole = senses_in(question)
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


def _case_for_alike(rival: Name, own: Name, item: Senses, whole: Senses, explained: Senses) -> Case:
    ours, shared = own.senses - rival.senses, own.senses & rival.senses
    is_named = own.is_in(whole, shared)
    if (ours - explained) & whole or (ours & whole and is_named) or not rival.is_in(item, shared):
        return None
    theirs = (rival.senses - own.senses - explained) & item
    if theirs and (shared & item or not is_named):
        return len(theirs)
    return 0 if shared & item and not is_named else None


def _case_for_unlike(rival: Name, own: Name, item: Senses, whole: Senses, explained: Senses) -> Case:
    if own.is_in(whole) or (own.senses - rival.senses - explained) & whole or not rival.is_in(item):
        return None
    theirs = (rival.senses - own.senses - explained) & item
    return len(theirs) + 0.1 if own.senses & rival.senses & item or (theirs and not own.senses & whole) else None


def unmarked(question: str, facts: KeyFacts) -> Iterator[str]:
    """What the question asks for, and the key has no answer to."""
    request = re.sub(r"\b(?:that|which|where)\b.*", "", asked_for(question).lower())
    settled = [(outcome, name) for task, outcome in facts.parts for name in (*task.find, *task.given)]
    keyed = frozenset().union(*(name_of(name, facts).senses for task, _ in facts.parts for name in task.find))
    keyed = keyed.union(*(senses_in(each.label) for task, _ in facts.parts for each in task.judgements))
    strays = [each for each in map(senses_in, items_of(question)) if each.isdisjoint(keyed - unsaid())]
    for quantity in facts.topic.named_quantities:
        words, senses = quantity.label.lower().partition(" of the ")[0], senses_in(quantity.label)
        cues = (each for each in facts.topic.prose.cues if each.other_names and each.name == quantity.name)
        listed = rf"(?m)(?:^|[,;)] |\band )(?:the |its )?{re.escape(words)}(?= of | and |[,;.]|$)"
        is_asked = (
            (" " in words and re.search(listed, request))
            or (len(senses) > 1 and any(senses == term.senses for term in terms_in(request)))
            or (quantity.kind != COUNT and any(each.pattern.search(request) for each in cues))
            or (facts.is_known(quantity.name) and any(senses - unsaid() == each - unsaid() for each in strays))
        )
        if is_asked and not any(
            words in facts.topic[name].label.lower()
            or senses <= senses_in(facts.topic[name].label)
            or outcome.best.values.get(quantity.name) == outcome.amount(name)
            for outcome, name in settled
        ):
            yield f'text: it asks for the {words}, but the key has no such answer. Add "{quantity.name}" to find.'
            return


def miscounted(question: str, facts: KeyFacts) -> Iterator[str]:
    lists = (numbered_items(question), question.split("?")[:-1])
    asked = max(sum(not _NO_NUMBER.search(each) for each in items) for items in lists)
    marked = sum(len(task.find) + len(task.judgements) for task, _ in facts.parts)
    if asked > marked:
        yield (
            f"text: it asks for {asked} things, but the key marks {marked}. Add the rest to find, or give each a "
            "[[problem.part]] of its own."
        )
