"""What a solution concludes besides its numbers: verdicts, regimes, whole counts and laws out of their range."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import cached_property

from derive.document.blocks import Paragraph
from derive.document.text import Text, capital, composed, joined
from derive.maths.evaluate import compiled
from derive.maths.tree import Equation, Expr, Number, substitute
from derive.model.quantity import whole_count
from derive.model.quoting import stated_with_units
from derive.model.teaching import Finding, Judgement
from derive.solver.realism import verdicts_on
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep
from derive.working.step_writer import StepWriter


class Findings:
    def __init__(
        self, writer: StepWriter, stated: Callable[[str], Equation], is_new: Callable[[Hashable], bool]
    ) -> None:
        self.writer, self._stated = writer, stated
        self.outcome, self.plan, self.values = writer.outcome, writer.outcome.plan, writer.outcome.best.values
        self.findings = [
            each
            for each in verdicts_on(writer.topic, self.values, self.plan.shown_outputs)
            if is_new((each.about, each.says, *(self.values.get(name) for name in each.needs)))
        ]

    def _in_verdict(self, gap: str) -> Text:
        formula, colon, decimals = gap.partition(":")
        if not colon:
            return (self._stated(gap),)
        return (f"{compiled(self.writer.topic.expression(formula))(self.values):.{decimals}f}",)

    def verdict_step(self, judgement: Judgement, finding: Finding) -> WorkedStep:
        record = StepRecord(StepKind.VERDICT, (), judgement.needs, (judgement.name,))
        return WorkedStep(record, (capital(judgement.label),), (Paragraph(composed(finding.says, self._in_verdict)),))

    def beyond_validity(self) -> Iterator[Text]:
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

    def verdicts(self) -> Iterator[tuple[Text, Finding | None]]:
        asked = {each.name for each in self.outcome.verdicts}
        for finding in self.findings:
            if finding.about not in asked:
                yield composed(finding.says, self._in_verdict), finding
        for regime in self.plan.system.assumptions:
            is_used = any(regime.name in law.when and not law.reasons for law in self.plan.shown_laws)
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
        yield from ((each, None) for each in self._roundings.values())

    @cached_property
    def _roundings(self) -> dict[str, Text]:
        found: dict[str, Text] = {}
        for name in self.plan.wanted:
            quantity = self.writer.topic[name]
            if quantity.is_open_count and name in self.plan.shown_outputs:
                exact = self.values[name]
                whole = whole_count(exact)
                how = "Within the rounding of the givens" if whole < exact - 1e-9 else "Rounded up to a whole number"
                found[name] = (f"{how}, the {quantity.label} is {whole}.",)
        return found

    def with_its_rounding(self, step: WorkedStep) -> WorkedStep:
        said = [Paragraph(text) for name, text in self._roundings.items() if name in step.record.results]
        return replace(step, body=(*step.body, *said))
