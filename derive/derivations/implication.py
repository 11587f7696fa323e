"""Whether equations imply another, by elimination.

`sympy.solve` guesses at roots, `sympy.factor` is randomized, and both can hang, so neither is used.
"""

from collections.abc import Iterable
from functools import lru_cache

import sympy

Divisors = tuple[sympy.Expr, ...]


def _lowest_terms(expr: sympy.Expr) -> sympy.Expr:
    return sympy.factor_terms(sympy.cancel(expr))


@lru_cache(maxsize=1024)
def _numerator(expr: sympy.Expr) -> sympy.Expr:
    """Zero exactly where the expression is, multiplied out so that an identity shows as 0."""
    tidied = expr.replace(
        lambda node: node.is_Pow and not node.exp.is_Integer and not node.base.is_Atom,
        lambda node: _lowest_terms(node.base) ** node.exp,
    )
    return sympy.expand(sympy.numer(sympy.together(tidied)))


def _root(expr: sympy.Expr, symbol: sympy.Symbol, nonzero: Divisors) -> sympy.Expr | None:
    """The only value of the symbol at which the expression vanishes, if it stands there as a single power."""
    constant, varying = expr.as_independent(symbol, as_Add=True)
    coefficient, power = sympy.factor_terms(varying).as_independent(symbol, as_Add=False)
    base, exponent = power.as_base_exp()
    if base != symbol or not (exponent == 1 or symbol.is_positive):
        return None
    value = -constant / coefficient
    if not coefficient.is_nonzero:
        common = sympy.gcd(constant, coefficient)  # If this can vanish, the symbol can be anything.
        if not any(sympy.cancel(common / each).is_nonzero for each in (1, *nonzero)):
            return None
        value = _lowest_terms(value)
    return None if symbol.is_positive and value.is_nonpositive else sympy.factor_terms(value) ** (1 / exponent)


def _solved(expr: sympy.Expr, first: sympy.Expr, nonzero: Divisors) -> dict[sympy.Symbol, sympy.Expr]:
    """`expr = 0` solved for one symbol, for `first` if possible. Nothing if that would mean choosing a root."""
    in_calls = {symbol for call in expr.atoms(sympy.Function) for symbol in call.free_symbols}
    for symbol in sorted(expr.free_symbols - in_calls, key=lambda each: (each != first, each.name)):
        if (value := _root(expr, symbol, nonzero)) is not None:
            return {symbol: value}
    return {}


@lru_cache(maxsize=1024)
def _eliminated(facts: tuple[sympy.Eq, ...], nonzero: Divisors) -> dict[sympy.Symbol, sympy.Expr] | None:
    """Values for the symbols that the facts fix, in terms of the rest, or None if the facts conflict."""
    values: dict[sympy.Symbol, sympy.Expr] = {}
    # The latest word on each quantity is nearest to the claim, so it is used before those that it replaced.
    latest = {fact.lhs: fact for fact in facts}.values()
    ordered = sorted(facts, key=lambda each: each in latest)
    for fact in reversed(ordered):
        rest = _numerator((fact.lhs - fact.rhs).xreplace(values))
        if rest.is_nonzero:
            return None
        found = _solved(rest, fact.lhs, nonzero)
        values = {symbol: value.xreplace(found) for symbol, value in values.items()} | found
    return values


def implies(facts: Iterable[sympy.Eq], claim: sympy.Eq, nonzero: Iterable[sympy.Expr] = ()) -> bool:
    """True only if the claim holds wherever the facts do and no divisor vanishes. Facts in conflict prove nothing."""
    values = _eliminated(tuple(facts), tuple(nonzero))
    return values is not None and bool(_numerator((claim.lhs - claim.rhs).xreplace(values)) == 0)
