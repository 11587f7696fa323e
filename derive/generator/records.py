"""What manifest.json holds. Every release must read what an earlier one wrote, so a new field needs a default."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

FORMAT = 1
Marks = int | float


class Record(BaseModel):
    model_config = ConfigDict(defer_build=True, coerce_numbers_to_str=True)


class ValueRecord(Record):
    value: float
    unit: str


class AnswerRecord(ValueRecord):
    tolerance: float
    """Absolute, in `unit`."""
    rounded: float | None = None
    """If the paper asks for it to be rounded."""


class OptionRecord(Record):
    letter: str
    value: float
    correct: bool
    mistake: str | None
    text: str = ""
    """Of an option in an author's words. `value` is then its place in the author's list, from 1."""


class PartRecord(Record):
    label: str = ""
    marks: Marks = 0
    text: str = ""
    kind: Literal["numeric", "choice", "text", "derivation"]
    given: dict[str, str]
    """As printed."""
    assume: list[str]
    where: list[str]
    steps: dict[str, ValueRecord] = {}
    answers: dict[str, AnswerRecord]
    verdicts: dict[str, str] = {}
    """The answers that are words."""
    options: list[OptionRecord] = []
    key: str = ""
    """The letter of the right option."""
    scheme: list[Marks] = []
    """The marks of each step, as the solution prints them."""
    sketch: Marks = 0
    """Of `marks`, those for a figure that the student draws."""


class ProblemRecord(Record):
    problem: str
    topic: str | None
    definition: str
    """A digest of what decides the numbers."""
    entry: str = ""
    """A digest of all that the sheet says of it, which tells apart two uses of one problem."""
    changes: str = ""
    """For a problem from the bank, a digest of the sheet's part in deciding the numbers."""
    marks: Marks
    text: str
    curves: dict[str, dict[str, list[str]]] = {}
    """Each table as it was printed, under headings such as `Q:L/s`."""
    as_chart: bool = False
    """Whether the solution reads them off a chart."""
    parts: list[PartRecord]


class PaperRecord(Record):
    id: str
    name: str | None
    code: str = ""
    problems: list[ProblemRecord]


class ChoiceRecord(Record):
    questions: list[int]
    answer: int
    """How many of them count."""


class NotationRecord(Record):
    preset: Literal["theta", "beta", "us"]
    symbols: dict[str, str]
    labels: dict[str, str]


class Manifest(Record):
    format: int
    title: str = ""
    seed: int | None = None
    units: str = "SI"
    sheet: str = ""
    """A digest of the sheet file."""
    source: str = ""
    """The name of the sheet file."""
    choices: list[ChoiceRecord] | None = None
    """None in a manifest that does not say."""
    decimal: str = "."
    notation: NotationRecord | None = None
    topics: dict[str, dict[str, Any]] = {}
    """By the definition of each problem that has laws of the instructor's own, those laws."""
    files: list[str] = []
    papers: list[PaperRecord]
