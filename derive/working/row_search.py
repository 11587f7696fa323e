"""The step that sets a table beside the curve of the other laws, to find the rows between which they cross."""

from collections.abc import Iterable

from derive.document.blocks import Display, Paragraph, Table
from derive.document.text import Text, joined
from derive.maths.evaluate import compiled
from derive.maths.numbers import figures_in, rounded
from derive.maths.printers.unicode import unit_text
from derive.maths.tree import ONE, Measure, Number, Symbol, equation, substitute
from derive.model.kinds import HEAD
from derive.model.quoting import quoted_equation
from derive.model.units import factor, number_of
from derive.solver.question import Question
from derive.solver.rule import Step, Values
from derive.solver.tables.tabulation import Crossing
from derive.working.chart_writer import CHART_FIGURES
from derive.working.curve_writer import cell, column_unit, heading
from derive.working.precision import USUAL_FIGURES
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep
from derive.working.step_writer import Draft

_MOST_ROWS = 8
_MOST_STEPS_SHOWN = 4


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
    conversion = () if is_converted else into_heads(crossing, printed)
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
    if crossing.is_chart:
        points = crossing.points[max(after + 1 - _MOST_ROWS, 0) : after + 1]  # Further on, the curve leaves the chart.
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
    working = topic[x].kind.working_unit(outcome.question.units)
    if is_derived and figures_in(factor(topic[x].kind, units[x]) / factor(topic[x].kind, working)) > 1:
        columns.append(column(x, "", (each.x for each in points), working))  # As the formula takes it.
    columns += [column(name, "", (each.get(name) for each in needs)) for name in steps]
    columns.append(column(y, other, (each.get(y) for each in needs), shown=needed))
    head, *rows = zip(*columns, strict=True)
    ends = [
        equation(topic[x].symbol, Measure(rounded(number_of(topic[x].kind, each.x, units[x])), units[x]))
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


def into_heads(crossing: Crossing, unit: str) -> Text:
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
