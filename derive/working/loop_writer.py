"""Writes a loop as a teacher does: carry the unknown through each step, reach one equation, and solve it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from derive.document.blocks import Display, Paragraph
from derive.document.text import Text, capital, joined, listed
from derive.maths.evaluate import UNDEFINED, compiled
from derive.maths.flatten import shallow
from derive.maths.numbers import plain, rounded
from derive.maths.polynomial import Algebra, Form, NotPolynomial
from derive.maths.printers.arithmetic import to_arithmetic
from derive.maths.printers.unicode import unit_text
from derive.maths.roots import nearby_root
from derive.maths.tree import Constant, Dimension, Expr, Number, Symbol, equation, mul, power
from derive.model.quoting import filled, quoted_equation
from derive.solver.planning.loop_algebra import all_positive
from derive.solver.rule import Loop, Rule, Step, leading_to
from derive.working.polynomials import PrintedForm, closed_form, monic
from derive.working.precision import Reading, Slot
from derive.working.records import StepKind, StepRecord
from derive.working.rejected_roots import other_roots
from derive.working.solution import WorkedStep
from derive.working.step_writer import Body, Draft, StepWriter, laid_out
from derive.working.titles import source_of, step_title
from derive.working.value_writer import compiled_once, names_in

_ANY_VALUE = 1.37
"""For an unknown that cancels. It is not round, so that nothing else vanishes by accident."""


class Term:
    """An expression in the loop: how its numbers go in, and what it comes to."""

    def __init__(self, owner: "LoopWriter", expr: Expr, step: Step | None = None) -> None:
        self.owner = owner
        self.blank, self.slots = owner.writer.slots_in(expr, owner.values, but=owner.forms)
        self.shape = laid_out(step, self.blank) if step else self.blank
        self.forms = {name: form for name, form in owner.forms.items() if name in names_in(expr)}
        self.inputs = [*self.slots.values(), *(slot for form in self.forms.values() if form for slot in form.slots)]
        self.result: PrintedForm | None = None
        try:
            exact = self.redone({slot: slot.value for slot in self.inputs})
        except (NotPolynomial, *UNDEFINED):
            return
        if isinstance(expr, Symbol) and expr.name in self.forms:
            self.result = self.forms[expr.name]
        else:
            self.result = PrintedForm(exact, owner.symbols, owner.writer.ledger)

    def require(self) -> None:
        if result := self.result:
            self.owner.writer.ledger.require(self.inputs, lambda read: result.match(self.redone(read)), result.slots)

    def redone(self, read: Reading) -> Form:
        forms = {name: form.read(read) if form else None for name, form in self.forms.items()}
        return self.owner.algebra.form(self.blank, forms, {name: read[slot] for name, slot in self.slots.items()})

    def at(self, read: Reading, point: Sequence[float], unexpanded: Mapping[str, float]) -> float:
        values = {name: form.read(read).at(point) if form else unexpanded[name] for name, form in self.forms.items()}
        return float(compiled_once(self.blank)(values | {name: read[slot] for name, slot in self.slots.items()}))

    def substituted(self) -> Expr:
        forms = {name: form.written() for name, form in self.forms.items() if form}
        return shallow(filled(self.shape, self.owner.writer.numbers(self.slots) | forms))


class LoopWriter:
    def __init__(self, writer: StepWriter, loop: Loop) -> None:
        self.writer, self.loop = writer, loop
        closure = writer.outcome.best.closed[loop]
        self.branches = dict(zip(loop.steps, closure.branches, strict=True))
        self.values = writer.outcome.best.values | closure.values
        self.cancels = bool(loop.free) and loop.free[0] not in closure.values
        self.carried = loop.free if self.cancels else loop.solved
        self.symbols = [writer.topic[name].symbol for name in self.carried]
        self.algebra = Algebra(self.carried, all_positive(loop, self.carried))
        self.forms: dict[str, PrintedForm | None] = {
            name: PrintedForm(form, self.symbols, writer.ledger) for name, form in self.algebra.unknowns.items()
        }
        self.unexpanded: dict[str, Term] = {}
        self.lead = self._introduction()

    def drafts(self) -> Iterator[Draft]:
        loop, writer = self.loop, self.writer
        if not loop.steps and len(loop.closers) == 1 and loop.closers[0].law.is_looked_up:
            yield writer.looked_up(loop.solved[0], loop.closers[0], self.values)
            return
        for step in loop.steps if self.cancels else loop.inner:
            if self.forms.keys().isdisjoint(step.inputs):
                yield writer.step(step, self.branches[step], self.values, self._take_lead())
            else:
                yield self._carried_step(step)
        if loop.closers:
            yield from self._closing()
        for step in () if self.cancels else leading_to(loop.outputs, loop.steps):
            if step in loop.tail or step.name in self.forms:
                yield writer.step(step, self.branches[step], self.values, self._take_lead())

    @property
    def expressed(self) -> dict[str, Step]:
        """The quantities that have been written in terms of the solved unknowns alone, with the steps that did it."""
        return {} if self.loop.free else {step.name: step for step in self.loop.inner if self.forms.get(step.name)}

    def evaluated(self, name: str) -> Draft:
        """One of those, once the loop is closed: the root goes into its carried form."""
        writer, form, amount = self.writer, self.forms[name], self.values[name]
        assert form
        roots = {each: writer.slot(each, self.values[each]) for each in self.carried}
        result, conversion = writer.slot(name, amount), writer.conversion_of_answer(name, amount)
        writer.ledger.require(
            [*form.slots, *roots.values()],
            lambda read: [form.read(read).at([read[root] for root in roots.values()])],
            [result],
        )

        def draft() -> WorkedStep:
            (same_line, further), carried = conversion(), form.written()
            arithmetic = filled(carried, writer.numbers(roots))
            sides = (carried, arithmetic) if carried.children else (carried,) if names_in(carried) else ()
            line = equation(writer.topic[name].symbol, *sides, writer.measure(name, result), *same_line)
            record = replace(
                StepRecord.of_step(self.expressed[name], StepKind.SUBSTITUTION, amount), inputs=self.carried
            )
            known = joined([(symbol,) for symbol in self.symbols])
            title = (
                f"{capital(writer.system.labels[name])}, now that ",
                *known,
                " is known" if len(roots) == 1 else " are known",
            )
            return WorkedStep(record, title, (Display(line), *further), arithmetic, result.number)

        return draft

    def rescaled(self, name: str, by: float) -> Callable[[], tuple[Expr, ...]]:
        """Carries a quantity on in another unit. Returns the sides that show it."""
        term = Term(self, mul(Constant(by, by, Dimension()), self.writer.topic[name].symbol))
        term.require()
        self.forms[name] = term.result
        return lambda: (term.substituted(), *([term.result.written()] if term.result else []))

    def _take_lead(self) -> Text:
        lead, self.lead = self.lead, ()
        return lead

    def _introduction(self) -> Text:
        loop, writer = self.loop, self.writer
        free = joined([(writer.topic[name].symbol,) for name in loop.free])
        one = len(loop.free) == 1
        if self.cancels:
            return (
                "The givens do not fix ",
                *free,
                f", but {'it' if one else 'they'} will cancel: carry {'it as a symbol' if one else 'them as symbols'}.",
            )
        text: Text = ()
        if loop.free:
            trials = [
                (equation(writer.topic[name].symbol, writer.measure(name, self._trial(name))),) for name in loop.free
            ]
            text = (
                "The result does not depend on ",
                *free,
                f", so any {'value' if one else 'values'} will do: take ",
                *joined(trials),
                ". " if loop.solved else ".",
            )
        if loop.solved and loop.inner:
            units = {name: unit_text(writer.unit(name)).replace("°", "degrees") for name in loop.solved}
            carried = [(writer.topic[name].symbol, f" (in {unit})" if unit else "") for name, unit in units.items()]
            text += (
                "The next quantities depend on one another, so carry ",
                *joined(carried),
                f" as {'a symbol' if len(units) == 1 else 'symbols'}.",
            )
        return text

    def _trial(self, name: str) -> Slot:
        value = self.writer.in_working_units(name, self.values[name])
        return self.writer.ledger.slot(value, 12 if self.writer.units == "SI" else 8)

    def _carried_step(self, step: Step) -> Draft:
        writer, branch, lead = self.writer, self.branches[step], self._take_lead()
        if step.is_iterated or step.rule.law.is_looked_up:
            self.forms[step.name] = None
            only_stated = WorkedStep(
                StepRecord.of_step(step), writer.title(step.name, step.rule), self._law(step.rule), lead=lead
            )
            return lambda: only_stated
        term = Term(self, step.branches[branch], step)
        if self.cancels and step.name in self.loop.outputs:
            result = writer.slot(step.name, self.values[step.name])
            anywhere = [_ANY_VALUE] * len(self.carried)
            writer.ledger.require(term.inputs, lambda read: [term.redone(read).at(anywhere)], [result])
            conversion = writer.conversion_of_answer(step.name, self.values[step.name])

            def last() -> WorkedStep:
                same_line, further = conversion()
                lines = writer.lines(step, branch, term.substituted(), writer.measure(step.name, result), *same_line)
                record = StepRecord.of_step(step, result=self.values[step.name])
                return WorkedStep(record, writer.title(step.name, step.rule), lines + further, lead=lead)

            return last
        term.require()
        self.forms[step.name] = term.result
        if not term.result:
            self.unexpanded[step.name] = term

        def draft() -> WorkedStep:
            results = [term.substituted()]
            if term.result and _terms(worked := term.result.written()) != _terms(results[0]):
                results.append(worked)
            return WorkedStep(
                StepRecord.of_step(step),
                writer.title(step.name, step.rule),
                writer.lines(step, branch, *results),
                lead=lead,
            )

        return draft

    def _law(self, rule: Rule) -> Body:
        if rule.law.is_looked_up:
            first, *others = ((self.writer.topic[name].symbol,) for name in rule.names)
            return (Paragraph((*first, " is looked up for each ", *joined(others), " that is tried.")),)
        return (Display(quoted_equation(rule.general, self.writer.units)),)

    def _closing(self) -> Iterator[Draft]:
        writer, loop, lead = self.writer, self.loop, self._take_lead()
        sides = {rule: [Term(self, side) for side in rule.equation.sides] for rule in loop.closers}
        roots = [writer.slot(name, self.values[name]) for name in loop.solved]
        left, right = sides[loop.closers[0]]
        polynomial = (
            len(roots) == 1
            and not loop.closers[0].law.is_looked_up
            and left.result
            and right.result
            and self._polynomial(left, right, roots[0])
        )
        solving = polynomial or self._numerical(list(sides.values()), roots)
        conversions = [writer.conversion_of_answer(name, self.values[name]) for name in loop.solved]

        def statement(rule: Rule) -> Body:
            if rule.law.is_looked_up:
                return self._law(rule)
            law, numbers = (
                quoted_equation(rule.general, writer.units),
                equation(*(side.substituted() for side in sides[rule])),
            )
            return tuple(map(Display, dict.fromkeys((law, numbers))))

        def draft() -> WorkedStep:
            middle, arithmetic = solving()
            body = (*(line for rule in loop.closers for line in statement(rule)), *middle)
            for name, symbol, root, conversion in zip(loop.solved, self.symbols, roots, conversions, strict=True):
                same_line, further = conversion()
                worked = [arithmetic] if arithmetic and arithmetic.children else []
                body += (Display(equation(symbol, *worked, writer.measure(name, root), *same_line)), *further)
            if remark := other_roots(writer.outcome, loop):
                body += (Paragraph(remark),)
            labels = listed(writer.system.labels[name] for name in loop.solved)
            sources = dict.fromkeys(source_of(writer.system, rule) for rule in loop.closers)
            kind = StepKind.SOLVED_BY_FORMULA if arithmetic else StepKind.SOLVED_NUMERICALLY
            title = f"{capital(labels)}, from {listed(sources)}"
            if len(roots) == 1:
                title = step_title(writer.system, loop.solved[0], loop.closers[0])
            return WorkedStep(
                StepRecord.of_closing(loop, kind, self.values),
                (title,),
                tuple(dict.fromkeys(body)),
                arithmetic,
                roots[0].number if arithmetic else None,
                lead,
            )

        yield draft

    def _polynomial(self, left: Term, right: Term, root: Slot) -> Callable[[], tuple[Body, Expr | None]] | None:
        """Both sides simplified, then collected, then solved by formula if there is one."""
        one, other, symbol = left.result, right.result, self.symbols[0]
        assert one and other
        inputs = one.slots + other.slots

        def collect(read: Reading) -> dict[Fraction | int, float]:
            return {
                each: factor for (each,), factor in self.algebra.difference(one.read(read), other.read(read)).items()
            }

        try:
            exact = collect({slot: slot.value for slot in inputs})
        except (NotPolynomial, *UNDEFINED):
            return None
        if len(exact) < 2:
            return None
        left.require()
        right.require()
        ledger = self.writer.ledger
        collected = PrintedForm(monic(exact, exact), self.symbols, ledger)
        ledger.require(inputs, lambda read: collected.match(monic(collect(read), exact)), collected.slots)
        formula = closed_form(collected, root.value)

        def redo(read: Reading) -> list[float]:
            if formula:
                return [compiled(formula(lambda slot: Number(repr(read[slot]))))({})]
            form = collected.read(read)
            size = max(abs(factor * root.value**each) for (each,), factor in form.top.items())
            return nearby_root(lambda point: [form.at(point) / size], [root.value]) or [float("inf")]

        ledger.require(collected.slots, redo, [root])

        def solving() -> tuple[Body, Expr | None]:
            simplified, gathered = equation(one.written(), other.written()), collected.as_equation()
            before = {_terms(left.substituted()), _terms(right.substituted())}
            after = set(map(_terms, simplified.sides))
            body: Body = (Display(simplified),) if after != before else ()
            if set(map(_terms, gathered.sides)) != after and gathered.sides[0].children:
                body += (Paragraph(_tidying(symbol, min(exact), one.form, other.form)), Display(gathered))
            if not formula:
                return (*body, Paragraph(_by_trial(collected, symbol, root))), None
            return body, formula(lambda slot: slot.number)

        return solving

    def _numerical(self, sides: list[list[Term]], roots: list[Slot]) -> Callable[[], tuple[Body, Expr | None]]:
        terms = [*self.unexpanded.values(), *(term for pair in sides for term in pair)]

        def redo(read: Reading) -> list[float]:
            def misfits(point: Sequence[float]) -> list[float]:
                unexpanded: dict[str, float] = {}
                for name, term in self.unexpanded.items():
                    unexpanded[name] = term.at(read, point, unexpanded)
                pairs = [[term.at(read, point, unexpanded) for term in pair] for pair in sides]
                return [(left - right) / (abs(left) + abs(right) + 1e-3) for left, right in pairs]

            return nearby_root(misfits, [root.value for root in roots]) or [float("inf")] * len(roots)

        if all(form or name in self.unexpanded for name, form in self.forms.items()):
            self.writer.ledger.require([slot for term in terms for slot in term.inputs], redo, roots)
        subject = "These equations are solved together" if len(roots) > 1 else "This is solved"
        return lambda: ((Paragraph((f"{subject} numerically, by trial or with a calculator's solver:",)),), None)


def _by_trial(form: PrintedForm, symbol: Symbol, root: Slot) -> Text:
    """Two round trials on either side of the root, worked from the printed coefficients."""
    size = 10 ** (math.floor(math.log10(abs(root.value) or 1)) - 1)
    trials = [size * (math.floor(root.value / size) + each) for each in (0, 1)]
    left, right = map(compiled, form.as_equation().sides)
    with suppress(*UNDEFINED):
        low, high = ((each, left({symbol.name: each})) for each in trials)
        if (low[1] - right({symbol.name: low[0]})) * (high[1] - right({symbol.name: high[0]})) < 0:
            found = [(rounded(value, 3), " at ", equation(symbol, Number(plain(at, 2)))) for at, value in (low, high)]
            return ("This is solved by trial. The left side is ", *joined(found), ". Closing in between them,")
    return ("This is solved numerically, by trial or with a calculator's solver:",)


def _terms(expr: Expr) -> frozenset[str]:
    """Equal for two ways of writing one sum, so that a line which changes nothing can be left out."""
    return frozenset(to_arithmetic(expr).replace(" - ", " + -").split(" + "))


def _tidying(symbol: Symbol, lowest_power: Fraction | int, *sides: Form) -> Text:
    if any(side.root > 1 for side in sides):
        return ("Clearing the root and collecting terms,",)
    if lowest_power < 0 or any(side.bottom for side in sides):
        return ("Clearing fractions and collecting terms,",)
    return (
        ("Dividing by ", power(symbol, lowest_power), " and collecting terms,")
        if lowest_power
        else ("Collecting terms,",)
    )
