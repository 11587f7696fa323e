"""What a question asks for, and the key has no answer to."""

import re
from collections.abc import Iterator

from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.rivals import name_of
from derive.generator.text.asks import NO_NUMBER, asked_for, asks_in, items_of, numbered_items
from derive.generator.text.glossary import answers, senses_in, terms_in, unsaid
from derive.model.kinds import COUNT


def unmarked(question: str, facts: KeyFacts) -> Iterator[str]:
    """A quantity that it asks for by name."""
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


def unanswered(question: str, facts: KeyFacts) -> Iterator[str]:
    """Each thing that is asked for needs an answer of its own, of its kind."""
    left = [name_of(name, facts).senses for task, _ in facts.parts for name in task.find]
    verdicts = [senses_in(each.label) for task, _ in facts.parts for each in task.judgements]
    for ask in sorted(asks_in(question), key=lambda each: not each.nouns):
        is_vague = not ask.nouns or ask.nouns & {"share", "ratio"}
        fitting = [each for each in left if is_vague or each & ask.nouns or not each & answers()]
        if not fitting and any(not ask.nouns or each & senses_in(ask.words) for each in verdicts):
            continue
        if not fitting:
            yield (
                f'text: it asks for "{ask.words}", but the key has too few answers for that. Add it to find, or give '
                "it a [[problem.part]] of its own."
            )
            return
        left.remove(max(fitting, key=lambda each: len(each & senses_in(ask.words))))


def miscounted(question: str, facts: KeyFacts) -> Iterator[str]:
    lists = (numbered_items(question), question.split("?")[:-1])
    asked = max(sum(not NO_NUMBER.search(each) for each in items) for items in lists)
    marked = sum(len(task.find) + len(task.judgements) for task, _ in facts.parts)
    if asked > marked:
        yield (
            f"text: it asks for {asked} things, but the key marks {marked}. Add the rest to find, or give each a "
            "[[problem.part]] of its own."
        )
