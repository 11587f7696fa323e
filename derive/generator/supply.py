"""Where a given's number comes from: a fixed value, a list, a range, or a drawn machine rounded as a book would."""

import math
import random
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from derive.errors import InputError
from derive.maths.numbers import plain
from derive.model import kinds
from derive.model.kinds import Units
from derive.model.numerals import split_number, tidy
from derive.model.quantity import Quantity
from derive.model.topic import Topic
from derive.model.units import factor
from derive.model.values import Value, read_value, value_in
from derive.solver.working import convenient_unit

_RANGE = re.compile(
    r"(.+?)\s*(?:\.\.\.?|…|\bto\b|(?<=\d)[-–](?![\d.]+/)(?=\d))\s*(.+?)(?:[\s,]*\b(?:step|in steps of)\s*(.+))?"
)


@dataclass(frozen=True)
class Supply:
    """An author's own values: those listed, or the first with `count - 1` steps after it. With neither, "any"."""

    listed: tuple[Value, ...] = ()
    step: Decimal = Decimal()
    count: int = 0

    def pick(self, quantity: Quantity, chance: random.Random) -> Value:
        index = int(chance.random() * self.count)
        if not self.step:
            return self.listed[index]
        first = self.listed[0]
        return value_in(quantity, f"{Decimal(first.number) + index * self.step:f}", first.unit)

    @property
    def fixed(self) -> Value | None:
        return self.listed[0] if self.count == 1 else None

    def __str__(self) -> str:
        return f"{'|'.join(map(str, self.listed))};{self.step};{self.count}"


ANY = Supply()


def read_supply(quantity: Quantity, typed: Sequence[str]) -> Supply:
    if len(typed) == 1 and typed[0].strip().lower() == "any":
        return ANY
    if len(typed) == 1 and (found := _RANGE.fullmatch(typed[0].strip())):
        return _read_range(quantity, *found.groups())
    values = tuple(dict.fromkeys(read_value(quantity, each) for each in typed))
    return Supply(values, count=len(values))


def _read_range(quantity: Quantity, start: str, end: str, step: str | None) -> Supply:
    """The unit may stand after either end, after the step, or after all three."""
    pieces = [split_number(tidy(each)) for each in (start, end, step) if each]
    unit = next((unit for _, unit in reversed(pieces[:2]) if unit), pieces[-1][1])
    low, high = (read_value(quantity, f"{number} {own or unit}") for number, own in pieces[:2])
    if low.amount >= high.amount:
        raise InputError(f'the range must run upwards, as in "200..400 mm step 10", but it runs from {low} to {high}.')
    size = factor(quantity.kind, high.unit)
    first = Decimal(low.number) if low.unit == high.unit else Decimal(plain(low.amount / size, 9))
    width = Decimal(high.number) - first
    if step:
        number, own = pieces[2]
        stride = Decimal(number) if own in ("", unit) else Decimal(plain(read_value(quantity, step).amount / size, 9))
    else:
        stride = Decimal(
            plain(_stride(quantity, high.unit, float(width), max(abs(float(first)), abs(float(high.number)))))
        )
    if not 0 < stride <= width or width / stride > 10**9 or (quantity.kind == kinds.COUNT and stride % 1):
        raise InputError(f"the step {stride:f} does not suit a range that is {width:f} wide. Choose another.")
    return Supply((value_in(quantity, f"{first:f}", high.unit),), stride, int(width / stride) + 1)


def _stride(quantity: Quantity, unit: str, width: float, largest: float) -> float:
    """A round step that leaves the range at least five values."""
    if quantity.kind == kinds.COUNT:
        return 1
    return min(_book_step(unit, largest), 10.0 ** math.floor(math.log10(width / 4)))


def _book_step(unit: str, size: float) -> float:
    """Whole degrees and per cent; otherwise two figures, with halves where those are coarse: 145, 380, 2.5."""
    if unit == "deg" or (unit == "%" and size >= 5):
        return 1
    decade = 10.0 ** math.floor(math.log10(size))
    if unit == "in":
        return 0.125 if size < 1.5 else 0.25 if size < 8 else 0.5 if size < 24 else 1
    if unit == "%":
        return decade / 2
    if unit in ("mm", "rpm", "h") and size < 100:
        return 1 if size < 50 or unit != "mm" else 5
    return decade / 20 if size < 2 * decade and (size >= 100 or unit == "1") else decade / 10


def book_value(topic: Topic, name: str, amount: float, units: Units, figures: int = 0) -> Value:
    """A drawn amount as a book would print it. `figures` asks for that many, where the usual rounding is too coarse."""
    quantity, rounding = topic[name], topic.rounding.get(name)
    unit = quantity.book_unit(units) if quantity.kind == kinds.HEAD else convenient_unit(quantity, amount, units)
    number = amount / factor(quantity.kind, unit)
    sizes = rounding and unit == quantity.book_unit(units) and (rounding.us_sizes if units == "US" else rounding.sizes)
    nearest = min(sizes, key=lambda size: abs(size - number)) if sizes else math.inf
    standard = any(draw.name == name and round(amount, 3) in draw.choices + draw.us_choices for draw in topic.draws)
    if quantity.kind == kinds.COUNT or standard or abs(number) < 1e-9:
        text = str(round(number))
    elif abs(nearest - number) < 0.15 * abs(number) and not figures:
        text = plain(nearest)
    elif figures or (rounding and not sizes):
        text = plain(float(plain(number, figures or (rounding.figures if rounding else 0))), 12)
    else:
        step = _book_step(unit, abs(number))
        text = plain(math.floor(number / step + 0.5) * step, 12)
    return value_in(quantity, text, unit)
