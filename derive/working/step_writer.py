"""Writes the ordinary steps of a solution.

How many figures a number needs is known only when all lines are, so each method returns a draft, to be called later.
"""

import math
import re
from collections.abc import Callable, Mapping
from functools import lru_cache

from derive.document.blocks import Display, Paragraph
from derive.document.text import Text, joined
from derive.maths.evaluate import Function, compiled, net
from derive.maths.flatten import flattened, shallow
from derive.maths.numbers import figures_in, rounded
from derive.maths.tree import (
    Call,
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
    walk,
)
from derive.model import kinds
from derive.model.quoting import CONSTANT_FIGURES, IN_DEGREES, filled, quoted, template
from derive.model.units import factor, zero_of
from derive.solver import Outcome
from derive.solver.rule import Rule, Step, Values
from derive.working.precision import USUAL_FIGURES, Ledger, Slot
from derive.working.records import StepKind, StepRecord
from derive.working.rejected_roots import other_branch
from derive.working.solution import WorkedStep
from derive.working.titles import step_title

Draft = Callable[[], WorkedStep]
Body = tuple[Display | Paragraph, ...]
_SHORT = 6
_MOST_REPEATS = 9
compiled_once: Callable[[Expr], Function] = lru_cache(maxsize=4096)(compiled)
names_in: Callable[[Expr], tuple[str, ...]] = lru_cache(maxsize=4096)(names)


class StepWriter:
    def __init__(self, outcome: Outcome, ledger: Ledger, answer_units: Mapping[str, str]) -> None:
        self.outcome, self.ledger, self.answer_units = outcome, ledger, answer_units
        self.topic, self.units = outcome.question.topic, outcome.question.units
        self.system = outcome.plan.system

    def unit(self, name: str) -> str:
        return self.topic[name].kind.working_unit(self.units)

    def in_working_units(self, name: str, amount: float) -> float:
        return amount / factor(self.topic[name].kind, self.unit(name))

    def slot(self, name: str, amount: float) -> Slot:
        value, given = self.in_working_units(name, amount), self.outcome.question.given.get(name)
        if not given or given.amount != amount or (name in self.topic.rows and figures_in(amount) > _SHORT):
            return self.ledger.slot(value)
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

    def title(self, name: str, rule: Rule) -> Text:
        label = step_title(self.system, name, rule)
        if rule.law.reading and self.outcome.question.curves[rule.law.reading.table].is_chart:
            label = label.replace("table", "chart")
        values = self.outcome.best.values
        slots = {each: self.slot(each, values[each]) for each in rule.specials}
        numbers = self.numbers(slots)
        if rule.law.reading:
            numbers = {each: self.measure(each, slot) for each, slot in slots.items()}
        specials = [(equation(self.topic[each].symbol, number),) for each, number in numbers.items()]
        return (f"{label}, with ", *joined(specials)) if specials else (label,)

    def lines(self, step: Step, branch: int, *results: Expr) -> tuple[Display, ...]:
        """The law, unless it is already in the form needed, and the chain from the subject to its result."""
        rule, subject = step.rule, self.topic[step.name].symbol
        law = Equation(tuple(self._as_in_books(step, side) for side in rule.general.sides))
        opening = law.sides if rule.defines == step.name else (subject,)
        chain = _without_repeats(*opening, laid_out(step, self._as_in_books(step, step.branches[branch])), *results)
        is_restated = rule.defines == step.name or set(law.sides) == set(chain.sides[:2])
        return (Display(chain),) if is_restated or self._has_infinite_tangent(rule) else (Display(law), Display(chain))

    def _as_in_books(self, step: Step, expr: Expr) -> Expr:
        """A law whose name gives its units is N √P, where the P that goes in is already in kW."""

        def bare(node: Expr) -> Expr:
            match node:
                case Quotient(Symbol(name) as symbol, Constant() as unit) if self._is_at_hand(name, unit):
                    return symbol
            return node

        is_bare = step.rule.defines == step.name and re.search(r" in .*\b(?:kW|hp)\b", step.rule.law.name)
        return quoted(transform(expr, bare) if is_bare and step in self.outcome.plan.stages else expr, self.units)

    def _has_infinite_tangent(self, rule: Rule) -> bool:
        """A right angle is read off the triangle, not put into a formula."""
        values = self.outcome.best.values
        tangents = {Call("tan", self.topic[name].symbol) for name in rule.specials if values.get(name) == 90}
        return bool(tangents) and not tangents.isdisjoint(walk(rule.general))

    def looked_up(self, name: str, rule: Rule, values: Values, lead: Text = ()) -> Draft:
        result, conversion = self.slot(name, values[name]), self.conversion_of_answer(name, values[name])

        def draft() -> WorkedStep:
            same_line, further = conversion()
            line = Display(equation(self.topic[name].symbol, self.measure(name, result), *same_line))
            inputs = tuple(each for each in rule.names if each != name)
            record = StepRecord(
                StepKind.RESTATEMENT, (rule.law.key,), inputs, (name,), {name: values[name]}, is_copy=True
            )
            return WorkedStep(record, self.title(name, rule), (line, *further), lead=lead)

        return draft

    def _repeats(self, step: Step, values: Values, shown: int) -> Paragraph:
        assert step.rule.law.trial
        function = compiled_once(step.branches[0])
        # Close to a 5 in the next place, the last figure may swing to and fro for ever.
        for figures in (shown, shown + 1):
            found = [rounded(step.rule.law.trial[1])]
            while len(found) < _MOST_REPEATS and found[-2:-1] != found[-1:]:
                found.append(rounded(function(values | {step.name: float(found[-1].text)}), figures))
            if found[-1] == found[-2]:
                break
        results = [piece for each in found[1:] for piece in (", ", each)][1:]
        symbol = self.topic[step.name].symbol
        return Paragraph(
            (symbol, " is on both sides. Start from ", found[0], " and put each result back in: ", *results, ".")
        )

    def step(self, step: Step, branch: int, values: Values, lead: Text = (), shows_repeats: bool = True) -> Draft:
        if step.rule.law.is_looked_up:
            return self.looked_up(step.name, step.rule, values, lead)
        blank, slots = self.slots_in(step.branches[branch], values)
        result, function = self.slot(step.name, values[step.name]), compiled_once(blank)
        line = self.ledger.require(
            list(slots.values()), lambda read: [function({n: read[s] for n, s in slots.items()})], [result]
        )
        conversion = self.conversion_of_answer(step.name, values[step.name])

        def draft() -> WorkedStep:
            arithmetic = filled(laid_out(step, blank), self.numbers(slots))
            # A right angle reached as the arctangent of x/0 has no arithmetic to key in.
            keyed = line.adds_up and not (result.printed == 90 and _divides_by_zero(arithmetic))
            middle = (arithmetic,) if keyed and arithmetic.children else ()
            same_line, further = conversion()
            lines: Body = self.lines(step, branch, *middle, self.measure(step.name, result), *same_line)
            if step.is_iterated and shows_repeats:
                lines = (*lines[:-1], self._repeats(step, values, result.figures), lines[-1])
            remark = other_branch(self.outcome, step, branch, values)
            body = (*lines, *further, *((Paragraph(remark),) if remark else ()))
            is_worked = (len(slots) > 1 or middle or step.rule.law.after) and result.printed != 0
            vanishes = step.rule.specials and not result.printed and step.name not in self.system.vanished
            kind = StepKind.SUBSTITUTION if is_worked else StepKind.INSIGHT if vanishes else StepKind.RESTATEMENT
            return WorkedStep(
                StepRecord.of_step(step, kind, values[step.name]),
                self.title(step.name, step.rule),
                body,
                arithmetic if keyed else None,
                result.number if keyed else None,
                lead,
            )

        return draft

    def conversion_of_answer(
        self, name: str, amount: float
    ) -> Callable[[], tuple[tuple[Expr, ...], tuple[Display, ...]]]:
        """What turns a result into the unit asked for: more of the same line if the point only moves, or a new line."""
        unit = self.answer_units.get(name, self.unit(name))
        if unit == self.unit(name) or name in self.system.vanished or amount != self.outcome.best.values.get(name):
            return lambda: ((), ())
        chain = self.converted(name, self.slot(name, amount), self.unit(name), unit)

        def draft() -> tuple[tuple[Expr, ...], tuple[Display, ...]]:
            sides = chain()
            return (sides, ()) if len(sides) == 1 else ((), (Display(equation(self.topic[name].symbol, *sides)),))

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
        slot = self.slot(name, self.outcome.amount(name))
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


def laid_out(step: Step, formula: Expr) -> Expr:
    """A law keeps the shape that its author gave it, but no fraction inside a fraction is left by rearranging it."""
    return shallow(formula) if step.rule.defines == step.name else flattened(formula)


def _without_repeats(*sides: Expr) -> Equation:
    """`0 = 0 m` and `90° = 90°` say one thing twice."""
    kept: list[Expr] = []
    for side in sides:
        if kept and (side == kept[-1] or (isinstance(side, Measure) and side.number == kept[-1])):
            kept.pop()
        kept.append(side)
    return equation(*kept)


def _divides_by_zero(expr: Expr) -> bool:
    if isinstance(expr, Quotient) and not compiled(expr.bottom)({}):
        return True
    return any(map(_divides_by_zero, expr.children))
