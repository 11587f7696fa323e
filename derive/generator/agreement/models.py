"""Which of two similar machines a text calls the model, and whether the key has them the same way round."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.text.glossary import DUTIES, senses_in
from derive.generator.text.phrases import Span, sentences_of

_MACHINES = {
    "model": re.compile(r"(?i)\bmodel\b"),
    "prototype": re.compile(r"(?i)\b(?:prototype|full[ -]?(?:size|scale)d? (?!model)[a-z]+|real machine)\b"),
}


def duties_named(text: str, places: Mapping[str, Span], facts: KeyFacts) -> dict[str, str]:
    """The duty of the model and that of the prototype, by the givens in the sentences that speak of only one."""
    votes: Counter[str] = Counter()
    for start, end in sentences_of(text):
        if machine := _only_machine(text[start:end]):
            for name in (each for each, (place, _) in places.items() if start <= place < end):
                if duty := _duty_of(name, facts):
                    votes[duty if machine == "model" else _other(duty)] += 1
    return {"model": (duty := next(iter(votes))), "prototype": _other(duty)} if len(votes) == 1 else {}


def larger_model(duties: Mapping[str, str], facts: KeyFacts, vouched: Collection[str]) -> Iterator[str]:
    values = facts.parts[0][1].best.values
    for name in facts.givens.difference(vouched) if duties else ():
        is_scale = senses_in(facts.topic[name].label) >= {"ratio", "diameter", *DUTIES}
        if is_scale and name in values and (values[name] > 1) != (duties["model"] == "first"):
            yield (
                f"given: {name} is the {facts.topic[name].label}, so the key makes the model the larger. "
                f'If it is the smaller, put 1 over {name}. If not, add stated = ["{name}"].'
            )


def of_the_other_machine(
    question: str, duties: Mapping[str, str], facts: KeyFacts, vouched: Collection[str]
) -> Iterator[str]:
    if duties and (machine := _only_machine(question)):
        for name in (each for task, _ in facts.parts for each in task.find if each not in vouched):
            if _duty_of(name, facts) == _other(duties[machine]):
                yield (
                    f"text: it seems to ask about the {machine}, but the key marks {name} (the "
                    f'{facts.topic[name].label}). Change find. If it is right, add stated = ["{name}"].'
                )


def _only_machine(words: str) -> str:
    named = [machine for machine, pattern in _MACHINES.items() if pattern.search(words)]
    return named[0] if len(named) == 1 else ""


def _duty_of(name: str, facts: KeyFacts) -> str:
    duties = senses_in(facts.topic[name].label) & DUTIES
    return min(duties) if len(duties) == 1 else ""


def _other(duty: str) -> str:
    return min(DUTIES - {duty})
