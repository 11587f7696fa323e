"""The velocities at a Pelton bucket: in one line at inlet, a triangle at outlet."""

import math
from collections.abc import Sequence

from derive.document.blocks import Figure
from derive.document.drawing import FINE, MEDIUM, Path, Wording
from derive.document.text import plain_text
from derive.figures.kit.composition import compose
from derive.figures.kit.panel import DOWN, RIGHT, UP, Panel, polar
from derive.figures.machines.velocity_triangles import Names, Triangle, describe, draw_triangle
from derive.figures.scene import Scene, Sketch, Symbols, Values

_OUTLET = Names("u", "Vw2", "", "V2", "Vr2", "", "phi")
_APART = 3.0
_FLATTEST = 1.0
"""A triangle lower than this, in millimetres, is drawn as arrows in line."""


def _in_line(title: str, whole: Wording, parts: Sequence[tuple[Wording, float]]) -> Panel:
    """A velocity above the two that add up to it."""
    panel, x, y = Panel(title), 0.0, 0.0
    for text, length in parts:
        y = _APART if length < 0 else 0
        panel.arrow((x, y), (x + length, y))
        panel.along(text, (x, y), (x + length, y), side=-1)
        x += length
    top = _APART if y == 0 else 3 * _APART
    panel.guide((0, 0), (0, top))
    panel.guide((x, y), (x, top))
    if y:
        panel.guide((parts[0][1], 0), (parts[0][1], y))
    panel.arrow((0, top), (x, top))
    panel.along(whole, (min(x, 0), top), (max(x, 0), top))
    return panel


def _bucket(symbols: Symbols) -> Panel:
    """In section, with the jet dividing at the splitter."""
    panel = Panel("Bucket")
    for side in (1, -1):
        inner = ((0, 0), (6.5, 0.6), (6.5, 4), (6.5, 7), (0, 9.3))
        outer = ((0.2, 9.7), (0.4, 10.1), (7.6, 7.6), (7.6, 4), (7.6, 2), (7.6, 0))
        panel.add(Path(tuple((x, 8 + side * y) for x, y in inner + outer), closed=True, fill=35, curved=True))
    panel.block((6.8, 7.7), (7.45, 8.3), 35, None)
    panel.arrow((-13, 8), (-1, 8))
    panel.near((symbols["V1"],), (-8, 8), UP)
    panel.arrow((8.5, 8), (15, 8), MEDIUM)
    panel.near((symbols["u"],), (12, 8), UP, RIGHT)
    for lip, turn in (((0, 17.3), 160), ((0, -1.3), 200)):
        panel.arrow(lip, polar(lip, 17, turn), MEDIUM)
    panel.line((0, 17.3), (-17, 17.3), pen=FINE)
    panel.angle((symbols["phi"],), (0, 17.3), 160, 180, 24)
    panel.near((symbols["Vr2"],), polar((0, -1.3), 5, 200), (1, -1), DOWN)
    return panel


def _figure(symbols: Symbols, jet: float, outlet: Triangle, legend: Sequence[Wording] | None = None) -> Figure:
    """With a legend it is to scale; without one it is a sketch, and shows the bucket too."""
    u, jet_speed, relative = (symbols["u"],), (symbols["V1"],), (symbols["Vr1"],)
    scale = min((76 if legend is None else 110) / (jet + outlet.span), 30 / max(outlet.flow, 1e-9))
    inlet = _in_line("Inlet", jet_speed, [(u, scale * outlet.blade), (relative, scale * (jet - outlet.blade))])
    description = (
        f"Inlet: the bucket speed {plain_text(u)} and the relative velocity {plain_text(relative)} lie in one line "
        f"and add up to the jet speed {plain_text(jet_speed)}. "
    )
    if scale * outlet.flow < _FLATTEST:
        parts = [(u, scale * outlet.blade), ((symbols["Vr2"],), scale * (outlet.whirl - outlet.blade))]
        leaving = _in_line("Outlet", (symbols["Vw2"],), parts)
        description += "Outlet: the relative velocity lies along the bucket's path, and adds to its speed as the whirl."
    else:
        leaving = draw_triangle(outlet, symbols, scale)
        description += describe(outlet, symbols)
    sign = ", so here it is negative" if outlet.whirl > 0 and legend is not None else ""
    caption = (
        f"Velocities at the bucket, {'not to' if legend is None else 'to one'} scale. ",
        symbols["Vw2"],
        f" is positive against the bucket's motion{sign}.",
    )
    if legend is None:
        description = "A bucket in section splits the jet and turns each half back. " + description
        return compose([_bucket(symbols), inlet, leaving], caption, description)
    return compose([inlet, leaving], caption, description, legend)


def solution_figures(scene: Scene) -> list[Figure]:
    if not (scene.knows("V1", "u", "Vr2", "phi") and scene.shows("Vr1", "Vr2", "Vw2", "phi", "deflection")):
        return []
    jet, blade, relative, angle = (scene.values[name] for name in ("V1", "u", "Vr2", "phi"))
    if not 0 < blade < jet:
        return []
    turn = math.radians(angle)
    outlet = Triangle("Outlet", _OUTLET, blade, blade - relative * math.cos(turn), relative * math.sin(turn))
    return [_figure(scene.symbols, jet, outlet, scene.legend("V1", "u", "Vr1", "Vr2", "Vw2", "phi"))]


def _sketch(symbols: Symbols, leaves_forwards: bool = False) -> Figure:
    outlet = Triangle("Outlet", _OUTLET, 15, 3.5, 7) if leaves_forwards else Triangle("Outlet", _OUTLET, 9, -4.5, 8)
    return _figure(symbols, 27 if leaves_forwards else 25, outlet)


def question_sketches(given: Values, assumptions: frozenset[str], actual: Values) -> list[Sketch]:
    return [(_sketch, actual.get("Vw2", 0) < 0)] if given.keys() & {"deflection", "phi"} else []


def sketches(symbols: Symbols) -> dict[str, Figure]:
    return {"triangles": _sketch(symbols)}
