"""The statement of a variant and the prompts of its parts. Whatever the solution uses, these state."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from derive.document.blocks import Blocks, Paragraph
from derive.document.text import Text, joined
from derive.generator.drawing import Variant
from derive.generator.problem import Conditions
from derive.generator.proportions import relation_in_words
from derive.generator.prose import Composer, sentence
from derive.maths.numbers import rounded
from derive.maths.tree import Expr, Measure, Number, equation
from derive.solver.outcome import Outcome
from derive.solver.premises import premise_sentences


@dataclass(frozen=True)
class Statement:
    opening: Blocks
    prompts: list[Blocks]
    carried: list[Blocks]
    """For each calculation, the givens of earlier parts that it still needs."""


def _paragraphs(authored: Sequence[Text], composed: Text) -> Blocks:
    """What is composed runs on from the author's last paragraph."""
    texts = [
        *authored[:-1],
        (*(authored[-1] if authored else ()), *([" "] if authored and composed else []), *composed),
    ]
    trimmed = [(*text[:-1], text[-1].rstrip()) if isinstance(text[-1], str) else text for text in texts if text]
    return tuple(map(Paragraph, trimmed))


def _printed(outcome: Outcome) -> dict[str, Expr]:
    return {name: Measure(Number(value.number), value.unit) for name, value in outcome.question.given.items()}


def _unsaid(conditions: Conditions) -> list[str]:
    """The givens that the author's text does not state, either by name or, for a fixed value, in figures."""
    figures = re.findall(r"\d+(?:\.\d+)?", conditions.text.source)
    unsaid = []
    for name, supply in conditions.given.items():
        if (
            name not in conditions.text.names
            and supply.fixed
            and (number := supply.fixed.number.lstrip("-")) in figures
        ):
            figures.remove(number)
        elif name not in conditions.text.names:
            unsaid.append(name)
    return unsaid


def compose(variant: Variant, currency: str) -> Statement:
    problem, outcomes = variant.version.problem, variant.outcomes
    base, system = problem.base, outcomes[0].plan.system
    values: dict[str, Expr] = {}
    for task, outcome in zip(variant.version.tasks, outcomes, strict=True):
        values = (
            _printed(outcome) | values | {n: v for n, v in _printed(outcome).items() if n not in task.part.adds.given}
        )

    # A default belongs in the opening only if no part sets it aside.
    shared = {each.name for each in system.defaults if all(each in one.plan.system.defaults for one in outcomes)}
    premises = {*base.assumptions, *(name for one in outcomes for name in one.plan.footing[1] if name in shared)}
    adjectives = _adjectives(variant, premises)
    if base.text:
        adjectives = {name: word for name, word in adjectives.items() if word in base.text.source.lower()}
    unsaid = [name for name in _unsaid(base) if name not in adjectives]
    opening = Composer(system, values, currency).givens(unsaid, None if base.text else list(adjectives.values()))
    if problem.table.state_assumptions:
        opening += _conditions(outcomes[0], base, premises - adjectives.keys()) + _constants(variant)

    prompts, carried = [], []
    for task, outcome in zip(variant.version.tasks, outcomes, strict=True):
        adds, composer = task.part.adds, Composer(outcome.plan.system, _printed(outcome), currency)
        text = composer.givens(_unsaid(adds))
        if problem.table.state_assumptions:
            own = {*adds.assumptions, *outcome.plan.footing[1]} - shared - set(base.assumptions)
            text += _conditions(outcome, adds, own)
        if not (adds.text if problem.table.part else base.text).asks:
            text += composer.request(task.find, task.part.is_choice)
        if outcome.alternatives:
            text += ("If more than one answer is possible, give the one for a machine of usual design. ",)
        prompts.append(
            _paragraphs(adds.text.filled(_printed(outcome)), text) if len(problem.parts) > 1 or adds.text else ()
        )
        opening += () if prompts[-1] else text
        held = [name for name in task.given if name not in base.given and name not in adds.given]
        carried.append(_paragraphs((), composer.givens(held)))
    return Statement(_paragraphs(base.text.filled(values), opening), prompts, carried)


def _adjectives(variant: Variant, premises: Collection[str]) -> dict[str, str]:
    """The counts that can be said in a word before the machine's name, such as `three-stage`."""
    values, given = variant.outcomes[0].best.values, variant.version.problem.base.given
    return {
        name: words[int(values[name]) - 1]
        for name, words in variant.version.topic.prose.adjectives.items()
        if (name in given or name in premises) and values[name] <= len(words)
    }


def _conditions(outcome: Outcome, conditions: Conditions, premises: Collection[str]) -> Text:
    system, units = outcome.plan.system, outcome.question.units
    related = tuple(piece for each in conditions.relations for piece in relation_in_words(system, each, units))
    assumed = premise_sentences(system, premises, units)
    return (*related, *assumed, *(" ",) * bool(assumed))


def _constants(variant: Variant) -> Text:
    used: dict[str, Expr] = {}
    for task, outcome in zip(variant.version.tasks, variant.outcomes, strict=True):
        printed: Mapping[str, Expr] = _printed(outcome)
        for name, amount in task.system.constants.items():
            if name in outcome.plan.footing[0]:
                used[name] = printed.get(name) or Measure(rounded(amount), task.topic[name].kind.si)
    topic = variant.version.topic
    return (
        sentence(("take ", *joined([(equation(topic[name].symbol, value),) for name, value in used.items()])))
        if used
        else ()
    )
