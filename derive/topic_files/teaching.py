"""What a topic file says about teaching it: verdicts, mistakes, and the words for statements."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from derive.errors import InputError, within
from derive.maths.tree import Equation, names
from derive.model import kinds
from derive.model.teaching import Convention, Cue, Finding, Judgement, Mistake, Phrase, Prose, phrase_pattern
from derive.model.topic import Topic
from derive.model.values import read_value
from derive.topic_files.laws import check_gaps, condition_of
from derive.topic_files.merging import Definition, Entry
from derive.topic_files.quantities import catalogue, one_of
from derive.topic_files.schema import (
    ConventionTable,
    JudgementTable,
    MistakeTable,
    PatternTable,
    StatementTable,
    VerdictTable,
    WordsTable,
)
from derive.topic_files.tables import checked

_WILDCARD = r"\*(?:\|[^ *]*\*?)*|…|\.\.\."
"""Those of alternatives count as one."""


def read_verdict(topic: Topic, typed: str, table: VerdictTable) -> Finding:
    condition = condition_of(topic, typed)

    def check(gap: str) -> None:
        formula, colon, decimals = gap.partition(":")
        used = names(topic.expression(formula)) if colon else [topic.declared(gap).name]
        if not set(used) <= set(condition.names) or (colon and not re.fullmatch("[0-9]", decimals)):
            raise InputError(f"{{{gap}}} cannot be printed. Write {{name}} for a quantity of the comparison.")

    return Finding(table.about or typed, condition, check_gaps(table.says, check), table.warns, table.answer.strip())


def read_judgement(topic: Topic, name: str, table: JudgementTable, findings: Sequence[Finding]) -> Judgement:
    answering = tuple(each for each in findings if each.about == name and each.answer)
    if name in topic.by_name:
        raise InputError("a judgement cannot have a quantity's name. Choose another.")
    if len({each.answer for each in answering}) < 2:
        raise InputError(f'it needs two or more [verdicts] with about = "{name}", each with its own answer = "…".')
    return Judgement(name, table.label, table.asks or f"state the {table.label}", table.state, answering)


def read_mistakes(topic: Topic, entry: Entry, laws: Mapping[str, object]) -> Iterator[Mistake]:
    if isinstance(entry.value, dict) and "pattern" in entry.value:
        use, patterns = entry.read(PatternTable), catalogue("mistakes")
        words = {"of": use.of, "label": use.label or topic.declared(use.of).label}
        tables = [
            checked(
                MistakeTable,
                {key: each.format_map(words) if isinstance(each, str) else each for key, each in row.items()},
            )
            for row in patterns[one_of(use.pattern, patterns, "a pattern of mistakes")]
        ]
    else:
        tables = [entry.read(MistakeTable)]
    for table in tables:
        if any(isinstance(topic.expression(each), Equation) for each in (table.right, table.wrong)):
            raise InputError('right and wrong are parts of a law, without "=", such as "D" and "D/2".')
        # An extension may have removed a law that a bundled mistake belongs to.
        keys = tuple(one_of(each, laws, "a law") if entry.is_own else each for each in table.laws)
        yield Mistake(table.says, table.right, table.wrong, keys, table.if_given)


def words_of(entry: Entry) -> str:
    return " ".join(entry.read(WordsTable).value)


def read_prose(topic: Topic, definition: Definition) -> Prose:
    statement = definition["statement"]
    for key, entry in statement.items():
        with within(entry.place.removesuffix(f".{key}")):
            checked(StatementTable, {key: entry.value})
    table = checked(StatementTable, {key: entry.value for key, entry in statement.items()})
    phrases, conventions = [], []
    premises = {*definition["assumptions"], *definition["defaults"], *definition["extras"]}
    for entry in definition["phrases"].values():
        with within(entry.place):
            phrases.append(_phrase(topic, words_of(entry), table.machine, premises))
    for key, entry in definition["conventions"].items():
        with within(entry.place):
            conventions.append(_convention(topic, key, entry.read(ConventionTable), definition["laws"], premises))
    cues = []
    for key, entry in definition["cues"].items():
        with within(entry.place):
            cues.append(_cue(topic, key, entry.read(WordsTable).value, definition["assumptions"]))
    places = [entry.place.rpartition(".")[0] for entry in statement.values() if entry.is_own]
    with within(places[-1] if places else ""):
        _check_names(topic, table)
        return Prose(
            table.machine,
            table.liquid,
            tuple(phrases),
            {name: tuple(nouns) for name, nouns in table.counted.items()},
            table.repeated,
            {
                (name, value): check_gaps(says, lambda gap, name=name: one_of(gap, [name], "the quantity"))  # type: ignore[misc]
                for name, sentences in table.named_values.items()
                for value, says in sentences.items()
            },
            tuple(conventions),
            tuple(table.other_liquids),
            tuple((check_gaps(each.says, topic.expression), tuple(each.of)) for each in table.legends),
            tuple(table.money),
            table.essential,
            tuple(each.replace("...", "…") for each in table.common_words),
            {tuple(key.split()): words for key, words in table.together.items()},
            tuple(cues),
            table.totals,
            table.other_topics,
        )


def _cue(topic: Topic, key: str, phrases: Sequence[str], assumptions: Collection[str]) -> Cue:
    if not phrases or not all(re.search(r"\w", each) and len(re.findall(_WILDCARD, each)) < 5 for each in phrases):
        raise InputError('write a list of short phrases, such as ["in parallel", "neglect* … friction"].')
    pattern = phrase_pattern(phrases)
    if (name := key.removeprefix("not ")) in assumptions:
        return Cue(pattern, name, is_assumption=True, is_denial=name != key)
    if key.startswith(("called ", "find ")):
        return Cue(pattern, topic.declared(key.partition(" ")[2]).name, other_names=tuple(phrases))
    name, _, typed = map(str.strip, key.partition("="))
    is_comparison = bool(re.search("[<>≤≥]", key))
    if is_comparison or typed in topic.by_name:
        condition = condition_of(topic, key if is_comparison else f"{name} <= {typed} <= {name}")
        return Cue(pattern, condition.names[0], condition=condition, means=key)
    quantity = topic.declared(name)
    return Cue(pattern, name, value=read_value(quantity, typed) if typed else None)


def _convention(
    topic: Topic, key: str, table: ConventionTable, laws: Mapping[str, object], premises: Collection[str]
) -> Convention:
    when, key = _under_premises(key, premises)
    condition = condition_of(topic, key) if re.search("[<>≤≥]", key) else None
    known = {**topic.by_name, **laws}
    names = condition.names if condition else tuple(one_of(each, known, "a quantity or a law") for each in key.split())
    return Convention(
        check_gaps(table.says, topic.expression), names, condition, table.only_in_own_text, when, table.only_if_named
    )


def _check_names(topic: Topic, table: StatementTable) -> None:
    counts = [each.name for each in topic.quantities if each.kind == kinds.COUNT]
    for name in (*table.counted, *table.repeated.values(), *table.totals.values()):
        one_of(name, counts, "a count")
    groups: Sequence[Collection[str]] = (
        table.named_values, table.money, *(each.of for each in table.legends), *map(str.split, table.together)
    )  # fmt: skip
    for name in (name for group in groups for name in group):
        topic.declared(name)
    if (table.essential or table.counted) and not table.machine:
        raise InputError('machine is missing. Add what a statement opens with, as in machine = "gear pump".')


def _under_premises(typed: str, premises: Collection[str]) -> tuple[frozenset[str], str]:
    """The names in an opening `[fixed flat-plate]`, and the rest."""
    opening = re.match(r"\[([^]]+)\] ", typed)
    if opening and set(opening[1].split()) <= set(premises):
        return frozenset(opening[1].split()), typed[opening.end() :]
    return frozenset(), typed


def _phrase(topic: Topic, typed: str, machine: str, premises: Collection[str]) -> Phrase:
    """`the impeller: is {B2} wide`, without a subject `runs at {N}`, or under premises `[fixed] is at rest`."""
    when, typed = _under_premises(typed, premises)

    def check(gap: str) -> None:
        name, _, form = gap.partition(":")
        topic.declared(name)
        if form not in ("", "label", "liquid", "height") or (form == "label" and f"{{{name}}}" not in typed):
            raise InputError(f"{{{gap}}} cannot be printed. Write {{{name}}}.")

    subject, _, predicate = check_gaps(typed, check).rpartition(": ")
    if "{" in subject or not (when or "{" in predicate):
        raise InputError('write a subject, a colon, and what is said of a given, as in "the ram: is {D} in diameter".')
    if not subject and not machine:
        raise InputError('it has no subject. Add one before a colon, or add machine = "…" under [statement].')
    return Phrase(subject, predicate, when)
