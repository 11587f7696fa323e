"""Plots of a question's tables, in any topic: a maker's chart for the paper, and the crossing for the solution."""

import math
from collections.abc import Iterator, Mapping, Sequence

from derive.document.blocks import Figure
from derive.document.drawing import DASHED, GRID, GUIDE, HEAVY, MEDIUM, Wording
from derive.figures.kit.chart import Chart, Unit
from derive.figures.kit.composition import compose
from derive.maths.numbers import round_step, rounded
from derive.maths.printers.unicode import unit_text
from derive.maths.smoothing import smooth
from derive.maths.tree import Measure, Symbol, equation
from derive.model.curves import Curve, CurveForm
from derive.model.glyphs import glyph_for
from derive.model.units import factor
from derive.solver import Outcome
from derive.solver.tables.tabulation import Crossing, crossing_of, moved

_WIDTH, _FIRST_HEIGHT, _OTHER_HEIGHT = 110, 62, 34
_SMOOTH_POINTS, _SYSTEM_POINTS = 48, 10


def maker_charts(form: CurveForm, curve: Curve) -> Iterator[Figure]:
    """One for each column, on squared paper and to one scale across."""
    numbers = {name: [float(each.number) for each in cells] for name, cells in curve.columns.items()}
    units = {name: cells[0].typed_unit for name, cells in curve.columns.items()}
    xs = numbers.pop(form.argument)
    x_step = round_step(xs[-1] / (_WIDTH / 3.6))
    for place, (name, ys) in enumerate(numbers.items()):
        height = _OTHER_HEIGHT if place else _FIRST_HEIGHT
        y_step = round_step((max(ys) - min(0, *ys) or 1) / (height / 2.8))
        x_end, top = math.ceil(xs[-1] / x_step) * x_step, math.ceil(1.03 * max(ys) / y_step + 1e-9) * y_step
        chart = Chart(x_end, math.floor(min(0, *ys) / y_step) * y_step, top, _WIDTH, height)
        for x in (index * x_step for index in range(1, round(x_end / x_step) + 1)):
            chart.line(chart.at(x, chart.y_low), chart.at(x, top), pen=GRID)
        for y in (chart.y_low + index * y_step for index in range(1, round((top - chart.y_low) / y_step) + 1)):
            chart.line(chart.at(0, y), chart.at(x_end, y), pen=GRID)
        chart.x_axis((form.symbol_of(form.argument, curve),), Unit(units[form.argument], 1), x_step)
        chart.y_axis((form.symbol_of(name, curve),), Unit(units[name], 1), grid=y_step)
        places = [xs[0] + (xs[-1] - xs[0]) * index / _SMOOTH_POINTS for index in range(_SMOOTH_POINTS + 1)]
        chart.line(*(chart.at(x, smooth(xs, ys, x)) for x in places), pen=HEAVY)
        labels = [
            f"{form.columns[each].label} in {unit_text(units[each]) or 'plain numbers'}"
            for each in (name, form.argument)
        ]
        rows = "; ".join(f"{y:g} at {x:g}" for x, y in zip(xs, ys, strict=True))
        yield compose([chart], (), f"A chart of the {labels[0]} against the {labels[1]}. It passes through {rows}.")


def _axes(outcome: Outcome, form: CurveForm, column: str, xs: Sequence[float], ys: Sequence[float]) -> Chart:
    question = outcome.question
    curve = question.curves[form.name]
    chart = Chart(1.05 * max(xs), min(0, 1.1 * min(ys)), 1.12 * max(ys), 84, 46)
    for draw, name in ((chart.x_axis, form.argument), (chart.y_axis, column)):
        unit = curve.columns[name][0].unit
        symbol = Symbol(name, glyph_for(name)) if form.moved_to else form.symbol_of(name, curve)
        draw(
            (symbol,),
            Unit(unit, 1 / factor(question.quantity(form.columns[name].name).kind, unit)),
        )
    return chart


def _legend(outcome: Outcome, form: CurveForm, columns: Mapping[str, str]) -> list[Wording]:
    """The quantities that the working shows, each in the unit of its column."""
    question, entries = outcome.question, list[Wording]()
    for name in (each for each in columns if each in outcome.plan.shown_names):
        unit = question.curves[form.name].columns[columns[name]][0].unit
        size = factor(question.quantity(name).kind, unit)
        entries.append((equation(question.topic[name].symbol, Measure(rounded(outcome.amount(name) / size), unit)),))
    return entries


def solution_plots(outcome: Outcome) -> list[Figure]:
    if crossing := crossing_of(outcome):
        return [_crossing(crossing)]
    readings = (law.reading for law in outcome.plan.shown_laws if law.reading)
    reading = next(readings, None)
    name = reading.table if reading else next(iter(outcome.question.curves))
    form, curve = outcome.question.topic.curves[name], outcome.question.curves[name]
    return _duty_on_its_curve(outcome, form, reading.column if reading else list(curve.columns)[1])


def _crossing(crossing: Crossing) -> Figure:
    outcome, form, points = crossing.outcome, crossing.form, crossing.points
    xs, ys = [each.x for each in points], [each.y for each in points]
    alone = crossing.singly if crossing.adds else []
    chart = _axes(outcome, form, crossing.column, [*xs, *(x for each, _ in alone for x in each)], [0, *ys])
    own, other = crossing.words
    for (single_xs, single_ys), name, pen in zip(alone, ("First", "Second"), (DASHED, GUIDE), strict=False):
        chart.polyline(single_xs, single_ys, pen, (name,), is_shared=True)
    chart.polyline(xs, ys, HEAVY, (own.capitalize(),), dots=True)
    duty = outcome.amount(crossing.x), outcome.amount(crossing.y)
    places = sorted({duty[0], *(max(xs) * index / _SYSTEM_POINTS for index in range(_SYSTEM_POINTS + 1))})
    needs = {x: each.amount(crossing.y) for x in places if (each := crossing.called_for(x))}
    chart.polyline(list(needs), list(needs.values()), MEDIUM, (other.capitalize(),))
    chart.duty(*duty)
    description = (
        f"The curves marked {own} and {other} cross at the answer. The rows of the table are joined by straight lines."
    )
    return compose(
        [chart],
        ("Where the curves cross.",),
        description,
        _legend(outcome, form, {crossing.x: form.argument, crossing.y: crossing.column}),
    )


def _duty_on_its_curve(outcome: Outcome, form: CurveForm, column: str) -> list[Figure]:
    """The table as it is given, and as it is moved."""
    keys, values = (form.argument, column), outcome.best.values
    given, after = outcome.question.curves[form.name].amounts, moved(outcome, form.name)
    is_moved = after.keys() >= set(keys) and any(after[each] != given[each] for each in keys)
    xs, ys = ([*given[each], *(after[each] if is_moved else ())] for each in keys)
    if max(ys) <= 0 or len(outcome.question.curves) > 1:
        return []
    chart = _axes(outcome, form, column, xs, ys)
    words = ("First", "Second") if form.moved_to else ("Table", "As it runs")
    chart.polyline(given[form.argument], given[column], DASHED if is_moved else HEAVY, words[:1] * is_moved, dots=True)
    if is_moved:
        chart.polyline(after[form.argument], after[column], HEAVY, words[1:], dots=True)
    own = [form.columns[each].name for each in keys]
    duties = [own, *[[form.moved_to.get(key, name) for key, name in zip(keys, own, strict=True)]] * is_moved]
    for x, y in (each for each in duties if values.keys() >= set(each)):
        chart.duty(values[x], values[y])
    legend = _legend(outcome, form, {name: key for each in duties for name, key in zip(each, keys, strict=True)})
    caption = "The characteristic, as given and as moved." if is_moved else "The characteristic."
    return [
        compose([chart], (caption,), "The rows of the table are joined by straight lines. The duty is marked.", legend)
    ]
