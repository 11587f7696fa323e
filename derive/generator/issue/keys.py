"""The key of one calculation, on the page and in the manifest."""

import math
import random
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from derive.document.blocks import Block, Blocks, Bullets, Paragraph, Picture, Table
from derive.document.paper import Key, Option, Part
from derive.document.text import Typed, plain_text
from derive.generator.records import AnswerRecord, OptionRecord, PartRecord, ValueRecord
from derive.generator.scheme.options import as_options, known_slips, options_for
from derive.generator.scheme.tricks import Balance
from derive.generator.statements.answer_lines import answer_lines, count_remark
from derive.generator.text.author_text import paragraphs_in
from derive.generator.variants.variant import Variant
from derive.maths.numbers import plain
from derive.maths.tree import Measure, Number, equation
from derive.model.units import amount_of, factor, number_of
from derive.working import Solution


class KeyMaker:
    def __init__(self, variant: Variant, number: int, currency: str, balance: Callable[[], Balance]) -> None:
        self.problem, self.task, self.outcome = (
            variant.posing.problem,
            variant.posing.tasks[number],
            variant.outcomes[number],
        )
        self.usual_tolerances, self.currency, self.topic = variant.tolerances[number], currency, self.task.topic
        self.variant, self.number = variant, number
        self.marks, self.balance = variant.marks[number], balance
        self.is_choice, self.quantity = self.task.part.is_choice, self.outcome.question.quantity

    def _rounded(self, name: str, value: float, unit: str) -> str | None:
        rounding = None if self.is_choice else self.task.accuracy.round_to(self.quantity(name))
        return f"{rounding.rounded(value, self.quantity(name), unit):f}" if rounding else None

    def as_answered(self, solution: Solution) -> Solution:
        """With its currency, and rounded as the paper asks."""
        answers = {}
        for name, each in solution.answers.items():
            if (mark := self.marks[name]).is_whole:
                whole = Measure(Number(str(mark.amount)), each.unit)
                each = replace(each, value=mark.amount, printed=equation(self.topic[name].symbol, whole))
            is_money = self.currency and name in self.topic.prose.money
            rounded, printed = self._rounded(name, each.value, each.unit), each.printed.sides[-1]
            is_other = rounded and not (isinstance(printed, Measure) and float(printed.number.text) == float(rounded))
            answers[name] = replace(
                each,
                label=f"{each.label} ({self.currency})" if is_money else each.label,
                rounded=Measure(Number(str(rounded)), each.unit) if is_other else None,
            )
        return replace(solution, answers=answers)

    def _keys(self, solution: Solution, with_slips: bool) -> tuple[Key, ...]:
        keys = []
        for name, each in solution.answers.items():
            quantity, allowed, rounding = self.quantity(name), self.usual_tolerances[name], None
            if self.marks[name].is_whole:
                allowed = self.marks[name].tolerance
            elif not self.is_choice:
                allowed = self.task.accuracy.tolerance(quantity, each.value, each.unit, allowed)
                rounding = self.task.accuracy.round_to(quantity)
            slips = (
                known_slips(self.outcome, name, each.unit, self.marks[name])
                if with_slips and not self.is_choice
                else ()
            )
            value = float(plain(each.value, 7))
            keys.append(Key(name, each.label, value, each.unit, allowed, slips, quantity.symbol, str(rounding or "")))
        return tuple(keys)

    def _note(self, key: Key) -> str:
        if key.rounding:
            return "" if self.task.accuracy.round_to(self.quantity(key.name)) in self.task.told else key.rounding
        is_worded = self.problem.base.text.asks or self.task.part.adds.text.asks
        return count_remark(self.variant, self.number, key.name) if is_worded and not self.problem.is_verbatim else ""

    def keyed(
        self, part: Part, solution: Solution, online: bool, chance: random.Random, sat: PartRecord | None
    ) -> tuple[Part, PartRecord]:
        """`sat` is this part as it was issued, if it was."""
        keys = self._keys(solution, online)
        lines = answer_lines(
            keys, list(map(self._note, keys)), solution.verdicts, with_labels=not self.problem.is_verbatim
        )
        record = self._record(part, solution, keys, sat.given if sat else ())
        if not self.is_choice:
            return replace(part, keys=keys, answer_lines=lines, verdicts=solution.verdicts), record
        options = self._issued_options(keys[0], sat) or options_for(
            self.outcome, keys[0].name, keys[0].unit, self.marks[keys[0].name], chance, self.balance()
        )
        record.options = [
            OptionRecord(letter=chr(65 + place), value=value, correct=option.correct, mistake=option.why or None)
            for place, (option, value) in enumerate(options)
        ]
        record.key = next(each.letter for each in record.options if each.correct)
        # Online there is no field that names the unknown, so the line is part of the prompt.
        is_worded = self.problem.is_verbatim or self.problem.base.text.asks or self.task.part.adds.text.asks
        return replace(
            part, prompt=part.prompt + lines * is_worded, keys=keys, options=tuple(option for option, _ in options)
        ), record

    def _issued_options(self, key: Key, sat: PartRecord | None) -> list[tuple[Option, float]]:
        """They stand as long as the same one is right."""
        if not sat or key.name not in sat.answers:
            return []
        kind, unit = self.quantity(key.name).kind, sat.answers[key.name].unit
        entries = [
            (
                each.value if unit == key.unit else number_of(kind, amount_of(kind, each.value, unit), key.unit),
                each.mistake or "",
            )
            for each in sat.options
        ]
        is_true = any(not why and math.isclose(value, key.value, rel_tol=1e-6) for value, why in entries)
        return as_options(entries, key.unit) if is_true else []

    def _record(self, part: Part, solution: Solution, keys: Sequence[Key], issued: Collection[str]) -> PartRecord:
        outcome, question = self.outcome, self.outcome.question
        # An issued paper keeps its givens, even where the working has since come to pass through g.
        used = {*issued} or outcome.rests_on
        steps, answers = {}, {}
        for name in (name for name in outcome.plan.shown_outputs if name not in question.find):
            unit = self.topic[name].kind.working_unit(question.units)
            steps[name] = ValueRecord(
                value=_stable(outcome.amount(name) / factor(self.topic[name].kind, unit)), unit=unit
            )
        for key, each in zip(keys, solution.answers.values(), strict=True):
            answers[key.name] = AnswerRecord(value=_stable(each.value), unit=each.unit, tolerance=key.tolerance)
            if rounded := self._rounded(key.name, each.value, each.unit):
                answers[key.name].rounded = float(rounded)
        record = PartRecord(
            label=part.label,
            marks=part.marks,
            text=words_of(part.prompt),
            kind="choice" if self.is_choice else "numeric",
            given={
                name: str(value)
                for name, value in question.own_givens.items()
                if name in self.task.given or (name in used and name not in self.task.inherited)
            },
            assume=list(question.assumptions),
            where=[relation.text for relation in question.relations],
            steps=steps,
            answers=answers,
        )
        if solution.verdicts:
            record.verdicts = {each.name: each.answer for each in solution.verdicts}
        return record


def _stable(value: float) -> float:
    """Without the last bits, which differ between versions of Python."""
    return float(f"{value:.12g}")


def words_of(blocks: Blocks) -> str:
    """The running text, and an author's own tables and pictures."""
    return "\n\n".join(filter(None, map(_in_words, blocks)))


def _in_words(block: Block) -> str:
    match block:
        case Paragraph(text):
            return plain_text(text)
        case Bullets(items):
            return "\n".join(f"- {plain_text(item)}" for item in items)
        case Picture():
            return f"[{block.description}]"
        case Table() if any(isinstance(piece, Typed) for text in paragraphs_in((block,)) for piece in text):
            return "\n".join(map(plain_text, paragraphs_in((block,))))
    return ""
