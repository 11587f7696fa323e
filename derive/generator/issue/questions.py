"""Builds one question of one paper: statement, solution, marks, figures and keys, and the record of what was issued."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from derive.derivations import get_derivation
from derive.document.blocks import Blocks, Numbered
from derive.document.paper import Part, Question
from derive.document.restyling import Restyler
from derive.document.text import Text, Typed, capital
from derive.errors import within
from derive.generator.agreement.audit import audit_of
from derive.generator.agreement.instructions import wrong_marks
from derive.generator.authoring.bookwork import Bookwork
from derive.generator.authoring.problem import Calculation
from derive.generator.authoring.sheet import Sheet
from derive.generator.issue.bookwork import recorded
from derive.generator.issue.illustrating import Illustrations
from derive.generator.issue.keys import KeyMaker, words_of
from derive.generator.issue.matching import changes_digest, entry_digest
from derive.generator.records import PartRecord, ProblemRecord
from derive.generator.scheme.marks import share_out, spread, usual_total, work_in
from derive.generator.scheme.model_answers import bookwork_part, usual_marks
from derive.generator.statements.statement import compose, in_composed_words
from derive.generator.text.mentions import mentions_in
from derive.generator.variants.assigner import Assigner
from derive.generator.variants.variant import Variant
from derive.maths.tree import Measure, Number
from derive.topics import get_topic
from derive.working import Solution, explain, solution_blocks
from derive.working.records import StepKind

_CHOICE_MARKS = 2


@dataclass(frozen=True)
class QuestionBuilder:
    assigner: Assigner
    sheet: Sheet
    online: bool
    """Whether to add what only the online formats use: known slips, and each part's solution on its own."""
    issued_marks: Sequence[float] = ()
    """Of each part, if the problem has been issued as it stands."""
    pool_marks: float | None = None
    """What each problem of its pool carries."""

    @cached_property
    def _parts(self) -> tuple[Calculation | Bookwork, ...]:
        return (self.assigner.samplers[0].posing.problem if self.assigner.samplers else self.assigner.problem).parts

    @cached_property
    def _sample_solutions(self) -> list[Solution]:
        if not self.assigner.samplers:
            return []
        sample = self.assigner.samplers[0].sample
        solutions = explain(sample.outcomes)
        if self.assigner.problem.table.figure != "draw":
            return solutions
        figures = Illustrations(sample, solutions, self.sheet.table.figures)
        return [figures.with_sketch(each, part) for part, each in enumerate(solutions)]

    @cached_property
    def marks(self) -> list[float]:
        """The same for every student."""
        problem, own = self.assigner.problem, [part.marks for part in self._parts]
        issued, total = list(self.issued_marks), self.pool_marks or problem.table.marks
        still_hold = all(mark in (None, old) for mark, old in zip(own, issued, strict=False))
        if len(issued) == len(own) and still_hold and total in (None, sum(issued)):
            return issued
        by_step = [[step.record.weight for step in each.steps] for each in self._sample_solutions]
        work = iter(map(work_in, by_step))
        weights = []
        for part in self._parts:
            steps = usual_marks(part) if isinstance(part, Bookwork) else max(2 / len(own), next(work))
            weights.append(_CHOICE_MARKS if isinstance(part, Calculation) and part.is_choice else steps)
        is_as_rated = not (
            any(own) or problem.turn_to or ("use" in problem.entry and problem.entry.keys() & {"find", "part"})
        )
        is_worked = all(isinstance(part, Calculation) and not part.is_choice for part in self._parts)
        usual = usual_total(by_step, problem.table.difficulty) if is_as_rated and is_worked else None
        return share_out(total or usual, own, weights)

    def warnings(self) -> list[str]:
        said = [each for sampler in self.assigner.samplers for each in audit_of(sampler.sample).marks]
        problem = self.assigner.problem
        in_words = [each.text for each in self._parts if isinstance(each, Bookwork)]
        for text in (*in_words, *[problem.base.text] * (not problem.calculations)):
            typed = [each for each in mentions_in(text.plain()) if each.next_words[:1] in (["mark"], ["marks"])]
            said += typed * (sum(each.values[0] for each in typed if each.values) not in (sum(self.marks), *self.marks))
        found = [
            f'text: it says "{each} marks", but the question carries {sum(self.marks):g}. '
            f"Add marks = {each.values[0]:g} to the problem or its part."
            for each in wrong_marks(said, [sum(self.marks), *self.marks])
        ]
        steps = (step for each in self._sample_solutions for step in each.steps)
        if self.assigner.problem.table.figure == "draw" and all(
            step.record.kind is not StepKind.SKETCH for step in steps
        ):
            found.append('figure = "draw" asks for nothing, since the solution has no figure. Remove it.')
        found += [f"text: {each}" for text in self.assigner.problem.texts for each in text.unset]
        return self.assigner.warnings() + [f"{self.assigner.problem.place}: {each}" for each in found]

    def read_back(self) -> str:
        """What the key takes an author's own words to mean, in derive's words, to compare with the first paper."""
        problem = self.assigner.problem
        if not (problem.has_text and self.assigner.samplers) or problem.has_bank_text or problem.turn_to:
            return ""
        shown = self.assigner.first or self.assigner.samplers[0].sample
        statement = compose(in_composed_words(shown), self.sheet.currency)
        meant = " ".join(" ".join(map(words_of, (statement.opening, *statement.prompts))).split())
        return self._restyler(meant) if self._restyler else meant

    def _label(self, index: int) -> str:
        return chr(97 + index) if len(self._parts) > 1 else ""

    @cached_property
    def _restyler(self) -> Restyler | None:
        derived = (
            get_derivation(each.derivation).topic
            for each in self._parts
            if isinstance(each, Bookwork) and each.derivation
        )
        return self.sheet.wide.notation.restyler(filter(None, (self.assigner.problem.topic, *map(get_topic, derived))))

    def _bookwork(self, index: int, part: Bookwork, value: Callable[[str], Text]) -> Part:
        problem = self.assigner.problem
        is_asked = bool(problem.base.text) and not problem.table.part
        return bookwork_part(part, self._label(index), self.marks[index], self.sheet.wide.notation, is_asked, value)

    @cached_property
    def _the_same_for_all(self) -> dict[int, Part]:
        return {
            index: self._bookwork(index, part, lambda _: ())
            for index, part in enumerate(self._parts)
            if isinstance(part, Bookwork) and not any(text.names for text in part.texts)
        }

    def build(
        self,
        variant: Variant | None,
        chance: random.Random,
        sat: Sequence[PartRecord] = (),
        issued: ProblemRecord | None = None,
    ) -> tuple[Question, ProblemRecord]:
        """`sat` holds the calculations as they were issued, and `issued` the whole question, if it was."""
        problem = self.assigner.problem
        parts: dict[int, tuple[Part, PartRecord]] = {}
        with within(problem.place):
            opening = self._calculations(variant, chance, parts, sat) if variant else problem.base.text.blocks
        worded = [each for each in (issued.parts if issued else ()) if each.options and not each.answers]
        for index, source in enumerate(self._parts):
            if isinstance(source, Bookwork):
                part = self._the_same_for_all.get(index) or self._bookwork(index, source, partial(_given, variant))
                parts[index] = recorded(part, source, chance, worded)
        ordered = [parts[index] for index in sorted(parts)]
        title = problem.table.title or (
            get_derivation(problem.table.derivation).title if problem.table.derivation else ""
        )
        if variant and (problem.turn_to or not title):
            last = variant.outcomes[-1]
            labels = [last.plan.system.labels[name] for name in last.question.find]
            title = capital([*labels, *(each.label for each in last.verdicts)][-1])
        record = ProblemRecord(
            problem=problem.id,
            topic=problem.topic.name if problem.topic else None,
            definition=self.assigner.definition,
            entry=entry_digest(problem),
            changes=changes_digest(problem),
            marks=sum(self.marks),
            text=words_of(opening),
            parts=[each for _, each in ordered],
        )
        if variant and variant.curves:
            record.curves = {name: each.as_typed() for name, each in variant.curves.items()}
            if any(each.is_chart for each in variant.curves.values()):
                record.as_chart = True
        is_own = problem.table.title and not problem.turn_to and ("title" in problem.entry or not problem.uses_bank)
        question = Question(problem.id, Typed(title) if is_own else title, opening, tuple(part for part, _ in ordered))
        with within(problem.place):
            self.sheet.wide.notation.require_distinct(question)
        if self._restyler:
            question = self._restyler(question)
            record.text = words_of(question.statement)
            for part, own in zip(question.parts, record.parts, strict=True):
                own.text = words_of(part.prompt)
        return question, record

    def _calculations(
        self,
        variant: Variant,
        chance: random.Random,
        parts: dict[int, tuple[Part, PartRecord]],
        sat: Sequence[PartRecord],
    ) -> Blocks:
        """Adds the calculations to `parts`, and returns the opening statement."""
        statement = compose(variant, self.sheet.currency)
        places = [index for index, part in enumerate(self._parts) if isinstance(part, Calculation)]
        solutions = explain(variant.outcomes, constants_stated=True)
        figures = Illustrations(variant, solutions, self.sheet.table.figures)
        first_step = 1
        for number, index in enumerate(places):
            outcome, task = variant.outcomes[number], variant.posing.tasks[number]
            maker = KeyMaker(variant, number, self.sheet.currency, partial(self.assigner.balance, variant, number))
            solution = figures.with_sketch(maker.as_answered(solutions[number]), number)
            marks = (
                ()
                if task.part.is_choice
                else spread(self.marks[index], [step.record.weight for step in solution.steps])
            )
            part = Part(
                self._label(index),
                statement.prompts[number] + figures.request(number),
                self.marks[index],
                solution_blocks(solution, marks, figures.in_solution(number), first_step),
                carried=statement.carried[number],
                answer_space=task.part.answer_space,
            )
            first_step += sum(isinstance(each, Numbered) for each in part.solution)
            if self.online and len(places) > 1:
                alone = maker.as_answered(explain([outcome], constants_stated=True)[0])
                part = replace(part, whole_solution=solution_blocks(alone, figures=figures.of_parts[number]))
            parts[index] = maker.keyed(part, solution, self.online, chance, sat[number] if sat else None)
            parts[index][1].scheme = list(marks)
            if marks and solution.steps[0].record.kind is StepKind.SKETCH:
                parts[index][1].sketch = marks[0]
        return statement.opening + figures.on_paper()


def _given(variant: Variant | None, name: str) -> Text:
    """As the opening statement prints it."""
    assert variant
    pairs = sorted(zip(variant.posing.tasks, variant.outcomes, strict=True), key=lambda each: name in each[0].changed)
    value = next(outcome.question.given[name] for task, outcome in pairs if name in task.given)
    return (Measure(Number(value.number), value.unit),)
