"""The tables of a solution: the rows that are read, the search for them, and a table that is moved or fitted."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from derive.document.blocks import Blocks, Display, Paragraph, Table
from derive.document.text import Text, capital, joined, listed
from derive.maths.evaluate import compiled
from derive.maths.numbers import rounded
from derive.maths.printers.unicode import unit_text
from derive.maths.tree import ONE, Measure, Number, Symbol, equation, substitute
from derive.model.kinds import HEAD
from derive.model.quoting import quoted_equation
from derive.model.units import factor, number_of
from derive.solver import Outcome
from derive.solver.question import Question
from derive.solver.rule import Step
from derive.solver.tables.rows import each_row
from derive.solver.tables.tabulation import Crossing, crossing_of, moved
from derive.working.precision import USUAL_FIGURES
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep
from derive.working.step_writer import Draft, StepWriter
from derive.working.titles import step_title

_MOST_ROWS = 8
_MOST_STEPS_SHOWN = 4
_AFTER_THE_SEARCH = 2
_ON_A_CHART = "Work out a few points of the second curve, and plot it on the chart."


def heading(symbol: Symbol, unit: str, words: str = "") -> Text:
    return (symbol, *[f", {words}"] * bool(words), *[f" ({unit_text(unit)})"] * (unit != "1"))


def column_unit(outcome: Outcome, table: str, column: str) -> str:
    return outcome.question.curves[table].columns[column][0].unit


def cell(outcome: Outcome, name: str, amount: float | None, unit: str) -> Text:
    if amount is None:
        return ("–",)
    number = rounded(number_of(outcome.question.quantity(name).kind, amount, unit))
    return (Number(f"{float(number.text):.0f}") if 1e4 <= float(number.text) < 1e5 else number,)


def rows_read(writer: StepWriter, names: Sequence[str]) -> Callable[[], Blocks]:
    """The values that a step takes from the tables, set out like givens."""
    lines = {name: writer.given(name) for name in writer.topic.by_name if name in names}
    if (crossing := crossing_of(writer.outcome)) and crossing.y in writer.outcome.question.weights:
        # The search has converted them.
        lines |= {name: writer.as_worked(name) for name in lines if writer.topic[name].kind == HEAD}
    means = [
        table
        for table, form in writer.topic.curves.items()
        if any(each.mean_of for name, each in form.summaries.items() if name in names)
    ]

    def draft() -> Blocks:
        rows = tuple(((capital(writer.system.labels[name]),), (line(),)) for name, line in lines.items())
        return (*(_for_means(writer, table) for table in means), Table(rows))

    return draft if lines else tuple


def _for_means(writer: StepWriter, table: str) -> Table:
    form, curve = writer.topic.curves[table], writer.outcome.question.curves[table]
    formulas = [each.mean_of for each in form.summaries.values() if each.mean_of]
    symbols = {name: each.symbol for name, each in form.columns.items()}
    sizes = {name: factor(each.kind, writer.unit(each.name)) for name, each in form.columns.items()}
    rows = [{name: amount / sizes[name] for name, amount in row.items()} for row in each_row(curve)]
    return Table(
        tuple(tuple((rounded(compiled(each)(row), 6),) for each in formulas) for row in rows),
        tuple((substitute(each, symbols),) for each in formulas),
    )


def read_off(writer: StepWriter, step: Step, row: str) -> Draft:
    """A value that stands in a row takes one line."""
    amount = writer.outcome.best.values[step.name]
    line = writer.given(row)

    def draft() -> WorkedStep:
        body = (Display(equation(writer.topic[step.name].symbol, *line().sides[1:])),)
        record = StepRecord.of_step(step, StepKind.RESTATEMENT, amount)
        if any(row in form.summaries for form in writer.topic.curves.values()):
            record = replace(record, own_weight=1, is_copy=False)  # The row had to be picked out.
        return WorkedStep(record, (step_title(writer.system, step.name, step.rule),), body)

    return draft


def at_the_crossing(crossing: Crossing, drafts: Sequence[Draft], is_as_given: bool = True) -> list[Draft]:
    """The search, and then the algebra between two rows. What the search has used earns nothing more in the algebra.

    `is_as_given` says that the algebra takes the rows of the table itself, and not those of the resulting curve.
    """
    readings = {rule.law.key for rule in crossing.loop.rules if rule.law.reading}

    def after_the_search(draft: Draft) -> WorkedStep:
        step = draft()
        if step.record.kind is StepKind.ALGEBRA and readings.isdisjoint(step.record.laws):
            return replace(step, record=replace(step.record, is_repeat=True))
        if step.record.kind in (StepKind.SOLVED_BY_FORMULA, StepKind.SOLVED_NUMERICALLY):
            found = listed(crossing.outcome.plan.system.labels[each] for each in step.record.finds)
            record = replace(step.record, own_weight=_AFTER_THE_SEARCH)
            return replace(step, title=(f"{capital(found)}, where the two meet",), record=record)
        return step

    return [search_for_rows(crossing, is_as_given), *(partial(after_the_search, each) for each in drafts)]


def search_for_rows(crossing: Crossing, is_as_given: bool = False, is_joined: bool = True) -> Draft:
    """The table's column beside what the other laws call for, at each row near the answer."""
    outcome, form, x, y = crossing.outcome, crossing.form, crossing.x, crossing.y
    topic, after = outcome.question.topic, crossing.row_after
    units = {name: column_unit(outcome, form.name, key) for name, key in ((x, form.argument), (y, crossing.column))}
    own, other = crossing.words
    conversion = _into_heads(crossing, units[y])
    if conversion and not crossing.is_chart:
        units[y] = topic[y].kind.working_unit(outcome.question.units)
    model = crossing.called_for(outcome.amount(x))
    assert model
    varying = [stage for stage in model.plan.shown if x in model.plan.grounds(stage.outputs)[0]]
    if varying and isinstance(last := varying[-1], Step) and isinstance(last.branches[0], Symbol):
        varying.pop()  # It only says that the two are equal.
    steps = [name for stage in varying[:-1] for name in stage.outputs]
    if len(steps) > _MOST_STEPS_SHOWN:
        steps = [name for name in steps if name in varying[-1].inputs][-_MOST_STEPS_SHOWN:]
    units |= {name: topic[name].kind.working_unit(outcome.question.units) for name in steps}
    added = form.columns[crossing.adds].name if crossing.adds else ""
    head = [heading(topic[x].symbol, units[x])]
    head += [heading(topic[added].symbol, units[added], each) for each in ("first", "second") * bool(added)]
    head += [heading(topic[y].symbol, units[y], own)]
    head += [
        *(heading(topic[name].symbol, units[name]) for name in steps),
        heading(topic[varying[-1].outputs[0] if varying else y].symbol, units[y], other),
    ]
    first = max(min(after - _MOST_ROWS // 2, len(crossing.points) - _MOST_ROWS), 0)
    rows = []
    for point in crossing.points[first : first + _MOST_ROWS]:
        values = need.best.values if (need := crossing.called_for(point.x)) else {}
        if not point.x and y in values:
            values = {y: round(values[y], 6)}
        found = [(name, values.get(name)) for name in (*steps, y)]
        pairs = [(x, point.x), *((added, each) for each in point.shares), (y, point.y), *found]
        rows.append(tuple(cell(outcome, name, amount, units[name]) for name, amount in pairs))
    ends = [
        equation(topic[x].symbol, Measure(rounded(number_of(topic[x].kind, each.x, units[x])), units[x]))
        for each in crossing.points[after - 1 : after + 1]
    ]
    law = varying[-1].rules[-1] if varying else None
    body: list[Display | Paragraph] = [Display(quoted_equation(law.general, outcome.question.units))] if law else []
    body += [Paragraph((_ON_A_CHART,))] * crossing.is_chart + [Paragraph(conversion)] * bool(conversion)
    curve = "the combined curve" if crossing.adds else f"the {own}'s curve"
    joining = f". Between those rows, take {curve} to be a straight line." if is_joined else "."
    if factors := _factors(crossing):
        joining += " Before they were moved, they were:" * is_as_given
        body.append(Paragraph(("Each row of the table is first moved: multiply ", *joined(factors), ".")))
    step = WorkedStep(
        StepRecord(StepKind.TABULATION, (), (), (y,)),
        ("The two curves, row by row",),
        tuple(body),
        after=(
            Table(tuple(rows), tuple(head)),
            Paragraph(("The two cross between ", ends[0], " and ", ends[1], joining)),
        ),
    )
    return lambda: step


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


def moved_tables(outcome: Outcome) -> Iterator[Blocks]:
    """The table of the second machine, where the first is given by one."""
    topic = outcome.question.topic
    for table in outcome.plan.system.readings:
        form, columns = topic.curves[table], moved(outcome, table)
        if form.moved_to and form.argument in columns and len(columns) > 1:
            names = {key: form.moved_to.get(key, form.columns[key].name) for key in columns}
            units = {key: column_unit(outcome, table, key) for key in columns}
            cells = [[cell(outcome, names[key], each, units[key]) for each in columns[key]] for key in columns]
            head = tuple(heading(topic[names[key]].symbol, units[key]) for key in columns)
            yield (
                Paragraph(("Every row of the table moves in the same way:",)),
                Table(tuple(zip(*cells, strict=True)), head),
            )
