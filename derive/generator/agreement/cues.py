"""Compares the key with the phrases that a topic lists as implying an assumption or a value."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from derive.document.text import listed
from derive.errors import InputError, UnsolvableError
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.objections import as_keyed
from derive.generator.authoring.problem import Conditions
from derive.generator.text.asks import REQUEST_VERB
from derive.generator.text.glossary import senses_in
from derive.generator.text.paraphrases import is_denied
from derive.generator.text.phrases import Span
from derive.maths.tree import names
from derive.model.teaching import Cue
from derive.model.topic import Topic
from derive.solver import Outcome, work_out
from derive.solver.question import Question

_ASKS = re.compile(rf"(?i){REQUEST_VERB}|\b(?:should|must|ought)\b")
"""A cue that runs across these words is part of a question."""


def cued(words: str, facts: KeyFacts, places: Mapping[str, Span]) -> tuple[set[str], list[str]]:
    """What the topic's cues show the text to state, and where they show it to differ from the key."""
    stated, warnings = set(), []
    for cue in (each for each in facts.topic.prose.cues if not each.other_names):
        start, end = places.get(cue.name, (0, 0))
        figure = words[start:end] if words[start : start + 1].isdigit() and "#" in cue.pattern.pattern else ""
        text = " ".join((f"{words[:start]}#{words[end:]}" if figure else words).split())
        matches = (each for each in cue.pattern.finditer(text) if not _ASKS.search(each[0]))
        found = next((each for each in matches if not is_denied(text, each.start())), None)
        if found and cue.is_assumption and not cue.is_denial and facts.topic.assumption(cue.name).choice:
            stated.add(cue.name)  # Its words are loose, so they only confirm. A choice that none confirms is reported.
        elif found and (difference := _difference(cue, found[0], facts)):
            warnings.append(f'text: it says "{found[0].replace("#", figure)}", but {difference}')
        elif found and (cue.is_assumption or cue.value) and not cue.is_denial:
            stated.add(cue.name)
        elif found and cue.condition:
            stated |= {cue.means, *[cue.name] * ("<" not in cue.means and ">" not in cue.means)}
            stated |= {each.text for each in facts.relations if set(names(each.equation)) == set(cue.condition.names)}
    return stated, warnings


def unconfirmed(conditions: Conditions, facts: KeyFacts, stated: Collection[str]) -> Iterator[str]:
    """Where the keys pick one of several arrangements, no guess at the text's meaning may pass it in silence."""
    topic = facts.topic
    for each in map(topic.assumption, conditions.assumptions):
        if each.choice and each.name not in stated:
            yield (
                f"text: nothing in it was taken to say that {each.says}, so that is added. If the text means "
                f"{listed(_rivals(topic, each.name), 'or')}, change assume. If it is right, add "
                f'stated = ["{each.name}"].'
            )
    cued_names = {
        each.name for each in topic.prose.cues if each.pattern.search(" ".join(conditions.text.plain().split()))
    }
    positions = Counter(each.name for each in topic.prose.cues if each.value)
    question = senses_in(conditions.text.plain(question_only=conditions.text.asks))
    for name in (each for each in conditions.given if positions[each] > 1 and each not in stated):
        if conditions.given[name].fixed and question & senses_in(topic[name].label):
            yield (
                f"text: nothing in it was taken to give the {topic[name].label}, and {as_keyed(facts, topic[name])}. "
                f'If the text means another, change given. If it is right, add stated = ["{name}"].'
            )
    for default in topic.defaults:
        is_changed = default.name in conditions.given and default.name not in facts.parts[0][1].plan.system.fixed
        if default.excludes and is_changed and default.name not in (*stated, *cued_names):
            yield (
                f"text: nothing in it was taken to give the {topic[default.name].label}, so that is added. If the text "
                f"means {listed(default.excludes, 'or')}, change given. If it is right, add "
                f'stated = ["{default.name}"].'
            )


def _rivals(topic: Topic, assumption: str) -> list[str]:
    choice = topic.assumption(assumption).choice
    return [each.name for each in topic.assumptions if choice and each.choice == choice and each.name != assumption]


def _keyed_instead(name: str, facts: KeyFacts) -> str:
    """The given or answer that is this quantity in another form, as one friction factor is the other."""
    keyed = {each for task, _ in facts.parts for each in (*facts.rests_on.intersection(task.given), *task.find)}
    ties = (set(names(facts.topic.written(law))) for law in facts.topic.laws)
    return next((min(each - {name}) for each in ties if len(each) == 2 and each - keyed == {name}), "")


def _not_named(cue: Cue, facts: KeyFacts) -> str:
    """Cues with the same words are alternatives: "from the radial" need not be said of every angle."""
    alike = {each.name for each in facts.topic.prose.cues if each.pattern == cue.pattern}
    named = [name for task, _ in facts.parts for name in (*task.given, *task.find)]
    if not alike.isdisjoint((*named, *(name for each in facts.relations for name in names(each.equation)))):
        return ""
    label, known = facts.topic[cue.name].label, [each for _, each in facts.parts if cue.name in each.best.values]
    if other := _keyed_instead(cue.name, facts):
        return (
            f"the key has {other} (the {facts.topic[other].label}), not the {label}. Put {cue.name} in its place, "
            "or reword the text."
        )
    return f"the key is not given the {label}. Put {cue.name} in given, or reword the text." * _matters(
        cue, known, facts
    )


def _difference(cue: Cue, words: str, facts: KeyFacts) -> str:
    """What the key does instead, and the cure. Nothing if it agrees, or if the answer would be the same."""
    if cue.is_denial:
        is_assumed = all(cue.name in task.assumptions for task, _ in facts.parts)
        rivals = _rivals(facts.topic, cue.name)
        meant = [each.name for each in facts.topic.prose.cues if not each.is_denial and each.pattern.search(words)]
        rivals = [each for each in rivals if each in meant] or rivals
        cure = f"Change that to {listed(rivals, 'or')} in assume" if rivals else "Take that out of assume"
        return f"the key assumes {cue.name}. {cure}." * is_assumed
    if cue.is_assumption:
        is_assumed = any(cue.name in task.assumptions for task, _ in facts.parts)
        if is_assumed or not _is_changed(facts, lambda each: replace(each, assumptions=(*each.assumptions, cue.name))):
            return ""
        return f'the key does not assume that. Add assume = ["{cue.name}"].'
    if not (cue.value or cue.condition):
        return _not_named(cue, facts)
    quantity = facts.topic[cue.name]
    known = [outcome for _, outcome in facts.parts if cue.name in outcome.best.values]
    if not _matters(cue, known, facts):
        return ""
    if cue.value:
        is_met = any(math.isclose(each.amount(cue.name), cue.value.amount) for each in known)
        cure = f'Put {cue.name} = "{cue.value}" in given'
    else:
        assert cue.condition
        is_met, cure = (
            any(cue.condition.holds(each.best.values) for each in known),
            f"Check {cue.name}, since those words mean {cue.means}",
        )
    return "" if is_met else f"{as_keyed(facts, quantity)}. {cure}, or reword the text."


def _matters(cue: Cue, known: Sequence[Outcome], facts: KeyFacts) -> bool:
    """The default of a dormant quantity leaves no trace in the working, so its other value is tried."""
    if (value := cue.value) and all(cue.name in each.plan.system.dormant for _, each in facts.parts):
        return _is_changed(facts, lambda each: replace(each, given={**each.given, cue.name: value}))
    if not known and not cue.condition and any(cue.name in each.unless for each in facts.topic.defaults):
        return cue.name in facts.topic.dormant(())
    return any(not facts.rests_on.isdisjoint(outcome.plan.grounds([cue.name])[0]) for outcome in known)


def _is_changed(facts: KeyFacts, change: Callable[[Question], Question]) -> bool:
    for _, outcome in facts.parts:
        with suppress(InputError, UnsolvableError):
            other = work_out(change(outcome.question))
            if all(
                math.isclose(other.amount(each), outcome.amount(each), rel_tol=1e-3) for each in other.question.find
            ):
                continue
        return True
    return False
