"""Numbers as a book would choose them for a question."""

import math

from derive.maths.numbers import plain, rounded
from derive.model import kinds
from derive.model.kinds import Units
from derive.model.topic import Topic
from derive.model.units import factor, number_of
from derive.model.values import Value, value_in
from derive.working.answer_units import convenient_unit

_NEAR_A_STANDARD_SIZE = 0.15
_FEWEST_STEPS = 4
_PLAIN = 1e-4, 1e7
"""Other numbers get a power of ten."""


def book_step(unit: str, size: float) -> float:
    """Whole degrees and per cent; otherwise two figures, with halves where those are coarse: 145, 380, 2.5."""
    if unit in ("deg", "degC", "degF") or (unit == "K" and size >= 100) or (unit == "%" and size >= 5):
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
    keeps_its_unit = quantity.kind == kinds.HEAD or (rounding and rounding.us_sizes)
    unit = quantity.book_unit(units) if keeps_its_unit else convenient_unit(quantity, amount, units)
    number = number_of(quantity.kind, amount, unit)
    sizes = rounding and unit == quantity.book_unit(units) and (rounding.us_sizes if units == "US" else rounding.sizes)
    nearest = min(sizes, key=lambda size: abs(size - number)) if sizes else math.inf
    choices = [each for draw in topic.draws if draw.name == name for each in draw.choices + draw.us_choices]
    standard = next((each for each in choices if math.isclose(amount, each, rel_tol=1e-6)), None)
    is_whole = quantity.kind == kinds.COUNT or (rounding and rounding.is_whole and not figures and abs(number) < 100)
    if is_whole or abs(number) * factor(quantity.kind, unit) < 1e-9 * max(map(abs, quantity.usual)):
        text = str(round(number))
    elif standard is not None:
        text = plain(number_of(quantity.kind, standard, unit), 6 if units == "SI" else 4)
    elif abs(nearest - number) < _NEAR_A_STANDARD_SIZE * abs(number) and not figures:
        text = plain(nearest)
    elif figures or (rounding and not sizes and not rounding.is_whole):
        text = plain(float(plain(number, figures or (rounding.figures if rounding else 0))), 12)
    else:
        step = book_step(unit, abs(number))
        if name in topic.steered:
            # The habits of pump problems are too coarse for a clearance of 0.1 mm, or for a narrow range.
            width = (quantity.usual[1] - quantity.usual[0]) / factor(quantity.kind, unit)
            size = abs(amount) / factor(quantity.kind, unit)
            if step > (finest := min(width, size) / _FEWEST_STEPS):
                step = 10.0 ** math.floor(math.log10(finest))
        text = plain(math.floor(number / step + 0.5) * step, 12)
        if quantity.kind == kinds.LENGTH and abs(number) < 2 * step:
            text = plain(number, 2)  # Whole millimetres would make a rough pipe smooth.
    return value_in(quantity, text if _PLAIN[0] <= abs(number) < _PLAIN[1] else rounded(float(text), 12).text, unit)
