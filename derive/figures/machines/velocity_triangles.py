"""Velocity triangles. The blade moves to the right, and its speed is the base."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from derive.document.blocks import Figure
from derive.document.drawing import DASHED, FINE, Point, Wording
from derive.document.text import plain_text
from derive.figures.kit.composition import compose
from derive.figures.kit.panel import Panel, heading
from derive.figures.scene import Scene, Symbols, Values
from derive.maths.tree import Neg, Symbol, equation

_ORIGIN = (0.0, 0.0)
_ROW_WIDTH, _WIDEST, _TALLEST = 110.0, 92.0, 26.0
_DIMENSION_STEP = 5.6
_SAME = 1e-4
"""Whirls that differ by less than this share of the triangle's size are drawn as one."""


class Names(NamedTuple):
    """The quantities of one triangle. An empty name is left unlabelled."""

    blade: str
    whirl: str
    flow: str
    absolute: str
    relative: str
    flow_angle: str
    vane_angle: str
    ideal_whirl: str = ""


INLET = Names("u1", "Vw1", "Vf1", "V1", "Vr1", "alpha", "theta")
OUTLET = Names("u2", "Vw2", "Vf2", "V2", "Vr2", "beta", "phi", "Vw2_ideal")
_SIDE_GLYPHS = {"V1": "V_1", "V2": "V_2", "Vr1": "V_r1", "Vr2": "V_r2"}
"""For a topic that has no law for these sides, and so no symbol."""
_TWINS = {f"{angle}_from_{line}": angle for angle in ("alpha", "theta", "beta", "phi") for line in ("axis", "radial")}
"""Angles from the flow velocity, each with the angle from the tangent that is its complement."""


@dataclass(frozen=True)
class Triangle:
    title: str
    names: Names
    blade: float
    whirl: float
    """Positive with the blade's motion."""
    flow: float
    ideal_whirl: float | None = None
    """Without slip. The vane angle belongs to the triangle that it makes."""
    vane_from_motion: bool = False
    """Whether the vane angle starts from the direction of motion, as at a turbine's inlet, or from its opposite."""
    twins: frozenset[str] = frozenset()
    """The angles from the axis or the radial that are marked too, if they belong to this triangle."""
    unused: frozenset[str] = frozenset()
    """Angles from the tangent that would only crowd the twin that the working uses instead."""

    def twin(self, angle: str) -> str:
        return min((name for name in self.twins if _TWINS[name] == angle), default="")

    @property
    def span(self) -> float:
        reach = (0, self.blade, self.whirl, self.ideal_whirl or 0)
        return max(reach) - min(reach)

    def same(self, first: float, second: float) -> bool:
        return abs(first - second) < _SAME * max(self.span, self.flow)

    @property
    def vane_whirl(self) -> float:
        slips = self.ideal_whirl is not None and not self.same(self.ideal_whirl, self.whirl)
        return (self.ideal_whirl or 0) if slips else self.whirl


def twins_in(names: Iterable[str]) -> frozenset[str]:
    return frozenset(_TWINS.keys() & names)


def from_tangent(given: Values) -> Values:
    """The givens, with the angle from the tangent for each that is from the axis or the radial."""
    return {**{_TWINS[name]: 90 - given[name] for name in twins_in(given)}, **given}


def solved(scene: Scene, title: str, names: Names, vane_from_motion: bool = False) -> list[Triangle]:
    """The triangle, if the values fix it and the working uses it. Blade and flow speeds alone are no use of it."""
    if not scene.knows(names.blade, names.whirl, names.flow):
        return []
    blade, whirl, flow = (scene.values[name] for name in names[:3])
    ideal_whirl = scene.values.get(names.ideal_whirl)
    twins = twins_in(scene.shown)
    unused = frozenset(_TWINS[each] for each in twins) - scene.shown
    triangle = Triangle(title, names, blade, whirl, flow, ideal_whirl, vane_from_motion, twins, unused)
    used = scene.shows(*names[3:]) or (scene.shows(names.whirl) and not triangle.same(whirl, 0))
    return [triangle] if used and blade > 0 and flow > 0 else []


def _equal(symbols: Symbols, *names: str) -> Wording:
    sides = [symbols.get(name) or Symbol(name, _SIDE_GLYPHS[name]) for name in names if name]
    return (equation(*sides),) if len(sides) > 1 else tuple(sides)


def _mark_angles(panel: Panel, triangle: Triangle, symbols: Symbols, apex: Point, tip: Point, vane: Point) -> None:
    names, x = triangle.names, apex[0]
    if triangle.same(triangle.whirl, 0):
        panel.right_angle(_ORIGIN, 0)
    elif names.flow_angle and names.flow_angle not in triangle.unused:
        reach = min(x if x > 0 else math.hypot(*apex), tip[0])
        panel.angle((symbols[names.flow_angle],), _ORIGIN, 0, heading(_ORIGIN, apex), reach)
    text, turn, length = (symbols[names.vane_angle],), heading(tip, vane), math.dist(tip, vane)
    if triangle.vane_from_motion:
        panel.line(tip, (max(x, tip[0] + 6), 0), pen=FINE)
        panel.angle(text, tip, 0, turn, length if turn < 90 else max(length, 12))
    else:
        panel.angle(text, tip, turn, 180, min(length, tip[0]))


def _mark_twins(panel: Panel, triangle: Triangle, symbols: Symbols, apex: Point, tip: Point) -> None:
    """From an upright at either end of the base. One that is negative is marked with a minus sign."""
    names = triangle.names
    for angle, foot, speed, way in ((names.flow_angle, _ORIGIN, 0, -1), (names.vane_angle, tip, triangle.blade, 1)):
        if (name := triangle.twin(angle)) and not triangle.same(triangle.whirl, speed):
            turn = heading(foot, apex)
            text = symbols[name] if way * (turn - 90) > 0 else Neg(symbols[name])
            panel.guide(foot, (foot[0], apex[1]))
            panel.angle((text,), foot, min(turn, 90), max(turn, 90), apex[1])


def _mark_whirls(panel: Panel, whirls: Sequence[tuple[Wording, float]], left: float, right: float) -> None:
    """Dimensions beneath the base, which is extended to any foot that lies beyond it."""
    depth = 0.0
    for text, x in whirls:
        depth -= _DIMENSION_STEP
        panel.line((x, -0.8), (x, depth - 1), pen=FINE)
        panel.dimension(text, (min(x, 0), depth), (max(x, 0), depth), side=-1)
        if not left <= x <= right:
            panel.line((left if x < left else right, 0), (x, 0), pen=FINE)
    if whirls:
        panel.line((0, -0.8), (0, depth - 1), pen=FINE)


def draw_triangle(triangle: Triangle, symbols: Symbols, scale: float) -> Panel:
    """`scale` is millimetres per unit of velocity."""
    panel, names, height = Panel(triangle.title), triangle.names, scale * triangle.flow
    tip, apex, vane = (
        (scale * triangle.blade, 0),
        (scale * triangle.whirl, height),
        (scale * triangle.vane_whirl, height),
    )
    no_whirl, upright = triangle.same(triangle.whirl, 0), triangle.same(triangle.whirl, triangle.blade)
    for start, end in ((_ORIGIN, tip), (_ORIGIN, apex), (tip, apex)):
        panel.arrow(start, end)
    _mark_angles(panel, triangle, symbols, apex, tip, vane)
    _mark_twins(panel, triangle, symbols, apex, tip)
    if not (no_whirl or upright):
        panel.line((apex[0], 0), apex, pen=DASHED)
        if names.flow:
            inwards = 1 if 0 < apex[0] < tip[0] and 2 * apex[0] > tip[0] else -1
            panel.along((symbols[names.flow],), (apex[0], 0), apex, 1 if apex[0] < 0 else inwards)
    panel.along(_equal(symbols, names.absolute, names.flow * no_whirl), _ORIGIN, apex)
    panel.along(_equal(symbols, names.relative, names.flow * upright), tip, apex, side=-1)
    panel.along((symbols[names.blade],), _ORIGIN, tip, side=-1)
    whirls = [] if no_whirl else [(_equal(symbols, names.whirl), apex[0])]
    if vane != apex:
        panel.arrow(tip, vane, DASHED)
        panel.guide(apex, vane, (vane[0], 0))
        whirls.append(((symbols[names.ideal_whirl],), vane[0]))
    _mark_whirls(panel, whirls, 0, tip[0])
    return panel


def describe(triangle: Triangle, symbols: Symbols) -> str:
    names = triangle.names
    blade, absolute, relative, vane = (
        plain_text(_equal(symbols, name)) for name in (names.blade, names.absolute, names.relative, names.vane_angle)
    )

    def lean(whirl: float, foot: float) -> str:
        return "stands upright" if triangle.same(whirl, foot) else f"leans {'forward' if whirl > foot else 'back'}"

    twins = [plain_text((symbols[name],)) for name in map(triangle.twin, names[5:7]) if name]
    return (
        f"{triangle.title}: the blade speed {blade} is the base. From its tail the absolute velocity {absolute} "
        f"{lean(triangle.whirl, 0)}; from its head the relative velocity {relative} "
        f"{lean(triangle.whirl, triangle.blade)} to meet it. The angle {vane} is measured at the head, from the "
        f"direction {'of' if triangle.vane_from_motion else 'opposite to'} the blade's motion"
        + (" to the dashed relative velocity without slip." if triangle.vane_whirl != triangle.whirl else ".")
        + "".join(f" The angle {twin} is measured from the upright." for twin in twins)
    )


def triangles_figure(
    triangles: Sequence[Triangle], symbols: Symbols, legends: Sequence[Sequence[Wording]] | None = None
) -> Figure:
    """With legends it is to scale; without, it is a sketch."""
    to_scale = legends is not None
    spans = [triangle.span for triangle in triangles]
    scale = min(_ROW_WIDTH / sum(spans), _WIDEST / max(spans), _TALLEST / max(each.flow for each in triangles))
    if not to_scale:
        scale *= 0.85
    panels = [draw_triangle(triangle, symbols, scale) for triangle in triangles]
    if len(panels) > 1:
        caption = f"Velocity triangles, {'to one scale' if to_scale else 'not to scale'}."
    else:
        caption, panels[0].title = f"{panels[0].title} velocity triangle, {'not ' * (not to_scale)}to scale.", ""
    if any(triangle.vane_whirl != triangle.whirl for triangle in triangles):
        caption += " The vane angle is measured to the dashed arrow, which the flow would follow without slip."
    return compose(panels, (caption,), " ".join(describe(triangle, symbols) for triangle in triangles), *legends or ())


def solved_figures(scene: Scene, triangles: Sequence[Triangle], extra: Sequence[Wording] = ()) -> list[Figure]:
    """The triangles to one scale, with the values that the solution prints. `extra` follows the first one's."""
    if not triangles:
        return []
    first, *others = (
        (*each.names, each.twin(each.names.flow_angle), each.twin(each.names.vane_angle)) for each in triangles
    )
    legends = [scene.legend(*(name for name in names if name not in first)) for names in others]
    return [triangles_figure(triangles, scene.symbols, [[*scene.legend(*first), *extra], *legends])]


def angle_class(angle: float | None, unknown: int = -1) -> int:
    """−1, 0 or 1 as a given angle is acute, right or obtuse."""
    return unknown if angle is None else 0 if math.isclose(angle, 90) else 1 if angle > 90 else -1


def whirl_class(given: Values, angle: str, whirl: str, unknown: int = -1) -> int:
    """The class of a flow angle, from the angle or from the sign of the whirl."""
    return angle_class(given.get(angle), (given[whirl] < 0) - (given[whirl] > 0) if whirl in given else unknown)
