"""Turns outcomes into worked solutions. Later parts of one problem reuse the results of earlier ones."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from derive.document.blocks import Blocks, Paragraph
from derive.document.paper import Verdict
from derive.document.text import Text, capital, composed, joined, plain_text
from derive.maths.evaluate import compiled
from derive.maths.numbers import rounded
from derive.maths.tree import Equation, Expr, Measure, Number, equation, substitute
from derive.model.kinds import HEAD, SPECIFIC_WEIGHT
from derive.model.quantity import whole_count
from derive.model.quoting import stated_with_units
from derive.model.teaching import Finding, Judgement
from derive.model.units import amount_of, number_of
from derive.solver import Outcome
from derive.solver.diagnosis.oddities import warnings_for
from derive.solver.numeric.runs import Run
from derive.solver.realism import verdicts_on
from derive.solver.rule import Stage, Step
from derive.solver.tables.tabulation import crossing_of
from derive.working.answer_units import answer_unit
from derive.working.combined_curve import by_the_resulting_curve
from derive.working.curve_writer import at_the_crossing, moved_tables, read_off, rows_read
from derive.working.iteration_writer import iteration
from derive.working.loop_writer import LoopWriter
from derive.working.paying import paid_once
from derive.working.powers_of_ten import in_one_notation, written_out
from derive.working.precision import USUAL_FIGURES, Ledger
from derive.working.premises import premise_sentences
from derive.working.reasons import with_reasons
from derive.working.records import StepKind, StepRecord
from derive.working.solution import Answer, Solution, WorkedStep
from derive.working.step_writer import Draft, StepWriter


def explain(outcomes: Sequence[Outcome], constants_stated: bool = False) -> list[Solution]:
    """`constants_stated` says that a question has told the reader g and ρ, which are then no mere defaults."""
    ledger = Ledger()
    said: set[Hashable] = set()
    parts = [_Part(outcome, ledger, said) for outcome in outcomes]
    ledger.settle()
    return paid_once(with_reasons([part.solution(constants_stated) for part in parts], outcomes))


def _after(blocks: Callable[[], Blocks], draft: Draft) -> Draft:
    return lambda: replace(draft(), before=blocks())


class _Part:
    def __init__(self, outcome: Outcome, ledger: Ledger, said: set[Hashable]) -> None:
        self.outcome, self.plan, self.values = outcome, outcome.plan, outcome.best.values
        self.writer = writer = StepWriter(
            outcome, ledger, {name: answer_unit(outcome, name) for name in outcome.plan.wanted}
        )

        def is_new(key: Hashable) -> bool:
            new = key not in said
            said.add(key)
            return new

        sources, premises = self.plan.footing
        sources = [*sources, *(outcome.rests_on - self.plan.rests_on)]
        stated = [name for name in outcome.question.own_givens if name in (*sources, *premises, *self.plan.wanted)]
        stated += [name for name in writer.system.constants if name in sources]
        self.givens = {name: writer.given(name) for name in stated if is_new((name, outcome.amount(name)))}
        self.premises = [name for name in sorted(premises) if is_new(name)]

        self.expressed: dict[str, LoopWriter] = {}
        """For each quantity that was carried through a loop, the writer that holds its form."""
        self.crossing = crossing_of(outcome) if outcome.question.curves else None
        self.route = by_the_resulting_curve(self.crossing) if self.crossing else None
        self.shown = self.route.stages if self.route else self.plan.shown
        earlier = {stage for stage in self.shown if self._identity(stage) in said}
        self.drafts: list[Draft] = []
        self.worked: set[str] = set()
        stages: list[Stage] = []
        for stage in self.shown:
            if stage in earlier or self._needed(earlier).isdisjoint(stage.outputs):
                continue
            stages.append(stage)
            said.add(self._identity(stage))
            if self.crossing and self.route and stage is self.route.loop:
                loop = LoopWriter(StepWriter(self.route.outcome, ledger, writer.answer_units), self.route.loop)
                self.drafts += at_the_crossing(self.crossing, list(loop.drafts()), is_as_given=False)
                self.expressed |= dict.fromkeys(loop.expressed, loop)
            elif not self.worked.issuperset(stage.outputs):
                rows = [
                    name
                    for name in self._inputs(stage)
                    if name in writer.topic.rows and is_new((name, self.values[name]))
                ]
                if isinstance(stage, Step) and len(rows) == 1 and stage.branches == [writer.topic[rows[0]].symbol]:
                    self.drafts.append(read_off(writer, stage, rows[0]))
                    continue
                first, *others = self._drafts(stage)
                drafts = [_after(rows_read(writer, rows), first) if rows else first, *others]
                if self.crossing and self.crossing.loop is stage:
                    drafts = at_the_crossing(self.crossing, drafts)
                self.drafts += drafts
        used = {*self.plan.wanted, *(name for stage in stages for name in self._inputs(stage))}
        self.recalled = [name for stage in self.shown if stage in earlier for name in stage.outputs if name in used]
        question = outcome.question
        asked = question.find if question.judgements else self.plan.wanted
        self.answers = {name: self._answer(name) for name in asked}
        self.findings = [
            each
            for each in verdicts_on(writer.topic, self.values, self.plan.shown_outputs)
            if is_new((each.about, each.says, *(self.values.get(name) for name in each.needs)))
        ]
        self.drafts += [partial(self._verdict_step, *each) for each in outcome.verdicts.items()]

    def _inputs(self, stage: Stage) -> tuple[str, ...]:
        if self.crossing and self.route and stage is self.route.loop:
            return self.crossing.loop.inputs  # What moves the table is needed too.
        loop = self.expressed.get(stage.name) if isinstance(stage, Step) else None
        return loop.carried if loop else stage.inputs

    def _needed(self, earlier: Collection[Stage]) -> set[str]:
        """What the answers and verdicts still rest on, given the results of earlier parts and the carried forms."""
        needed = set(self.plan.wanted)
        for stage in reversed(self.shown):
            if stage not in earlier and not needed.isdisjoint(stage.outputs):
                needed.update(self._inputs(stage))
        return needed

    def _drafts(self, stage: Stage) -> list[Draft]:
        if isinstance(stage, Step):
            if stage.name in self.expressed:
                return [self.expressed[stage.name].evaluated(stage.name)]
            return [self.writer.step(stage, self.outcome.best.branches.get(stage, 0), self.values)]
        if iterated := iteration(self.writer, stage):
            self.worked |= iterated[1]
            return iterated[0]
        loop = LoopWriter(self.writer, stage)
        drafts = list(loop.drafts())
        self.expressed |= dict.fromkeys(loop.expressed, loop)
        return drafts

    def _identity(self, stage: Stage) -> Hashable:
        return (
            tuple(rule.law.key for rule in stage.rules),
            stage.outputs,
            tuple(self.values[name] for name in stage.inputs),
        )

    def _answer(self, name: str) -> Callable[[], Answer]:
        writer, amount = self.writer, self.outcome.amount(name)
        unit, quantity = writer.answer_units[name], self.outcome.question.quantity(name)
        sides = writer.converted(name, writer.slot(name, amount), writer.unit(name), unit)
        value = number_of(quantity.kind, amount, unit)

        def answer() -> Answer:
            # The working may carry more figures, for the sake of later lines.
            worked, short = sides()[-1], rounded(value, USUAL_FIGURES)
            is_long = isinstance(worked, Measure) and len(Decimal(worked.number.text).as_tuple().digits) > USUAL_FIGURES
            boxed = written_out(Measure(short, unit) if is_long else worked)
            return Answer(writer.system.labels[name], value, unit, equation(quantity.symbol, boxed))

        return answer

    def _alternative(self, run: Run) -> dict[str, Answer]:
        answers = {}
        for name, unit in self.writer.answer_units.items():
            quantity = self.outcome.question.quantity(name)
            value = number_of(quantity.kind, self.outcome.amount(name, run), unit)
            answers[name] = Answer(
                self.writer.system.labels[name],
                value,
                unit,
                equation(quantity.symbol, written_out(Measure(rounded(value), unit))),
            )
        return answers

    def _measure(self, name: str) -> Measure:
        return self.writer.measure(name, self.writer.slot(name, self.outcome.amount(name)))

    def _in_legend(self, name: str) -> Measure:
        """A given, and what only repeats one, stand as the question has them."""
        topic, given = self.writer.topic, self.outcome.question.own_givens
        sought = topic[name].kind, self.outcome.amount(name)
        for each in () if name in self.answers else (name, *given):
            if (value := given.get(each)) and not value.pressure_unit and (topic[each].kind, value.amount) == sought:
                return Measure(Number(value.number), value.unit)
        boxed = self._stated(name).sides[-1]
        assert isinstance(boxed, Measure)
        return boxed

    def _stated(self, name: str) -> Equation:
        return (
            self.answers[name]().printed
            if name in self.answers
            else equation(self.writer.topic[name].symbol, self._measure(name))
        )

    def _in_verdict(self, gap: str) -> Text:
        formula, colon, decimals = gap.partition(":")
        if not colon:
            return (self._stated(gap),)
        return (f"{compiled(self.writer.topic.expression(formula))(self.values):.{decimals}f}",)

    def _verdict_step(self, judgement: Judgement, finding: Finding) -> WorkedStep:
        # Where the paper prints the bounds, the verdict is only read off.
        record = StepRecord(
            StepKind.VERDICT, (), judgement.needs, (judgement.name,), own_weight=1 if judgement.is_stated else 0
        )
        return WorkedStep(record, (capital(judgement.label),), (Paragraph(composed(finding.says, self._in_verdict)),))

    def _beyond_validity(self) -> Iterator[Text]:
        topic = self.writer.topic
        for law in self.plan.shown_laws:
            if law.valid and not (holds := law.valid.holds(self.values)):
                where = joined([(stated_with_units(each, self.writer.units, topic),) for each in law.valid.comparisons])
                here = joined([(self._stated(name),) for name in law.valid.names if name in self.values])
                ending = (", which these givens do not show.",) if holds is None else (", but here ", *here, ".")
                yield (
                    capital(law.name or f"the law for the {topic.law_name(law)}"),
                    " holds only where ",
                    *where,
                    *ending,
                )

    @property
    def _neutral(self) -> dict[str, Expr]:
        return {name: Number(f"{value:g}") for name, value in self.plan.system.fixed.items()}

    def _verdicts(self) -> Iterator[tuple[Text, Finding | None]]:
        asked = {each.name for each in self.outcome.verdicts}
        for finding in self.findings:
            if finding.about not in asked:
                yield composed(finding.says, self._in_verdict), finding
        for regime in self.plan.system.assumptions:
            is_used = any(regime.name in law.when for law in self.plan.shown_laws)
            if regime.condition and is_used and regime.condition.holds(self.values):
                topic, units = self.writer.topic, self.writer.units
                shown = (name for name in regime.condition.names if name not in self.plan.system.fixed)
                here = joined([(self._stated(name),) for name in shown])
                rule = joined(
                    [
                        (stated_with_units(substitute(each, self._neutral), units, topic),)
                        for each in regime.condition.comparisons
                    ]
                )
                yield ("With ", *here, f", {regime.says}, since ", *rule, "."), None
        for name in self.plan.wanted:
            quantity = self.writer.topic[name]
            if quantity.is_open_count and name in self.plan.shown_outputs:
                exact = self.values[name]
                whole = whole_count(exact)
                how = "Within the rounding of the givens" if whole < exact - 1e-9 else "Rounded up to a whole number"
                yield (f"{how}, the {quantity.label} is {whole}.",), None

    def _heads_as_pressures(self) -> Text:
        """Says where the factors of that conversion come from, in the part that first needs them."""
        question = self.outcome.question
        weights = {each for name, each in question.weights.items() if name in self.plan.shown_names}
        if len(weights) != 1 or question.converted_with.isdisjoint(self.givens):
            return ()
        unit = SPECIFIC_WEIGHT.working_unit(question.units)
        weight = Measure(rounded(number_of(SPECIFIC_WEIGHT, min(weights), unit), USUAL_FIGURES + 1), unit)
        length = HEAD.working_unit(question.units)
        text: Text = (
            " " * bool(self.premises),
            "The working has heads in ",
            length,
            " of the fluid, which weighs ",
            weight,
        )
        for name, shown in self.writer.answer_units.items():
            if name in question.weights and shown != length:
                size = number_of(question.quantity(name).kind, amount_of(HEAD, 1, length), shown)
                return (*text, f". So 1 {length} of it is ", Measure(rounded(size, USUAL_FIGURES + 1), shown), ".")
        return (*text, ". A pressure divided by that is a head.")

    def solution(self, constants_stated: bool) -> Solution:
        writer, question = self.writer, self.outcome.question
        verdicts = list(self._verdicts())
        judged = [name for _, finding in verdicts if finding for name in finding.needs]
        warnings = warnings_for(question, self.plan, self.outcome.best, judged)
        warnings += [plain_text(text) for text, finding in verdicts if finding and finding.warns]
        invalid = list(self._beyond_validity())
        warnings += map(plain_text, invalid)
        labels = {
            name: writer.system.labels[name] + " (by default)" * (name not in question.given and not constants_stated)
            for name in self.givens
        }
        return Solution(
            tuple((labels[name], line()) for name, line in self.givens.items()),
            premise_sentences(writer.system, self.premises, writer.units, explains=True) + self._heads_as_pressures(),
            tuple(equation(writer.topic[name].symbol, self._measure(name)) for name in self.recalled),
            tuple(in_one_notation(draft()) for draft in self.drafts),
            {name: answer() for name, answer in self.answers.items()},
            tuple(map(self._alternative, self.outcome.alternatives)),
            (*(text for text, _ in verdicts), *invalid),
            tuple(warnings),
            self._in_legend,
            tuple(block for blocks in moved_tables(self.outcome) for block in blocks),
            tuple(
                Verdict(each.name, each.label, finding.answer, each.answers)
                for each, finding in self.outcome.verdicts.items()
            ),
        )
