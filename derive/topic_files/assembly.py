"""Makes a `Topic` of a topic's merged entries. Each fault is reported with its file and key."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from derive.errors import InputError, within
from derive.model import kinds
from derive.model.formula_text import tidy_law
from derive.model.glyphs import read_glyph
from derive.model.law import Assumption, Draw
from derive.model.topic import Topic, assumption_name
from derive.topic_files import curves, laws, schema, teaching
from derive.topic_files.merging import Definition, Entry, Section, merged
from derive.topic_files.quantities import is_constant, read_quantities, read_rounding
from derive.topic_files.sources import PIECES, Source, bundled

_NEED_NO_DECLARING = {"g": "gravity", "rho": "water"}
_MOST_CHOICES = 100
Made = TypeVar("Made")


def definition_of(source: Source) -> Definition:
    definition = merged(source)
    known = {*definition["quantities"], *_NEED_NO_DECLARING}
    used: set[str] = set()
    for entry in definition["laws"].values() if known - definition["quantities"].keys() else ():
        with suppress(InputError):  # It is reported when the law is read.
            text = tidy_law(entry.read(schema.LawTable).equation, known)
            used.update(re.findall(r"[A-Za-z]\w*", re.sub(r"\[.*?\]", "", text)))
    missing = used - definition["quantities"].keys()
    pieces = [bundled(piece, PIECES) for name, piece in _NEED_NO_DECLARING.items() if name in missing]
    return merged(replace(source, pieces=(*pieces, *source.pieces))) if pieces else definition


def _each(section: Section, read: Callable[[str, Entry], Made]) -> dict[str, Made]:
    made = {}
    for key, entry in section.items():
        with within(entry.place):
            made[key] = read(key, entry)
    return made


def _lineage(source: Source | None) -> Iterator[Source]:
    while source:
        yield source
        source = source.base


def assemble(source: Source, definition: Definition) -> Topic:
    declared, stated_laws = definition["quantities"], definition["laws"]
    with within(source.address):
        if not declared or not stated_laws:
            raise InputError(
                'a topic needs [quantities], such as T = { label = "torque", usual = "100..900 N m" }, '
                'and [laws], such as power = "P = 2*pi*N*T/60".'
            )
    quantities, tables = read_quantities(declared)
    forms = _each(definition["tables"], lambda _, entry: entry.read(schema.CurveTable))
    rows = _each(definition["tables"], lambda name, _: list(curves.row_quantities(name, forms[name], quantities)))
    quantities |= {each.name: each for group in rows.values() for each in group}
    lineage = list(_lineage(source))
    title = next((each.table.title for each in lineage if each.table.title), "")
    own = [name for name, entry in declared.items() if entry.is_own]
    topic = Topic(
        source.name,
        title,
        source.table.summary or title,
        tuple(quantities.values()),
        address=next((each.address for each in lineage if each.address), "this problem"),
        family=source.family,
        is_bundled=source.is_bundled,
        steered=frozenset(own),
        rows=frozenset(quantities.keys() - declared.keys()) | {name for each in forms.values() for name in each.gives},
    )
    assumptions = {assumption_name(name): entry for name, entry in definition["assumptions"].items()}
    topic = replace(
        topic,
        curves=_each(definition["tables"], lambda name, _: curves.read_form(topic, name, forms[name], assumptions)),
    )
    of_tables = {extra.name: extra for form in topic.curves.values() for extra in curves.extras_of(form)}
    constants = {
        name: Entry({"value": tables[name].usual}, declared[name].place, True)
        for name in own
        if is_constant(tables[name])
    }
    defaults = definition["defaults"] | constants
    conditions = {**assumptions, **defaults, **definition["extras"], **of_tables}
    extras = _each(
        definition["extras"],
        lambda key, entry: laws.read_extra(topic, key, entry.read(schema.ExtraTable), conditions, entry.is_own),
    )
    rounding = _each(declared, lambda name, entry: read_rounding(topic[name], tables[name], entry.is_own))
    draws = _each(
        definition["draws"], lambda name, entry: laws.read_draw(topic, name, entry.read(schema.WordsTable).value)
    )
    given = next((each for each in lineage if each.table.commonly_given), source)
    with within(f"{given.address}: commonly_given"):
        natural = [topic.declared(name).name for name in given.table.commonly_given]
    if not source.table.commonly_given:
        natural += [name for name in own if name not in natural and name not in defaults]
    seeking = next((each for each in lineage if each.table.commonly_sought), source)
    with within(f"{seeking.address}: commonly_sought"):
        sought = [topic.declared(name).name for name in seeking.table.commonly_sought]
    sought += own if sought and seeking is not source else []

    def all_of(section: Section, read: Callable[[str, Entry], Made]) -> tuple[Made, ...]:
        return tuple(_each(section, read).values())

    mistakes = all_of(definition["mistakes"], lambda _, entry: list(teaching.read_mistakes(topic, entry, stated_laws)))
    findings = all_of(
        definition["verdicts"], lambda key, entry: teaching.read_verdict(topic, key, entry.read(schema.VerdictTable))
    )
    premises = all_of(
        assumptions,
        lambda key, entry: laws.read_assumption(
            topic, key, entry.read(schema.AssumptionTable), conditions, stated_laws
        ),
    )
    return replace(
        topic,
        laws=all_of(
            stated_laws,
            lambda key, entry: laws.read_law(topic, key, entry.read(schema.LawTable), conditions, entry.is_own),
        ),
        assumptions=tuple(_excluding_rivals(each, premises) for each in premises),
        defaults=all_of(
            defaults,
            lambda key, entry: laws.read_default(topic, key, entry.read(schema.DefaultTable), conditions, stated_laws),
        ),
        draws=(*draws.values(), *_whole_counts(topic, [name for name in own if name not in draws])),
        natural=tuple(natural),
        sought=frozenset(sought),
        extras=(*extras.values(), *of_tables.values()),
        limits=all_of(
            definition["limits"],
            lambda key, entry: laws.read_limit(topic, key, entry.read(schema.LimitTable), conditions),
        ),
        findings=findings,
        judgements=_each(
            definition["judgements"],
            lambda key, entry: teaching.read_judgement(topic, key, entry.read(schema.JudgementTable), findings),
        ),
        mistakes=tuple(mistake for group in mistakes for mistake in group),
        prose=teaching.read_prose(topic, definition),
        rounding={name: each for name, each in rounding.items() if each},
        ambiguous=_each(
            definition["ambiguous"],
            lambda _, entry: tuple(topic.declared(each).name for each in entry.read(schema.WordsTable).value),
        ),
        beta_notation=_each(definition["beta_notation"], lambda _, entry: read_glyph(teaching.words_of(entry))),
    )


def _excluding_rivals(assumption: Assumption, others: Sequence[Assumption]) -> Assumption:
    rivals = (each.name for each in others if each is not assumption and each.choice == assumption.choice != "")
    return replace(assumption, excludes=(*assumption.excludes, *rivals))


def _whole_counts(topic: Topic, names: list[str]) -> Iterator[Draw]:
    for quantity in (topic[name] for name in names if topic[name].kind == kinds.COUNT):
        low, high = math.ceil(quantity.usual[0]), math.floor(quantity.usual[1])
        yield Draw(quantity.name, choices=tuple(range(low, high + 1, 1 + (high - low) // _MOST_CHOICES)))
