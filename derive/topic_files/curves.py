"""The tables that a topic's questions may come with, and the laws that read them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.errors import InputError, within
from derive.maths.parser import parse
from derive.maths.tree import Expr, Symbol, names
from derive.model.curves import ENDS, TABLE_NAMES, CurveForm, Reading, Summary, column_extra, row_names
from derive.model.formula_text import law_constant
from derive.model.law import Extra
from derive.model.quantity import SIGNED, Quantity
from derive.model.topic import Topic
from derive.topic_files.quantities import one_of
from derive.topic_files.schema import CurveTable

_IN = {"curve": "", "curve2": ", in the second table"}
_READ = re.compile(rf"\b({'|'.join(TABLE_NAMES)})\.(\w+)\(((?:[^()]|\([^()]*\))*)\)")


def row_quantities(name: str, table: CurveTable, quantities: Mapping[str, Quantity]) -> Iterator[Quantity]:
    """For each column, its values in the two rows between which the table is read."""
    one_of(name, TABLE_NAMES, "a name for a table")
    if len(table.columns) < 2:
        raise InputError('a table needs two columns or more, as in columns = { Q = "Q", H = "H" }.')
    for column, like in table.columns.items():
        quantity = quantities[one_of(like, quantities, "a quantity")]
        for own, end, which in zip(row_names(name, column), ENDS[name], ("before", "after"), strict=True):
            glyph = f"{quantity.glyph}{',' if '_' in quantity.glyph else '_'}{end}"
            label = f"{quantity.label.partition(' of the ')[0]} in the row {which}{_IN[name]}"
            yield replace(quantity, name=own, glyph=glyph, label=label, domain=SIGNED, aliases=(), zeroes=None)


def extras_of(form: CurveForm) -> Iterator[Extra]:
    for column in form.columns:
        rows = frozenset(row_names(form.name, column))
        name = form.name if column == form.argument else column_extra(form.name, column)
        woken_by = (*rows, name, *(column_extra(form.name, each) for each in form.columns if name == form.name))
        yield Extra(name, rows, tuple(frozenset([each]) for each in woken_by))


def expanded(topic: Topic, text: str) -> tuple[str, Reading | None]:
    """`curve.H(Q)` becomes the straight line between two rows."""
    found = list(_READ.finditer(text))
    if len(found) > 1:
        raise InputError("a law may read a table once. Give each reading a quantity and a law of its own.")
    if not found:
        return text, None
    table, column, argument = found[0].groups()
    form = topic.curves[one_of(table, topic.curves, "a table")]
    (x0, x1), (y0, y1) = row_names(table, form.argument), row_names(table, one_of(column, form.columns, "a column"))
    topic.expression(argument)
    line = f"({y0} + ({y1} - {y0})*({argument} - {x0})/({x1} - {x0}))"
    return text.replace(found[0][0], line), Reading(table, column, argument, line)


def read_form(topic: Topic, name: str, table: CurveTable, assumptions: Mapping[str, object]) -> CurveForm:
    def column(typed: str) -> str:
        return one_of(typed, table.columns, "a column")

    def formula(text: str, known: Mapping[str, object]) -> Expr:
        return parse(text, lambda each: Symbol(one_of(each, known, "a name here"), each), law_constant)

    def summary(typed: str) -> Summary:
        if typed.startswith("mean of "):
            mean = formula(typed.removeprefix("mean of "), table.columns)
            return Summary(mean_of=mean, columns=names(mean))
        if found := re.fullmatch(r"(?:(\w+) at )?greatest (\w+)", typed):
            own, other = column(found[1] or found[2]), column(found[2])
            return Summary(own, other, columns=(own, other))
        raise InputError('write it like "greatest H", "Q at greatest eta_o" or "mean of Q^2".')

    with within("gives"):
        summaries = {topic.declared(key).name: summary(typed) for key, typed in table.gives.items()}
    with within("moved"):
        for factor in table.moved.values():
            topic.expression(factor)
    with within("against"):
        if any(len(words) != 2 for words in table.against.values()):
            raise InputError('write two words for a column, as in H = ["pump", "system"].')
    with within("shapes"):
        shapes = {column(key): tuple(formula(each, {"x": 1}) for each in both) for key, both in table.shapes.items()}
    return CurveForm(
        name,
        (table.says, table.says_of_two or table.says),
        {key: topic.declared(like) for key, like in table.columns.items()},
        {key: column(head) for key, head in table.pressures.items()},
        summaries,
        {column(key): factor for key, factor in table.moved.items()},
        {column(key): topic.declared(other).name for key, other in table.moved_to.items()},
        {column(key): (words[0], words[1]) for key, words in table.against.items()},
        {one_of(key, assumptions, "an assumption"): column(each) for key, each in table.adds.items()},
        shapes,
        {column(key): tuple(others) for key, others in table.headings.items()},
    )
