"""Where a table meets the curve of the other laws: that curve, the search for the rows, and the point between them."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import islice

from derive.document.blocks import Display, Paragraph, Table
from derive.document.text import Text, capital, joined, listed
from derive.maths.evaluate import compiled
from derive.maths.numbers import rounded
from derive.maths.printers.unicode import unit_text
from derive.maths.tree import ONE, Measure, Number, Symbol, equation, substitute
from derive.model.kinds import HEAD, PRESSURE
from derive.model.quoting import quoted_equation
from derive.model.units import factor, number_of
from derive.solver.question import Question
from derive.solver.rule import Step, Values
from derive.solver.tables.tabulation import Crossing
from derive.working.chart_writer import CHART_FIGURES, where_they_cross
from derive.working.curve_route import Route
from derive.working.curve_writer import cell, column_unit, heading, interpolated
from derive.working.handy_units import Working
from derive.working.loop_writer import LoopWriter
from derive.working.precision import USUAL_FIGURES
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep
from derive.working.step_writer import Draft, StepWriter
from derive.working.titles import source_of

_MOST_ROWS = 8
_MOST_STEPS_SHOWN = 4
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
    own.handy = writer.handy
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
        if _into_heads(crossing, unit) and not is_needed and all(routes):
            units[crossing.y] = unit
    return units


def _as_a_pressure(loop: LoopWriter, crossing: Crossing, unit: str) -> Draft:
    question, y = crossing.outcome.question, crossing.y
    length, pressure = HEAD.working_unit(question.units), PRESSURE.working_unit(question.units)
    size = number_of(question.quantity(y).kind, factor(HEAD, length), unit)
    weighs = Measure(rounded(number_of(PRESSURE, question.weights[y] * factor(HEAD, length), pressure)), pressure)
    slot, sides = loop.writer.ledger.slot(size), loop.rescaled(y, size)

    def draft() -> WorkedStep:
        why: Text = (f"That head is in {length} of the fluid itself, and 1 {length} of it makes a pressure of ", weighs)
        why += (", or ", Measure(slot.number, unit), ".") if unit != pressure else (".",)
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


def search_for_rows(crossing: Crossing, is_derived: bool = False, is_converted: bool = False) -> Draft:
    """The table's column beside what the other laws call for, at each row near the answer.

    `is_derived` says that earlier steps have turned those laws into one formula, and `is_converted` that it is
    in the table's unit.
    """
    outcome, form, x, y = crossing.outcome, crossing.form, crossing.x, crossing.y
    topic, after = outcome.question.topic, crossing.row_after
    units = {name: column_unit(outcome, form.name, key) for name, key in ((x, form.argument), (y, crossing.column))}
    own, other = crossing.words
    printed = units[y]
    conversion = () if is_converted else _into_heads(crossing, printed)
    if conversion and not crossing.is_chart:
        units[y] = topic[y].kind.working_unit(outcome.question.units)
    model = crossing.called_for(outcome.amount(x))
    assert model
    varying = [stage for stage in model.plan.shown if x in model.plan.grounds(stage.outputs)[0]]
    if varying and isinstance(last := varying[-1], Step) and isinstance(last.branches[0], Symbol):
        varying.pop()  # It only says that the two are equal.
    steps = [] if is_derived else [name for stage in varying[:-1] for name in stage.outputs]
    if len(steps) > _MOST_STEPS_SHOWN:
        steps = [name for name in steps if name in varying[-1].inputs][-_MOST_STEPS_SHOWN:]
    units |= {name: topic[name].kind.working_unit(outcome.question.units) for name in steps}
    added = form.columns[crossing.adds].name if crossing.adds else ""
    figures = CHART_FIGURES if crossing.is_chart else USUAL_FIGURES
    needed = varying[-1].outputs[0] if varying else y
    first = max(min(after - _MOST_ROWS // 2, len(crossing.points) - _MOST_ROWS), 0)
    points = crossing.points[first : first + _MOST_ROWS]
    needs = [_called_for(crossing, point.x) for point in points]

    def column(name: str, words: str, amounts: Iterable[float | None], unit: str = "", shown: str = "") -> list[Text]:
        unit = unit or units[name]
        return [
            heading(topic[shown or name].symbol, unit, words),
            *(cell(outcome, name, each, unit, figures) for each in amounts),
        ]

    across, up = (
        column(x, "both" * (added == x), (each.x for each in points)),
        column(y, own, (each.y for each in points)),
    )
    shares = [
        column(added, words, (each.shares[place] for each in points))
        for place, words in enumerate(("first", "second") * bool(added))
    ]
    as_printed = [column(y, own, (each.y for each in points), printed)] * (printed != units[y])
    # In the order of the work: what the two have in common, then each one's share, and then the sum.
    columns = [up, *shares, across] if added == x else [across, *shares, *as_printed, up]
    columns += [column(name, "", (each.get(name) for each in needs)) for name in steps]
    columns.append(column(y, other, (each.get(y) for each in needs), shown=needed))
    head, *rows = zip(*columns, strict=True)
    ends = [
        equation(topic[x].symbol, Measure(rounded(number_of(topic[x].kind, each.x, units[x]), figures), units[x]))
        for each in crossing.points[after - 1 : after + 1]
    ]
    factors, source = _factors(crossing), "Each point of the chart" if crossing.is_chart else "Each row of the table"
    body: list[Display | Paragraph] = [Paragraph(conversion)] * bool(conversion)
    body += [Paragraph((f"{source} is first moved: multiply ", *joined(factors), "."))] * bool(factors)
    if added and not crossing.is_chart:
        common = topic[y if added == x else x].symbol
        body.append(Paragraph(("Take each ", common, " of either table, and interpolate in the other.")))
    if is_derived:
        doing = (
            "Plot a few points of the {} curve on the chart."
            if crossing.is_chart
            else "Work out the {} curve at each row."
        )
        body.append(Paragraph((doing.format(other),)))
    elif varying:
        laws = (stage.rules[-1] for stage in varying if stage is varying[-1] or stage.outputs[0] in steps)
        body.append(Paragraph((f"At each row, the {other} curve comes from",)))
        body += [
            Display(quoted_equation(each.general, outcome.question.units)) for each in laws if not each.law.is_looked_up
        ]
    curve = "the combined curve" if crossing.adds else f"the {own}'s curve"
    joining = "." if crossing.is_chart and is_derived else f". Between those rows, take {curve} to be straight."
    joining += " Before they were moved, they were:" * bool(factors and not is_derived)
    weight = 3 if factors or crossing.adds or not is_derived else 1 + bool(conversion)
    step = WorkedStep(
        StepRecord(StepKind.TABULATION, (), (), (y,), own_weight=weight),
        ("The two curves, row by row",),
        tuple(body),
        after=(
            Table(tuple(rows), tuple(head)),
            Paragraph(("The two cross between ", ends[0], " and ", ends[1], joining)),
        ),
    )
    return lambda: step


def _called_for(crossing: Crossing, x: float) -> Values:
    values = need.best.values if (need := crossing.called_for(x)) else {}
    return {crossing.y: round(values[crossing.y], 6)} if not x and crossing.y in values else values


def unit_head_in(question: Question, name: str, unit: str) -> Number:
    """What a metre or a foot of the fluid comes to, in this unit of pressure."""
    head = factor(HEAD, HEAD.working_unit(question.units))
    return rounded(number_of(question.quantity(name).kind, head, unit), USUAL_FIGURES + 1)


def _into_heads(crossing: Crossing, unit: str) -> Text:
    """A table of pressures is turned into heads once. A chart cannot be, so the other curve is turned instead."""
    question = crossing.outcome.question
    working = question.topic[crossing.y].kind.working_unit(question.units)
    if crossing.y not in question.weights or unit == working:
        return ()
    size = unit_head_in(question, crossing.y, unit)
    if crossing.is_chart:
        return ("Multiply its heads by ", size, f", to have them in {unit_text(unit)}.")
    return (f"Divide the table's {unit_text(unit)} by ", size, f", to have heads in {working} of the fluid.")


def _factors(crossing: Crossing) -> list[Text]:
    form, topic = crossing.form, crossing.outcome.question.topic
    found: list[Text] = []
    for key in () if form.moved_to else (form.argument, crossing.column):
        formula, outcome = topic.expression(form.moved.get(key, "1")), crossing.outcome
        if (by := compiled(formula)(outcome.best.values)) != 1:
            ones = {name: ONE for name, value in outcome.plan.system.fixed.items() if value == 1}
            found.append((form.columns[key].symbol, " by ", equation(substitute(formula, ones), rounded(by))))
    return found
