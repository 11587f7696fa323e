"""Puts a law's reasons before it, where a solution first uses it."""

from collections.abc import Sequence
from dataclasses import replace

from derive.document.blocks import Paragraph
from derive.document.text import Text, composed
from derive.model.quoting import stated_with_units
from derive.solver import Outcome
from derive.working.records import StepKind
from derive.working.solution import Solution, WorkedStep


def with_reasons(solutions: Sequence[Solution], outcomes: Sequence[Outcome]) -> list[Solution]:
    said: set[str] = set()

    def explained(step: WorkedStep, outcome: Outcome) -> WorkedStep:
        topic, record = outcome.question.topic, step.record
        is_search = record.kind is StepKind.TABULATION and not record.inputs
        laws = [law for law in outcome.plan.shown_laws if law.key in record.laws or (is_search and law.reading)]
        due = {
            sentence: condition
            for law in laws
            for condition, sentence in law.reasons
            if sentence not in said and (not condition or condition.holds(outcome.best.values))
        }
        said.update(due)

        def formula(text: str) -> Text:
            return (stated_with_units(topic.expression(text), outcome.question.units, topic),)

        # What holds only in this case, as that heads add in series, is for the student to see.
        record = replace(record, worth="principle") if any(due.values()) and record.worth != "argument" else record
        return replace(step, record=record, body=(*(Paragraph(composed(each, formula)) for each in due), *step.body))

    return [
        replace(solution, steps=tuple(explained(step, outcome) for step in solution.steps))
        for solution, outcome in zip(solutions, outcomes, strict=True)
    ]
