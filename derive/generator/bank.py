"""Finds problems: in the bank, in a file, or written into a sheet, with the sheet's changes laid over them."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from derive.derivations.catalogue import derivation_ids
from derive.errors import InputError, did_you_mean
from derive.files.reading import read_toml
from derive.generator.problem import Problem, is_any, read_problem
from derive.generator.schema import ProblemTable, validated, within
from derive.resources import PROBLEMS
from derive.solver.question import items

SHEETS = PROBLEMS / "sheets"


@cache
def bank_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(PROBLEMS.glob("*/*.toml")) if path.parent != SHEETS}


def located(typed: str, folder: Path) -> Path:
    """Paths may have been typed on Windows."""
    return folder / Path(typed.replace("\\", "/")).expanduser()


def load_problem(
    entry: dict[str, Any], folder: Path, place: str, default_id: str, beta_notation: bool = False
) -> Problem:
    with within(place):
        table = validated(ProblemTable, entry)
        if not table.use:
            problem = read_problem(table, table.id or default_id, place, beta_notation)
            return replace(problem, turn_to=("any",)) if is_any(table.find) else problem
        with within("use"):
            stem, data, from_bank = _source(table.use, folder)
        with within(table.use):
            original = validated(ProblemTable, data)
            if original.use:
                raise InputError("a problem file cannot use another. Put that use in the sheet.")
            unchanged = read_problem(original, table.id or original.id or stem, place, beta_notation)
        merged, turn_to = _overlaid(unchanged, table, entry)
        problem = read_problem(merged, unchanged.id, f"{place} ({table.use})", beta_notation)
        return replace(
            problem,
            turn_to=turn_to or (("any",) if is_any(merged.find) else ()),
            from_bank=from_bank and not table.given,
            is_reworded=bool(table.text),
        )


def _source(use: str, folder: Path) -> tuple[str, dict[str, Any], bool]:
    if use in bank_files():
        return use, read_toml(bank_files()[use]), True
    for path in (located(use, folder), located(f"{use}.toml", folder)):
        if path.is_file() or use.lower().endswith(".toml"):
            return path.stem, read_toml(path), False
    if use in derivation_ids():
        return use, {"derivation": use}, True
    hint = did_you_mean(use, (*bank_files(), *derivation_ids()))
    raise InputError(f'"{use}" is neither in the bank nor a file.{hint} "derive list problems" shows the bank.')


def _overlaid(problem: Problem, changes: ProblemTable, entry: dict[str, Any]) -> tuple[ProblemTable, tuple[str, ...]]:
    """A table of givens alters those that it names, and a list replaces them all. Asking for a given turns the problem."""
    original, topic = problem.table, problem.topic
    update = {key: getattr(changes, key) for key in changes.model_fields_set - {"use"}}
    turn_to: tuple[str, ...] = ()
    if topic and isinstance(entry.get("given"), dict):
        with within("given"):
            named = {topic.quantity(name).name: typed for name, typed in changes.given.items()}
        parts = [part.model_copy(update={"given": _altered(problem, part.given, named)}) for part in original.part]
        in_parts = {name for part in problem.calculations for name in part.adds.given}
        update["given"] = _altered(problem, original.given, named) | {
            n: v for n, v in named.items() if n not in in_parts
        }
        update.setdefault("part", parts)
    if topic and changes.find and problem.calculations:
        givens = {*problem.base.given, *(name for part in problem.calculations for name in part.adds.given)}
        with within("find"):
            asked = (
                set()
                if is_any(changes.find)
                else {topic.quantity(each.partition(":")[0].strip()).name for each in items(changes.find)}
            )
        if is_any(changes.find) or (asked & givens and (isinstance(entry.get("given"), dict) or "given" not in entry)):
            turn_to = tuple(items(update.pop("find")))
        elif original.part:
            first = original.part[0]
            shared = {
                "given": first.given | update.get("given", original.given),
                "assume": original.assume + first.assume,
            }
            update = {"part": [], "where": original.where + first.where, **shared, **update, "given": shared["given"]}
    reworded = update.keys() & {"find", "assume", "where"} or (
        "given" in entry and not isinstance(entry["given"], dict)
    )
    if reworded and problem.calculations:
        update.setdefault("text", "")
    return original.model_copy(update=update), turn_to


def _altered(problem: Problem, given: dict[str, list[str]], changes: dict[str, list[str]]) -> dict[str, list[str]]:
    assert problem.topic
    named = {problem.topic.quantity(name).name: typed for name, typed in given.items()}
    return {name: changes.get(name, typed) for name, typed in named.items()}
