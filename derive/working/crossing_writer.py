"""Where a table meets the curve of the other laws: that curve, the search for the rows, and the point between them."""

from collections.abc import Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import islice

from derive.document.blocks import Display, Paragraph
from derive.document.text import Text, capital, listed
from derive.maths.numbers import rounded
from derive.maths.printers.unicode import unit_text
from derive.maths.tree import ONE, Measure, equation
from derive.model.kinds import HEAD, PRESSURE
from derive.model.quoting import CONSTANT_FIGURES
from derive.model.units import factor, number_of
from derive.solver.tables.tabulation import Crossing
from derive.working.chart_writer import where_they_cross
from derive.working.curve_route import Route
from derive.working.curve_writer import column_unit, interpolated
from derive.working.handy_units import Working
from derive.working.loop_writer import LoopWriter
from derive.working.records import StepKind, StepRecord
from derive.working.row_search import into_heads, search_for_rows
from derive.working.solution import WorkedStep
from derive.working.step_writer import Draft, StepWriter
from derive.working.titles import source_of

_AFTER_THE_SEARCH = 2


def by_the_curves(writer: StepWriter, route: Route) -> tuple[list[Draft], LoopWriter]:
    """As books do: the other curve as a formula, both at each row, and where they meet."""
    crossing, own = route.crossing, StepWriter(route.outcome, writer.ledger, writer.answer_units)
    symbol, unit = writer.topic[crossing.x].symbol, unit_text(writer.unit(crossing.x))
    loop = LoopWriter(own, route.loop)
    loop.lead = (f"First write the {crossing.words[1]} curve in terms of ", symbol, f" (in {unit})" * bool(unit), ".")
    carried = loop.drafts()
    *preparing, other_curve = islice(carried, len(route.loop.inner))
    name, source = f"{crossing.words[1]} curve", source_of(writer.system, route.loop.inner[-1].rule)
    title = capital(name) + f", from {source}" * (name not in source)
    stated = {law.key for law in writer.system.laws if law.is_stated}
    drafts: list[Draft] = [partial(_on_the_way, stated, each) for each in preparing]

    def whole_curve() -> WorkedStep:
        step = other_curve()
        is_only_a_sum = any(each().record.weight >= 1 for each in drafts)
        return replace(step, title=(title,), record=replace(step.record, own_weight=1 if is_only_a_sum else 0))

    converting = [_as_a_pressure(loop, crossing, writer.unit(crossing.y))] if crossing.y in writer.handy else []
    own.handy = writer.handy  # From here on: the curve itself was worked in the coherent unit.
    if crossing.is_chart:
        ending = where_they_cross(writer, route.loop, crossing.x)
    else:
        ending = partial(
            _after_the_search, crossing, interpolated(own, crossing, next(carried), route.rows, route.is_as_given)
        )
    return [*drafts, whole_curve, *converting, search_for_rows(crossing, True, bool(converting)), ending], loop


def pressure_units(routes: Sequence[Route | None], working: Working) -> dict[str, str]:
    """A fan's table stays in its mmH₂O, and the other curve is put into them, unless a later law needs the head."""
    units = {}
    for crossing in (each.crossing for each in routes if each):
        unit = column_unit(crossing.outcome, crossing.form.name, crossing.column)
        is_needed = any(crossing.y in stage.inputs for _, stage in working)
        if into_heads(crossing, unit) and not is_needed and all(routes):
            units[crossing.y] = unit
    return units


def _as_a_pressure(loop: LoopWriter, crossing: Crossing, unit: str) -> Draft:
    question, y = crossing.outcome.question, crossing.y
    length, pressure = HEAD.working_unit(question.units), PRESSURE.working_unit(question.units)
    size = number_of(question.quantity(y).kind, factor(HEAD, length), unit)
    weighs = Measure(
        rounded(number_of(PRESSURE, question.weights[y] * factor(HEAD, length), pressure), CONSTANT_FIGURES), pressure
    )
    worth = Measure(rounded(factor(PRESSURE, unit) / factor(PRESSURE, pressure), CONSTANT_FIGURES), pressure)
    slot, sides = loop.writer.ledger.slot(size), loop.rescaled(y, size)

    def draft() -> WorkedStep:
        why: Text = (
            f"That head is in {length} of the fluid itself. Times its density and gravity, 1 {length} of it is ",
            weighs,
        )
        since = (". Since ", Measure(ONE, unit), " is ", worth, ", that is ", Measure(slot.number, unit))
        why += (*(since if unit != pressure else ()), ".")
        body = Paragraph(why), Display(equation(question.topic[y].symbol, *sides()))
        title = f"The same in {unit_text(unit)}, to match the {crossing.words[0]}'s curve"
        return WorkedStep(StepRecord(StepKind.INSIGHT, (), (), (y,)), (title,), body)

    return draft


def _on_the_way(stated: Set[str], draft: Draft) -> WorkedStep:
    """Continuity only changes the variable of the curve. A formula that the paper states keeps its mark."""
    step = draft()
    is_light = step.record.worth == "definition" and stated.isdisjoint(step.record.laws)
    return replace(step, record=replace(step.record, worth="conversion")) if is_light else step


def at_the_crossing(crossing: Crossing, drafts: Sequence[Draft]) -> list[Draft]:
    """Where the other laws give no formula: the search, and then the solver's own working between two rows."""
    return [search_for_rows(crossing), *(partial(_after_the_search, crossing, each) for each in drafts)]


def _after_the_search(crossing: Crossing, draft: Draft) -> WorkedStep:
    """What the search has used earns nothing more."""
    step, readings = draft(), {rule.law.key for rule in crossing.loop.rules if rule.law.reading}
    if step.record.kind is StepKind.ALGEBRA and readings.isdisjoint(step.record.laws):
        return replace(step, record=replace(step.record, is_repeat=True))
    if step.record.kind in (StepKind.SOLVED_BY_FORMULA, StepKind.SOLVED_NUMERICALLY):
        found = listed(crossing.outcome.plan.system.labels[each] for each in step.record.finds)
        record = replace(step.record, own_weight=_AFTER_THE_SEARCH)
        title = (f"{capital(found)}, where the two meet",)
        return replace(step, title=title, record=record)
    return step
