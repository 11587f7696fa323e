"""Decides how many figures each printed number gets, so that every line can be redone on a calculator.

Each number is its true value, correctly rounded. It starts with four figures and gains more only if a line that uses
it would otherwise miss its own printed result by more than one unit in the last place.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from derive.maths.evaluate import UNDEFINED
from derive.maths.numbers import last_place, rounded
from derive.maths.polynomial import NotPolynomial
from derive.maths.tree import Expr, Measure, Number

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


def _is_doubtful(number: Number, value: float) -> bool:
    """A reader would round 4.4705 up, although it stands for 4.47048."""
    beyond = Decimal(number.text).as_tuple().digits[USUAL_FIGURES:]
    return beyond[:1] == (5,) and not any(beyond[1:]) and abs(value) < abs(float(number.text))


def for_a_box(worked: Expr, value: float) -> Expr:
    """The working may carry more figures, for the sake of later lines."""
    is_longer = isinstance(worked, Measure) and len(Decimal(worked.number.text).as_tuple().digits) > USUAL_FIGURES
    return Measure(rounded(value), worked.unit) if isinstance(worked, Measure) and is_longer else worked


Reading = Mapping[Slot, float]


@dataclass(slots=True)
class Line:
    inputs: Sequence[Slot]
    redo: Callable[[Reading], Sequence[float]]
    results: Sequence[Slot]
    adds_up: bool = False

    def _errors(self, exact: Slot | None = None) -> list[float]:
        """How far each result is off, in leeways, when the line is keyed in as printed but for one input."""
        try:
            redone = self.redo({slot: slot.value if slot is exact else slot.printed for slot in self.inputs})
        except (NotPolynomial, KeyError, *UNDEFINED):
            return [math.inf]
        return [(value - slot.printed) / slot.leeway for value, slot in zip(redone, self.results, strict=True)]

    def mend(self) -> bool:
        """Gives figures to the inputs whose rounding matters most, until the line adds up. True if any gained."""
        gained = False
        while True:
            errors = self._errors()
            self.adds_up = all(abs(error) <= 1 for error in errors)
            rough = [] if self.adds_up else [slot for slot in self.inputs if slot.can_grow]
            if not rough:
                return gained
            if all(map(math.isfinite, errors)):
                effects = {
                    slot: max(abs(a - b) for a, b in zip(errors, self._errors(slot), strict=False)) for slot in rough
                }
                max(rough, key=effects.__getitem__).grow()
            else:
                min(rough, key=lambda slot: slot.figures).grow()
            gained = True


def _key(value: float) -> str:
    return f"{value:.11g}"


class Ledger:
    """All the numbers and lines of one worked solution, its later parts included."""

    def __init__(self, figures: int = USUAL_FIGURES) -> None:
        self._figures = figures
        self._boxed: list[Slot] = []
        self._slots: dict[str, Slot] = {}
        self._lines: list[Line] = []
        self._ties: list[tuple[Slot, Slot]] = []

    def slot(self, value: float, figures: int = 0, typed: str = "") -> Slot:
        """One value is printed alike wherever it stands."""
        key = _key(value)
        if key not in self._slots:
            self._slots[key] = Slot(value, figures or self._figures, typed)
        return self._slots[key]

    def require(
        self, inputs: Sequence[Slot], redo: Callable[[Reading], Sequence[float]], results: Sequence[Slot]
    ) -> Line:
        self._lines.append(line := Line(inputs, redo, results))
        return line

    def box(self, slot: Slot) -> None:
        """An answer does not end in a 5 that a reader would round the wrong way."""
        self._boxed.append(slot)

    def tie(self, one: Slot, other: Slot) -> None:
        """Two that differ only in the place of the point have the same figures."""
        self._ties += [(one, other), (other, one)]

    def _add_figures(self) -> bool:
        """A value and its negative are printed alike too."""
        pairs = (*self._ties, *((each, self._slots.get(_key(-each.value))) for each in self._slots.values()))
        short = [each for each, twin in pairs if twin and each.figures < twin.figures and each.can_grow]
        short += [each for each in self._boxed if _is_doubtful(each.number, each.value) and each.can_grow]
        for slot in short:
            slot.grow()
        return bool(short)

    def settle(self) -> None:
        """Works backwards, since more figures in one line ask more of the lines before it."""
        while any([*(line.mend() for line in reversed(self._lines)), self._add_figures()]):
            pass
