"""A student turns the other laws into one curve, and meets that with the table: as given, moved, or added to another.

The solver works from the tables as given. This is the student's route to the same point.
"""

from dataclasses import replace
from typing import NamedTuple

from derive.maths.tree import Equation
from derive.model.curves import row_names
from derive.model.values import Value
from derive.solver import Outcome
from derive.solver.numeric.runs import Runner
from derive.solver.planning.planner import stages_between
from derive.solver.rule import Loop, Rule, Stage, Step
from derive.solver.tables.tabulation import Crossing, crossing_of


class Route(NamedTuple):
    crossing: Crossing
    stages: tuple[Stage, ...]
    loop: Loop
    outcome: Outcome
    """Of the loop alone. Its rows are those of the resulting curve."""
    rows: tuple[str, ...]
    is_as_given: bool
    """Whether those are the rows of the table itself."""


def by_the_resulting_curve(outcome: Outcome) -> Route | None:
    """None where the other laws do not lead straight from one axis to the other."""
    if not (crossing := crossing_of(outcome) if outcome.question.curves else None):
        return None
    old, x, y = crossing.loop, crossing.x, crossing.y
    plan, form = outcome.plan, crossing.form
    ends = crossing.points[crossing.row_after - 1 : crossing.row_after + 1]
    (x_i, x_j), (y_i, y_j) = row_names(form.name, form.argument), row_names(form.name, crossing.column)
    rows = {x_i: ends[0].x, x_j: ends[1].x, y_i: ends[0].y, y_j: ends[1].y}
    if form.moved_to:
        return None
    before = plan.shown[: plan.shown.index(old)]
    known = {*plan.sources, *(name for stage in before for name in stage.outputs), x}
    needed = stages_between(plan, known, [y], [rule for rule in old.rules if not rule.law.reading])
    steps = [each for each in needed or () if isinstance(each, Step) and not each.rule.law.trial]
    later = stages_between(plan, known | {each.name for each in steps}, plan.wanted, plan.system.rules)
    if not steps or len(steps) != len(needed or ()) or later is None or not all(map(_is_plain, later)):
        return None

    line = plan.system.topic.expression(f"{y} = {y_i} + ({y_j} - {y_i})*({x} - {x_i})/({x_j} - {x_i})")
    assert isinstance(line, Equation)
    law = replace(
        next(rule.law for rule in old.rules if rule.law.reading), name="the straight line", worth="definition"
    )
    on_the_line = Rule(plan.system.topic, law, line, line).step(y)
    loop = Loop((x,), (), tuple(steps), (on_the_line.rule,), (), (x,))
    own = replace(plan, sources=loop.inputs, redundant=(), wanted=(x,), stages=(loop,))
    values = outcome.best.values | rows
    runs = Runner(own, {name: Value("", "", values[name]) for name in loop.inputs}).runs(is_trial=True)
    best = next((run for run in runs if not run.failure and abs(run.values[x] / values[x] - 1) < 1e-6), None)
    if not best:
        return None
    best.values = values
    best.closed[loop] = replace(best.closed[loop], values={name: values[name] for name in best.closed[loop].values})
    solved = Outcome(outcome.question, own, best, [], [each for each in runs if each.failure])
    is_as_given = not crossing.adds and all(outcome.best.values.get(key) == each for key, each in rows.items())
    return Route(crossing, (*before, loop, *steps, *later), loop, solved, tuple(rows), is_as_given)


def _is_plain(stage: Stage) -> bool:
    return isinstance(stage, Step) and len(stage.branches) == 1
