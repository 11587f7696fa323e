"""Leaves out what would be said twice: a formula that an earlier part has worked through, or a value renamed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from derive.document.blocks import Display, Paragraph
from derive.document.text import capital
from derive.maths.tree import Expr, equation, names
from derive.solver import Outcome
from derive.working.records import StepKind
from derive.working.solution import Solution, WorkedStep

Opening = tuple[Expr, ...]
"""The first two sides of a line: a law, or a subject and its formula."""


def without_repeats(solutions: Sequence[Solution], outcomes: Sequence[Outcome]) -> Iterator[Solution]:
    quoted: set[Opening] = set()
    for solution, outcome in zip(solutions, outcomes, strict=True):
        yield replace(
            solution, steps=tuple(_as_before(each, quoted, outcome) for each in _without_renaming(solution, outcome))
        )
        for step in (each for each in solution.steps if each.record.kind is StepKind.SUBSTITUTION):
            quoted |= {each.equation.sides[:2] for each in step.body if isinstance(each, Display)}


def _without_renaming(solution: Solution, outcome: Outcome) -> list[WorkedStep]:
    """Where the question says that Q₁ is Q_bep, the step that finds Q_bep reads `Q₁ = Q_bep = …`."""
    stated = {rule.law.key for rule in outcome.plan.system.rules if rule.is_relation}
    steps: list[WorkedStep] = []
    for step in solution.steps:
        record = step.record
        is_renaming = record.is_copy and stated & set(record.laws) and solution.answers.keys().isdisjoint(record.finds)
        match step.body, steps[-1].body if steps and is_renaming and not step.lead else ():
            case (Display(copy),), (Display(line),) if line.sides[0] == copy.sides[1]:
                steps[-1] = replace(steps[-1], body=(Display(equation(copy.sides[0], *line.sides)),))
            case _:
                steps.append(step)
    return steps


def _as_before(step: WorkedStep, quoted: Collection[Opening], outcome: Outcome) -> WorkedStep:
    first = next((each.equation for each in step.body if isinstance(each, Display)), None)
    is_plain = step.record.kind in (StepKind.SUBSTITUTION, StepKind.INSIGHT) and not step.record.is_copy
    if not (is_plain and first and first.sides[:2] in quoted and isinstance(step.title[0], str)):
        return step
    body: list[Display | Paragraph] = []
    for block in step.body:
        if isinstance(block, Paragraph) or block.equation.sides[:2] not in quoted or not _is_symbolic(block):
            body.append(block)
        elif len(sides := block.equation.sides) > 2:
            body.append(replace(block, equation=equation(sides[0], *sides[2:])))
    label, (_, mark, rest) = outcome.plan.system.labels[step.record.finds[0]], step.title[0].partition(", with ")
    return replace(step, title=(f"{capital(label)}, as before{mark}{rest}", *step.title[1:]), body=tuple(body))


def _is_symbolic(line: Display) -> bool:
    return bool(names(line.equation.sides[1]))
