"""Turns outcomes into worked solutions. Later parts of one problem reuse the results of earlier ones."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence

from derive.document.text import Text, composed, plain_text
from derive.maths.numbers import rounded
from derive.maths.tree import Equation, Expr, Measure, Number, equation
from derive.model import kinds
from derive.model.kinds import Units
from derive.model.quantity import Quantity
from derive.model.teaching import Finding
from derive.model.units import factor
from derive.solver.board import Board, Draft
from derive.solver.carrying import Carrier
from derive.solver.diagnosis import warnings_for
from derive.solver.outcome import Outcome
from derive.solver.precision import Ledger
from derive.solver.premises import premise_sentences
from derive.solver.realism import verdicts_on
from derive.solver.rule import Stage, Step
from derive.solver.runs import Run
from derive.solver.solution import Answer, Solution

_SMALLER = {
    "kW": "W",
    "m": "mm",
    "m^2": "cm^2",
    "m^3/s": "L/s",
    "L/s": "L/min",
    "ft": "in",
    "ft^2": "in^2",
    "hp": "ft lbf/s",
}
_LARGER = {"kW": (1e4, "MW"), "L/s": (1e3, "m^3/s"), "kPa": (1e4, "MPa")}


def convenient_unit(quantity: Quantity, amount: float, units: Units) -> str:
    """The unit that a book would use, unless the number would then be tiny or huge."""
    unit = quantity.book_unit(units)
    size = abs(amount) / factor(quantity.kind, unit)
    limit, larger = _LARGER.get(unit, (math.inf, unit))
    return larger if size >= limit else _SMALLER.get(unit, unit) if 0 < size < 0.1 else unit


def written_out(measure: Expr) -> Expr:
    """A final answer reads 531 500, where the working has 531.5 × 10³."""
    if (
        isinstance(measure, Measure)
        and 1e4 <= abs(value := float(measure.number.text)) < 1e9
        and "e" in measure.number.text
    ):
        return Measure(Number(f"{value:.0f}"), measure.unit)
    return measure


def answer_unit(outcome: Outcome, name: str) -> str:
    question = outcome.question
    return question.find.get(name) or convenient_unit(question.topic[name], outcome.amount(name), question.units)


def explain(outcomes: Sequence[Outcome], constants_stated: bool = False) -> list[Solution]:
    """`constants_stated` says that a question has told the reader g and ρ, which are then no mere defaults."""
    ledger = Ledger()
    said: set[Hashable] = set()
    parts = [_Part(outcome, ledger, said) for outcome in outcomes]
    ledger.settle()
    return [part.solution(constants_stated) for part in parts]


class _Part:
    def __init__(self, outcome: Outcome, ledger: Ledger, said: set[Hashable]) -> None:
        self.outcome, self.plan, self.values = outcome, outcome.plan, outcome.best.values
        self.board = board = Board(outcome, ledger, {name: answer_unit(outcome, name) for name in outcome.plan.wanted})

        def is_new(key: Hashable) -> bool:
            new = key not in said
            said.add(key)
            return new

        sources, premises = self.plan.footing
        stated = [name for name in outcome.question.given if name in (*sources, *premises, *self.plan.wanted)]
        stated += [name for name in board.system.constants if name in sources]
        self.givens = {name: board.given(name) for name in stated if is_new((name, outcome.amount(name)))}
        self.premises = [name for name in sorted(premises) if is_new(name)]

        stages = [stage for stage in self.plan.shown if is_new(self._identity(stage))]
        self.drafts: list[Draft] = []
        for stage in stages:
            if isinstance(stage, Step):
                self.drafts.append(board.step(stage, outcome.best.branches[stage], self.values))
            else:
                self.drafts += Carrier(board, stage).drafts()
        used = {*self.plan.wanted, *(name for stage in stages for name in stage.inputs)}
        self.recalled = [
            name for stage in self.plan.shown if stage not in stages for name in stage.outputs if name in used
        ]
        self.answers = {name: self._answer(name) for name in self.plan.wanted}

    def _identity(self, stage: Stage) -> Hashable:
        return (
            tuple(rule.law.key for rule in stage.rules),
            stage.outputs,
            tuple(self.values[name] for name in stage.inputs),
        )

    def _answer(self, name: str) -> Callable[[], Answer]:
        board, amount = self.board, self.outcome.amount(name)
        unit, quantity = board.answer_units[name], board.topic[name]
        sides = board.converted(name, board.slot(name, amount), board.unit(name), unit)
        value = amount / factor(quantity.kind, unit)
        return lambda: Answer(
            board.system.labels[name], value, unit, equation(quantity.symbol, written_out(sides()[-1]))
        )

    def _alternative(self, run: Run) -> dict[str, Answer]:
        answers = {}
        for name, unit in self.board.answer_units.items():
            quantity = self.board.topic[name]
            value = self.outcome.amount(name, run) / factor(quantity.kind, unit)
            answers[name] = Answer(
                self.board.system.labels[name],
                value,
                unit,
                equation(quantity.symbol, written_out(Measure(rounded(value), unit))),
            )
        return answers

    def _measure(self, name: str) -> Measure:
        return self.board.measure(name, self.board.slot(name, self.outcome.amount(name)))

    def _stated(self, name: str) -> Equation:
        return (
            self.answers[name]().printed
            if name in self.answers
            else equation(self.board.topic[name].symbol, self._measure(name))
        )

    def _verdicts(self) -> Iterator[tuple[Text, Finding | None]]:
        worked = {name for stage in self.plan.shown for name in stage.outputs}
        for finding, verdict in verdicts_on(self.board.topic, self.values, worked):
            yield composed(verdict, lambda name: (self._stated(name),)), finding
        for name in self.plan.wanted:
            quantity = self.board.topic[name]
            if quantity.kind == kinds.COUNT and name in worked and quantity.domain.high == math.inf:
                # A hair above a whole number is the rounding of the givens, not a further stage.
                exact = self.values[name]
                whole = math.ceil(exact * 0.99)
                how = "Within the rounding of the givens" if whole < exact - 1e-9 else "Rounded up to a whole number"
                yield (f"{how}, the {quantity.label} is {whole}.",), None

    def solution(self, constants_stated: bool) -> Solution:
        board, question = self.board, self.outcome.question
        verdicts = list(self._verdicts())
        judged = [name for _, finding in verdicts if finding for name in finding.needs]
        warnings = warnings_for(question, self.plan, self.outcome.best, judged)
        warnings += [plain_text(text) for text, finding in verdicts if finding and finding.warns]
        labels = {
            name: board.system.labels[name] + " (by default)" * (name not in question.given and not constants_stated)
            for name in self.givens
        }
        return Solution(
            tuple((labels[name], line()) for name, line in self.givens.items()),
            premise_sentences(board.system, self.premises, board.units),
            tuple(equation(board.topic[name].symbol, self._measure(name)) for name in self.recalled),
            tuple(draft() for draft in self.drafts),
            {name: answer() for name, answer in self.answers.items()},
            tuple(map(self._alternative, self.outcome.alternatives)),
            tuple(text for text, _ in verdicts),
            tuple(warnings),
            self._measure,
        )
