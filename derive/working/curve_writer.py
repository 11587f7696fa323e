"""The tables of a solution: the rows that are read, and a table that is moved or fitted."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from derive.document.blocks import Blocks, Display, Paragraph, Table
from derive.document.text import Text, capital, joined
from derive.maths.evaluate import compiled
from derive.maths.numbers import rounded
from derive.maths.printers.unicode import unit_text
from derive.maths.tree import Equation, Number, Symbol, equation, names, substitute
from derive.model.curves import row_names
from derive.model.kinds import HEAD
from derive.model.units import factor, number_of
from derive.solver import Outcome
from derive.solver.rule import Step
from derive.solver.tables.rows import each_row
from derive.solver.tables.tabulation import Crossing, moved
from derive.working.precision import USUAL_FIGURES
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep
from derive.working.step_writer import Draft, StepWriter
from derive.working.titles import step_title


def heading(symbol: Symbol, unit: str, words: str = "") -> Text:
    return (symbol, *[f", {words}"] * bool(words), *[f" ({unit_text(unit)})"] * (unit != "1"))


def column_unit(outcome: Outcome, table: str, column: str) -> str:
    return outcome.question.curves[table].columns[column][0].unit


def cell(outcome: Outcome, name: str, amount: float | None, unit: str, figures: int = USUAL_FIGURES) -> Text:
    if amount is None:
        return ("–",)
    value = number_of(outcome.question.quantity(name).kind, amount, unit)
    number = rounded(value, figures if abs(value) < 1000 else USUAL_FIGURES)
    return (Number(f"{float(number.text):.0f}") if 1e4 <= float(number.text) < 1e5 else number,)


def _rows(
    writer: StepWriter, crossing: Crossing | None, rows: Sequence[str], is_as_given: bool = True
) -> dict[str, Callable[[], Equation]]:
    def is_worked(name: str) -> bool:
        is_converted = crossing and crossing.y in writer.outcome.question.weights and writer.topic[name].kind == HEAD
        return bool(is_converted) or not is_as_given

    return {
        name: (writer.as_worked if is_worked(name) else writer.given)(name)
        for name in writer.topic.by_name
        if name in rows
    }


def interpolated(
    writer: StepWriter, crossing: Crossing | None, draft: Draft, rows: Sequence[str], is_as_given: bool = True
) -> Draft:
    """The two rows in words, and the straight line in numbers alone. Symbols for the rows would only be in the way."""
    lines = _rows(writer, crossing, rows, is_as_given)
    columns = [
        (row_names(form.name, key), each.symbol)
        for form in writer.topic.curves.values()
        for key, each in form.columns.items()
    ]

    def in_numbers() -> WorkedStep:
        step = draft()
        before, after = (
            joined(
                [(equation(symbol, *lines[ends[end]]().sides[1:]),) for ends, symbol in columns if ends[end] in lines]
            )
            for end in (0, 1)
        )
        body: list[Display | Paragraph] = [
            Paragraph(("Interpolate between the row with ", *before, " and that with ", *after, "."))
        ]
        for block in step.body:
            if not isinstance(block, Display):
                body.append(block)
            elif len(sides := [each for each in block.equation.sides if lines.keys().isdisjoint(names(each))]) > 1:
                body.append(replace(block, equation=equation(*sides)))
        return replace(step, body=tuple(body))

    return in_numbers


def rows_read(writer: StepWriter, crossing: Crossing | None, rows: Sequence[str]) -> Callable[[], Blocks]:
    """The values that a step takes from the tables, set out like givens."""
    lines = _rows(writer, crossing, rows)
    means = [
        table
        for table, form in writer.topic.curves.items()
        if any(each.mean_of for name, each in form.summaries.items() if name in rows)
    ]

    def draft() -> Blocks:
        cells = tuple(((capital(writer.system.labels[name]),), (line(),)) for name, line in lines.items())
        return (*(_for_means(writer, table) for table in means), Table(cells))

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
