"""A student who makes one slip and works on from it. SymPy and SciPy do the arithmetic, not derive's own."""

import math
from bisect import bisect
from functools import cache

import sympy
from scipy.optimize import least_squares

from derive.model import kinds
from derive.model.algebra import to_sympy
from derive.solver.rule import Loop
from derive.solver.tables.rows import offered


@cache
def sides(rule):
    law = to_sympy(rule.equation, rule.topic.by_name)
    symbols = sorted(law.free_symbols, key=str)
    function = sympy.lambdify(symbols, [law.lhs, law.rhs], "math")
    scales = [math.pi / 180 if rule.topic[str(each)].kind == kinds.ANGLE else 1 for each in symbols]
    return lambda values: function(*(values[str(each)] * scale for each, scale in zip(symbols, scales, strict=True)))


def solved(outcome, stage, values, inner=None):
    """The stage's unknowns from these values, starting from the true ones. None if there is no such solution."""
    true = outcome.best.values | (outcome.best.closed[stage].values if isinstance(stage, Loop) else inner or {})
    if all(values.get(each) == true[each] for each in stage.inputs):
        return {each: true[each] for each in stage.outputs}
    names = [*stage.solved, *(each.name for each in stage.steps)] if isinstance(stage, Loop) else [stage.name]
    sizes = [abs(true[each]) or 1 for each in names]
    scales = [sum(map(abs, sides(rule)(true))) or 1 for rule in stage.rules]
    scales = [each if each > 1e-9 else 1 for each in scales]

    def misfits(shares):
        trial = true | values | {name: share * size for name, share, size in zip(names, shares, sizes, strict=True)}
        pairs = (sides(rule)(trial) for rule in stage.rules)
        return [(left - right) / scale for (left, right), scale in zip(pairs, scales, strict=True)]

    try:
        start = [true[name] / size for name, size in zip(names, sizes, strict=True)]
        found = least_squares(misfits, start, xtol=1e-13, ftol=1e-13, gtol=1e-13)
    except (ValueError, TypeError, ZeroDivisionError):
        return None
    result = {name: float(share * size) for name, share, size in zip(names, found.x, sizes, strict=True)}
    return {each: result[each] for each in stage.outputs} if found.cost < 1e-14 else None


def with_own_rows(outcome, stage, values, inner=None):
    """A student reads a table between the rows that their own values lead to."""
    question, found = outcome.question, solved(outcome, stage, values, inner)
    # A line that is followed beyond its rows may point to the wrong pair, so look again.
    for table, curve in [*question.curves.items()] * 3 if found else ():
        entry = outcome.plan.system.entry(table, values | found)
        if entry is not None and len(set(question.rows[table])) > 1 and question.topic.rows & set(stage.inputs):
            after = min(max(bisect(curve.entries, entry), 1), len(curve.entries) - 1)
            ends = offered(question.topic, table, curve, (after - 1, after))
            values = values | {name: each.amount for name, each in ends.items()}
            found = solved(outcome, stage, values, inner) or found
    return found


def carried(outcome, loop, values):
    """What the quantities that were carried as symbols come to, at the student's own root."""
    values, found = dict(values), {}
    for step in loop.inner:
        found |= with_own_rows(outcome, step, values | found, outcome.best.closed[loop].values) or {}
    return {name: each for name, each in found.items() if name not in loop.outputs and name in outcome.best.values}


def working(outcomes, slip_part, slip_name, spoil):
    """For each part, the values that the student reaches. None if the slip leads nowhere."""
    held, parts = {}, []
    for number, outcome in enumerate(outcomes):
        true, own = outcome.best.values, {}
        values = {
            name: held.get((name, true[name]), true[name])
            for name in (*outcome.plan.sources, *outcome.plan.system.fixed)
        }
        for stage in outcome.plan.shown:
            if not (found := with_own_rows(outcome, stage, values)):
                return None
            for name, value in found.items():
                value = (
                    spoil(value) if (number, name) == (slip_part, slip_name) else held.get((name, true[name]), value)
                )
                values[name] = own[name] = held[name, true[name]] = value
                if outcome.question.topic[name].is_open_count and name in outcome.question.find:
                    own[name] = held[name, whole(true[name])] = whole(value)
            own |= carried(outcome, stage, values) if isinstance(stage, Loop) and not stage.free else {}
        parts.append((own, values))
    return parts


def whole(count):
    """As the manual states it."""
    above = count - math.floor(count)
    return math.floor(count) if above < min(0.01 * count, 0.08) else math.ceil(count)
