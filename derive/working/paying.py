"""Marks which steps repeat or only finish earlier work, so that nothing is paid twice."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from derive.working.records import StepKind, StepRecord
from derive.working.solution import Solution


def paid_once(solutions: Sequence[Solution]) -> list[Solution]:
    signs: dict[Hashable, set[bool]] = {}
    forms: set[Hashable] = set()
    ideas: set[Hashable] = set()
    paid_in_part: set[Hashable] = set()

    def weighed(record: StepRecord, solution: Solution) -> StepRecord:
        seen = signs.setdefault((record.laws, record.finds, record.kind is StepKind.INSIGHT), set())
        is_worked = record.kind is StepKind.SUBSTITUTION
        is_principle = is_worked and record.worth == "principle"
        is_negative = is_principle and any(each < 0 for each in record.results.values())
        is_twin = is_worked and record.form in forms
        # The law has been paid, but it takes some thought to see that it changes its sign, or serves elsewhere too.
        is_further = seen or (is_principle and (is_twin or not ideas.isdisjoint(record.ideas)))
        is_repeat = (
            record.is_repeat or is_negative in seen or (is_twin and record.worth == "definition" and bool(record.ideas))
        )
        if is_principle and not seen:
            # A part pays for a law once: the losses in two pipes are not two ideas.
            is_repeat |= (record.form, id(solution)) in paid_in_part
            paid_in_part.add((record.form, id(solution)))
        seen.add(is_negative)
        forms.update([record.form] * is_worked)
        ideas.update(record.ideas if is_principle else ())
        is_answer = any(name in solution.answers for name in record.results)
        return replace(
            record,
            is_repeat=is_repeat,
            is_answer=is_answer,
            is_finish=is_answer and _only_converts(record, solution),
            own_weight=1 if is_further else record.own_weight,
        )

    return [
        replace(each, steps=tuple(replace(step, record=weighed(step.record, each)) for step in each.steps))
        for each in solutions
    ]


def _only_converts(record: StepRecord, solution: Solution) -> bool:
    """As a speed in rpm does the angular velocity that a law has just given."""
    by_laws = (each.record for each in solution.steps if each.record.worth in ("principle", "argument"))
    found = {name for each in by_laws for name in each.results} - solution.answers.keys()
    return record.worth == "conversion" and len(record.inputs) == 1 and record.inputs[0] in found
