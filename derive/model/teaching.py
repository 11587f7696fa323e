"""What a teacher knows about a topic besides its laws: how to word it, round it, judge it and get it wrong."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from derive.model.conditions import Condition
from derive.model.values import Value

_GAPS = {" … ": r"(?:[ ,-]+[^ ,;?-]+?(?<!\.)){0,7}?[ ,-]+", " ": "(?: *|-)", "-": "[ -]?"}


@dataclass(frozen=True)
class Convention:
    """A sentence that settles what books differ on."""

    says: str
    names: tuple[str, ...]
    """The quantities or laws that call for it, when the solution holds them."""
    condition: Condition | None = None
    """Makes it due only where its quantities are givens that meet this."""
    only_in_own_text: bool = False
    """Whether it only repeats the quantity's label, and so is due only where an author's text lacks that."""
    when: frozenset[str] = frozenset()
    """Assumptions, extras and defaults that must be in force."""
    only_if_named: bool = False
    """Whether it is due only for a given or an unknown, and not for a step of the working."""


def phrase_pattern(phrases: Iterable[str]) -> re.Pattern[str]:
    """In a phrase, * stands for the rest of a word, … for up to seven words, and `up|down` for either word."""

    def piece(typed: str) -> str:
        words = (re.escape(each).replace(r"\*", r"\w{0,20}") for each in typed.split("|"))
        return _GAPS.get(typed) or f"(?:{'|'.join(words)})"

    pieces = (re.split(r"( … |[ -])", each.replace("...", "…")) for each in phrases)
    return re.compile(rf"(?i)(?<!\w)(?:{'|'.join(''.join(map(piece, each)) for each in pieces)})(?!\w)")


@dataclass(frozen=True)
class Cue:
    """Words by which an author's text implies an assumption, or that a quantity is given, or its value or range."""

    pattern: re.Pattern[str]
    name: str
    is_assumption: bool = False
    is_denial: bool = False
    value: Value | None = None
    condition: Condition | None = None
    means: str = ""
    """The condition as it was typed."""
    other_names: tuple[str, ...] = ()
    """The words, if they are other names for the quantity."""


@dataclass(frozen=True)
class Phrase:
    """It is used if every `{name}` in it is a given that has not been stated yet.

    `{name:label}` stands for the quantity's label, and `{name:liquid}` adds "of water" if that is what flows.
    A phrase with `{name:height}` is not used for a negative value.
    """

    subject: str
    """Empty for the machine."""
    predicate: str
    when: frozenset[str] = frozenset()
    """Assumptions, extras and defaults that must be in force, and that it then states."""


@dataclass(frozen=True)
class Prose:
    machine: str = ""
    """The noun that a statement opens with: `centrifugal pump`. Without one, it opens with the topic's title."""
    liquid: str = ""
    """What flows while the density has its default."""
    phrases: tuple[Phrase, ...] = ()
    """In the order of telling."""
    counted: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """What to call the machine when a count is one, two, …: `single-acting reciprocating pump`."""
    repeated: Mapping[str, str] = field(default_factory=dict)
    """Subjects of which there are several, with the count: `the impeller` is then `each impeller`."""
    named_values: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Sentences for particular values of a given, such as a crank angle of 0°."""
    conventions: tuple[Convention, ...] = ()
    other_liquids: tuple[str, ...] = ()
    """Words that suggest a liquid other than the usual one."""
    legends: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Sentences that define coefficients by a `{formula}`, with the coefficients, whose values follow "where"."""
    money: tuple[str, ...] = ()
    """Quantities that are counted in the currency that a sheet names."""
    essential: Mapping[str, str] = field(default_factory=dict)
    """Subjects that must be introduced, with what to say of each if no given describes it."""
    common_words: tuple[str, ...] = ()
    """Openings and endings of labels that a request says once: `new …`, `… at outlet`."""
    together: Mapping[tuple[str, ...], str] = field(default_factory=dict)
    """What to call unknowns that are asked for together: `the blade angles at inlet and outlet`."""
    cues: tuple[Cue, ...] = ()
    totals: Mapping[str, str] = field(default_factory=dict)
    """Quantities that several jets or pumps share, with the count of those."""
    other_topics: Mapping[str, str] = field(default_factory=dict)
    """Words that suggest another topic, with that topic."""


@dataclass(frozen=True)
class Rounding:
    """How a drawn given is rounded, where the general rule of about two figures will not do."""

    figures: int = 3
    sizes: tuple[float, ...] = ()
    us_sizes: tuple[float, ...] = ()
    """Standard sizes, in the quantity's book unit."""
    is_whole: bool = False


@dataclass(frozen=True)
class Finding:
    """A closing verdict, made when its condition is met and the working finds one of its quantities."""

    about: str
    """Only the first verdict about one matter is made."""
    condition: Condition
    says: str
    """`{name}` prints as the symbol with its value, and `{formula:1}` as a bare value to one decimal."""
    warns: bool = False
    """Whether the verdict is bad news, which is reported even if the working does not show it."""
    answer: str = ""
    """What a student writes, if it is asked for."""

    @property
    def needs(self) -> tuple[str, ...]:
        return self.condition.names


@dataclass(frozen=True)
class Judgement:
    """A matter on which a question may ask for a verdict, such as the type of machine."""

    name: str
    label: str
    asks: str
    """The request, in the imperative."""
    is_stated: bool
    """Whether a paper prints the conditions, since books differ on them."""
    findings: tuple[Finding, ...]

    def by(self, at_hand: Collection[str]) -> "Judgement":
        """With the verdicts that rest on one set of quantities: those at hand, or else the first."""
        groups = [set(each.needs) for each in self.findings]
        needs = next((each for each in groups if each <= set(at_hand)), groups[0])
        return replace(self, findings=tuple(each for each in self.findings if set(each.needs) == needs))

    @property
    def needs(self) -> tuple[str, ...]:
        return self.findings[0].needs

    @property
    def answers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.answer for each in self.findings))

    def verdict(self, values: Mapping[str, float]) -> Finding | None:
        return next((each for each in self.findings if each.condition.holds(values)), None)


@dataclass(frozen=True)
class Mistake:
    """A student's slip: `wrong` written for `right`, in the named laws or in all."""

    why: str
    right: str
    wrong: str
    laws: tuple[str, ...] = ()
    if_given: bool = False
    """Whether it can be made only where `right` is a given."""
