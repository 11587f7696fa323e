"""Laws, and the assumptions and defaults under which they hold."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from derive.model.conditions import Condition
from derive.model.curves import Reading
from derive.model.kinds import Units
from derive.model.values import Value

Worth = Literal["", "conversion", "definition", "principle", "argument"]
RANKS = {
    "trivial": 0.5,  # It only equates two things.
    "preferred": 0.9,  # It wins a tie.
    "usual": 1,
    "variant": 1.2,  # It loses a tie.
    "shortcut": 1.5,  # It is taken if it saves a step.
    "occasional": 1.8,  # The same, but it gives way to a shortcut.
    "unfamiliar": 2.2,  # It must save two steps,
    "rare": 3,  # three,
    "last-resort": 8,  # or a whole solution.
}
"""How many ordinary steps a law is worth when routes are compared."""


@dataclass(frozen=True)
class Law:
    """One equation as books write it. A constant with a unit stands in square brackets: `[1000 kg/m^3]`."""

    key: str
    text: str
    name: str = ""
    """Completes "from …": `Euler's equation`. Empty if the law just defines its left side."""
    when: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    """Assumptions, or names of quantities whose default is in force."""
    follows: bool = False
    """Whether the other laws imply it. Such forms are kept because they give the working that a student knows."""
    cost: float = RANKS["usual"]
    empirical: Units | None = None
    """The working units between whose plain numbers it holds, if it does not hold in all."""
    is_stated: bool = False
    """Whether a question that needs it prints it."""
    source: str = ""
    valid: Condition | None = None
    unless_given: tuple[frozenset[str], ...] = ()
    """It stands aside when all the quantities of one of these groups are givens."""
    trial: tuple[str, float] | None = None
    """The quantity that a student guesses, and the first guess, where the law needs its own result."""
    is_looked_up: bool = False
    """Whether it stands for a table in a handbook, so that the working shows its result and not its formula."""
    read_to: float = 0
    """The share by which its result may be off when a student reads it from a chart."""
    reading: Reading | None = None
    after: tuple[str, ...] = ()
    """Quantities that the working finds first, although the law does not hold them: those that it was chosen by."""
    worth: Worth = ""
    """How much thought it takes, for the marks. Empty if its shape is to tell."""
    reasons: tuple[tuple[Condition | None, str], ...] = ()
    """Sentences that say why it holds, each where its condition is met. They may have a `{formula}`."""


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
    condition: Condition | None = None
    """Makes it a regime, such as laminar flow: it holds whenever the values meet this, assumed or not."""
    needs: tuple[str, ...] = ()
    """Tables without which it means nothing."""
    machine: str = ""
    """What a statement then calls the machine."""
    choice: str = ""
    """Completes "Say …". Of the assumptions that share these words, a question makes one."""


@dataclass(frozen=True, eq=False)
class Extra:
    """Quantities that lie dormant, with their laws, until a question calls for them."""

    name: str
    quantities: frozenset[str]
    woken_by: tuple[frozenset[str], ...]
    """Groups of quantities, assumptions and other extras. All of one group must be named."""
    draws: tuple[Draw, ...] = ()
    usual: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    unless: frozenset[str] = frozenset()
    """Names that keep it dormant."""
    machine: str = ""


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
    stated: Value | None = None
    """Marks a constant, such as g, and is its value as a paper prints it. Other defaults leave the formulas."""
    us_stated: Value | None = None
    excludes: tuple[str, ...] = ()
    """Defaults that come back into force when a later part of a problem sets this one aside."""
    merges: tuple[str, str] | None = None
    labels_otherwise: Mapping[str, str] = field(default_factory=dict)
    unless_given: tuple[frozenset[str], ...] = ()

    @property
    def is_neutral(self) -> bool:
        return self.stated is None


@dataclass(frozen=True)
class Limit:
    """What every machine obeys. A limit that is not `strict` only tells a usual machine from an odd one."""

    condition: Condition
    why: str
    strict: bool = True
    only_if_shown: bool = False
    unless: tuple[str, ...] = ()
