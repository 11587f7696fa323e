"""Marks which steps repeat earlier work, so that nothing is paid twice."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from derive.working.records import StepKind, StepRecord
from derive.working.solution import Solution


def paid_once(solutions: Sequence[Solution]) -> list[Solution]:
    signs: dict[Hashable, set[bool]] = {}
    principles: set[Hashable] = set()

    def weighed(record: StepRecord, solution: Solution) -> StepRecord:
        seen = signs.setdefault((record.laws, record.finds, record.kind is StepKind.INSIGHT), set())
        is_negative = any(each < 0 for each in record.results.values())
        is_paid = record.worth == "principle" and record.kind is StepKind.SUBSTITUTION
        is_twin = is_paid and (record.source or record.form) in principles
        # The law has been paid, but it takes some thought to see that it changes its sign, or serves elsewhere too.
        own_weight = 1 if seen or is_twin else record.own_weight
        is_repeat = record.is_repeat or is_negative in seen
        seen.add(is_negative)
        principles.update([record.source or record.form] * is_paid)
        is_answer = any(name in solution.answers for name in record.results)
        return replace(record, is_repeat=is_repeat, is_answer=is_answer, own_weight=own_weight)

    return [
        replace(each, steps=tuple(replace(step, record=weighed(step.record, each)) for step in each.steps))
        for each in solutions
    ]
