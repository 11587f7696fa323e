"""Axes, with parabolas and tables on them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from derive.document.drawing import FINE, MEDIUM, Arc, Path, Pen, Point, Wording, between
from derive.figures.kit.label_sizes import width_of
from derive.figures.kit.panel import DOWN, LEFT, RIGHT, UP, Panel, left_normal
from derive.figures.scene import Scene
from derive.maths.numbers import rounded
from derive.maths.printers.unicode import unit_text
from derive.maths.smoothing import straight
from derive.maths.tree import Number

_OVERRUN = 4.0


class Parabola(NamedTuple):
    constant: float
    linear: float
    square: float

    def __call__(self, x: float) -> float:
        return self.constant + x * (self.linear + x * self.square)

    def reaches(self, y: float) -> list[float]:
        """Where it has this height, right of the origin."""
        c, b, a = self.constant - y, self.linear, self.square
        if b * b < 4 * a * c:
            return []
        q = -(b + math.copysign(math.sqrt(b * b - 4 * a * c), b)) / 2
        return sorted(top / bottom for top, bottom in ((q, a), (c, q)) if bottom and top / bottom > 0)

    def extremes(self, end: float) -> list[float]:
        """Heights that include its least and greatest from the origin to `end`."""
        vertex = -self.linear / (2 * self.square) if self.square else 0
        return [self(0), self(end), self(min(max(vertex, 0), end))]


class Unit(NamedTuple):
    name: str
    per_working_unit: float


def printed_unit(scene: Scene, *names: str) -> Unit | None:
    """The unit in which the solution prints the first of the quantities that is not zero."""
    for name in names:
        if value := scene.values.get(name):
            measure = scene.measure(name)
            return Unit(measure.unit, float(measure.number.text) / value)
    return None


def _ticks(low: float, high: float, most: float, grid: float = 0) -> Iterator[tuple[float, Number]]:
    least = (high - low) / most
    decade = 10.0 ** math.floor(math.log10(least))
    steps = (each * decade for each in (1, 2, 5, 10, 20) if each * decade >= least)
    step = next(each for each in steps if not grid or math.isclose(each / grid, round(each / grid)))
    for index in range(math.ceil(low / step), math.floor(high / step + 1e-9 * bool(grid)) + 1):
        yield index * step, rounded(index * step, 6)


class Chart(Panel):
    def __init__(self, x_end: float, y_low: float, y_high: float, width: float = 70, height: float = 38) -> None:
        super().__init__()
        self.x_end, self.y_low, self.y_high, self.width, self.height = x_end, y_low, y_high, width, height

    def at(self, x: float, y: float) -> Point:
        return self.width * x / self.x_end, self.height * (y - self.y_low) / (self.y_high - self.y_low)

    def x_axis(self, name: Wording, unit: Unit | None, grid: float = 0) -> None:
        """Without a unit it has no scale. Its numbers stand on lines of the `grid`."""
        end = (self.width + _OVERRUN, 0)
        self.arrow((0, 0), end, MEDIUM)
        if unit:
            last = self.x_end * unit.per_working_unit
            most = min(12 if grid else 7, self.width / (width_of((rounded(last, 2),)) + 4))
            for value, number in list(_ticks(0, last, most, grid))[1:]:
                x = self.width * value / last
                self.line((x, 0), (x, -1), pen=FINE)
                self.near((number,), (x, -1), DOWN)
        self.near(_titled(name, unit), end, RIGHT, (1, 1))

    def y_axis(self, name: Wording, unit: Unit | None, x: float = 0, grid: float = 0) -> None:
        end = (x, self.height + _OVERRUN)
        self.arrow((x, 0), end, MEDIUM)
        if unit:
            factor = unit.per_working_unit
            for value, number in _ticks(self.y_low * factor, self.y_high * factor, self.height / 5.5, grid):
                y = self.at(0, value / factor)[1]
                self.line((x, y), (x - 1, y), pen=FINE)
                self.near((number,), (x - 1, y), LEFT)
        self.near(_titled(name, unit), end, (1, 0.3), UP, gap=0.4)

    def arc_of(self, curve: Parabola, end: float) -> tuple[Point, Point, Point]:
        """The ends and control point of its arc from the origin."""
        return self.at(0, curve(0)), self.at(end / 2, curve(0) + curve.linear * end / 2), self.at(end, curve(end))

    def curve(self, curve: Parabola, pen: Pen, name: Wording = (), shares: Sequence[float] = ()) -> None:
        """Drawn until it leaves the chart, and named at its end or else along it; at `shares` of its length first."""
        end = min([self.x_end, *curve.reaches(self.y_low), *curve.reaches(self.y_high)])
        points = self.arc_of(curve, end)
        self.add(Path(points, pen, curved=True))

        def spots() -> Iterator[tuple[Point, Point]]:
            for index, share in enumerate((*shares, 0.9, 0.8, 0.7, 0.5, 0.35, 0.2)):
                if index == len(shares):
                    yield (points[2][0] + 0.3, points[2][1]), RIGHT
                x = share * end
                point = self.at(x, curve(x))
                nx, ny = left_normal(point, self.at(x + end / 1000, curve(x + end / 1000)))
                for offset in (0.2, 1):
                    for way in (1, -1):
                        yield (point[0] + way * offset * nx, point[1] + way * offset * ny), (way * nx, way * ny)

        if name:
            self.beside(name, spots(), self.at(0.85 * end, curve(0.85 * end)))

    def polyline(
        self,
        xs: Sequence[float],
        ys: Sequence[float],
        pen: Pen,
        name: Wording,
        dots: bool = False,
        is_shared: bool = False,
    ) -> None:
        """Drawn until it leaves the chart. If another line `is_shared` with its start, it is named at its end."""
        points: list[Point] = []
        for place, (x, y) in enumerate(zip(xs, ys, strict=True)):
            edge = min(max(y, self.y_low), self.y_high)
            if edge != y and points:
                points.append(self.at(straight((ys[place - 1], y), (xs[place - 1], x), edge), edge))
                break
            points += [self.at(x, y)] * (edge == y)
        if len(points) > 1:
            self.line(*points, pen=pen)
            self.add(*(Arc(each, 0.45, pen=FINE, fill=100) for each in points if dots))
            spots = [(points[-1], RIGHT)] + [
                (between(one, other, 0.5), (way * nx, way * ny))
                for one, other in reversed(list(pairwise(points)))
                for nx, ny in [left_normal(one, other)]
                for way in (1, -1)
            ]
            if is_shared:
                spots = [spots[0], (points[-1], DOWN), (points[-1], LEFT), *spots[1:3]]
            if name:
                self.beside(name, spots, points[-1])

    def duty(self, x: float, y: float, name: Wording = (), fill: int = 100) -> None:
        """A point, with guides to both axes."""
        point = self.at(x, y)
        self.guide((0, point[1]), point)
        self.guide((point[0], 0), point)
        self.dot(point, fill)
        if name:
            self.near(name, point, RIGHT, UP, (1, 1), (-1, 1), (1, -1), (-1, -1), gap=0.9)


def _titled(name: Wording, unit: Unit | None) -> Wording:
    return (*name, f" ({unit_text(unit.name)})") if unit and unit.name != "1" else name
