"""Decides how many figures each printed number gets, so that every line can be redone on a calculator.

Each number is its true value, correctly rounded. It starts with four figures and gains more only if a line that uses
it would otherwise miss its own printed result by more than one unit in the last place.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from derive.maths.evaluate import UNDEFINED
from derive.maths.numbers import last_place, rounded
from derive.maths.polynomial import NotPolynomial
from derive.maths.tree import Number

USUAL_FIGURES = 4
_MOST_FIGURES = 12


class Slot:
    """One printed number."""

    __slots__ = ("figures", "number", "printed", "value")

    def __init__(self, value: float, figures: int = USUAL_FIGURES, typed: str = "") -> None:
        self.value, self.figures = value, figures
        self.number = Number(typed) if typed else rounded(value, figures)
        self.printed = float(self.number.text)

    @property
    def can_grow(self) -> bool:
        return self.figures < _MOST_FIGURES and not math.isclose(self.printed, self.value, rel_tol=1e-12)

    def grow(self) -> None:
        self.figures += 1
        self.number = rounded(self.value, self.figures)
        self.printed = float(self.number.text)

    @property
    def leeway(self) -> float:
        """A result that is printed short because it is exact is still held to four figures."""
        if not self.printed:
            return 1e-4
        return 0.99 * min(
            last_place(self.number.text), 10 ** (math.floor(math.log10(abs(self.printed))) - self.figures + 1)
        )


Reading = Mapping[Slot, float]


@dataclass(frozen=True, slots=True)
class Line:
    inputs: Sequence[Slot]
    redo: Callable[[Reading], Sequence[float]]
    results: Sequence[Slot]

    def miss(self, exact: Slot | None = None) -> float:
        """How far the line is off, in units of its leeway, when keyed in as printed but for one exact input."""
        try:
            redone = self.redo({slot: slot.value if slot is exact else slot.printed for slot in self.inputs})
        except (NotPolynomial, KeyError, *UNDEFINED):
            return math.inf
        return max(
            [abs(value - slot.printed) / slot.leeway for value, slot in zip(redone, self.results, strict=True)],
            default=0,
        )


class Ledger:
    """All the numbers and lines of one worked solution, its later parts included."""

    def __init__(self) -> None:
        self._slots: dict[str, Slot] = {}
        self._lines: list[Line] = []

    def slot(self, value: float, figures: int = USUAL_FIGURES, typed: str = "") -> Slot:
        """One value is printed alike wherever it stands."""
        key = f"{value:.11g}"
        if key not in self._slots:
            self._slots[key] = Slot(value, figures, typed)
        return self._slots[key]

    def require(
        self, inputs: Sequence[Slot], redo: Callable[[Reading], Sequence[float]], results: Sequence[Slot]
    ) -> Line:
        self._lines.append(line := Line(inputs, redo, results))
        return line

    def settle(self) -> None:
        """Works backwards, since more figures in one line ask more of the lines before it."""
        changed = True
        while changed:
            changed = False
            for line in reversed(self._lines):
                while line.miss() > 1 and (rough := [slot for slot in line.inputs if slot.can_grow]):
                    min(rough, key=lambda slot: (line.miss(exact=slot), slot.figures)).grow()
                    changed = True
