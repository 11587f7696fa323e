"""The indicator diagram: head in the cylinder against the piston's travel."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from derive.document.blocks import Figure
from derive.document.drawing import DASHED, FINE, HEAVY, MEDIUM, Path, Wording, between
from derive.figures.kit.chart import Chart, Parabola, Unit
from derive.figures.kit.composition import compose
from derive.figures.kit.panel import RIGHT, Panel, left_normal
from derive.figures.scene import Symbols
from derive.maths.tree import Symbol

_WIDTH = 58.0
_SMALLEST = 0.8
"""A head that is drawn shorter than this, in millimetres, gets no dimension."""


class Stroke(NamedTuple):
    pipe: str
    """`s` for suction, `d` for delivery."""
    static: float
    acceleration: float = 0
    friction: float = 0
    """Both at their greatest."""
    steady: float = 0
    """The friction and velocity head beyond an air vessel."""

    @property
    def sign(self) -> int:
        return 1 if self.pipe == "d" else -1

    def curve(self, datum: float) -> Parabola:
        """Head against the share of the swept volume, which suction fills and delivery empties.

        At share x, cos θ is ±(1 − 2x) and sin² θ is 4x(1 − x).
        """
        start, bulge = (
            datum + self.sign * (self.static + self.steady) - self.acceleration,
            4 * self.sign * self.friction,
        )
        return Parabola(start, 2 * self.acceleration + bulge, -bulge)


class Levels(NamedTuple):
    atmosphere: float | None = None
    """Without it, heads are measured from the atmosphere."""
    separation: float | None = None
    crank: float | None = None


def _height(panel: Panel, symbol: Symbol, x: float, first: float, second: float, side: int) -> None:
    if abs(first - second) > _SMALLEST:
        panel.dimension((symbol,), (x, min(first, second)), (x, max(first, second)), side)


def _annotate(chart: Chart, stroke: Stroke, symbols: Symbols, datum: float, suffix: str) -> None:
    def peak(name: str) -> Symbol:
        return Symbol(name, symbols[name + stroke.pipe].glyph + suffix)

    curve, sign = stroke.curve(datum), stroke.sign
    left, _, right = chart.arc_of(curve, 1)
    static, mean = chart.at(0, datum + sign * stroke.static)[1], (left[1] + right[1]) / 2
    chart.line((0, static), (_WIDTH, static), pen=DASHED)
    middle = chart.at(0, curve(0.5))[1]
    if abs(middle - mean) > _SMALLEST:
        chart.line(left, right, pen=FINE)
        _height(chart, peak("h_f"), _WIDTH / 2, mean, middle, sign)
    if stroke.acceleration:
        x, y = right if sign > 0 else left
        chart.guide((x, y), (x + 3.5 * sign, y))
        chart.guide((_WIDTH / 2 if stroke.steady else x, mean), (x + 3.5 * sign, mean))
        _height(chart, peak("h_a"), x + 2.5 * sign, mean, y, -sign)
    x = _WIDTH * (0.5 + 0.36 * sign)
    _height(chart, symbols["h_" + stroke.pipe], x, chart.at(0, datum)[1], static, sign)


def _direction(chart: Chart, stroke: Stroke, curve: Parabola) -> None:
    share = 0.5 - 0.3 * stroke.sign
    tip, behind = chart.at(share, curve(share)), chart.at(share + 0.04 * stroke.sign, curve(share + 0.04 * stroke.sign))
    chart.arrow(between(tip, behind, 2.4 / math.dist(tip, behind)), tip)
    shares = (share + 0.05 * stroke.sign * step for step in (0, -1, -2, 1, 2))
    points, outwards = (chart.at(each, curve(each)) for each in shares), left_normal(tip, behind)
    spots = (((x, y + stroke.sign * lift), outwards) for x, y in points for lift in (0.3, 1.2, 2.4))
    name = "Delivery" if stroke.sign > 0 else "Suction"
    chart.beside((name,), spots, tip)


def indicator_figure(
    symbols: Symbols,
    strokes: Sequence[Stroke],
    levels: Levels,
    unit: Unit | None = None,
    legend: Sequence[Wording] = (),
    speed: Wording = (),
) -> Figure:
    """Suction comes first in `strokes`. With a unit the diagram is to scale."""
    datum = levels.atmosphere or 0
    curves = [stroke.curve(datum) for stroke in strokes]
    heads = [datum, *(head for curve in curves for head in curve.extremes(1))]
    heads += [datum + stroke.sign * stroke.static for stroke in strokes] + [0, levels.separation or 0]
    low, high = min(heads), max(heads)
    pad = 0.08 * (high - low) or 1
    chart = Chart(1, low - pad if low < 0 else low, high + pad, _WIDTH, 46 if len(strokes) > 1 else 34)
    arcs = [chart.arc_of(curve, 1) for curve in curves]
    if len(arcs) > 1:
        loop = (*arcs[0], between(arcs[0][2], arcs[1][2], 0.5), *arcs[1][::-1])
        chart.add(Path(loop, HEAVY, closed=True, fill=8, curved=True))
    else:
        chart.add(Path(arcs[0], HEAVY, curved=True))
        for x, y in arcs[0][::2]:
            chart.guide((x, y), (x, chart.at(0, datum)[1]))
    axis = -19 if unit else -12
    chart.y_axis(("Absolute head" if levels.atmosphere else "Gauge head",), unit, axis)
    lines = [(datum, (symbols["H_atm"],) if levels.atmosphere else ("Atmosphere",), MEDIUM)]
    if levels.separation is not None:
        lines.append((levels.separation, (symbols["H_sep"],), FINE))
    for head, name, pen in lines:
        y = chart.at(0, head)[1]
        chart.line((axis, y), (_WIDTH + 5, y), pen=pen)
        chart.near(name, (_WIDTH + 5, y), RIGHT, (1, 0.6), (1, -0.6))
    chart.line((axis, 0), (_WIDTH + 5, 0), pen=FINE)
    for x in (0, _WIDTH):
        chart.line((x, 0), (x, -3.5), pen=FINE)
    chart.dimension(("Stroke ", symbols["L"]), (0, -2.5), (_WIDTH, -2.5), side=-1)
    for stroke in strokes:
        _annotate(chart, stroke, symbols, datum, ",max" if unit else "")
    for stroke, curve in zip(strokes, curves, strict=True):
        _direction(chart, stroke, curve)
        if levels.crank is not None:
            share = (1 + stroke.sign * math.cos(math.radians(levels.crank))) / 2
            chart.dot(chart.at(share, curve(share)))
    caption = (*_caption(symbols, strokes, levels), *((" It is drawn at ", *speed, ".") if speed else ()))
    if unit and levels.atmosphere and levels.crank is not None:
        caption += (" The axis has absolute heads, and a head on the piston counts from ", symbols["H_atm"], ".")
    return compose([chart], caption, _description(strokes, levels), legend)


def _caption(symbols: Symbols, strokes: Sequence[Stroke], levels: Levels) -> Wording:
    which = "" if len(strokes) > 1 else f" of the {'delivery' if strokes[0].sign > 0 else 'suction'} stroke"
    effects = [name for name in ("acceleration", "friction") if any(getattr(stroke, name) for stroke in strokes)]
    text = f"Indicator diagram{which}, {'with ' + ' and '.join(effects) if effects else 'on the static heads alone'}."
    if levels.crank is None:
        return (text,)
    return (f"{text} A dot marks the crank angle ", symbols["crank"], ".")


def _description(strokes: Sequence[Stroke], levels: Levels) -> str:
    sentences = ["Head in the cylinder against the piston's travel, with a level line for the atmosphere."]
    for stroke in strokes:
        name, way, sense = ("Delivery", "left", "raises") if stroke.sign > 0 else ("Suction", "right", "lowers")
        sentences.append(f"{name} runs to the {way}, about a dashed line at its static head.")
        if stroke.acceleration:
            sentences.append(
                f"Acceleration {sense} the head at the start of the stroke and does the reverse at its end."
            )
        if stroke.friction:
            sentences.append(f"Friction {sense} it most at mid-stroke.")
    if levels.separation is not None:
        sentences.append("A second level line marks the head at which the liquid separates.")
    return " ".join(sentences)
