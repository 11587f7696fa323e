"""The little linear algebra that the solver needs, on sparse vectors of a few dozen entries."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Generic, TypeVar

Vector = dict[Any, float]
Label = TypeVar("Label", bound=Hashable)
_TOLERANCE = 1e-7


def combine(parts: Iterable[tuple[float, Mapping[Any, float]]]) -> Vector:
    """A weighted sum of vectors, without the entries that cancel."""
    total: Vector = {}
    size: Vector = {}
    for weight, vector in parts:
        for key, entry in vector.items():
            term = weight * entry
            total[key] = total.get(key, 0.0) + term
            size[key] = size.get(key, 0.0) + abs(term)
    return {key: entry for key, entry in total.items() if abs(entry) > 1e-9 * size[key]}


def dot(left: Mapping[Any, float], right: Mapping[Any, float]) -> float:
    return sum([entry * right[key] for key, entry in left.items() if key in right])


class Span(Generic[Label]):
    """The directions that some labelled vectors reach, kept as an orthonormal basis."""

    def __init__(self, basis: Sequence[tuple[Vector, Vector]] = ()) -> None:
        self._basis = list(basis)

    def copy(self) -> "Span[Label]":
        return Span(self._basis)

    def _reduce(self, vector: Vector) -> tuple[Vector, Vector]:
        """What is left of the normalized vector outside the span, and the labelled vectors that make up the rest."""
        length = math.hypot(*vector.values())
        rest = {key: entry / length for key, entry in vector.items()}
        recipe: Vector = {}
        for direction, its_recipe in self._basis:
            if abs(share := dot(rest, direction)) > 1e-15:
                for key, entry in direction.items():
                    rest[key] = rest.get(key, 0.0) - share * entry
                for label, entry in its_recipe.items():
                    recipe[label] = recipe.get(label, 0.0) + share * entry
        return rest, recipe

    def remainder(self, vector: Vector) -> Vector:
        """The part outside the span; empty if there is none."""
        rest = self._reduce(vector)[0]
        return rest if math.hypot(*rest.values()) > _TOLERANCE else {}

    def add(self, label: Label, vector: Vector) -> bool:
        """Whether the vector reaches a new direction; only then is it kept."""
        rest, recipe = self._reduce(vector)
        length = math.hypot(*rest.values())
        if length > _TOLERANCE:
            its_recipe = {key: -entry / length for key, entry in recipe.items()} | {label: 1 / length}
            self._basis.append(({key: entry / length for key, entry in rest.items()}, its_recipe))
        return length > _TOLERANCE

    def support(self, vector: Vector) -> list[Label] | None:
        """The labels of the vectors that make this one, or None if it lies outside."""
        rest, recipe = self._reduce(vector)
        if math.hypot(*rest.values()) > _TOLERANCE:
            return None
        return [label for label, entry in recipe.items() if abs(entry) > _TOLERANCE]


def solve_linear(matrix: Sequence[Sequence[float]], right: Sequence[float]) -> list[float]:
    """Gauss-Jordan elimination with partial pivoting. A singular matrix raises ZeroDivisionError."""
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for column in range(len(rows)):
        best = max(range(column, len(rows)), key=lambda index: abs(rows[index][column]))
        rows[column], rows[best] = rows[best], rows[column]
        pivot = rows[column] = [entry / rows[column][column] for entry in rows[column]]
        for index, row in enumerate(rows):
            if index != column and row[column]:
                rows[index] = [entry - row[column] * under for entry, under in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]
