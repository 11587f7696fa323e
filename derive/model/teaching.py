"""What a teacher knows about a topic besides its laws: how to word it, round it, judge it and get it wrong."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Prose:
    machine: str
    """The noun that a statement opens with: `centrifugal pump`."""
    phrases: tuple[tuple[str, str], ...] = ()
    """Subjects and predicates, in the order of telling. An empty subject is the machine.

    A phrase is used if every `{name}` in it is a given that has not been stated yet.
    `{name:label}` stands for the quantity's label, and `{name:liquid}` adds "of water" if that is what flows.
    """
    counted: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """What to call the machine when a count is one, two, …: `single-acting reciprocating pump`."""
    repeated: Mapping[str, str] = field(default_factory=dict)
    """Subjects of which there are several, with the count: `the impeller` is then `each impeller`."""
    named_values: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Sentences for particular values of a given, such as a crank angle of 0°."""
    conventions: Mapping[str, str] = field(default_factory=dict)
    """Sentences that settle what books differ on, by the quantities or laws (between spaces) that call for them.

    An angle calls for its sentence when it is asked for, and anything else whenever the solution holds it.
    """
    legends: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Sentences that define coefficients by a `{formula}`, with the coefficients, whose values follow "where"."""
    money: tuple[str, ...] = ()
    """Quantities that are counted in the currency that a sheet names."""
    essential: Mapping[str, str] = field(default_factory=dict)
    """Subjects that must be introduced, with what to say of each if no given describes it."""


@dataclass(frozen=True)
class Rounding:
    """How a drawn given is rounded, where the general rule of about two figures will not do."""

    figures: int = 3
    sizes: tuple[float, ...] = ()
    us_sizes: tuple[float, ...] = ()
    """Standard sizes, in the quantity's book unit."""


@dataclass(frozen=True)
class Finding:
    """A closing verdict, made when `needs` are all determined and the working finds one of them."""

    about: str
    """Only the first verdict about one matter is made."""
    needs: tuple[str, ...]
    verdict: Callable[..., str]
    """From the values of `needs` to a sentence, or nothing. `{name}` prints as the symbol with its value."""
    warns: bool = False
    """Whether the verdict is bad news, which is reported even if the working does not show it."""


@dataclass(frozen=True)
class Mistake:
    """A student's slip: `wrong` written for `right`, in the named laws or in all."""

    why: str
    right: str
    wrong: str
    laws: tuple[str, ...] = ()
    if_given: bool = False
    """Whether it can be made only where `right` is a given."""
