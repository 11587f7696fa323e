"""Writes a loop as a student iterates it: guess the friction factor, solve, find a better factor, and repeat."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.document.blocks import Paragraph, Table
from derive.document.text import joined, listed
from derive.maths.evaluate import UNDEFINED
from derive.maths.numbers import plain, rounded
from derive.maths.tree import equation
from derive.model.values import Value
from derive.solver import Outcome
from derive.solver.numeric.runs import Run, Runner
from derive.solver.planning.planner import Plan, plan_of_a_trial
from derive.solver.rule import Loop, Step, Values
from derive.working.curve_writer import heading
from derive.working.loop_writer import LoopWriter
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep
from derive.working.step_writer import Draft, StepWriter

_MOST_TRIALS = 7
_MOST_COLUMNS = 7


def iteration(writer: StepWriter, loop: Loop) -> tuple[list[Draft], set[str]] | None:
    """The steps, and the quantities that they work out. None if the loop has nothing to guess, or trials fail."""
    own = {*loop.solved, *(step.name for step in loop.inner)}
    updates = [
        rule.step(rule.law.trial[0])
        for rule in loop.rules
        if rule.law.trial and rule.law.trial[0] in own & set(rule.subjects)
    ]
    plan = plan_of_a_trial(writer.outcome.plan, loop, tuple(updates)) if updates and not loop.free else None
    if not plan:
        return None
    trials = _Trials(writer, loop, plan, updates)
    near = {each.name: float(plain(trials.true[each.name], 2)) for each in updates}
    first = {each.name: each.rule.law.trial[1] for each in updates if each.rule.law.trial}
    # A table of the system has already shown roughly what the value is.
    for start in (near,) if any(rule.law.reading for rule in loop.rules) else (first, near):
        if rows := trials.rows(start):
            return list(trials.drafts(rows)), {*near, *(name for stage in plan.stages for name in stage.outputs)}
    return None


class _Trials:
    def __init__(self, writer: StepWriter, loop: Loop, plan: Plan, updates: list[Step]) -> None:
        self.writer, self.loop, self.plan, self.updates = writer, loop, plan, updates
        self.true = writer.outcome.best.values | writer.outcome.best.closed[loop].values

    def _runs(self, guesses: Mapping[str, float]) -> list[Run]:
        """The one nearest to the answer first."""
        amounts = {name: self.true[name] for name in self.plan.sources} | dict(guesses)
        runs = Runner(self.plan, {name: Value("", "", each) for name, each in amounts.items()}).runs(is_trial=True)
        sought = self.loop.solved[0]
        return sorted(runs, key=lambda run: (bool(run.failure), abs(run.values.get(sought, 0) - self.true[sought])))

    def _printed(self, name: str, amount: float) -> float:
        """As the next trial takes it."""
        shown = self.writer.in_working_units(name, amount)
        return amount * float(plain(shown)) / shown

    def rows(self, guesses: Values) -> list[tuple[Values, Values]]:
        """The values of each trial and its better guesses, until those are the same. Nothing if they never are."""
        rows: list[tuple[Values, Values]] = []
        guesses = {name: self._printed(name, each) for name, each in guesses.items()}
        while len(rows) < _MOST_TRIALS and not (run := self._runs(guesses)[0]).failure:
            try:
                better = {each.name: self._printed(each.name, each.functions[0](run.values)) for each in self.updates}
            except (KeyError, *UNDEFINED):
                break
            rows.append((run.values, better))
            if all(plain(better[name], 6) == plain(guesses[name], 6) for name in better):
                return rows
            guesses = better
        return []

    def _table(self, rows: list[tuple[Values, Values]]) -> Table:
        writer, guessed = self.writer, [each.name for each in self.updates]
        found = [name for stage in self.plan.stages for name in stage.outputs]
        needed = {*self.loop.solved, *(name for each in self.updates for name in each.inputs)}
        if 2 * len(guessed) + len(found) > _MOST_COLUMNS:
            found = [name for name in found if name in needed]
        columns = [
            *((name, "trial") for name in guessed),
            *((name, "") for name in found),
            *((name, "new") for name in guessed),
        ]
        return Table(
            tuple(
                tuple(
                    (rounded(writer.in_working_units(name, (better if role == "new" else values)[name])),)
                    for name, role in columns
                )
                for values, better in rows
            ),
            tuple(heading(writer.topic[name].symbol, writer.unit(name), role) for name, role in columns),
        )

    def drafts(self, rows: list[tuple[Values, Values]]) -> Iterator[Draft]:
        outer, guessed = self.writer, [each.name for each in self.updates]
        best, *others = self._runs({name: self.true[name] for name in guessed})
        outcome = Outcome(outer.outcome.question, self.plan, best, [], [each for each in others if each.failure])
        best.values |= {name: each for name, each in self.true.items() if name not in best.values}
        # The last row must agree with the lines that follow, and start from what the row before it has found.
        rows[-2:] = [*((values, best.values) for values, _ in rows[-2:-1]), (best.values, best.values)]
        writer = StepWriter(outcome, outer.ledger, outer.answer_units)
        slots = {name: writer.slot(name, self.true[name]) for name in guessed}
        symbols = joined([(writer.topic[name].symbol,) for name in guessed])
        sought = joined([(writer.topic[name].symbol,) for name in self.loop.solved if name not in guessed])
        labels = listed(writer.system.labels[name] for name in guessed)

        def opening() -> WorkedStep:
            taken = joined(
                [(equation(writer.topic[name].symbol, writer.measure(name, each)),) for name, each in slots.items()]
            )
            how = ("Guess ", *symbols, ", solve", *((" for ", *sought) if sought else ()), ", and find ", *symbols)
            return WorkedStep(
                StepRecord(StepKind.TABULATION, (), self.loop.inputs, tuple(guessed), own_weight=2),
                (f"Trials, until the {labels} {'settles' if len(guessed) == 1 else 'settle'}",),
                (Paragraph((*how, " again from the result. Repeat until there is no change.")),),
                after=(
                    self._table(rows),
                    Paragraph(("Each trial uses the laws below, shown here for the last, with ", *taken, ".")),
                ),
            )

        yield opening
        for stage in self.plan.stages:
            if isinstance(stage, Step):
                yield writer.step(stage, best.branches[stage], best.values)
            else:
                yield from LoopWriter(writer, stage).drafts()
        for update in self.updates:
            yield _given_back(writer.step(update, 0, best.values, shows_repeats=False))


def _given_back(draft: Draft) -> Draft:
    def retitled() -> WorkedStep:
        step = draft()
        return replace(
            step, title=(*step.title, ", which gives the trial value back"), record=replace(step.record, own_weight=1)
        )

    return retitled
