"""A level jet on a flat plate, on the centre of a curved vane, or on a hinged plate. It strikes at the origin."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from derive.document.blocks import Figure
from derive.document.drawing import HEAVY, MEDIUM, Arc, Path, Point, Wording, between
from derive.figures.kit.composition import compose
from derive.figures.kit.panel import UP, Panel, heading, polar
from derive.figures.machines.jet_parts import (
    JET,
    ORIGIN,
    THICKNESS,
    bend,
    hatch,
    nozzle,
    offset,
    pointer,
    surface,
    water,
)
from derive.figures.scene import Symbols

_HALF_PLATE, _HALF_VANE = 18.0, 13.0
_FLATTEST = 20.0
"""At a smaller angle, the jet would hide the stream that turns back."""
_PITCH_RADIUS, _RIM, _VANES = 17.0, 12.5, 8
_SWING, _DROP = 28.0, 27.0


class Target(NamedTuple):
    angle: float
    """Between the jet and a plate, or through which a vane turns the jet."""
    motion: str
    """The assumption that says how it moves, if there is one."""
    marked: frozenset[str]


def _wheel(symbols: Symbols, face: Sequence[Point], marked: frozenset[str]) -> Panel:
    """`face` is the lowest vane, at the size of the close view."""
    panel, centre = Panel("Wheel"), (0.0, _PITCH_RADIUS)
    nozzle(panel, symbols, (-31, 0), 0, frozenset())
    shrink = (_PITCH_RADIUS - _RIM) / math.hypot(*face[-1])
    for vane in range(_VANES):
        turn = complex(*polar(ORIGIN, 1, 360 * vane / _VANES))
        points = [(shrink * complex(*point) - 1j * _PITCH_RADIUS) * turn + 1j * _PITCH_RADIUS for point in face]
        placed = [(point.real, point.imag) for point in points]
        panel.line(polar(centre, _RIM, heading(centre, placed[-1])), placed[-1], pen=HEAVY)
        surface(panel, placed)
    panel.add(Arc(centre, _RIM, pen=MEDIUM, fill=6))
    panel.dot(centre)
    panel.add(Path((polar(centre, 8, -130), polar(centre, 10.4, -90), polar(centre, 8, -50)), heads=1, curved=True))
    if "N" in marked:
        panel.near((symbols["N"],), polar(centre, 8, -90), UP, gap=1)
    if "D" in marked:
        for y in (0, 2 * _PITCH_RADIUS):
            panel.guide((2, y), (26, y))
        panel.dimension((symbols["D"],), (25, 0), (25, 2 * _PITCH_RADIUS), side=-1)
    return panel


def _figure(
    symbols: Symbols,
    panel: Panel,
    face: Sequence[Point],
    target: Target,
    noun: str,
    description: str,
    legend: Sequence[Wording],
) -> Figure:
    """Adds what depends on the motion."""
    panels, subject = [panel], f"a {noun}"
    if target.motion == "fixed":
        subject = f"a fixed {noun}"
    elif target.motion:
        x, y = max(face, key=lambda point: point[0] + point[1])
        pointer(panel, symbols, "u", (x + 3.5, y - 1.5), 0)
        subject = f"a moving {noun}"
        description += f" The {noun} moves in the direction of the jet."
    if target.motion == "series-of-vanes":
        panels.insert(0, _wheel(symbols, face, target.marked))
        panel.title, subject = f"Each {noun} in turn", f"a series of {noun}s"
        description += " It is one of a series round the rim of a wheel, which enter the jet in turn."
    return compose(panels, (f"A jet on {subject}. Not to scale.",), description, legend)


def plate_figure(symbols: Symbols, target: Target, legend: Sequence[Wording] = ()) -> Figure:
    panel, angle, marked = Panel(), max(target.angle, _FLATTEST), target.marked
    square = math.isclose(angle, 90)
    low, high = face = polar(ORIGIN, -_HALF_PLATE, angle), polar(ORIGIN, _HALF_PLATE, angle)
    ahead = JET * (1 if square else 1.4)
    nozzle(panel, symbols, (-34, 0), 0, marked)
    for name, end, turn, side, width in (
        ("Q_ahead", high, angle, 1, ahead),
        ("Q_back", low, angle + 180, -1, 2 * JET - ahead),
    ):
        water(panel, (ORIGIN, end), side * width)
        start = offset((ORIGIN, polar(end, 0.5, turn)), side * width / 2)[1]
        if name in marked:
            pointer(panel, symbols, name, start, turn, 5)
        else:
            panel.arrow(start, polar(start, 5, turn), MEDIUM)
    surface(panel, face)
    back, behind = offset(face, -THICKNESS), (THICKNESS / math.sin(math.radians(angle)), 0.0)
    if target.motion == "fixed":
        hatch(panel, [between(back[0], back[1], step / 20) for step in (1, 2, 3, 18, 19, 20)])
    if not square:
        panel.guide(behind, polar(behind, 17, 0))
        panel.angle((symbols["plate_angle"],), behind, 0, angle, 17)
    # On a square plate the normal force is the force along the jet, and none acts across it.
    forces = {"F_x" if "F_x" in marked else "F_n": 0} if square else {"F_x": 0, "F_n": angle - 90, "F_y": -90}
    for name, turn in forces.items():
        if name in marked:
            pointer(panel, symbols, name, behind, turn, 18 if turn == 0 else 14)
    description = (
        f"A jet from a nozzle on the left strikes a flat plate {'at right angles' if square else 'at an acute angle'} "
        "to its surface, and divides into two streams that leave along it"
        + ("." if square else ": the larger runs on, and the smaller turns back.")
    )
    return _figure(symbols, panel, face, target, "plate", description, legend)


def vane_figure(symbols: Symbols, target: Target, legend: Sequence[Wording] = ()) -> Figure:
    panel, turn, marked = Panel(), target.angle, target.marked
    upper = bend(ORIGIN, 90, turn, _HALF_VANE)
    face = [(x, -y) for x, y in upper[:0:-1]] + upper
    nozzle(panel, symbols, (-34, 0), 0, marked)
    route = [polar(face[0], 7, -turn), *face, polar(face[-1], 7, turn)]
    water(panel, route, JET)
    surface(panel, face)
    middle = offset(route, JET / 2)
    for start, way in ((middle[0], -turn), (middle[-1], turn)):
        panel.arrow(start, polar(start, 6, way), MEDIUM)
    back = offset(face, -THICKNESS)
    if target.motion == "fixed":
        hatch(panel, back[8:-8:2])
    # The angles stand on the dry side, between the direction of the jet and the tangent at a lip.
    top, bottom = back[-1], back[0]
    if "deflection" in marked or "phi" not in marked:
        panel.guide(polar(top, 7, 0), top, polar(top, 7, turn))
        panel.angle((symbols["deflection"],), top, 0, turn, 12)
    if "phi" in marked and turn < 179.5:
        panel.guide(polar(bottom, 18, 0), bottom, polar(bottom, 18, 180 - turn))
        panel.angle((symbols["phi"],), bottom, 0, 180 - turn, 18)
    if "F_x" in marked:
        pointer(panel, symbols, "F_x", (THICKNESS, 0), 0, 14)
    description = (
        "A jet from a nozzle on the left strikes a symmetrical curved vane at its centre. It divides into two equal "
        f"streams, which follow the vane and leave its lips {'turned back' if turn > 90 else 'turned aside'}."
    )
    return _figure(symbols, panel, face, target, "vane", description, legend)


def hinge_figure(symbols: Symbols, arm: int, marked: frozenset[str], legend: Sequence[Wording] = ()) -> Figure:
    """`arm` is −1, 0 or 1 as the centre of gravity is nearer the hinge than the jet is, as far, or further."""
    panel, down = Panel(), _SWING - 90
    hinge, distance = (-_DROP * math.tan(math.radians(_SWING)), _DROP), _DROP * (0.55, 1, 1.4)[arm + 1]
    foot, centre = polar(hinge, max(42, distance + 8), down), polar(hinge, distance, down)
    nozzle(panel, symbols, (-46, 0), 0, marked)
    water(panel, (foot, ORIGIN), 1.4 * JET)
    water(panel, (ORIGIN, polar(ORIGIN, -8, down)), 0.6 * JET)
    surface(panel, (foot, hinge))
    ceiling = [(hinge[0] + 1.5 * step, _DROP + 4.5) for step in range(3, -4, -1)]
    panel.line(ceiling[1], hinge, ceiling[-2])
    panel.line(ceiling[0], ceiling[-1])
    hatch(panel, ceiling)
    panel.add(Arc(hinge, 1.2, pen=MEDIUM, fill=0))
    panel.guide((hinge[0], _DROP - 1.2), (hinge[0], 7))
    panel.angle((symbols["swing"],), hinge, -90, down, 18)
    panel.dot(polar(centre, THICKNESS / 2, _SWING))
    pointer(panel, symbols, "W", polar(centre, THICKNESS / 2, _SWING), -90, 7 if arm < 0 else 13)
    if "F_n" in marked:
        pointer(panel, symbols, "F_n", polar(ORIGIN, THICKNESS, _SWING), _SWING, 14)
    if marked & {"x_g", "x_jet"}:
        for point in (hinge, centre):
            panel.guide(polar(point, 1.5, _SWING), polar(point, 7, _SWING))
        panel.dimension((symbols["x_g"],), polar(hinge, 6, _SWING), polar(centre, 6, _SWING))
        x = hinge[0] - 9
        panel.guide((x - 1, _DROP), (hinge[0] - 1.2, _DROP))
        panel.guide((x - 3, 0), ORIGIN)
        panel.dimension((symbols["x_jet"],), (x, 0), (x, _DROP))
    description = (
        "A level jet from a nozzle on the left strikes a plate that hangs from a hinge along its top edge. The plate "
        "has swung away from the jet, through an angle from the vertical. Its weight acts down from its centre of "
        "gravity."
    )
    return compose([panel], ("A jet on a hinged plate. Not to scale.",), description, legend)
