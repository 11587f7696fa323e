"""Keeps the ratios of a scaling law when it is rearranged."""

from derive.maths.rearrange import factors
from derive.maths.tree import Expr, Quotient, Symbol, div, mul
from derive.solver.rule import Step


def in_ratios(step: Step, formula: Expr) -> Expr:
    """`Q₁ (N₂/N₁) (D₂/D₁)³`, as books scale a known value, and not `(N₂ Q₁/N₁) (D₂/D₁)³`."""
    topic = step.rule.topic

    def like(name: str, among: list[Expr]) -> Symbol | None:
        symbols = (each for each in among if isinstance(each, Symbol) and each.name in topic.by_name)
        return next((each for each in symbols if topic[each.name].kind == topic[name].kind), None)

    match step.rule.general.sides[0]:
        case Quotient(Symbol(name), Symbol() as other) if like(name, [other]):
            tops, bottoms = factors(formula)
        case _:
            return formula
    if not (known := like(step.name, tops)):
        return formula
    tops.remove(known)
    scaling: list[Expr] = []
    for top in tops:
        if below := isinstance(top, Symbol) and top.name in topic.by_name and like(top.name, bottoms):
            bottoms.remove(below)
        scaling.append(Quotient(top, below) if below else top)
    scaling.sort(key=lambda each: not isinstance(each, Quotient))
    return mul(div(known, mul(*bottoms)), *scaling)
