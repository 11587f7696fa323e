"""What an author should know about a problem that can be set, but may not be what was meant."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from derive.document.text import listed
from derive.generator.agreement.audit import audit_of
from derive.generator.text.asks import asked_for
from derive.generator.text.author_text import AuthorText
from derive.generator.text.glossary import is_english, senses_in, unsaid
from derive.generator.variants.flaws import TWO_ROOTS, FlawKind
from derive.generator.variants.sampler import Sampler
from derive.generator.variants.variant import Variant
from derive.model import kinds
from derive.model.quantity import Quantity
from derive.model.teaching import phrase_pattern
from derive.model.units import number_of
from derive.solver import Outcome
from derive.solver.diagnosis.oddities import oddities
from derive.working.answer_units import answer_unit

_GIVES_AWAY = 0.05
_MOST_SUGGESTIONS = 3


def cautions(sampler: Sampler) -> Iterator[str]:
    posing, outcomes = sampler.posing, sampler.sample.outcomes
    problem = posing.problem
    if sampler.is_fixed:
        yield from (each for outcome in outcomes for each in oddities(outcome.question, outcome.plan, outcome.best))
        yield from sorted(
            f"{each}, so its tolerance is wide." for each in sampler.waived if each.kind is FlawKind.SENSITIVE
        )
        yield from sorted(f"{each}." for each in sampler.waived if each.kind is FlawKind.BORDERLINE)
    elif unusual := sorted(map(str, sampler.waived - {TWO_ROOTS})):
        yield f"as it is set, no draw is wholly sound: {listed(unusual)}."

    if posing.judged and not sampler.is_fixed and len(sampler.verdicts) == 1:
        yield f"every paper has the same verdict: {listed(sampler.verdicts[0])}. Widen the ranges."

    used = {name for outcome in outcomes for name in outcome.rests_on}
    # A count in the text describes the machine, whether the answer needs it or not.
    described = {name for each in audit_of(sampler.sample).stated.values() for name in each}
    counts = {name for name in described & posing.topic.by_name.keys() if posing.topic[name].kind == kinds.COUNT}
    unused = [name for task in posing.tasks for name in task.given if name not in used | counts]
    if unused and not problem.turn_to and not any(task.part.is_choice for task in posing.tasks):
        if not problem.has_text or problem.has_bank_text:
            yield f"the solution does not use {listed(dict.fromkeys(unused))}."
        elif users := _would_use(unused, sampler.sample):
            yield (
                f"the solution does not use {listed(dict.fromkeys(unused))}, which bears only on "
                f"{listed(users, 'or')}. If a given is really that, rename it. If the question asks for it, add it to "
                "find. If neither, move what is idle from given to unused."
            )
        elif not described.issuperset(unused):
            yield f"the solution does not use {listed(dict.fromkeys(unused))}."
    for table in problem.curves:
        if used.isdisjoint(posing.topic.rows):
            yield f"the solution does not use {table}."
    for index, (task, outcome) in enumerate(zip(posing.tasks, outcomes, strict=True)):
        for name in task.part.adds.given:
            answers = [each.amount(name) for each in outcomes[:index] if name in each.question.find]
            if any(math.isclose(answer, outcome.amount(name), rel_tol=_GIVES_AWAY) for answer in answers):
                yield f"a later part states {name}, and so gives away the answer to an earlier one."
        if task.find and task.part.adds.text and any(_asks_the_same(each, outcome) for each in outcomes[:index]):
            yield (
                f"two parts have the same answer for {listed(task.find)}. A part keeps the givens of those before it, "
                "so put what changes in its own given."
            )
    for task, outcome in zip(posing.tasks, outcomes, strict=True):
        for each in outcome.plan.system.assumptions if problem.has_text else ():
            merged = set(each.merges or ())
            if merged & task.find.keys() and merged & task.given.keys():
                yield f"the answer only copies a given, since the key assumes that {each.says}. Check assume."
        for name in () if task.part.is_choice else task.find:
            quantity, unit = outcome.question.quantity(name), answer_unit(outcome, name)
            value, rounding = number_of(quantity.kind, outcome.amount(name), unit), task.accuracy.round_to(quantity)
            if rounding and value and not rounding.rounded(value, quantity, unit):
                yield f"rounded {rounding}, {name} can come to zero. Ask for a finer rounding."
    yield from audit_of(sampler.sample).warnings
    prose, words = (
        posing.topic.prose,
        " ".join(each.text.plain() for each in (problem.base, *(t.part.adds for t in posing.tasks))),
    )
    for word, other in prose.other_topics.items():
        if found := phrase_pattern([word, f"{word}s"]).search(words):
            yield f'the text says "{found[0]}", for which these laws do not hold. Write topic = "{other}".'
    for judgement in (each for task in posing.tasks for each in task.judgements):
        named = [each for each in judgement.answers if re.search(rf"(?i)\b{re.escape(each)}\b", words)]
        if judgement.is_stated and len(named) == 1:
            yield f'the text says "{named[0]}", and so suggests the {judgement.label}, which is asked for. Reword it.'
    liquid = prose.other_liquids and re.search(rf"(?i)\b(?:{'|'.join(map(re.escape, prose.other_liquids))})\b", words)
    if liquid and any(
        name in used and posing.topic[name].kind == kinds.DENSITY for name in posing.tasks[0].system.constants
    ):
        yield (
            f'the text speaks of "{liquid[0]}", but the solution is for {prose.liquid}. Add its density to the givens.'
        )


def _asks_the_same(one: Outcome, other: Outcome) -> bool:
    """A part may ask again in other units."""
    first, second = one.question, other.question
    if any(getattr(first, each) != getattr(second, each) for each in ("find", "assumptions", "relations")):
        return False
    return all(first.given.get(name) == second.given.get(name) for name in {*one.rests_on, *other.rests_on})


def _would_use(unused: Collection[str], variant: Variant) -> list[str]:
    """What follows from idle givens together with others. A book's spare figure leads nowhere by itself."""
    found: dict[str, tuple[int, int]] = {}
    texts = [variant.posing.problem.base.text, *(task.part.adds.text for task in variant.posing.tasks)]
    for outcome in variant.outcomes:
        plan, given, topic = outcome.plan, outcome.question.own_givens.keys(), outcome.question.topic
        keyed = {*given, *outcome.question.find} - set(unused)
        for name, inputs in ((name, each.inputs) for each in plan.stages for name in each.outputs if name not in given):
            grounds = given & set(plan.grounds([name])[0])
            idle, siblings = len(grounds & set(unused)), [topic[each] for each in keyed.intersection(inputs)]
            if (
                idle
                and len(grounds) > 1
                and name not in topic.rows
                and _may_be_meant(topic[name], siblings, given, texts)
            ):
                found[f"{name} (the {plan.system.labels[name]})"] = (idle, name in topic.natural)
    return sorted(found, key=found.__getitem__, reverse=True)[:_MOST_SUGGESTIONS]


def _may_be_meant(
    quantity: Quantity, keyed: Iterable[Quantity], given: Collection[str], texts: Sequence[AuthorText]
) -> bool:
    """Where the words can be read, it must be named in them, or be easy to take for one that it is worked from."""
    whole, question = (" ".join(each.plain(question_only) for each in texts) for question_only in (False, True))
    senses = senses_in(quantity.label) - unsaid()

    def is_a_sibling(other: Quantity) -> bool:
        own, words = senses_in(other.label), whole if other.name in given else question
        is_named = (own - senses_in(quantity.label)) & senses_in(words)
        return other.kind == quantity.kind and bool(own & senses) and not is_named

    return any(map(is_a_sibling, keyed)) or not is_english(question) or senses <= senses_in(asked_for(question))
