"""One slip at every step of every problem of the bank costs the marks that the solution prints for that step."""

import math
import random

import pytest

from derive.document.blocks import Numbered
from derive.generator import PaperSet, read_sheet
from derive.marking.entries import Entry
from derive.marking.headings import Heading
from derive.marking.issued import IssuedPapers
from derive.marking.marker import Marker
from derive.model.units import number_of
from derive.working import explain
from tests.generator.variants.test_bank import NUMERIC
from tests.marking.student import working

LEAST_LOSS = 0.5


def entries(outcomes, records, parts):
    for outcome, record, (own, values) in zip(outcomes, records, parts, strict=True):
        for name, amount in own.items():
            if name not in outcome.question.topic.rows:
                issued = (record.answers | record.steps).get(name)
                unit = issued.unit if issued else outcome.question.topic[name].kind.si
                typed = f"{number_of(outcome.question.quantity(name).kind, amount, unit):.6g}"
                yield Entry(Heading(1, record.label, name, unit), typed, "here")
        for each in outcome.question.judgements:
            yield Entry(Heading(1, record.label, each.name), each.verdict(values).answer, "here")


def is_noticed(outcome, record, own, values):
    def is_off(name, issued):
        value = number_of(outcome.question.quantity(name).kind, own[name], issued.unit)
        return abs(value - issued.value) > 1.5 * issued.tolerance

    verdicts = {each.name: each.verdict(values).answer for each in outcome.question.judgements}
    return any(is_off(*each) for each in record.answers.items()) or verdicts != record.verdicts


def slips(outcome, name, chance):
    true, (low, high) = outcome.best.values[name], outcome.question.topic[name].usual
    sizes = [chance.uniform(0.11, 0.19) * each for each in (1, -1, 3, -3, 9, 30)] + [-0.93, -0.993]
    return [lambda value, size=size: value + size * (true if abs(true) > 1e-9 else high - low) for size in sizes]


@pytest.mark.parametrize("problem", NUMERIC)
def test_a_slip_costs_the_marks_of_its_own_step(folder, problem):
    folder.build(f'seed = 17\nvariants = 2\n[[problem]]\nuse = "{problem}"')
    issued, chance = IssuedPapers(folder.out), random.Random(problem)
    marker, record = Marker(issued), issued.manifest.papers[1]
    issued.reworked(issued.manifest.papers[0].problems[0])  # The second paper is marked by the steps of the first.
    papers = PaperSet(read_sheet(folder.sheet), [("B", None)], 17, {"B": record}, False)
    printed = [part for part in next(papers.papers())[0].questions[0].parts if part.keys or part.verdicts]
    records = [part for part in record.problems[0].parts if part.answers or part.verdicts]
    outcomes = [each.outcome for each in issued.reworked(record.problems[0])]
    by_hand = [
        Entry(Heading(1, part.label, "marks"), str(part.marks), "")
        for part in record.problems[0].parts
        if part not in records
    ]
    by_hand += [Entry(Heading(1, part.label, "sketch"), str(part.sketch), "") for part in records if part.sketch]
    tried = 0
    for number, (outcome, solution) in enumerate(zip(outcomes, explain(outcomes), strict=True)):
        numbered = [each for each in printed[number].solution if isinstance(each, Numbered)]
        steps = []
        for step in reversed(solution.steps):  # One that only copies a value has no number and no marks.
            is_numbered = numbered and (not step.record.is_copy or numbered[-1].title == step.title)
            steps.insert(0, (step.record, numbered.pop().marks if is_numbered else 0))
        worth = {name: share / len(each.finds) for each, share in steps for name in each.results}
        for name in (each for stage in outcome.plan.shown for each in stage.outputs if each in worth):
            if name in outcome.question.topic.rows or (printed[number].options and name not in outcome.question.find):
                continue
            attempts = (working(outcomes, number, name, spoil) for spoil in slips(outcome, name, chance))
            parts = next(
                (each for each in attempts if each and is_noticed(outcome, records[number], *each[number])), None
            )
            if not parts:  # As in the stroke that does not govern.
                harmless = working(outcomes, number, name, lambda value: 0.9 * value)
                student, _ = marker.student(record, [*entries(outcomes, records, harmless), *by_hand])
                assert student.total == student.out_of
                continue
            typed = [*entries(outcomes, records, parts), *by_hand]
            # Where an unknown cancels, no value can show that the equations were right, and the marker says so.
            if any(getattr(stage, "free", ()) and name in stage.outputs for stage in outcome.plan.shown):
                setup = sum(share for each, share in steps if not each.results)
                typed.append(Entry(Heading(1, records[number].label, "setup"), str(setup), ""))
            student, faults = marker.student(record, typed)
            lost = (
                records[number].marks
                if printed[number].options
                else worth[name] or min(LEAST_LOSS, records[number].marks / 2)
            )
            assert not faults and math.isclose(student.out_of - student.total, lost, abs_tol=0.011), (
                name,
                student.total,
                lost,
                student.questions[0].all_notes,
            )
            assert len(student.questions[0].slips) == 1
            tried += 1
    assert tried
