"""Laws, and the assumptions and defaults under which they hold."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Law:
    """One equation as books write it. A constant with a unit stands in square brackets: `[1000 kg/m^3]`."""

    key: str
    text: str
    source: str = ""
    """Completes "from …": `Euler's equation`. Empty if the law just defines its left side."""
    when: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    """Assumptions, or names of quantities whose default is in force."""
    follows: bool = False
    """Whether the other laws imply it. Such forms are kept because they give the working that a student knows."""
    cost: float = 1
    """How many ordinary steps it is worth when routes are compared; more for a form that is less familiar."""


def form(
    key: str, text: str, source: str = "", *, when: tuple[str, ...] = (), unless: tuple[str, ...] = (), cost: float = 1
) -> Law:
    """A law that follows from the others."""
    return Law(key, text, source, when, unless, follows=True, cost=cost)


@dataclass(frozen=True)
class Draw:
    """One free choice in designing a realistic machine: a range or a set of values, in working units."""

    name: str
    low: float = 0
    high: float = 0
    of: str = ""
    """Makes the range a multiple of this expression in quantities chosen earlier."""
    choices: tuple[float, ...] = ()
    us_choices: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Assumption:
    name: str
    says: str
    """Completes "Assume that …". `{name}` stands for a symbol, and `{key}` for a law."""
    common: bool = False
    """Whether books make it so often that it is worth suggesting together with further givens."""
    excludes: tuple[str, ...] = ()
    merges: tuple[str, str] | None = None
    """Two quantities that it makes one, so that the working needs only one of them."""
    draws: tuple[Draw, ...] = ()
    usual: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    """Choices, usual ranges and labels that replace the topic's own."""


@dataclass(frozen=True, eq=False)
class Default:
    """A value that holds until its quantity, or something in `unless`, is given, assumed or asked for."""

    name: str
    value: float | str
    """In working units, or the name of another quantity."""
    unless: tuple[str, ...] = ()
    neglects: str = ""
    says: str = ""
    """Complete "Neglect …" and "Assume that …"."""
    alone: str = ""
    """Replaces those words when another default that shares them has given way."""
    us_value: str = ""
    """Marks a constant, such as g, and is its value as US books print it. Other defaults leave the formulas."""
    merges: tuple[str, str] | None = None
    labels_otherwise: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_neutral(self) -> bool:
        return not self.us_value


@dataclass(frozen=True)
class Limit:
    """`small` cannot exceed `large`. A limit that is not `strict` only tells a usual machine from an odd one."""

    small: str
    large: str
    why: str
    strict: bool = True
    only_if_shown: bool = False
