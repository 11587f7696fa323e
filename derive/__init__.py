"""Solve pump and turbine problems for any unknown, with the working.

Only the names in `__all__` are public, and of a solution only `as_dict` and how it displays. A topic is a bundled
topic's name or the path of a topic file. Each function imports what it needs, so that `derive --help` stays instant.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from derive.errors import InputError, UnsolvableError

if TYPE_CHECKING:
    import sympy

    from derive.render.notebook import ShownSolution

__all__ = ["InputError", "UnsolvableError", "build", "formula", "laws", "solve"]


def solve(
    topic: str | PathLike[str],
    given: Mapping[str, str | int | float] | None = None,
    find: Iterable[str] | None = None,
    assume: Iterable[str] | None = None,
    where: Iterable[str] | None = None,
    units: str = "SI",
    *,
    curve: Mapping[str, Sequence[float | str]] | str | PathLike[str] | None = None,
    curve2: Mapping[str, Sequence[float | str]] | str | PathLike[str] | None = None,
    notation: str = "theta",
) -> ShownSolution:
    """Find each of `find` (`"H_e"`, or `"H_e:ft"` for a unit), or without it all that follows from the givens.

    A curve is a CSV or Excel file, or columns such as `{"Q:L/s": [0, 20, 40], "H:m": [42, 40, 33]}`.
    Raises InputError for what cannot be read, and UnsolvableError for too few, contradictory or impossible givens.
    """
    from derive.render.notebook import ShownSolution
    from derive.solver import read_question, work_out
    from derive.topics import get_topic
    from derive.topics.notation import read_notation
    from derive.working import explain

    if not isinstance(given, Mapping | None):
        raise InputError('given must map names to values, as in {"D2": "400 mm"}.')
    pairs, curves = (given or {}).items(), {"curve": curve, "curve2": curve2}
    book = read_notation(str(notation))
    question = read_question(
        book.on(get_topic(str(topic))), pairs, find or (), assume or (), where or (), units, curves
    )
    return ShownSolution(**vars(book.restyled(explain([work_out(question)], coherent=True)[0])))


def laws(topic: str | PathLike[str]) -> dict[str, sympy.Eq]:
    """Each law by its id in `derive list laws`: in SI units, with speeds in rpm and angles in radians."""
    from derive.formulas.equations import as_sympy
    from derive.topics import get_topic

    loaded = get_topic(str(topic))
    return {law.key: as_sympy(loaded, loaded.written(law)) for law in loaded.listed_laws}


def formula(
    topic: str | PathLike[str],
    find: str,
    given: Iterable[str],
    assume: Iterable[str] | None = None,
    where: Iterable[str] | None = None,
) -> sympy.Eq:
    """`find` in terms of the names in `given`, in the units of `laws`. Without a closed form, the equation to solve."""
    from derive.formulas.equations import as_sympy, one_equation
    from derive.formulas.request import find_formulas
    from derive.solver.question import items
    from derive.topics import get_topic

    loaded, given, where = get_topic(str(topic)), items(given), [where] if isinstance(where, str) else list(where or ())
    if not given and not where:
        raise InputError(f"Name the givens from which {find} is to be found. derive.laws gives each law as it stands.")
    return as_sympy(loaded, one_equation(find_formulas(loaded, find, given, assume or (), where, stands_alone=True)))


def build(
    sheet: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    variants: int | None = None,
    roster: str | PathLike[str] | None = None,
    seed: int | None = None,
    formats: Iterable[str] = (),
    engine: str = "builtin",
) -> list[Path]:
    """What `derive sheet` does. Returns the files written, and gives its warnings as Python warnings."""
    from derive.commands.arguments import SHEET_FORMATS, read_formats
    from derive.commands.build import Request, build_file
    from derive.files import MOST_STUDENTS

    if engine not in ("builtin", "latex"):
        raise InputError('engine is "builtin" or "latex".')
    if variants is not None and (not isinstance(variants, int) or not 1 <= variants <= MOST_STUDENTS):
        raise InputError(f"variants is a whole number from 1 to {MOST_STUDENTS}.")
    if not isinstance(seed, int | None):
        raise InputError("seed is a whole number.")
    request = Request(
        str(sheet),
        Path(out) if out else None,
        variants,
        Path(roster) if roster else None,
        seed=seed,
        formats=read_formats([formats] if isinstance(formats, str) else list(formats), SHEET_FORMATS),
        engine="latex" if engine == "latex" else "builtin",
    )
    built = build_file(request)
    for message in dict.fromkeys(built.warnings):
        warnings.warn(message, stacklevel=2)
    return [built.folder / name for name in built.files]
