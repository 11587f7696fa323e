"""Writes a loop as on the board: carry the unknown through each step, reach one equation, and solve it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

from derive.document.blocks import Display, Paragraph
from derive.document.text import Text, capital, joined, listed
from derive.maths.arithmetic import to_arithmetic
from derive.maths.evaluate import UNDEFINED, compiled
from derive.maths.polynomial import Algebra, Form, NotPolynomial
from derive.maths.roots import nearby_root
from derive.maths.tree import Expr, Number, Symbol, equation, power
from derive.maths.unicode import unit_text
from derive.solver.board import Board, Draft, function_of, names_in
from derive.solver.loop_algebra import all_positive
from derive.solver.precision import Reading, Slot
from derive.solver.printed_forms import PrintedForm, closed_form, monic
from derive.solver.rejections import other_roots
from derive.solver.rule import Loop, Rule, Step, leading_to
from derive.solver.solution import WorkedStep
from derive.solver.written import filled, quoted_equation

Body = tuple[Display | Paragraph, ...]


class Term:
    """An expression in the loop: how its numbers go in, and what it comes to."""

    def __init__(self, carrier: "Carrier", expr: Expr) -> None:
        self.carrier = carrier
        self.blank, self.slots = carrier.board.slots_in(expr, carrier.values, but=carrier.forms)
        self.forms = {name: form for name, form in carrier.forms.items() if name in names_in(expr)}
        self.inputs = [*self.slots.values(), *(slot for form in self.forms.values() if form for slot in form.slots)]
        self.result: PrintedForm | None = None
        try:
            exact = self.redone({slot: slot.value for slot in self.inputs})
        except (NotPolynomial, *UNDEFINED):
            return
        if isinstance(expr, Symbol) and expr.name in self.forms:
            self.result = self.forms[expr.name]
        else:
            self.result = PrintedForm(exact, carrier.symbols, carrier.board.ledger)

    def require(self) -> None:
        if result := self.result:
            self.carrier.board.ledger.require(self.inputs, lambda read: result.match(self.redone(read)), result.slots)

    def redone(self, read: Reading) -> Form:
        forms = {name: form.read(read) if form else None for name, form in self.forms.items()}
        return self.carrier.algebra.form(self.blank, forms, {name: read[slot] for name, slot in self.slots.items()})

    def at(self, read: Reading, point: Sequence[float], unexpanded: Mapping[str, float]) -> float:
        values = {name: form.read(read).at(point) if form else unexpanded[name] for name, form in self.forms.items()}
        return float(function_of(self.blank)(values | {name: read[slot] for name, slot in self.slots.items()}))

    def substituted(self) -> Expr:
        forms = {name: form.written() for name, form in self.forms.items() if form}
        return filled(self.blank, self.carrier.board.numbers(self.slots) | forms)


class Carrier:
    def __init__(self, board: Board, loop: Loop) -> None:
        self.board, self.loop = board, loop
        closure = board.outcome.best.closed[loop]
        self.branches = dict(zip(loop.steps, closure.branches, strict=True))
        self.values = board.outcome.best.values | closure.values
        self.cancels = bool(loop.free) and loop.free[0] not in closure.values
        self.carried = loop.free if self.cancels else loop.solved
        self.symbols = [board.topic[name].symbol for name in self.carried]
        self.algebra = Algebra(self.carried, all_positive(loop, self.carried))
        self.forms: dict[str, PrintedForm | None] = {
            name: PrintedForm(form, self.symbols, board.ledger) for name, form in self.algebra.unknowns.items()
        }
        self.unexpanded: dict[str, Term] = {}
        self.lead = self._introduction()

    def drafts(self) -> Iterator[Draft]:
        loop, board = self.loop, self.board
        for step in loop.steps if self.cancels else loop.inner:
            if self.forms.keys().isdisjoint(step.inputs):
                yield board.step(step, self.branches[step], self.values, self._take_lead())
            else:
                yield self._carried_step(step)
        if loop.closers:
            yield from self._closing()
        for step in () if self.cancels else leading_to(loop.outputs, loop.steps):
            if step in loop.tail or step.name in self.forms:
                yield board.step(step, self.branches[step], self.values, self._take_lead())

    def _take_lead(self) -> Text:
        lead, self.lead = self.lead, ()
        return lead

    def _introduction(self) -> Text:
        loop, board = self.loop, self.board
        free = joined([(board.topic[name].symbol,) for name in loop.free])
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
                (equation(board.topic[name].symbol, board.measure(name, self._trial(name))),) for name in loop.free
            ]
            text = (
                "The result does not depend on ",
                *free,
                f", so any {'value' if one else 'values'} will do: take ",
                *joined(trials),
                ". " if loop.solved else ".",
            )
        if loop.solved and loop.inner:
            units = {name: unit_text(board.unit(name)).replace("°", "degrees") for name in loop.solved}
            carried = [(board.topic[name].symbol, f" (in {unit})" if unit else "") for name, unit in units.items()]
            text += (
                "The next quantities depend on one another, so carry ",
                *joined(carried),
                f" as {'a symbol' if len(units) == 1 else 'symbols'}.",
            )
        return text

    def _trial(self, name: str) -> Slot:
        value = self.board.in_working_units(name, self.values[name])
        return self.board.ledger.slot(value, 12 if self.board.units == "SI" else 8)

    def _carried_step(self, step: Step) -> Draft:
        board, branch, lead = self.board, self.branches[step], self._take_lead()
        term = Term(self, step.branches[branch])
        if self.cancels and step.name in self.loop.outputs:
            result = board.slot(step.name, self.values[step.name])
            anywhere = [1.37] * len(self.carried)
            board.ledger.require(term.inputs, lambda read: [term.redone(read).at(anywhere)], [result])
            conversion = board.conversion_of_answer(step.name, self.values[step.name])

            def last() -> WorkedStep:
                same_line, further = conversion()
                lines = board.lines(step, branch, term.substituted(), board.measure(step.name, result), *same_line)
                return WorkedStep(board.title(step.name, step.rule), step.name, lines + further, lead=lead)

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
                board.title(step.name, step.rule), step.name, board.lines(step, branch, *results), lead=lead
            )

        return draft

    def _closing(self) -> Iterator[Draft]:
        board, loop, lead = self.board, self.loop, self._take_lead()
        sides = {rule: [Term(self, side) for side in rule.equation.sides] for rule in loop.closers}
        roots = [board.slot(name, self.values[name]) for name in loop.solved]
        left, right = sides[loop.closers[0]]
        polynomial = len(roots) == 1 and left.result and right.result and self._polynomial(left, right, roots[0])
        solving = polynomial or self._numerical(list(sides.values()), roots)
        conversions = [board.conversion_of_answer(name, self.values[name]) for name in loop.solved]

        def statement(rule: Rule) -> Body:
            law, numbers = (
                quoted_equation(rule.general, board.units),
                equation(*(side.substituted() for side in sides[rule])),
            )
            return tuple(map(Display, dict.fromkeys((law, numbers))))

        def draft() -> WorkedStep:
            middle, arithmetic = solving()
            body = (*(line for rule in loop.closers for line in statement(rule)), *middle)
            for name, symbol, root, conversion in zip(loop.solved, self.symbols, roots, conversions, strict=True):
                same_line, further = conversion()
                worked = [arithmetic] if arithmetic and arithmetic.children else []
                body += (Display(equation(symbol, *worked, board.measure(name, root), *same_line)), *further)
            if remark := other_roots(board.outcome, loop):
                body += (Paragraph(remark),)
            labels = listed(board.system.labels[name] for name in loop.solved)
            title = (f"{capital(labels)}, from {listed(dict.fromkeys(map(board.system.source, loop.closers)))}",)
            return WorkedStep(
                title,
                loop.solved[0],
                tuple(dict.fromkeys(body)),
                arithmetic,
                roots[0].number if arithmetic else None,
                lead,
                weight=2.5,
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
        ledger = self.board.ledger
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
                return (
                    *body,
                    Paragraph(("This is solved numerically, by trial or with a calculator's solver:",)),
                ), None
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

        self.board.ledger.require([slot for term in terms for slot in term.inputs], redo, roots)
        subject = "These equations are solved together" if len(roots) > 1 else "This is solved"
        return lambda: ((Paragraph((f"{subject} numerically, by trial or with a calculator's solver:",)),), None)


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
