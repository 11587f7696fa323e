"""One panel of a figure, on an unbounded sheet: lines, dimensions, angles, and labels that find their own places."""

import math
from collections.abc import Iterable, Iterator

from derive.document.drawing import FINE, GUIDE, HEAVY, MEDIUM, Arc, Path, Pen, Point, Shape, Wording, between
from derive.figures.kit.label_placement import CLEARANCE, HALF_HEIGHT, Request, clear_of
from derive.figures.kit.label_sizes import width_of

UP, DOWN, LEFT, RIGHT = (0, 1), (0, -1), (-1, 0), (1, 0)
AROUND = ((1, 1), UP, RIGHT, (-1, 1), LEFT, (1, -1), (-1, -1), DOWN)
_SHARES = (0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2)
_LEAST_ARC = 5.0


def polar(origin: Point, distance: float, angle: float) -> Point:
    return Arc(origin, distance).at(angle)


def heading(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def left_normal(start: Point, end: Point) -> Point:
    span = math.dist(start, end)
    return ((start[1] - end[1]) / span, (end[0] - start[0]) / span) if span else UP


def _alongside(start: Point, end: Point, side: int) -> Iterator[tuple[Point, Point]]:
    x, y = left_normal(start, end)
    return ((between(start, end, share), (way * x, way * y)) for way in (side, -side) for share in _SHARES)


def _about_dimension(start: Point, end: Point, side: int) -> Iterator[tuple[Point, Point]]:
    """Alongside it; else past the tips of its extension lines; else in line with it, beyond an end."""
    yield from _alongside(start, end, side)
    (x, y), (nx, ny) = between(start, end, 0.5), left_normal(start, end)
    yield (x + 1.05 * side * nx, y + 1.05 * side * ny), (side * nx, side * ny)
    x, y = end if side > 0 else start
    for distance in (0.4, 1.2, FINE.head[0] + 1):
        yield (x + distance * side * ny, y - distance * side * nx), (side * ny, -side * nx)


class Panel:
    """Labels are placed when the figure is composed, in the order in which they were asked for."""

    def __init__(self, title: str = "") -> None:
        self.title = title
        self.shapes: list[Shape] = []
        self.requests: list[Request] = []

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def line(self, *points: Point, pen: Pen = MEDIUM) -> None:
        self.shapes.append(Path(points, pen))

    def guide(self, *points: Point) -> None:
        self.shapes.append(Path(points, GUIDE))

    def arrow(self, start: Point, end: Point, pen: Pen = HEAVY) -> None:
        self.shapes.append(Path((start, end), pen, heads=int(math.dist(start, end) > pen.head[0])))

    def block(self, corner: Point, opposite: Point, fill: int, pen: Pen | None = MEDIUM) -> None:
        (x0, y0), (x1, y1) = corner, opposite
        self.shapes.append(Path((corner, (x1, y0), opposite, (x0, y1)), pen, closed=True, fill=fill))

    def dot(self, at: Point, fill: int = 100) -> None:
        self.shapes.append(Arc(at, 0.7, pen=MEDIUM, fill=fill))

    def near(self, text: Wording, point: Point, *sides: Point, gap: float = 0) -> None:
        """A label for a point, on the first free one of `sides`."""
        half = width_of(text) / 2
        across, up = half + CLEARANCE + gap + 0.05, HALF_HEIGHT + CLEARANCE + gap + 0.05
        centres = ((point[0] + dx * across, point[1] + dy * up) for dx, dy in sides or AROUND)
        self.requests.append(Request(text, half, centres, point))

    def beside(self, text: Wording, spots: Iterable[tuple[Point, Point]], target: Point) -> None:
        """A label for a line, at the first free one of `spots`: a point on the line and a unit normal there."""
        half = width_of(text) / 2
        self.requests.append(Request(text, half, (clear_of(point, normal, half) for point, normal in spots), target))

    def along(self, text: Wording, start: Point, end: Point, side: int = 1) -> None:
        """A label for a straight line: by choice on its left, or on its right if `side` is −1."""
        self.beside(text, _alongside(start, end, side), between(start, end, 0.5))

    def dimension(self, text: Wording, start: Point, end: Point, side: int = 1) -> None:
        """A double arrow. If it is too short for its heads, they point at it from outside."""
        span, head = math.dist(start, end), FINE.head[0]
        if span > 2 * head + 0.4:
            self.shapes.append(Path((start, end), FINE, heads=2))
        else:
            self.line(start, end, pen=FINE)
            self.arrow(between(start, end, -(head + 1) / span), start, FINE)
            self.arrow(between(end, start, -(head + 1) / span), end, FINE)
        self.beside(text, _about_dimension(start, end, side), between(start, end, 0.5))

    def right_angle(self, vertex: Point, start: float) -> None:
        """The square that marks the quarter turn from `start`."""
        corners = polar(vertex, 1.8, start), polar(vertex, 1.8 * math.sqrt(2), start + 45)
        self.line(*corners, polar(vertex, 1.8, start + 90), pen=FINE)

    def angle(self, text: Wording, vertex: Point, start: float, end: float, reach: float) -> None:
        """Marks the turn from `start` anticlockwise to `end`. The arc widens, up to `reach`, until the label fits."""
        half, middle, spread = width_of(text) / 2, (start + end) / 2, math.radians(end - start) / 2
        depths = [math.hypot(*clear_of((0, 0), polar((0, 0), 1, edge + 90), half)) for edge in (start, end)]
        own_depth = math.hypot(*clear_of((0, 0), polar((0, 0), 1, middle), half))
        needed = max(depths) / max(math.sin(spread), 1e-6) - own_depth
        fits = needed + 2 * own_depth <= reach
        least = _LEAST_ARC if end - start < 80 else 3
        radius = max(needed, least) if fits else max(min(0.6 * reach, 2.5 * least), 2)
        if abs(end - start - 90) < 0.05:
            radius = 1.8
            self.right_angle(vertex, start)
        else:
            self.shapes.append(Arc(vertex, radius, start, end))

        def centres() -> Iterator[Point]:
            for extra in (0.1, 0.8, 1.8):
                for share in (0.5, 0.35, 0.65, 0.2, 0.8) if end - start > 45 else (0.5,):
                    turn = start + share * (end - start)
                    yield clear_of(polar(vertex, radius + extra, turn), polar((0, 0), 1, turn), half)

        inside = centres() if needed <= radius + 0.1 else ()
        self.requests.append(
            Request(text, half, inside, polar(vertex, radius, middle), Arc(vertex, radius + 0.05, start, end))
        )
