"""Finds each label a place that is clear of lines and of other labels."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from derive.document.drawing import FINE, Arc, Label, Path, Point, Shape, Wording
from derive.figures.kit.label_sizes import ASCENT, DESCENT

Box = tuple[float, float, float, float]
"""Left, bottom, right, top."""

CLEARANCE = 0.7
"""From the middle of a line, and so enough for an arrowhead."""
HALF_HEIGHT = (ASCENT + DESCENT) / 2
_FLATNESS = 0.08
_LEADER_LENGTHS = (2.5, 4, 6, 8.5, 12, 16, 22)
_LEADER_HEADINGS = [
    (math.cos(math.radians(angle)), math.sin(math.radians(angle)))
    for angle in (60, 120, -60, -120, 30, 150, -30, -150, 80, 100, -80, -100, 8, 172)
]
_CROSSING_COST = 3.5


class Request(NamedTuple):
    text: Wording
    half_width: float
    centres: Iterable[Point]
    """Places that speak for themselves, the best first."""
    target: Point
    """Where a leader line points if none of them is free."""
    arc: Arc | None = None
    """Of an angle. Beyond another line, its label would seem to name the corner there."""


def clear_of(point: Point, normal: Point, half_width: float) -> Point:
    """The centre of a label that just clears the line through `point`, on the side of its unit `normal`."""
    reach = abs(normal[0]) * (half_width + CLEARANCE) + abs(normal[1]) * (HALF_HEIGHT + CLEARANCE) + 0.05
    return point[0] + reach * normal[0], point[1] + reach * normal[1]


def _corners(shape: Shape) -> list[Point]:
    """A polygon close to the shape."""
    if isinstance(shape, Arc):
        sweep = shape.end - shape.start
        count = math.ceil(math.radians(sweep) * math.sqrt(shape.radius / (8 * _FLATNESS))) or 1
        return [shape.at(shape.start + sweep * index / count) for index in range(count + 1)]
    points = list(_flattened(shape.points) if shape.curved else shape.points)
    return points + points[:1] * shape.closed


def _flattened(points: tuple[Point, ...]) -> Iterator[Point]:
    yield points[0]
    for (x0, y0), (x1, y1), (x2, y2) in zip(points[:-2:2], points[1::2], points[2::2], strict=True):
        bend_x, bend_y = x0 - 2 * x1 + x2, y0 - 2 * y1 + y2
        count = math.ceil(math.sqrt(math.hypot(bend_x, bend_y) / (4 * _FLATNESS))) or 1
        for index in range(1, count + 1):
            t = index / count
            yield x0 + t * (2 * (x1 - x0) + t * bend_x), y0 + t * (2 * (y1 - y0) + t * bend_y)


class _Segment(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float
    a: float
    b: float
    c: float
    """Its line is a x + b y = c."""


def _segment(start: Point, end: Point) -> _Segment:
    (x0, y0), (x1, y1) = start, end
    a, b = y1 - y0, x0 - x1
    left, right = (x0, x1) if b < 0 else (x1, x0)
    bottom, top = (y0, y1) if a > 0 else (y1, y0)
    return _Segment(left, bottom, right, top, a, b, a * x0 + b * y0)


def _cuts(segments: Iterable[_Segment], box: Box, margin: float) -> bool:
    x0, y0, x1, y1 = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
    for left, bottom, right, top, a, b, c in segments:
        if bottom < y1 and top > y0 and left < x1 and right > x0:  # noqa: SIM102
            if abs(a * (x0 + x1) + b * (y0 + y1) - 2 * c) <= abs(a) * (x1 - x0) + abs(b) * (y1 - y0):
                return True
    return False


class Placer:
    def __init__(self, shapes: Iterable[Shape]) -> None:
        self.segments = [_segment(*ends) for shape in shapes for ends in pairwise(_corners(shape))]
        self.boxes: list[Box] = []
        self.labels: list[Label] = []
        self.leaders: list[Path] = []

    def place(self, requests: Iterable[Request]) -> None:
        """Earlier requests choose first, and those that need a leader wait until the rest have chosen."""
        for request in [each for each in requests if not self._settle(each)]:
            self._lead(request)

    def bounds(self) -> Box:
        left, bottom, right, top = zip(*[each[:4] for each in self.segments], *self.boxes, strict=True)
        return min(left), min(bottom), max(right), max(top)

    def _free_box(self, centre: Point, half_width: float) -> Box | None:
        x, y = centre
        box = x0, y0, x1, y1 = x - half_width, y - HALF_HEIGHT, x + half_width, y + HALF_HEIGHT
        for left, bottom, right, top in self.boxes:
            if bottom < y1 + 0.2 and top > y0 - 0.2 and left < x1 + 1 and right > x0 - 1:
                return None
        return None if _cuts(self.segments, box, CLEARANCE) else box

    def _keep(self, text: Wording, box: Box, target: Point) -> None:
        """The estimated width is generous, so the label is set against the side that faces its target."""
        left, bottom, right, _ = box
        self.boxes.append(box)
        if target[0] < left:
            self.labels.append(Label((left, bottom + DESCENT), text, "left"))
        elif target[0] > right:
            self.labels.append(Label((right, bottom + DESCENT), text, "right"))
        else:
            self.labels.append(Label(((left + right) / 2, bottom + DESCENT), text))

    def _settle(self, request: Request) -> bool:
        for centre in request.centres:
            if (box := self._free_box(centre, request.half_width)) and not self._is_cut_off(centre, request.arc):
                self._keep(request.text, box, request.target)
                return True
        return False

    def _is_cut_off(self, centre: Point, arc: Arc | None) -> bool:
        if not arc:
            return False
        turn = math.degrees(math.atan2(centre[1] - arc.centre[1], centre[0] - arc.centre[0]))
        return bool(self._crossings(arc.at(turn), centre))

    def _lead(self, request: Request) -> None:
        text, half_width, target = request.text, request.half_width, request.target
        best: tuple[float, Box, Point] | None = None
        for length in _LEADER_LENGTHS:
            for dx, dy in _LEADER_HEADINGS:
                if best and best[0] <= length:
                    break
                x, y = end = target[0] + length * dx, target[1] + length * dy
                if abs(dy) > 0.7:
                    centre = x + dx * min(half_width, 1.5), y + math.copysign(HALF_HEIGHT + 0.4, dy)
                else:
                    centre = x + math.copysign(half_width + 0.4, dx), y + dy
                box, leader = self._free_box(centre, half_width), [_segment(target, end)]
                if box and not any(_cuts(leader, other, 0.3) for other in self.boxes):
                    cost = length + _CROSSING_COST * self._crossings((target[0] + 0.2 * dx, target[1] + 0.2 * dy), end)
                    if not best or cost < best[0]:
                        best = cost, box, end
        if best:
            self._keep(text, best[1], best[2])
            self.leaders.append(Path((target, best[2]), FINE))
            self.segments.append(_segment(target, best[2]))
        else:
            # Labels hem the target in on every side: stand above everything.
            bottom = self.bounds()[3] + CLEARANCE
            self._keep(text, (target[0] - half_width, bottom, target[0] + half_width, bottom + 2 * HALF_HEIGHT), target)

    def _crossings(self, start: Point, end: Point) -> int:
        (x0, y0), (x1, y1), count = start, end, 0
        for left, bottom, right, top, a, b, c in self.segments:
            before, after = a * x0 + b * y0 - c, a * x1 + b * y1 - c
            if before * after < 0:
                share = before / (before - after)
                x, y = x0 + share * (x1 - x0), y0 + share * (y1 - y0)
                count += left - 1e-6 <= x <= right + 1e-6 and bottom - 1e-6 <= y <= top + 1e-6
        return count
