"""Whether equations imply another, by elimination. `sympy.solve` is not used: it can hang, and it guesses at roots."""

from collections.abc import Iterable
from functools import lru_cache

import sympy


@lru_cache(maxsize=1024)
def _numerator(expr: sympy.Expr) -> sympy.Expr:
    """Zero exactly where the expression is, multiplied out so that an identity shows as 0."""
    tidied = expr.replace(
        lambda node: node.is_Pow and not node.exp.is_Integer, lambda node: sympy.factor(node.base) ** node.exp
    )
    return sympy.expand(sympy.numer(sympy.together(tidied)))


def _root(expr: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr | None:
    """The only value of the symbol at which the expression vanishes, if it stands there as a single power."""
    constant, varying = expr.as_independent(symbol, as_Add=True)
    coefficient, power = sympy.factor_terms(varying).as_independent(symbol, as_Add=False)
    base, exponent = power.as_base_exp()
    if base != symbol:
        return None
    value = sympy.factor(-constant / coefficient)
    if symbol.is_positive and value.is_nonpositive:
        return None
    return value ** (1 / exponent) if exponent == 1 or symbol.is_positive else None


def _solved(expr: sympy.Expr, first: sympy.Expr) -> dict[sympy.Symbol, sympy.Expr]:
    """`expr = 0` solved for one symbol, for `first` if possible."""
    in_calls = {symbol for call in expr.atoms(sympy.Function) for symbol in call.free_symbols}
    for symbol in sorted(expr.free_symbols - in_calls, key=lambda each: (each != first, each.name)):
        if (value := _root(expr, symbol)) is not None:
            return {symbol: value}
    return {}


@lru_cache(maxsize=1024)
def _eliminated(facts: tuple[sympy.Eq, ...], nonzero: tuple[sympy.Expr, ...]) -> dict[sympy.Symbol, sympy.Expr] | None:
    """Values for the symbols that the facts fix, in terms of the rest, or None if the facts conflict."""
    values: dict[sympy.Symbol, sympy.Expr] = {}
    # The latest word on each quantity is nearest to the claim, so it is used before those that it replaced.
    latest = {fact.lhs: fact for fact in facts}.values()
    ordered = sorted(facts, key=lambda each: each in latest)
    for fact in reversed(ordered):
        rest = sympy.factor(_numerator((fact.lhs - fact.rhs).xreplace(values)))
        factors = [each for each in sympy.Mul.make_args(rest) if not each.is_nonzero and each not in nonzero]
        if not factors:
            return None
        if len(factors) == 1:  # Of several factors any may be the one that vanishes, so nothing is learnt.
            found = _solved(sympy.expand(factors[0]), fact.lhs)
            values = {symbol: value.xreplace(found) for symbol, value in values.items()} | found
    return values


def implies(facts: Iterable[sympy.Eq], claim: sympy.Eq, nonzero: Iterable[sympy.Expr] = ()) -> bool:
    """True only if the claim holds wherever the facts do and no divisor vanishes. Facts in conflict prove nothing."""
    values = _eliminated(tuple(facts), tuple(nonzero))
    return values is not None and bool(_numerator((claim.lhs - claim.rhs).xreplace(values)) == 0)
