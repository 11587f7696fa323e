"""What a topic file may hold."""

from typing import Any, Literal, NamedTuple

from derive.model.law import Worth
from derive.model.quantity import Datum
from derive.topic_files.tables import Span

FORMAT = 1
MOST_ENTRIES = {"quantities": 150, "laws": 200, "assumptions": 20, "defaults": 40}
MOST_OTHER_ENTRIES = 200
"""In each table, with all that it extends or includes."""

Entries = dict[str, Any]


class TopicTable(NamedTuple):
    format: int = FORMAT
    title: str = ""
    summary: str = ""
    extends: str = ""
    include: list[Any] = []
    additions: list[Any] = []
    commonly_given: list[str] = []
    commonly_sought: list[str] = []
    quantities: Entries = {}
    laws: Entries = {}
    extras: Entries = {}
    tables: Entries = {}
    assumptions: Entries = {}
    defaults: Entries = {}
    draws: Entries = {}
    limits: Entries = {}
    verdicts: Entries = {}
    judgements: Entries = {}
    mistakes: Entries = {}
    statement: Entries = {}
    conventions: Entries = {}
    cues: Entries = {}
    ambiguous: Entries = {}
    beta_notation: Entries = {}


class QuantityTable(NamedTuple):
    label: str
    usual: Span
    symbol: str = ""
    kind: Literal["", "head", "loss", "count", "running time", "electrical energy"] = ""
    datum: Datum | None = None
    possible: str = ""
    rule: str = ""
    us_unit: str = ""
    aliases: list[str] = []
    twin: str = ""
    figures: int | None = None
    sizes: list[str] = []
    density: str = ""
    zeroes: list[str] | None = None


class LawTable(NamedTuple):
    equation: str
    name: str = ""
    when: list[str] = []
    unless: list[str] = []
    follows: bool = False
    rank: str = "usual"
    empirical: Literal["false", "true", "si", "us"] = "false"
    state: bool | None = None
    source: str = ""
    valid: str = ""
    replaces: bool = False
    unless_given: list[str] = []
    trial: str = ""
    looked_up: bool = False
    read_to: str = ""
    after: list[str] = []
    worth: Worth = ""
    because: list[str] = []


class AssumptionTable(NamedTuple):
    says: str
    common: bool = False
    excludes: list[str] = []
    merges: list[str] = []
    draws: dict[str, list[str]] = {}
    usual: dict[str, Span] = {}
    labels: dict[str, str] = {}
    holds_if: str = ""
    needs: list[str] = []
    machine: str = ""
    choice: str = ""


class ExtraTable(NamedTuple):
    quantities: list[str] = []
    also: list[str] = []
    when: list[str] = []
    unless: list[str] = []
    draws: dict[str, list[str]] = {}
    usual: dict[str, Span] = {}
    labels: dict[str, str] = {}
    machine: str = ""


class CurveTable(NamedTuple):
    columns: dict[str, str]
    says: str = "Use this {}."
    says_of_two: str = ""
    pressures: dict[str, str] = {}
    headings: dict[str, list[str]] = {}
    gives: dict[str, str] = {}
    moved: dict[str, str] = {}
    moved_to: dict[str, str] = {}
    against: dict[str, list[str]] = {}
    adds: dict[str, str] = {}
    shapes: dict[str, list[str]] = {}


class DefaultTable(NamedTuple):
    value: str
    us: str = ""
    unless: list[str] = []
    says: str | None = None
    neglects: str = ""
    alone: str = ""
    excludes: list[str] = []
    merges: list[str] = []
    labels_otherwise: dict[str, str] = {}
    unless_given: list[str] = []


class LimitTable(NamedTuple):
    why: str
    strict: bool = True
    only_if_shown: bool = False
    unless: list[str] = []


class VerdictTable(NamedTuple):
    says: str
    about: str = ""
    warns: bool = False
    answer: str = ""


class JudgementTable(NamedTuple):
    label: str
    asks: str = ""
    state: bool = False


class MistakeTable(NamedTuple):
    says: str
    right: str
    wrong: str
    laws: list[str] = []
    if_given: bool = False


class PatternTable(NamedTuple):
    pattern: str
    of: str
    label: str = ""


class ConventionTable(NamedTuple):
    says: str
    only_in_own_text: bool = False
    only_if_named: bool = False


class LegendTable(NamedTuple):
    says: str
    of: list[str]


class StatementTable(NamedTuple):
    machine: str = ""
    liquid: str = ""
    other_liquids: list[str] = []
    other_topics: dict[str, str] = {}
    counted: dict[str, list[str]] = {}
    repeated: dict[str, str] = {}
    essential: dict[str, str] = {}
    named_values: dict[str, dict[str, str]] = {}
    legends: list[LegendTable] = []
    money: list[str] = []
    common_words: list[str] = []
    together: dict[str, str] = {}
    totals: dict[str, str] = {}


class WordsTable(NamedTuple):
    """For an entry that is only a text, or a list of texts."""

    value: list[str]
