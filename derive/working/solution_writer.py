"""Turns outcomes into worked solutions. Later parts of one problem reuse the results of earlier ones."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from derive.document.blocks import Blocks
from derive.document.paper import Verdict
from derive.document.text import Text, joined_by, plain_text
from derive.maths.numbers import rounded
from derive.maths.tree import ONE, Equation, Measure, Number, equation
from derive.model.kinds import COUNT, HEAD, PRESSURE, SPECIFIC_WEIGHT
from derive.model.units import amount_of, number_of
from derive.solver import Outcome
from derive.solver.diagnosis.oddities import warnings_for
from derive.solver.numeric.runs import Run
from derive.solver.rule import Stage, Step
from derive.solver.tables.tabulation import crossing_of
from derive.working.answer_units import answer_unit
from derive.working.chart_writer import CHART_FIGURES, is_read_off, off_the_chart
from derive.working.crossing_writer import at_the_crossing, by_the_curves, pressure_units
from derive.working.curve_route import Route, by_the_resulting_curve
from derive.working.curve_writer import interpolated, moved_tables, read_off, rows_read
from derive.working.findings import Findings
from derive.working.handy_units import handy_units
from derive.working.iteration_writer import iteration
from derive.working.loop_writer import LoopWriter
from derive.working.paying import paid_once
from derive.working.powers_of_ten import in_one_notation, written_out
from derive.working.precision import USUAL_FIGURES, Ledger, for_a_box
from derive.working.premises import premise_sentences
from derive.working.reasons import with_reasons
from derive.working.repeats import without_repeats
from derive.working.row_search import unit_head_in
from derive.working.solution import Answer, Solution
from derive.working.step_writer import Draft, StepWriter

_ENDS_OF_A_LINE = 4
"""Two values in each of two rows."""


def explain(outcomes: Sequence[Outcome], constants_stated: bool = False, coherent: bool = False) -> list[Solution]:
    """`constants_stated` says that a question has told the reader g and ρ, which are then no mere defaults.

    `coherent` works every step in one set of units, for a program that reads its numbers.
    """
    routes = [by_the_resulting_curve(each) for each in outcomes]
    # A flat curve read backwards would need seven figures in, to give four out.
    are_added = not coherent and any(each.crossing.adds for each in routes if each)
    is_on_charts = any(curve.is_chart for each in outcomes for curve in each.question.curves.values())
    ledger = Ledger(CHART_FIGURES if is_on_charts or are_added else USUAL_FIGURES)
    said: set[Hashable] = set()
    shown = [route.stages if route else each.plan.shown for each, route in zip(outcomes, routes, strict=True)]
    working = [(outcome, stage) for outcome, stages in zip(outcomes, shown, strict=True) for stage in stages]
    handy = {} if coherent else handy_units(working) | pressure_units(routes, working)
    parts = [_Part(outcome, route, handy, ledger, said) for outcome, route in zip(outcomes, routes, strict=True)]
    ledger.settle()
    solutions = in_one_notation([part.solution(constants_stated) for part in parts])
    return paid_once(list(without_repeats(with_reasons(solutions, outcomes), outcomes)))


def _after(blocks: Callable[[], Blocks], draft: Draft) -> Draft:
    return lambda: replace(draft(), before=blocks())


class _Part:
    def __init__(
        self, outcome: Outcome, route: Route | None, handy: Mapping[str, str], ledger: Ledger, said: set[Hashable]
    ) -> None:
        self.outcome, self.plan, self.values = outcome, outcome.plan, outcome.best.values
        self.writer = writer = StepWriter(
            outcome, ledger, {name: answer_unit(outcome, name) for name in outcome.plan.wanted}, handy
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
        self.route = route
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
            if isinstance(stage, Step) and self._is_on_a_chart(stage):
                self.drafts.append(off_the_chart(writer, stage))
            elif route and stage is route.loop:
                drafts, loop = by_the_curves(writer, route)
                self.drafts += drafts
                self.expressed |= dict.fromkeys(loop.expressed, loop)
            elif not self.worked.issuperset(stage.outputs):
                drafts = self._with_its_rows(stage, is_new)
                if self.crossing and self.crossing.loop is stage:
                    drafts = at_the_crossing(self.crossing, drafts)
                self.drafts += drafts
        used = {*self.plan.wanted, *(name for stage in stages for name in self._inputs(stage))}
        self.recalled = [name for stage in self.shown if stage in earlier for name in stage.outputs if name in used]
        question = outcome.question
        asked = question.find if question.judgements else self.plan.wanted
        self.answers = {name: self._answer(name) for name in asked}
        self.findings = Findings(writer, self._stated, is_new)
        self.drafts += [partial(self.findings.verdict_step, *each) for each in outcome.verdicts.items()]

    def _with_its_rows(self, stage: Stage, is_new: Callable[[Hashable], bool]) -> list[Draft]:
        writer, inputs = self.writer, self._inputs(stage)
        ends = [name for name in inputs if name in writer.topic.row_ends]
        if isinstance(stage, Step) and len(ends) == len(inputs) - 1 == _ENDS_OF_A_LINE:
            return [interpolated(writer, self.crossing, each, ends) for each in self._drafts(stage)]
        rows = [name for name in inputs if name in writer.topic.rows and is_new((name, self.values[name]))]
        if isinstance(stage, Step) and len(rows) == 1 and stage.branches == [writer.topic[rows[0]].symbol]:
            return [read_off(writer, stage, rows[0])]
        first, *others = self._drafts(stage)
        return [_after(rows_read(writer, self.crossing, rows), first) if rows else first, *others]

    def _is_on_a_chart(self, step: Step) -> bool:
        crossing = self.route and self.route.crossing
        return is_read_off(step, self.outcome) or bool(crossing and crossing.is_chart and step.name == crossing.y)

    def _inputs(self, stage: Stage) -> tuple[str, ...]:
        if self.route and stage is self.route.loop:
            return self.route.crossing.loop.inputs  # What moves the table is needed too.
        if self.route and self.route.crossing.is_chart and stage.outputs == (self.route.crossing.y,):
            return self.route.loop.solved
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
            tuple(f"{self.values[name]:.10g}" for name in stage.inputs),
        )

    def _answer(self, name: str) -> Callable[[], Answer]:
        writer, amount = self.writer, self.outcome.amount(name)
        unit, quantity = writer.answer_units[name], self.outcome.question.quantity(name)
        sides = writer.converted(name, writer.slot(name, amount), writer.unit(name), unit)
        value = number_of(quantity.kind, amount, unit)
        for slot in (writer.slot(name, amount), writer.ledger.slot(value)):
            writer.ledger.box(slot)

        def answer() -> Answer:
            boxed = written_out(for_a_box(sides()[-1], value))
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

    def _heads_as_pressures(self) -> Text:
        """Says where the factors of that conversion come from, in the part that first needs them."""
        question = self.outcome.question
        converted = (
            self.plan.shown_names - self.writer.handy.keys() - self.writer.topic.rows
            if self.route
            else self.plan.shown_names
        )
        weights = {each for name, each in question.weights.items() if name in converted}
        if len(weights) != 1 or question.converted_with.isdisjoint(self.givens):
            return ()
        unit = SPECIFIC_WEIGHT.working_unit(question.units)
        weight = Measure(rounded(number_of(SPECIFIC_WEIGHT, min(weights), unit), USUAL_FIGURES + 1), unit)
        length = HEAD.working_unit(question.units)
        text: Text = (
            "The working has heads in ",
            length,
            " of the fluid itself, which weighs ",
            weight,
        )
        for name, shown in self.writer.answer_units.items():
            if name in question.weights and shown != length:
                pressure = PRESSURE.working_unit(question.units)
                worth = Measure(rounded(number_of(PRESSURE, amount_of(PRESSURE, 1, shown), pressure)), pressure)
                since = (". Since ", Measure(ONE, shown), " is ", worth, ",") if shown != pressure else (". So",)
                result = Measure(unit_head_in(question, name, shown), shown)
                return (*text, *since, f" 1 {length} of the fluid is ", result, ".")
        return (*text, ". A pressure divided by that is a head.")

    def solution(self, constants_stated: bool) -> Solution:
        writer, question = self.writer, self.outcome.question
        verdicts = list(self.findings.verdicts())
        judged = [name for _, finding in verdicts if finding for name in finding.needs]
        warnings = warnings_for(question, self.plan, self.outcome.best, judged)
        warnings += [plain_text(text) for text, finding in verdicts if finding and finding.warns]
        invalid = list(self.findings.beyond_validity())
        warnings += map(plain_text, invalid)
        labels = {
            name: writer.system.labels[name] + " (by default)" * (name not in question.given and not constants_stated)
            for name in self.givens
        }
        # A question has said how many stages or jets there are, so one of them is no assumption.
        counts = {each.name for each in writer.system.defaults if writer.topic[each.name].kind == COUNT}
        premises = [name for name in self.premises if not (constants_stated and name in counts)]
        assumed = premise_sentences(writer.system, premises, writer.units, True, self.plan.shown_laws)
        return Solution(
            tuple((labels[name], line()) for name, line in self.givens.items()),
            joined_by(" ", [each for each in (assumed, self._heads_as_pressures()) if each]),
            tuple(equation(writer.topic[name].symbol, self._measure(name)) for name in self.recalled),
            tuple(self.findings.with_its_rounding(draft()) for draft in self.drafts),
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
