"""The ways in which a student can go wrong in one plan, each as the stages that it alters."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, product

from derive.maths.printers.unicode import to_unicode
from derive.maths.tree import (
    HALF,
    ONE,
    Call,
    Equation,
    Expr,
    Neg,
    Number,
    Pi,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    add,
    div,
    equation,
    mul,
    names,
    neg,
    power,
    sub,
    walk,
)
from derive.model.kinds import COUNT, FRACTION, NUMBER, TEMPERATURE
from derive.solver.planning.planner import Plan
from derive.solver.rule import Loop, Rule, Stage, Step, leading_to

_MOST_PAIRS, _MOST_PAIRS_IN_A_LOOP = 250, 60


@dataclass(frozen=True)
class Blunder:
    why: str
    changed: Mapping[Stage, Stage]
    rarity: int
    """0 for a mistake of the subject, 1 for a slip in copying a formula, and more for two at once."""


@lru_cache(maxsize=256)
def blunders_in(plan: Plan, name: str, in_pairs: bool) -> tuple[Sequence[Stage], list[Blunder]]:
    if in_pairs:
        stages, singles = blunders_in(plan, name, False)
        pairs = [
            (one, other) for one, other in combinations(singles, 2) if one.changed.keys().isdisjoint(other.changed)
        ]
        most = _MOST_PAIRS_IN_A_LOOP if any(isinstance(each, Loop) for each in stages) else _MOST_PAIRS
        pairs.sort(key=lambda pair: pair[0].rarity + pair[1].rarity)
        return stages, [
            Blunder(f"{a.why} {b.why}", {**a.changed, **b.changed}, 2 + a.rarity + b.rarity) for a, b in pairs[:most]
        ]
    stages = leading_to([name], plan.stages)
    return stages, [
        *_of_the_subject(plan, stages),
        *(slip for stage in stages for slip in _copying_slips(plan, stage)),
        *_exchanged_powers(plan, stages),
        *_confusions(plan, stages),
        *(slip for stage in stages for slip in _factor_slips(plan, stage)),
    ]


def _swapped(rule: Rule, right: Expr, wrong: Expr) -> Rule:
    def swap(node: Expr) -> Expr:
        return wrong if node == right else node.rebuilt(*map(swap, node.children)) if node.children else node

    swapped = swap(rule.equation)
    assert isinstance(swapped, Equation)
    return replace(rule, equation=swapped) if swapped != rule.equation else rule


def _with_rules(stage: Stage, rules: Mapping[Rule, Rule]) -> Stage:
    def step(old: Step) -> Step:
        return rules.get(old.rule, old.rule).step(old.name)

    if isinstance(stage, Step):
        return step(stage)
    closers = tuple(rules.get(rule, rule) for rule in stage.closers)
    return replace(stage, inner=tuple(map(step, stage.inner)), closers=closers, tail=tuple(map(step, stage.tail)))


def _can_be_taken(stage: Stage) -> bool:
    """A mistake can remove the very quantity that a step is to find."""
    return all(step.branches for step in ([stage] if isinstance(stage, Step) else stage.steps))


def _of_the_subject(plan: Plan, stages: Sequence[Stage]) -> Iterator[Blunder]:
    topic = plan.system.topic
    for mistake in topic.mistakes:
        right, wrong = topic.expression(mistake.right), topic.expression(mistake.wrong)
        if not plan.system.dormant.isdisjoint(names(wrong)):
            continue
        # Misreading a worked-out quantity both where it is found and where it is used would cancel.
        makers = [stage for stage in stages if isinstance(right, Symbol) and right.name in stage.outputs]
        if makers and mistake.if_given:
            continue
        changed = {}
        for stage in stages if mistake.laws or not makers else makers:
            rules = {
                rule: _swapped(rule, right, wrong)
                for rule in stage.rules
                if not mistake.laws or rule.law.key in mistake.laws
            }
            if any(new is not old for old, new in rules.items()):
                changed[stage] = _with_rules(stage, rules)
        if changed and all(map(_can_be_taken, changed.values())):
            yield Blunder(mistake.why, changed, 0)


def _is_read_off(rule: Rule) -> bool:
    """Students take such a value from a table or a chart, and copy no formula."""
    return bool(rule.law.is_looked_up or rule.law.reading or rule.law.read_to)


def _copying_slips(plan: Plan, stage: Stage) -> Iterator[Blunder]:
    if isinstance(stage, Loop):
        yield from _closing_slips(plan, stage)
    for step in [stage] if isinstance(stage, Step) else stage.steps:
        if (len(step.branches) > 1 and not step.takes_arctangent) or _is_read_off(step.rule):
            continue
        label, subject = plan.system.labels[step.name], plan.system.topic[step.name].symbol
        as_solved = (
            step.rule if len(step.branches) > 1 else replace(step.rule, equation=equation(subject, step.branches[0]))
        )
        for node in dict.fromkeys(walk(as_solved.equation)):
            for wrong, what in _miscopied(node, plan.system.labels):
                rule = _swapped(as_solved, node, wrong)
                if _can_be_taken(changed := _with_rules(stage, {step.rule: rule})):
                    yield Blunder(f"In finding the {label}, {what}.", {stage: changed}, 1)


def _factor_slips(plan: Plan, stage: Stage) -> Iterator[Blunder]:
    """For an instructor's own quantities, whose topic may list no mistakes and whose laws may be bare products."""
    topic = plan.system.topic
    for step in [stage] if isinstance(stage, Step) and len(stage.branches) == 1 else ():
        solved = replace(step.rule, equation=equation(topic[step.name].symbol, step.branches[0]))
        for quantity in (topic[name] for name in step.inputs if name in topic.steered):
            label, symbol = plan.system.labels[quantity.name], quantity.symbol
            slips = {
                FRACTION: [
                    (ONE, "left out"),
                    (div(ONE, symbol), "taken upside down"),
                    (power(symbol, 2), "applied twice"),
                ],
                NUMBER: [(ONE, "left out"), (div(ONE, symbol), "taken upside down")],
                TEMPERATURE: [(sub(symbol, Number("273.15")), "put in as °C, not as an absolute temperature")],
            }.get(
                quantity.kind,
                [
                    (mul(Number("2"), symbol), "counted twice"),
                    (div(symbol, Number("2")), "halved"),
                    (power(symbol, 2), "squared"),
                ],
            )
            for wrong, what in slips:
                rarity = 1 if quantity.kind in (FRACTION, TEMPERATURE) else 3
                changed = _with_rules(stage, {step.rule: _swapped(solved, symbol, wrong)})
                yield Blunder(
                    f"In finding the {plan.system.labels[step.name]}, the {label} was {what}.", {stage: changed}, rarity
                )


def _closing_slips(plan: Plan, loop: Loop) -> Iterator[Blunder]:
    for rule in (each for each in loop.closers if not _is_read_off(each)):
        for node in dict.fromkeys(walk(rule.equation)):
            for wrong, what in _miscopied(node, plan.system.labels):
                changed = _with_rules(loop, {rule: _swapped(rule, node, wrong)})
                yield Blunder(
                    f"In finding the {plan.system.labels[loop.solved[0]]}, {what}.",
                    {loop: changed},
                    1,
                )


def _exchanged_powers(plan: Plan, stages: Sequence[Stage]) -> Iterator[Blunder]:
    """N³ D for N D³, in a law of ratios."""
    for stage, rule in ((each, own) for each in stages for own in each.rules):
        for node in dict.fromkeys(each for each in walk(rule.equation) if isinstance(each, Product)):
            powers = [(each.base, each.exponent) if isinstance(each, Power) else (each, 1) for each in node.factors]
            if len(powers) == 2 and powers[0][1] != powers[1][1] and all(_is_ratio(base, plan) for base, _ in powers):
                (one, first), (other, second) = powers
                wrong = _swapped(rule, node, mul(power(one, second), power(other, first)))
                why = f"In finding the {plan.system.labels[stage.outputs[0]]}, the powers of two ratios were exchanged."
                yield Blunder(why, {stage: _with_rules(stage, {rule: wrong})}, 1)


def _is_ratio(expr: Expr, plan: Plan) -> bool:
    match expr:
        case Quotient(Symbol(top), Symbol(bottom)):
            return plan.system.topic[top].kind == plan.system.topic[bottom].kind
    return isinstance(expr, Symbol) and plan.system.topic[expr.name].kind == NUMBER


def _confusions(plan: Plan, stages: Sequence[Stage]) -> Iterator[Blunder]:
    """A value that is at hand is put in for another of its kind."""
    topic, labels = plan.system.topic, plan.system.labels
    at_hand = [name for name in plan.sources if name in plan.shown_names and name not in topic.rows]
    for stage in stages:
        for rule in (each for each in stage.rules if not _is_read_off(each)):
            for right, wrong in product([name for name in rule.names if name in at_hand], at_hand):
                is_alike = topic[right].kind == topic[wrong].kind and topic[right].kind not in (NUMBER, COUNT)
                (low, high), (other_low, other_high) = topic[right].usual, topic[wrong].usual
                if right != wrong and is_alike and low < other_high and other_low < high:
                    changed = _with_rules(stage, {rule: _swapped(rule, topic[right].symbol, topic[wrong].symbol)})
                    why = f"the {labels[wrong]} was used for the {labels[right]}"
                    yield Blunder(f"In finding the {labels[stage.outputs[0]]}, {why}.", {stage: changed}, 2)
        at_hand += stage.outputs


def _miscopied(node: Expr, labels: Mapping[str, str]) -> Iterator[tuple[Expr, str]]:
    match node:
        case Power(base, exponent) if exponent == HALF:
            yield base, "the square root was not taken"
        case Power(base, exponent) if exponent == 2:
            yield base, "a square was left out"
            if isinstance(base, Quotient):
                yield power(base, 3), "a cube was written for a square"
        case Power(base, exponent) if exponent.denominator == 1:
            for other in (each for each in (1, 2, 3, 5) if each != exponent):
                yield power(base, other), f"the power {exponent} was taken as {other}"
        case Power(base, exponent):
            yield base, f"the power {exponent} was left out"
            yield power(base, HALF), f"the power {exponent} was taken as a square root"
            yield power(base, 1 / exponent), f"the power {exponent} was taken upside down"
            if exponent.denominator == 2:
                yield power(base, exponent.numerator), f"the square root in the power {exponent} was not taken"
            if exponent.denominator == 4:
                yield power(base, 2 - exponent), f"the power {exponent} was taken as {2 - exponent}"
        case Number("2" | "4" as text):
            yield ONE, f"the factor {text} was left out"
        case Pi():
            yield ONE, "π was left out"
        case Symbol("g"):
            yield ONE, "g was left out"
        case Call("sin" | "cos" | "tan" as function, argument):
            rival = "cos" if function == "sin" else "sin"
            yield (
                Call(rival, argument),
                "the sine was used for the tangent" if function == "tan" else "sine and cosine were confused",
            )
            yield Call(function, mul(Number(repr(math.degrees(1))), argument)), "the calculator was set to radians"
        case Call("ln" | "log10" as function, argument):
            yield Call("log10" if function == "ln" else "ln", argument), "the two kinds of logarithm were confused"
        case Quotient(Symbol() as top, Symbol() as bottom):
            yield Quotient(bottom, top), "a ratio was taken upside down"
        case Sum(terms):
            for index, term in enumerate(terms[1:], 1):
                others = (*terms[:index], *terms[index + 1 :])
                held = names(term)
                alone = isinstance(term.children[0] if isinstance(term, Neg) else term, Symbol)
                what = f"the {'' if alone else 'term in the '}{labels[held[0]]}" if held else "a constant"
                done, due = ("added", "subtracted")[:: 1 if isinstance(term, Neg) else -1]
                yield add(*others, neg(term)), f"{what} was {done} instead of {due}"
                yield add(*others), f"{what} was left out"


@lru_cache(maxsize=256)
def omissions_and_mistakes(plan: Plan, name: str) -> tuple[Sequence[Stage], list[Blunder]]:
    """What a question must be able to tell from the right working: each term left out, and each known mistake."""
    stages = leading_to([name], plan.stages)
    omissions = (each for stage in stages for each in _omissions(plan, stage))
    return stages, [*omissions, *_of_the_subject(plan, stages), *_exchanged_powers(plan, stages)]


def _omissions(plan: Plan, stage: Stage) -> Iterator[Blunder]:
    for rule in (each for each in stage.rules if not _is_read_off(each)):
        for node in dict.fromkeys(each for each in walk(rule.equation) if isinstance(each, Sum)):
            for index, term in enumerate(node.terms):
                without = _swapped(rule, node, add(*node.terms[:index], *node.terms[index + 1 :]))
                if names(term) and _can_be_taken(changed := _with_rules(stage, {rule: without})):
                    left_out = to_unicode(term.operand if isinstance(term, Neg) else term)
                    yield Blunder(
                        f"In finding the {plan.system.labels[stage.outputs[0]]}, {left_out} was left out.",
                        {stage: changed},
                        1,
                    )
