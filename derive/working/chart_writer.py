"""Values that a student reads off a chart, where a table would call for algebra."""

import math
from dataclasses import replace

from derive.document.blocks import Display, Paragraph
from derive.document.text import capital
from derive.maths.numbers import rounded
from derive.maths.smoothing import smooth
from derive.maths.tree import Measure, equation
from derive.model.units import number_of
from derive.solver import Outcome
from derive.solver.rule import Loop, Step
from derive.working.curve_writer import column_unit
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep
from derive.working.step_writer import Body, Draft, StepWriter

CHART_FIGURES = 3
"""No more can be read, so the working that follows has no more either."""
_NOTICEABLE = 0.007


def is_read_off(step: Step, outcome: Outcome) -> bool:
    """Whether it only takes one value from a chart at another, with no factor for speed or number."""
    reading = step.rule.law.reading
    others = [name for name in step.inputs if name not in outcome.question.topic.rows]
    return bool(reading and outcome.question.curves[reading.table].is_chart and len(others) == 1)


def where_they_cross(writer: StepWriter, loop: Loop, name: str) -> Draft:
    found = {name: writer.outcome.best.values[name]}
    record = StepRecord(StepKind.SOLVED_NUMERICALLY, (), loop.inputs, loop.solved, found, own_weight=1)
    return _reading(writer, record, "where the two curves cross")


def off_the_chart(writer: StepWriter, step: Step) -> Draft:
    record = StepRecord.of_step(step, StepKind.SUBSTITUTION, writer.outcome.best.values[step.name])
    return _reading(writer, replace(record, worth="definition"), "from the chart", _as_drawn(step, writer.outcome))


def _as_drawn(step: Step, outcome: Outcome) -> float | None:
    """The chart has a smooth curve, where the key joins its points by straight lines."""
    reading = step.rule.law.reading
    if not reading or step.rule.defines != step.name or not is_read_off(step, outcome):
        return None
    curve, at = outcome.question.curves[reading.table], outcome.plan.system.entry(reading.table, outcome.best.values)
    return None if at is None else smooth(curve.entries, curve.amounts[reading.column], at)


def _reading(writer: StepWriter, record: StepRecord, where: str, drawn: float | None = None) -> Draft:
    """In the unit of the chart's axis, and then in that of the working."""
    ((name, amount),), outcome = record.results.items(), writer.outcome
    axes = (
        column_unit(outcome, table, key)
        for table, curve in outcome.question.curves.items()
        for key in curve.columns
        if writer.topic.curves[table].columns[key].name == name
    )
    working = writer.unit(name)
    unit = next(axes, writer.answer_units.get(name, working))
    value = number_of(outcome.question.quantity(name).kind, amount, unit)
    read = writer.ledger.slot(value, CHART_FIGURES + (value >= 1000))  # 1295 gpm, not 1.30 × 10³
    is_final = unit == working or (name in outcome.question.weights and writer.answer_units.get(name) == unit)
    converted = tuple if is_final else writer.converted(name, read, unit, working, writer.slot(name, amount))

    def draft() -> WorkedStep:
        line = Display(equation(writer.topic[name].symbol, Measure(read.number, unit), *converted()))
        title = f"{capital(writer.system.labels[name])}, read {where}"
        body: Body = (line,)
        if drawn is not None and not math.isclose(drawn, amount, rel_tol=_NOTICEABLE):
            seen = Measure(rounded(number_of(outcome.question.quantity(name).kind, drawn, unit), CHART_FIGURES), unit)
            body += (
                Paragraph(
                    ("That is on a straight line between its points. The key also allows for the curve's ", seen, ".")
                ),
            )
        return WorkedStep(record, (title,), body)

    return draft
