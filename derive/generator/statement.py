"""The statement of a variant and the prompts of its parts. Whatever the solution uses, these state."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from derive.document.blocks import Blocks, Paragraph
from derive.document.text import Inline, Text, joined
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
    return tuple(Paragraph(tuple(map(_after, ("", *text), text))) for text in trimmed)


def _after(before: Inline, piece: Inline) -> Inline:
    """`4 in. in diameter`."""
    stutters = (
        isinstance(before, Measure) and before.unit == "in" and isinstance(piece, str) and piece.startswith(" in ")
    )
    return f".{piece}" if stutters else piece


def _printed(outcome: Outcome) -> dict[str, Expr]:
    return {name: Measure(Number(value.number), value.unit) for name, value in outcome.question.given.items()}


def _unsaid(conditions: Conditions) -> list[str]:
    """The givens that the author's text does not state, either by name or, for a fixed value, in figures."""
    source, unsaid = conditions.text.source.replace("−", "-"), []
    for name, supply in conditions.given.items():
        if name in conditions.text.names:
            continue
        found = 0
        if value := supply.fixed:
            unit = {
                "1": r"(?![.,]?\d)" if len(value.number) > 1 else "-",
                "deg": r"\s*(?:°|deg)",
                "%": r"\s*(?:%|per ?cent)",
            }
            after = unit.get(value.unit, rf"\s*(?i:{re.escape(value.unit[0])})")
            source, found = re.subn(rf"(?<![\d.]){re.escape(value.number)}{after}", "", source, count=1)
        if not found:
            unsaid.append(name)
    return unsaid


def compose(variant: Variant, currency: str) -> Statement:
    problem, outcomes = variant.version.problem, variant.outcomes
    base, system = problem.base, variant.version.tasks[0].system
    values: dict[str, Expr] = {}
    for task, outcome in zip(variant.version.tasks, outcomes, strict=True):
        values = (
            _printed(outcome) | values | {n: v for n, v in _printed(outcome).items() if n not in task.part.adds.given}
        )

    # A default belongs in the opening only if no part sets it aside.
    shared = {
        each.name for each in system.defaults if all(each in task.system.defaults for task in variant.version.tasks)
    }
    premises = {*base.assumptions, *(name for one in outcomes for name in one.plan.footing[1] if name in shared)}
    machine, counts = _machine(variant, premises)
    if base.text:
        # An author's text has said "single-stage" only if it holds that word.
        machine, counts = "", counts if machine.split()[0] in base.text.source.lower() and "-" in machine else set()
    asked = [name for task in variant.version.tasks for name in task.find]
    composer = Composer(system, values, currency)
    opening = composer.givens([name for name in _unsaid(base) if name not in counts], machine, asked)
    if problem.table.state_assumptions:
        shown = {name for outcome in outcomes for name in outcome.plan.shown_names}
        opening += tuple(piece for each in composer.conventions(asked, shown) for piece in each)
        opening += _conditions(outcomes[0], base, premises - counts) + _constants(variant)

    prompts, carried = [], []
    for task, outcome in zip(variant.version.tasks, outcomes, strict=True):
        adds, composer = task.part.adds, Composer(task.system, _printed(outcome), currency)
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


def _machine(variant: Variant, premises: Collection[str]) -> tuple[str, set[str]]:
    """What to call the machine, and the counts which that name states."""
    values, given, prose = (
        variant.outcomes[0].best.values,
        variant.version.problem.base.given,
        variant.version.topic.prose,
    )
    counts = {name: int(values[name]) for name in prose.counted if name in given or name in premises}
    largest = max(counts, key=counts.__getitem__, default=None)
    if largest is None or counts[largest] > len(prose.counted[largest]):
        return prose.machine, set()
    return prose.counted[largest][counts[largest] - 1], {largest, *(name for name in counts if counts[name] == 1)}


def _conditions(outcome: Outcome, conditions: Conditions, premises: Collection[str]) -> Text:
    system, units = outcome.plan.system, outcome.question.units
    related = tuple(piece for each in conditions.relations for piece in relation_in_words(system, each, units))
    assumed = premise_sentences(system, premises, units)
    return (*related, *assumed, *(" ",) * bool(assumed))


def _constants(variant: Variant) -> Text:
    by_value: dict[Expr, dict[Expr, None]] = {}
    for task, outcome in zip(variant.version.tasks, variant.outcomes, strict=True):
        for name, amount in task.system.constants.items():
            if name in outcome.plan.footing[0]:
                value = _printed(outcome).get(name) or Measure(rounded(amount), task.topic[name].kind.si)
                by_value.setdefault(value, {})[task.topic[name].symbol] = None
    stated = joined([(equation(*symbols, value),) for value, symbols in by_value.items()])
    return sentence(("take ", *stated)) if stated else ()
