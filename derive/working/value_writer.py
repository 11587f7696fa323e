"""The unit in which each value is worked, and the lines that convert it. A line is a function, to be called later."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache

from derive.document.blocks import Display
from derive.maths.evaluate import Function, compiled, net
from derive.maths.numbers import figures_in, rounded
from derive.maths.tree import (
    Constant,
    Equation,
    Expr,
    Measure,
    Number,
    Product,
    Quotient,
    Symbol,
    add,
    div,
    equation,
    names,
    sub,
    transform,
)
from derive.model import kinds
from derive.model.curves import row_names
from derive.model.quoting import CONSTANT_FIGURES, IN_DEGREES, template
from derive.model.units import factor, zero_of
from derive.solver import Outcome
from derive.solver.rule import Values
from derive.working.precision import USUAL_FIGURES, Ledger, Line, Slot

_SHORT = 6
compiled_once: Callable[[Expr], Function] = lru_cache(maxsize=4096)(compiled)
names_in: Callable[[Expr], tuple[str, ...]] = lru_cache(maxsize=4096)(names)


class ValueWriter:
    def __init__(
        self, outcome: Outcome, ledger: Ledger, answer_units: Mapping[str, str], handy: Mapping[str, str] = {}
    ) -> None:
        """`handy` has the units that replace the coherent ones."""
        self.handy = handy
        self.outcome, self.ledger, self.answer_units = outcome, ledger, answer_units
        self.topic, self.units = outcome.question.topic, outcome.question.units
        self.system = outcome.plan.system

    @cached_property
    def _columns(self) -> dict[str, str]:
        """For a value in a table's row, the quantity of its column."""
        columns = (
            (table, key, each) for table, form in self.topic.curves.items() for key, each in form.columns.items()
        )
        return {row: each.name for table, key, each in columns for row in row_names(table, key)}

    def unit(self, name: str) -> str:
        return self.handy.get(self._columns.get(name, name)) or self.topic[name].kind.working_unit(self.units)

    def in_working_units(self, name: str, amount: float) -> float:
        column = self._columns.get(name, name)
        return amount / factor(self.outcome.question.quantity(column).kind, self.unit(name))

    def slot(self, name: str, amount: float) -> Slot:
        value, given = self.in_working_units(name, amount), self.outcome.question.given.get(name)
        if not given or given.amount != amount or (name in self.topic.rows and figures_in(amount) > _SHORT):
            # A ratio scales a whole table, so it keeps its figures where readings have fewer.
            return self.ledger.slot(value, USUAL_FIGURES if self.topic[name].kind == kinds.NUMBER else 0)
        if given.unit == self.unit(name):
            return self.ledger.slot(value, typed=given.number)
        figures = figures_in(value)
        return self.ledger.slot(value, max(figures, USUAL_FIGURES) if figures <= _SHORT else USUAL_FIGURES)

    def slots_in(self, expr: Expr, values: Values, but: Mapping[str, object] = {}) -> tuple[Expr, dict[str, Slot]]:
        """The expression ready for numbers, and the number for each of its symbols and long constants."""
        converted: dict[str, Slot] = {}

        def in_its_unit(node: Expr) -> Expr:
            """A formula that takes a power in kW is given 5900, not 5.9 × 10⁶/1000."""
            match node:
                case Quotient(Symbol(name), Constant() as unit) if name not in but and self._is_at_hand(name, unit):
                    converted[key := f"{name}/{unit.value}"] = self.ledger.slot(values[name] / unit.value)
                    return Symbol(key, "")
            return node

        expr = transform(expr, in_its_unit)
        blank, constants = template(expr, self.units)
        slots = {name: self.ledger.slot(value, CONSTANT_FIGURES) for name, value in constants.items()} | converted
        return blank, slots | {
            name: self.slot(name, values[name]) for name in names_in(expr) if name not in (*but, *converted)
        }

    def require_line(self, blank: Expr, slots: Mapping[str, Slot], result: Slot) -> Line:
        """The expression, keyed in with its printed numbers, must give the printed result."""
        function = compiled_once(blank)
        return self.ledger.require(
            list(slots.values()), lambda read: [function({name: read[each] for name, each in slots.items()})], [result]
        )

    def _is_at_hand(self, name: str, unit: Constant) -> bool:
        """Whether its value in that unit needs only the point moved, or has been given as an answer."""
        if self.units == "SI":
            return any(unit.dimension) and unit.value in (1e-3, 1e3, 1e6)
        shown = self.answer_units.get(name, self.unit(name))
        return shown != self.unit(name) and math.isclose(factor(self.topic[name].kind, shown), unit.value)

    def numbers(self, slots: Mapping[str, Slot]) -> dict[str, Expr]:
        return {
            name: Measure(slot.number, "deg")
            if name.endswith(IN_DEGREES) or (name in self.topic.by_name and self.topic[name].kind == kinds.ANGLE)
            else slot.number
            for name, slot in slots.items()
        }

    def measure(self, name: str, slot: Slot) -> Measure:
        return Measure(slot.number, self.unit(name))

    def conversion_of_answer(
        self, name: str, amount: float, found: tuple[Slot, str] | None = None
    ) -> Callable[[], tuple[tuple[Expr, ...], tuple[Display, ...]]]:
        """What turns a result into the unit asked for: more of the same line if the point only moves, or a new line.

        `found` is the result as its law gives it, where it goes on in another unit.
        """
        slot, working = self.slot(name, amount), self.unit(name)
        unit = self.answer_units.get(name, working)
        chains = [self.converted(name, *found, working, slot)] if found else []
        if unit != working and name not in self.system.vanished and amount == self.outcome.best.values.get(name):
            chains.append(self.converted(name, slot, working, unit))

        def draft() -> tuple[tuple[Expr, ...], tuple[Display, ...]]:
            lines: list[tuple[Expr, ...]] = [()]
            for sides in (chain() for chain in chains):
                lines += [sides if len(sides) > 1 else lines.pop() + sides]
            return lines[0], tuple(Display(equation(self.topic[name].symbol, *each)) for each in lines[1:])

        return draft

    def converted(
        self, name: str, source: Slot, unit: str, into: str, target: Slot | None = None
    ) -> Callable[[], tuple[Expr, ...]]:
        """The sides that follow a value when its unit changes: the sum, if there is one to do, and the new value."""
        kind = self.outcome.question.quantity(name).kind
        ratio = factor(kind, unit) / factor(kind, into)
        if unit != into and (zero_of(kind, unit) or zero_of(kind, into)):
            return self._to_another_scale(source, zero_of(kind, unit), ratio, zero_of(kind, into), into, target)
        if not source.value or (figures_in(ratio) == 1 and round(math.log10(ratio), 9).is_integer()):
            if target:
                self.ledger.tie(source, target)
            return lambda: (
                Measure(
                    target.number
                    if target
                    else rounded(source.value * ratio, max(source.figures, figures_in(source.printed))),
                    into,
                ),
            )
        # The factor that people know: 0.3048 m to the foot, but 3600 s to the hour and 448.8 gpm to the cubic foot.
        exact = min(figures_in(ratio), figures_in(1 / ratio)) <= CONSTANT_FIGURES
        divides = figures_in(1 / ratio) < figures_in(ratio) if exact else 1e-4 < ratio < 1
        by = self.ledger.slot(1 / ratio if divides else ratio, CONSTANT_FIGURES if exact else USUAL_FIGURES)
        result = target or self.ledger.slot(source.value * ratio)
        self.ledger.require([source, by], lambda read: [read[source] * read[by] ** (-1 if divides else 1)], [result])
        return lambda: (
            Quotient(source.number, by.number) if divides else Product((source.number, by.number), crosses=True),
            Measure(result.number, into),
        )

    def _to_another_scale(
        self, source: Slot, zero: float, ratio: float, new_zero: float, into: str, target: Slot | None
    ) -> Callable[[], tuple[Expr, ...]]:
        """A temperature: to absolute zero, to the other size of degree, and to the new zero."""

        def moved(value: float) -> float:
            return float(net([(value + zero) * ratio, -new_zero]))

        def sides() -> tuple[Expr, ...]:
            absolute, size = add(source.number, rounded(zero, 5)), rounded(max(ratio, 1 / ratio))
            scaled = Product((size, absolute), crosses=True) if ratio > 1 else div(absolute, size)
            return sub(scaled, rounded(new_zero, 5)), Measure(result.number, into)

        result = target or self.ledger.slot(moved(source.value))
        self.ledger.require([source], lambda read: [moved(read[source])], [result])
        return sides

    def _column_of_water(self, name: str, source: Slot, stated: Measure, amount: float) -> Callable[[], Equation]:
        """Its pressure, over the specific weight of the liquid."""
        size = factor(kinds.PRESSURE, stated.unit) / factor(kinds.PRESSURE, kinds.PRESSURE.working_unit(self.units))
        pressure, head = self.ledger.slot(size), self.slot(name, amount)
        weight = self.ledger.slot(source.value * size / head.value)
        self.ledger.require(
            [source, pressure, weight], lambda read: [read[source] * read[pressure] / read[weight]], [head]
        )
        return lambda: equation(
            self.topic[name].symbol,
            stated,
            Quotient(Product((stated.number, pressure.number), crosses=True), weight.number),
            self.measure(name, head),
        )

    def as_worked(self, name: str) -> Callable[[], Equation]:
        slot = self.slot(name, self.outcome.best.values[name])
        return lambda: equation(self.topic[name].symbol, self.measure(name, slot))

    def given(self, name: str) -> Callable[[], Equation]:
        """A given or a constant, with its conversion to the working unit."""
        value = self.outcome.question.given.get(name) or self.system.stated_constants[name]
        amount, stated = value.amount, Measure(Number(value.number), value.unit)
        symbol = self.topic[name].symbol
        users = [rule.law for stage in self.outcome.plan.shown for rule in stage.rules if name in rule.names]
        if name in self.topic.rows and value.unit == self.topic[name].kind.si and figures_in(amount) > _SHORT:
            return self.as_worked(name)
        if stated.unit == self.unit(name) or not amount or (users and all(each.is_looked_up for each in users)):
            return lambda: equation(symbol, stated)
        source = Slot(float(stated.number.text), typed=stated.number.text)
        if value.pressure_unit == value.unit:
            return self._column_of_water(name, source, stated, amount)
        chain = self.converted(name, source, stated.unit, self.unit(name), self.slot(name, amount))
        return lambda: equation(symbol, stated, *chain())
