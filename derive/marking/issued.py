"""The papers as they were issued, with each question worked out again from the numbers in its record."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

from derive.document.paper import Choice
from derive.document.restyling import Restyler
from derive.errors import InputError, UnsolvableError
from derive.files.folder import MANIFEST
from derive.generator import Sheet, read_sheet
from derive.generator.issue.manifest import read_manifest
from derive.generator.issue.reissuing import calculations_of
from derive.generator.records import PartRecord, ProblemRecord
from derive.generator.scheme.marks import spread
from derive.model.curve_reading import read_curves
from derive.model.kinds import Units
from derive.model.quantity import whole_count
from derive.model.topic import Topic
from derive.model.units import number_of
from derive.model.values import Value, read_value
from derive.solver import Outcome, work_out
from derive.solver.question import Question, read_assumptions, read_judgements, read_relations
from derive.topic_files import load_topic
from derive.topic_files.sources import restored
from derive.topics import get_topic, topic_names
from derive.topics.notation import Notation
from derive.working import explain
from derive.working.records import StepKind, StepRecord

_FOLDERS_ABOVE = 3


@dataclass(frozen=True, slots=True)
class MarkedStep:
    finds: tuple[str, ...]
    marks: float
    gives_a_value: bool
    """If not, it only prepares coupled equations, and stands or falls with what they are solved for."""


@dataclass(frozen=True)
class Reworked:
    record: PartRecord
    outcome: Outcome
    steps: Sequence[MarkedStep]

    @property
    def setup(self) -> float:
        """The marks for setting up coupled equations."""
        return sum(each.marks for each in self.steps if not each.gives_a_value)


class IssuedPapers:
    def __init__(self, folder: Path, sheet: Path | None = None) -> None:
        if not (folder / MANIFEST).is_file():
            raise InputError(f"There is no {MANIFEST} in {folder}. Name the folder that derive sheet wrote.")
        self.manifest, _ = read_manifest(folder / MANIFEST, ". Restore it from a copy.")
        if not self.manifest.papers:
            raise InputError(f"{folder / MANIFEST} holds no papers. Restore it from a copy.")
        self.folder, self.warnings = folder, list[str]()
        self._named_sheet = read_sheet(sheet) if sheet else None
        self.units: Units = "US" if self.manifest.units == "US" else "SI"
        own = self.manifest.notation
        self.notation = Notation(own.preset, own.symbols, own.labels) if own else Notation()
        self._topics: dict[str, Topic | None] = {}
        self._orders: dict[object, list[str]] = {}
        self._restylers: dict[Topic, Restyler | None] = {}
        self._steps: dict[object, list[list[MarkedStep]]] = {}
        self._last: tuple[ProblemRecord | None, list[Reworked]] = None, []

    @cached_property
    def _sheet(self) -> Sheet | None:
        """Needed only for what a manifest may not say: the choice of questions, and an instructor's own laws."""
        if self._named_sheet:
            return self._named_sheet
        name = Path(self.manifest.source or f"{self.folder.resolve().name}.toml").name
        for place in (self.folder, *self.folder.resolve().parents[:_FOLDERS_ABOVE], Path()):
            with suppress(InputError, UnsolvableError):
                if (place / name).is_file() and (sheet := read_sheet(place / name)).style.title == self.manifest.title:
                    return sheet
        return None

    @cached_property
    def choices(self) -> Sequence[Choice]:
        if self.manifest.choices is not None:
            return [Choice(each.questions, each.answer) for each in self.manifest.choices]
        if self._sheet and len(self._sheet.pools) == len(self.manifest.papers[0].problems):
            return self._sheet.structure.choices
        if len(self.manifest.papers[0].problems) > 1:
            self.warnings.append(
                f"This {MANIFEST} does not say whether the paper offered a choice, so every question counts. If it "
                "did, name its sheet file with --sheet."
            )
        return ()

    def topic(self, record: ProblemRecord) -> Topic | None:
        """One that knows every name in the record."""
        if record.definition not in self._topics:
            names = {name for part in record.parts for name in (*part.given, *part.answers)}
            fitting = [each for each in self._candidates(record) if names <= each.by_name.keys()] if names else []
            working = (each for each in fitting if len(fitting) == 1 or self._outcomes(each, record))
            found = next(working, fitting[0] if fitting else None)
            self._topics[record.definition] = found and self.notation.on(found)
        return self._topics[record.definition]

    def _candidates(self, record: ProblemRecord) -> Iterator[Topic]:
        if data := self.manifest.topics.get(record.definition):
            with suppress(ValueError, KeyError, TypeError, AttributeError, RecursionError):
                yield load_topic(restored(data))
            return
        if self.manifest.notation is None and self._sheet:
            own = (each.topic for each in self._sheet.problems if each.id == record.problem and each.topic)
            yield from (each for each in own if each.as_stored)
        if record.topic in topic_names():
            yield get_topic(str(record.topic))

    def in_its_words(self, topic: Topic | None, words: str) -> str:
        if topic and topic not in self._restylers:
            self._restylers[topic] = self.notation.restyler([topic])
        restyler = topic and self._restylers[topic]
        return restyler.words(words) if restyler else words

    def reworked(self, record: ProblemRecord) -> list[Reworked]:
        """One for each calculation. Nothing if the laws no longer give the issued answers."""
        # Callers go record by record, and ask again for each part.
        if self._last[0] is not record:
            self._last = record, self._rework(record)
        return self._last[1]

    def _rework(self, record: ProblemRecord) -> list[Reworked]:
        topic, parts = self.topic(record), calculations_of(record)
        if not topic or not (outcomes := self._outcomes(topic, record)):
            return []
        key = tuple(
            (each.plan, part.marks, *part.scheme, *part.steps) for each, part in zip(outcomes, parts, strict=True)
        )
        if key not in self._steps:
            solutions = explain(outcomes)
            self._steps[key] = [
                _marked_steps([step.record for step in each.steps], part, _has_its_steps(outcome, part))
                for each, outcome, part in zip(solutions, outcomes, parts, strict=True)
            ]
        return list(map(Reworked, parts, outcomes, self._steps[key]))

    def in_working_order(self, record: ProblemRecord, part: PartRecord) -> list[str]:
        """The names of the part's steps and answers."""
        names = (*part.steps, *part.answers)
        if (record.definition, names) not in self._orders:
            plans = [each.outcome.plan for each in self.reworked(record) if each.record is part]
            worked = [name for plan in plans for name in plan.shown_outputs if name in names]
            self._orders[record.definition, names] = list(dict.fromkeys((*worked, *names)))
        return self._orders[record.definition, names]

    def _outcomes(self, topic: Topic, record: ProblemRecord) -> list[Outcome]:
        outcomes: list[Outcome] = []
        for part in calculations_of(record):
            laws = frozenset(law.key for each in outcomes for law in each.plan.shown_laws)
            for question in self._readings(topic, record, part, outcomes):
                with suppress(InputError, UnsolvableError):
                    if _gives_the_key(outcome := work_out(question, laws), part):
                        outcomes.append(outcome)
                        break
            else:
                return []
        return outcomes

    def _readings(
        self, topic: Topic, record: ProblemRecord, part: PartRecord, earlier: Sequence[Outcome]
    ) -> Iterator[Question]:
        """A record does not say whether a part takes over a count that an earlier one has found."""
        try:
            assumptions = read_assumptions(topic, part.assume)
            at_hand = (*part.given, *part.answers, *(name for each in earlier for name in each.question.find))
            curves = {
                name: replace(each, is_chart=record.as_chart)
                for name, each in read_curves(topic, record.curves).items()
                if topic.curves[name].takes_part(assumptions)
            }
            question = Question(
                topic,
                {name: _given(topic, name, typed) for name, typed in part.given.items()},
                {name: each.unit for name, each in part.answers.items()},
                assumptions,
                read_relations(topic, part.where),
                self.units,
                curves,
                tuple(each.by(at_hand) for each in read_judgements(topic, part.verdicts)),
            )
        except (InputError, KeyError):
            return
        counts = {
            name: read_value(topic[name], whole_count(each.amount(name)))
            for each in earlier
            for name in each.question.find
            if topic[name].is_open_count and name not in (*part.given, *part.answers)
        }
        if counts:
            yield replace(question, given={**question.given, **counts})
            yield replace(question, flags=tuple(counts))
        yield question


@lru_cache(maxsize=20_000)
def _given(topic: Topic, name: str, typed: str) -> Value:
    """Books' round values recur from paper to paper."""
    return read_value(topic[name], typed)


def _gives_the_key(outcome: Outcome, part: PartRecord) -> bool:
    for name, issued in part.answers.items():
        quantity = outcome.question.quantity(name)
        value = number_of(quantity.kind, outcome.amount(name), issued.unit)
        is_whole = quantity.is_open_count and issued.value == whole_count(value)
        if not (is_whole or math.isclose(value, issued.value, rel_tol=1e-5, abs_tol=1e-9)):
            return False
    return {each.name: finding.answer for each, finding in outcome.verdicts.items()} == part.verdicts


def _has_its_steps(outcome: Outcome, part: PartRecord) -> bool:
    """A later release may take another route, to which the recorded marks do not belong."""
    return list(part.steps) == [name for name in outcome.plan.shown_outputs if name not in part.answers]


def _marked_steps(records: list[StepRecord], part: PartRecord, is_as_printed: bool) -> list[MarkedStep]:
    """With the marks that the printed solution shows. A sketch is left to the instructor."""
    sketch = [StepRecord(StepKind.SKETCH, (), (), ())] * bool(part.sketch)
    weights = [each.weight for each in sketch + records]
    marks = (part.scheme if is_as_printed and len(part.scheme) == len(weights) else spread(part.marks, weights))[
        len(sketch) :
    ]
    last = {name: place for place, each in enumerate(records) for name in each.finds}
    return [
        MarkedStep(
            each.finds,
            share,
            each.kind is StepKind.VERDICT or (bool(each.results) and any(last[name] == place for name in each.finds)),
        )
        for place, (each, share) in enumerate(zip(records, marks, strict=True))
    ]
