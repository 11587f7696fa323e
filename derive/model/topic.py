"""A topic: everything that is known about one kind of machine."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING

from derive.errors import InputError, did_you_mean
from derive.maths.parser import NUMBER, parse, parse_equation
from derive.maths.tree import Constant, Dimension, Equation, Expr, Symbol, names
from derive.model.law import Assumption, Default, Draw, Law, Limit
from derive.model.names import Vocabulary
from derive.model.quantity import Quantity
from derive.model.teaching import Finding, Mistake, Prose, Rounding
from derive.model.units import read_constant

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True, eq=False)
class Topic:
    name: str
    title: str
    summary: str
    quantities: tuple[Quantity, ...]
    """In the order in which a teacher would reach them."""
    laws: tuple[Law, ...]
    draws: tuple[Draw, ...]
    """The free choices of a design, each skipped if the earlier ones fix it. The rest come from the usual ranges."""
    natural: tuple[str, ...]
    """The quantities that problems commonly give, the most common first."""
    prose: Prose
    assumptions: tuple[Assumption, ...] = ()
    defaults: tuple[Default, ...] = ()
    limits: tuple[Limit, ...] = ()
    findings: tuple[Finding, ...] = ()
    mistakes: tuple[Mistake, ...] = ()
    rounding: Mapping[str, Rounding] = field(default_factory=dict)
    ambiguous: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Names that books use for several quantities, with what each may mean."""
    beta_notation: Mapping[str, str] = field(default_factory=dict)
    """Glyphs for books that write the vane angles as β₁ and β₂."""

    @cached_property
    def by_name(self) -> dict[str, Quantity]:
        return {quantity.name: quantity for quantity in self.quantities}

    @cached_property
    def symbols(self) -> dict[str, Symbol]:
        return {quantity.name: quantity.symbol for quantity in self.quantities}

    def __getitem__(self, name: str) -> Quantity:
        return self.by_name[name]

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self.name, self.quantities, self.ambiguous)

    def quantity(self, typed: str) -> Quantity:
        """The quantity that a user means by `D_2`, `d2` or `φ`."""
        return self._vocabulary.find(typed)

    def knows(self, typed: str) -> bool:
        return self._vocabulary.knows(typed)

    def assumption(self, typed: str) -> Assumption:
        known = {assumption.name: assumption for assumption in self.assumptions}
        name = re.sub(r"[\s_‐-―]+", "-", typed.strip().lower())
        if name not in known:
            choices = f"Its assumptions are: {', '.join(known)}." if known else "It has none."
            raise InputError(
                f'"{typed[:60]}" is not an assumption of {self.name}.{did_you_mean(name, known)} {choices}'
            )
        return known[name]

    def law(self, key: str) -> Law:
        return next(law for law in self.laws if law.key == key)

    def law_name(self, law: Law) -> str:
        """`Euler's equation`, or for a mere definition the quantity that it defines."""
        return law.source.removeprefix("the ") or self[names(self.written(law))[0]].label

    def laws_under(self, conditions: Iterable[str]) -> list[Law]:
        held = set(conditions)
        return [law for law in self.laws if held.issuperset(law.when) and held.isdisjoint(law.unless)]

    def written(self, law: Law) -> Equation:
        """The law with its terms in the order in which books write them."""
        return _written(self, law.text)

    def equation(self, law: Law) -> sympy.Eq:
        """The law in SymPy, over symbols that know their sign."""
        from derive.model.algebra import to_sympy  # SymPy takes longer to load than a problem takes to solve.

        return to_sympy(self.written(law), self.by_name)

    def expression(self, text: str) -> Expr:
        return _expression(self, text)

    @cached_property
    def in_beta_notation(self) -> Topic:
        glyphs = self.beta_notation
        return replace(self, quantities=tuple(replace(q, glyph=glyphs.get(q.name, q.glyph)) for q in self.quantities))


def law_constant(text: str) -> Constant:
    """What square brackets hold in a law: a value with its unit, or a long number that is printed rounded."""
    return Constant(float(text), float(text), Dimension()) if re.fullmatch(NUMBER, text) else read_constant(text)


@cache
def _written(topic: Topic, text: str) -> Equation:
    return parse_equation(text, lambda name: topic[name].symbol, law_constant)


@cache
def _expression(topic: Topic, text: str) -> Expr:
    return parse(text, lambda name: topic[name].symbol, law_constant)
