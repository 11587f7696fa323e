"""Writes the ordinary steps of a solution.

How many figures a number needs is known only when all lines are, so each method returns a draft, to be called later.
"""

import re
from collections.abc import Callable

from derive.document.blocks import Display, Paragraph
from derive.document.text import Text, joined
from derive.maths.evaluate import compiled
from derive.maths.flatten import flattened, shallow
from derive.maths.tree import (
    Call,
    Constant,
    Equation,
    Expr,
    Measure,
    Quotient,
    Symbol,
    equation,
    transform,
    walk,
)
from derive.model.quoting import filled, quoted
from derive.model.units import factor
from derive.solver.rule import Rule, Step, Values
from derive.working.handy_units import suits, without_unit
from derive.working.implicit_laws import repeats, side_by_side
from derive.working.ratios import in_ratios
from derive.working.records import StepKind, StepRecord
from derive.working.rejected_roots import other_branch
from derive.working.solution import WorkedStep
from derive.working.titles import step_title
from derive.working.value_writer import ValueWriter

Draft = Callable[[], WorkedStep]
Body = tuple[Display | Paragraph, ...]


class StepWriter(ValueWriter):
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

        expr = self._in_handy_units(step, expr)
        is_bare = step.rule.defines == step.name and re.search(r" in .*\b(?:kW|hp)\b", step.rule.law.name)
        return quoted(transform(expr, bare) if is_bare and step in self.outcome.plan.stages else expr, self.units)

    def _in_handy_units(self, step: Step, expr: Expr) -> Expr:
        for name in (each for each in step.rule.names if each in self.handy):
            if name != step.name or not self._is_converted_after(step):
                expr = without_unit(expr, self.topic[name].kind, self.handy[name])
        return expr

    def _is_converted_after(self, step: Step) -> bool:
        """Whether the law gives its result in the coherent unit, as ρ g Q H does a power, and another one goes on."""
        return step.name in self.handy and not suits(step.rule, [step.name], self.handy[step.name], self.outcome)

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

    def step(self, step: Step, branch: int, values: Values, lead: Text = (), shows_repeats: bool = True) -> Draft:
        if step.rule.law.is_looked_up:
            return self.looked_up(step.name, step.rule, values, lead)
        blank, slots = self.slots_in(self._in_handy_units(step, step.branches[branch]), values)
        result = self.slot(step.name, values[step.name])
        unit, found = self.unit(step.name), None
        if self._is_converted_after(step):
            kind = self.topic[step.name].kind
            unit = kind.working_unit(self.units)
            found = (result := self.ledger.slot(values[step.name] / factor(kind, unit))), unit
        line = self.require_line(blank, slots, result)
        conversion = self.conversion_of_answer(step.name, values[step.name], found)
        in_two = side_by_side(self, step, values, result)

        def draft() -> WorkedStep:
            arithmetic = filled(laid_out(step, blank), self.numbers(slots))
            # A right angle reached as the arctangent of x/0 has no arithmetic to key in.
            keyed = line.adds_up and not (result.printed == 90 and _divides_by_zero(arithmetic))
            middle = (arithmetic,) if keyed and arithmetic.children else ()
            same_line, further = conversion()
            lines: Body = self.lines(step, branch, *middle, Measure(result.number, unit), *same_line)
            law, last = lines[:-1], lines[-1:]
            if in_two:
                side, arithmetic = in_two()
                subject = self.topic[step.name].symbol
                last = side, Display(equation(subject, arithmetic, Measure(result.number, unit), *same_line))
            lines = (
                *law,
                *([repeats(step, values, result.figures)] if step.is_iterated and shows_repeats else ()),
                *last,
            )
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


def laid_out(step: Step, formula: Expr) -> Expr:
    """A law keeps the shape that its author gave it, but no fraction inside a fraction is left by rearranging it."""
    return shallow(formula) if step.rule.defines == step.name else in_ratios(step, flattened(formula))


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
