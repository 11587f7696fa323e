"""Keys problems in authors' words with every slip of a few kinds, and counts those that pass in silence.

`python -m tests.slips [FILE]` prints them.
"""

import copy
import sys
import tomllib
from collections import Counter
from itertools import combinations
from multiprocessing import Pool
from pathlib import Path

from pytest import approx

from derive.errors import InputError, UnsolvableError
from derive.generator.authoring.sheet import sheet_from
from derive.generator.variants.assigner import Assigner
from derive.topics import get_topic

PROBLEMS = Path(__file__).parent / "cases" / "own_words.toml"
IDLE = {"of", "the", "at", "in", "to", "on", "a", "by", "that", "from"}


def problems(path=PROBLEMS):
    return tomllib.loads(path.read_text(encoding="utf-8"))["problem"]


def tried(problem):
    """The answers of its key, and the warnings. Raises what a build would."""
    sheet = sheet_from({"seed": 1, "problem": [copy.deepcopy(problem)]}, PROBLEMS)
    assigner = Assigner(sheet.problems[0], sheet.units)
    outcomes = assigner.samplers[0].sample.outcomes
    return [each.amount(name) for each in outcomes for name in each.question.find], set(assigner.warnings())


def neighbours(topic, name, same_unit):
    """The quantities whose labels share a word with its own."""
    own = topic.quantity(name)
    for other in topic.named_quantities:
        is_alike = (other.kind.dimension, other.kind.si) == (own.kind.dimension, own.kind.si)
        if other is not own and set(other.label.split()) & set(own.label.split()) - IDLE and is_alike >= same_unit:
            yield other.name


def changes(topic, table):
    """The kind of each slip, what it is, and the keys that it replaces."""
    given, assumed, find = table.get("given", {}), table.get("assume", []), table.get("find", [])
    find = [find] if isinstance(find, str) else find
    for name in given:
        rest = {each: value for each, value in given.items() if each != name}
        yield "given left out", name, {"given": rest}
        for other in (each for each in neighbours(topic, name, True) if each not in given):
            yield "given misnamed", f"{name} as {other}", {"given": rest | {other: given[name]}}
    for one, other in combinations(given, 2):
        if other in neighbours(topic, one, True):
            yield "givens exchanged", f"{one}, {other}", {"given": given | {one: given[other], other: given[one]}}
    for typed in find:
        name, rest = typed.partition(":")[0], [each for each in find if each != typed]
        if rest:
            yield "unknown left out", name, {"find": rest}
        for other in neighbours(topic, name, True) if topic.knows(name) else ():
            yield "another unknown", f"{name} as {other}", {"find": [other if each == typed else each for each in find]}
    for name in assumed:
        rest, choice = [each for each in assumed if each != name], topic.assumption(name).choice
        yield "assumption", f"{name} left out", {"assume": rest}
        for other in (
            each.name for each in topic.assumptions if choice and each.choice == choice and each.name != name
        ):
            yield "assumption", f"{name} as {other}", {"assume": [*rest, other]}


def slips(problem):
    topic, parts = get_topic(problem["topic"]), problem.get("part", [])
    for kind, what, keys in changes(topic, problem):
        yield kind, what, problem | keys
    for place, part in enumerate(parts):
        for kind, what, keys in changes(topic, part):
            changed = [*parts[:place], part | keys, *parts[place + 1 :]]
            yield kind, f"({chr(97 + place)}) {what}", problem | {"part": changed}


def without_words(table):
    bare = {key: value for key, value in table.items() if key not in ("text", "unused")}
    return bare | ({"part": list(map(without_words, table["part"]))} if "part" in table else {})


def outcomes(problem):
    """The warnings of the right key; and for each slip that solves with another answer, whether it is silent."""
    (right, _), found = tried(without_words(problem)), []
    try:
        alarms = tried(problem)[1]
    except InputError as error:
        return {str(error)}, []
    for kind, what, slipped in slips(problem):
        try:
            answers = tried(without_words(slipped))[0]
        except (InputError, UnsolvableError):
            continue
        if answers != approx(right, rel=0.01):
            try:
                found.append((kind, what, tried(slipped)[1] <= alarms))
            except (InputError, UnsolvableError):
                found.append((kind, what, False))
    return alarms, found


def main():
    every, made, silent, alarmed = problems(*map(Path, sys.argv[1:])), Counter(), Counter(), 0
    with Pool() as pool:
        for problem, (alarms, found) in zip(every, pool.imap(outcomes, every), strict=True):
            alarmed += bool(alarms)
            made.update(kind for kind, _, _ in found)
            silent.update(kind for kind, _, is_silent in found if is_silent)
            for line in (*alarms, *(f"silent: {kind}: {what}" for kind, what, is_silent in found if is_silent)):
                print(f"{problem['id']}: {line}")
    for kind, count in made.items():
        print(f"{kind}: {silent[kind]} of {count} silent")
    print(f"{silent.total()} of {made.total()} slips are silent; {alarmed} of {len(every)} right keys draw a warning.")


if __name__ == "__main__":
    main()
