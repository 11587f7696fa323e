"""What a step is called."""

import re

from derive.document.text import capital, listed
from derive.maths.tree import Symbol
from derive.solver.laws_in_force import GIVEN_RELATION, System
from derive.solver.rule import Rule

_MOST_NAMED = 3


def step_title(system: System, name: str, rule: Rule) -> str:
    """What a step finds, and from what. Where the law's name would only repeat that, its inputs are named."""
    label, source, itself = system.labels[name], source_of(system, rule), f"the {system.topic[name].label}"
    if rule.defines == name and (source.startswith(itself) or not rule.law.name):
        return capital(label) + rule.law.name.removeprefix(itself)
    if rule.law.name == GIVEN_RELATION:
        return f"{capital(label)}, as the question states"
    if source == itself and rule.defines:
        source = f"the {system.labels[rule.defines]}"
    inputs = [system.labels[each] for each in rule.names if each != name and each not in system.constants]
    says_nothing = _holds(label, source.removeprefix("the "))
    # "Speed, from the speed ratio" names another quantity, and is no stutter.
    stutters = _holds(source, f"the {label}") and not any(_holds(each, label) and each in source for each in inputs)
    if (says_nothing or stutters) and 0 < len(inputs) <= _MOST_NAMED:
        return f"{capital(label)}, from {listed(f'the {each}' for each in inputs)}"
    return capital(label) if says_nothing else f"{capital(label)}, from {source}"


def source_of(system: System, rule: Rule) -> str:
    """What to call the rule after "from" or "through"."""
    if rule.law.name:
        return system.reworded(rule.law.name)
    # A law keeps the name of what it defines, even once a neutral value has taken that quantity out of it.
    subject = system.topic.written(rule.law).sides[0]
    return f"the {system.labels[rule.defines or (subject.name if isinstance(subject, Symbol) else rule.names[0])]}"


def _holds(text: str, phrase: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(phrase)}(?!\w)", text))
