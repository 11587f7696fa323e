"""Says why no machine fits, and what is odd about one that does, in the instructor's terms."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace

from derive.document.text import listed
from derive.maths.numbers import figures_in, rounded
from derive.maths.tree import Measure
from derive.maths.unicode import to_unicode
from derive.model import kinds
from derive.model.units import factor
from derive.solver.planner import Plan
from derive.solver.question import Question
from derive.solver.realism import excess
from derive.solver.rule import Loop, Rule, leading_to
from derive.solver.runs import Run, Runner, typed_rounding
from derive.solver.written import quoted


def measure(question: Question, name: str, amount: float, figures: int = 4) -> Measure:
    """In the unit in which the quantity is given or asked for, or else in a book's unit."""
    quantity, given = question.topic[name], question.given.get(name)
    unit = given.unit if given else question.find.get(name) or quantity.book_unit(question.units)
    return Measure(rounded(amount / factor(quantity.kind, unit), figures), unit)


def _stated(question: Question, name: str, amount: float, figures: int = 4) -> str:
    return f"{name} = {to_unicode(measure(question, name, amount, figures))}"


def describe_failure(question: Question, plan: Plan, run: Run) -> str:
    failure, labels = run.failure, plan.system.labels
    assert failure
    name, stage = failure.name, failure.stage
    if failure.bound or failure.rule:
        names = sorted(failure.bound.names) if failure.bound else failure.rule.names if failure.rule else ()
        values = listed(_stated(question, each, run.values[each]) for each in names)
        why = f"break {_law(question, plan, failure.rule)}" if failure.rule else ""
        why = f"are impossible: {failure.bound.limit.why}" if failure.bound else why
        return f"No such machine: {values} {why}. Check {_grounds(question, plan, names)}."
    assert stage
    through = listed(
        _law(question, plan, rule)
        for rule in (stage.closers or stage.rules[-1:] if isinstance(stage, Loop) else stage.rules)
    )
    grounds = _grounds(question, plan, stage.outputs)
    if failure.kind == "mismatch":
        given = question.given[name].amount if name in question.given else plan.system.constants[name]
        size = abs(failure.value - given) / abs(given) if given else 0
        by = f", a difference of {rounded(100 * size, 2).text} %" if 0 < size < 10 else ""
        return (
            f"The givens contradict each other: {_stated(question, name, given, 12)} is "
            f"{'given' if name in question.given else 'the default'}, "
            f"but from {grounds}, "
            f"through {through}, {_stated(question, name, failure.value)}{by}. Correct one of these, or leave one out."
        )
    if failure.kind == "no root":
        cause = f"no real value of {name} (the {labels[name]}) satisfies {through}"
        return f"No such machine: {cause}. Check {grounds}.{_near_miss(question, plan)}"
    percent = question.topic[name].kind == kinds.FRACTION
    value = f"{name} = {rounded(100 * failure.value).text} %" if percent else _stated(question, name, failure.value)
    cause = f"{through} gives {value}, but the {labels[name]} {question.topic[name].domain.rule}"
    return f"No such machine: {cause}. Check {grounds}."


def _near_miss(question: Question, plan: Plan) -> str:
    """A rounded value can lie just beyond a maximum that the true one reaches."""
    by_figures = sorted(question.given, key=lambda name: -figures_in(float(question.given[name].number)))
    for name in by_figures[:3]:
        value = question.given[name]
        step = typed_rounding(question.topic[name], value)
        for amount in (value.amount - step, value.amount + step) if 0 < step < 0.002 * abs(value.amount) else ():
            if any(
                not run.failure for run in Runner(plan, {**question.given, name: replace(value, amount=amount)}).runs()
            ):
                return f" It is within rounding of a limit: {_stated(question, name, amount, 7)} would fit."
    return ""


def _law(question: Question, plan: Plan, rule: Rule) -> str:
    formula = to_unicode(quoted(rule.general, question.units))
    return f"{rule.law.source} ({formula})" if rule.law.source else formula


def _grounds(question: Question, plan: Plan, names: Iterable[str]) -> str:
    """The givens, assumptions, relations and defaults behind some quantities."""
    names = list(names)
    sources, premises = plan.grounds(names)
    parts = [f"{name} = {value}" for name, value in question.given.items() if name in sources or name in premises]
    rules = [rule for stage in leading_to(names, plan.stages) for rule in stage.rules]
    parts += [f'"{rule.law.text}"' for rule in dict.fromkeys(rules) if rule.is_relation]
    parts += [f"the assumption {name}" for name in question.assumptions if name in premises]
    defaults = [each for each in plan.system.defaults if each.name in premises or each.name in sources]
    written = [
        f"{each.name} = {each.value}" if isinstance(each.value, str) else _stated(question, each.name, each.value)
        for each in defaults
    ]
    return listed(parts or ["the laws alone"]) + (f" (with {listed(written)} by default)" if written else "")


def warnings_for(question: Question, plan: Plan, run: Run, judged: Collection[str] = ()) -> list[str]:
    """`judged` holds the quantities that a verdict has used."""
    warnings = oddities(question, plan, run)
    sources, premises = plan.footing
    for name in question.given:
        if name in plan.redundant and name not in question.find:
            implied = to_unicode(measure(question, name, run.values[name])) if name in run.values else "the same"
            warnings.append(
                f"{name} was not used: the other givens imply {implied}, which agrees with it to their rounding."
            )
    unused = [
        name for name in question.given if name not in (*sources, *premises, *plan.redundant, *question.find, *judged)
    ]
    if unused:
        warnings.append(f"{listed(unused)} {'was' if len(unused) == 1 else 'were'} not used.")
    return warnings


def oddities(question: Question, plan: Plan, run: Run) -> list[str]:
    described = []
    odd = [name for name in dict.fromkeys((*question.given, *run.values)) if _is_odd(question, plan, run, name)]
    for name in odd[:3]:
        low, high = (to_unicode(measure(question, name, each, 3)) for each in plan.system.usual[name])
        described.append(f"{_stated(question, name, run.values[name])} (usually {low} to {high})")
    return [f"This is an unusual machine: {listed(described)}. Check the givens and their units."] if described else []


def _is_odd(question: Question, plan: Plan, run: Run, name: str) -> bool:
    if name not in run.values or (name not in question.given and name not in plan.shown_names) or not run.values[name]:
        return False
    quantity = question.topic[name]
    if quantity.kind == kinds.FRACTION and quantity.usual[1] > 0.5:
        return excess(plan.system, name, run.values[name]) > math.log(2)
    # A flow or a power goes with the square or cube of size, so it can stray further before the machine is odd.
    return excess(plan.system, name, run.values[name]) > math.log(4) * max(
        1, abs(float(quantity.kind.dimension.length))
    )
