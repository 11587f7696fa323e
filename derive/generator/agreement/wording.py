"""Words of an author's that say something else than the key. What this misses, the added sentences still print."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from derive.errors import InputError, UnsolvableError
from derive.generator.agreement.figure_names import label_words
from derive.generator.agreement.figures_check import Account
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.objections import as_keyed
from derive.generator.authoring.problem import Conditions
from derive.generator.text.glossary import senses_in, terms_in
from derive.generator.text.mentions import change_after
from derive.generator.text.phrases import Span
from derive.maths.numbers import plain
from derive.model import kinds
from derive.solver import work_out
from derive.solver.numeric.runs import oddness
from derive.solver.realism import excess

_ALLOWED = re.compile(r"(?:allow\w* for|account of|into account|counting|includ\w+) ([^,.;]*?)(?=[,.;]| and | but |$)")
_CLOSE_TO_USUAL, _FAR_FROM_USUAL = 0.3, 0.5
"""As logarithms of the factor by which values lie outside their ranges."""


def given_as_changes(text: str, places: Mapping[str, Span], facts: KeyFacts, earlier: Collection[str]) -> Iterator[str]:
    """ "Falls by 8 m", where the key has it fall to 8 m. `earlier` has the givens of the texts before this one."""
    for name, (start, _) in places.items():
        is_successor = name in earlier or re.sub("2$", "1", name) in facts.givens - {name}
        is_ratio = facts.topic[name].kind == kinds.NUMBER and text[start] == "⟦"
        if change_after(text[:start]) and (is_ratio or is_successor):
            yield (
                f"text: it gives {name} as a change, but that is the {facts.topic[name].label} itself. "
                "Correct given, or reword the text."
            )


def from_the_radius(account: Account, facts: KeyFacts, vouched: Collection[str]) -> Iterator[str]:
    """An angle that the text measures from the radius, in a topic that has no name for it."""
    for name, span in account.places.items():
        mention = account.figure_at(span)
        quantity, has_a_twin = facts.topic[name], any(each.startswith(f"{name}_from") for each in facts.topic.by_name)
        if mention and mention.is_from_the_radius and quantity.kind == kinds.ANGLE and name not in vouched:
            angle = facts.settled(name)[0][0]
            if angle in mention.values and angle != 45 and not has_a_twin and "from the" not in quantity.label:
                yield (
                    f'text: it seems to give the complement of the {quantity.label}. Put {name} = "{90 - angle:g} deg" '
                    f'in given. If it is right, add stated = ["{name}"].'
                )


def neglected_though_named(text: str, facts: KeyFacts, stated: Collection[str]) -> Iterator[str]:
    """The paper would say "Neglect slip" beside "Allow for slip", or name a formula that the key does not use."""
    allowed = _ALLOWED.findall(text.lower())
    for default in (each for each in facts.defaults if each.neglects and each.name in facts.rests_on):
        if default.name not in stated and any(default.neglects.partition(" at ")[0] in each for each in allowed):
            yield (
                f"text: it seems to allow for {default.neglects}, but the key neglects that. Add what it takes to "
                f'given or assume. If it is right, add stated = ["{default.name}"].'
            )
            return
    held = {name for _, outcome in facts.parts for name in outcome.plan.system.held}
    cued = {each.name for each in facts.topic.prose.cues}
    for assumption in (each for each in facts.topic.assumptions if each.name not in (*held, *cued, *stated)):
        for person in re.findall(r"\b([A-Z][a-z]{3,})'s formula", assumption.says):
            if re.search(rf"\b{person}", text):
                yield f'text: it names {person}, but the key does not. Add assume = ["{assumption.name}"].'


def unexplained_signs(account: Account, facts: KeyFacts, stated: Collection[str]) -> Iterator[str]:
    """A negative given whose figure has no sign, unless a cue has found the sign in the words."""
    cues = [each for each in facts.topic.prose.cues if each.condition]
    for name, span in account.places.items():
        mention = account.figure_at(span)
        is_negative = mention and min(mention.values, default=0) > 0 and any(x < 0 for x, _ in facts.settled(name))
        own = [each.means for each in cues if each.name == name]
        if is_negative and {name, *own}.isdisjoint(stated) and "vacuum" not in str(mention):
            yield (
                f'text: nothing in it was taken to make "{mention}" negative, but {as_keyed(facts, facts.topic[name])}.'
                f' Check the sign of the {facts.topic[name].label}. If it is right, add stated = ["{name}"].'
            )


def another_machine(text: str, facts: KeyFacts, stated: Collection[str]) -> Iterator[str]:
    """Values that make it another kind of machine than the text names, as D2 > D1 makes an outward-flow turbine."""
    task, outcome = facts.parts[-1]
    usual, words = senses_in(facts.topic.prose.machine), senses_in(text)
    for each in (each for each in outcome.plan.system.assumptions if each.condition and each.machine):
        own = [term.senses for term in terms_in(each.machine) if not term.senses <= usual]
        if own and own[0].isdisjoint(words) and each.name not in (*task.assumptions, *stated):
            yield (
                f"given: with these values {each.says}, which the text does not say. Check them, or add "
                f'assume = ["{each.name}"].'
            )


def pasted_twice(conditions: Conditions, facts: KeyFacts, stated: Collection[str]) -> Iterator[str]:
    """One gap stands twice, and that of a like given is missing."""
    for name in (each for each, count in Counter(conditions.text.names).items() if count > 1):
        for other in (each for each in conditions.given if each not in stated):
            if facts.topic[other].kind == facts.topic[name].kind:
                yield (
                    f"text: it has {{{{ {name} }}}} more than once, and no {{{{ {other} }}}}. Correct one of them, or "
                    f"add {{{{ {other} }}}} where the {facts.topic[other].label} belongs."
                )


def out_of_place(conditions: Conditions, facts: KeyFacts) -> Iterator[str]:
    """Two like givens, each of which has a value that would suit the other. This needs no words, and so no language."""
    topic, system = facts.topic, facts.parts[0][1].plan.system
    fixed = {name: source.fixed.amount for name, source in conditions.given.items() if source.fixed}
    for one, other in combinations(fixed, 2):
        if topic[one].kind == topic[other].kind and label_words(topic[one]) & label_words(topic[other]):
            as_given = excess(system, one, fixed[one]) + excess(system, other, fixed[other])
            swapped = excess(system, one, fixed[other]) + excess(system, other, fixed[one])
            if swapped < _CLOSE_TO_USUAL and as_given > swapped + _FAR_FROM_USUAL:
                yield (
                    f"given: {one} (the {topic[one].label}) and {other} (the {topic[other].label}) would be more usual "
                    "the other way round. Check them against the text."
                )


def upside_down(conditions: Conditions, facts: KeyFacts) -> Iterator[str]:
    """A ratio whose reciprocal makes a far more usual machine, as 1:5 typed for a prototype five times as large."""
    outcome = facts.parts[0][1]
    for name, source in conditions.given.items():
        quantity, value = facts.topic[name], outcome.question.given.get(name)
        if source.fixed and value and value.amount and quantity.kind == kinds.NUMBER and facts.is_fixed:
            inverse = replace(value, amount=1 / value.amount)
            with suppress(InputError, UnsolvableError):
                other = work_out(replace(outcome.question, given={**outcome.question.given, name: inverse}))
                (as_given, _), (inverted, _) = (oddness(each.plan, each.best) for each in (outcome, other))
                if inverse.amount in quantity.domain and inverted < _CLOSE_TO_USUAL < as_given - _FAR_FROM_USUAL:
                    yield (
                        f"given: {name} is the {quantity.label}. The machine would be far more usual with "
                        f"{plain(inverse.amount, 3)} than with {value}. Check which way round the text has it."
                    )
