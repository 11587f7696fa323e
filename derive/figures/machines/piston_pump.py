"""A single-acting reciprocating pump in elevation. The origin is on the cylinder's axis, between the two pipes."""

import math

from derive.document.blocks import Figure
from derive.document.drawing import FINE, GUIDE, HEAVY, MEDIUM, Arc, Path
from derive.figures.kit.composition import compose
from derive.figures.kit.panel import DOWN, LEFT, RIGHT, UP, Panel, polar
from derive.figures.machines.pipework import BORE, LIQUID, pipe, tank
from derive.figures.scene import Symbols

_SUMP, _TANK, _WALL = -19.0, 26.0, 4.5
_SHAFT, _CRANK, _TURNED = (66.0, 0.0), 10.0, 62.0


def _cylinder(panel: Panel, symbols: Symbols) -> None:
    panel.block((-4, -_WALL), (13, _WALL), LIQUID, None)
    for y in (_WALL, -_WALL):
        panel.line((-BORE, y), (-4, y), (-4, 0), pen=HEAVY)
        panel.line((BORE, y), (32.5, y), pen=HEAVY)
        # Both valves lift upwards.
        panel.line((-BORE, y + 0.1), (BORE + 0.3, y + 1.3), pen=HEAVY)
    panel.block((13, -_WALL), (16, _WALL), 55)
    panel.dimension((symbols["D"],), (9.5, -_WALL), (9.5, _WALL))
    for x in (9.2, 29.2):
        panel.line((x, -_WALL - 0.8), (x, -_WALL - 4), pen=FINE)
    panel.dimension((symbols["L"],), (9.2, -_WALL - 3), (29.2, -_WALL - 3), side=-1)


def _drive(panel: Panel, symbols: Symbols, stroke: str) -> None:
    """The crank angle counts from the start of the stroke, so it is marked only where one stroke is meant."""
    is_delivering = stroke == "delivery"
    bearing = (180 - _TURNED) * (-1 if is_delivering else 1)
    pin, crosshead = polar(_SHAFT, _CRANK, bearing), (36.0, 0.0)
    panel.add(Arc(_SHAFT, _CRANK, pen=GUIDE))
    panel.guide(crosshead, polar(_SHAFT, _CRANK * is_delivering, 0))
    panel.line((16, 0), crosshead, pin, _SHAFT, pen=HEAVY)
    for joint in (crosshead, pin, _SHAFT):
        panel.dot(joint, fill=0)
    if stroke:
        panel.add(Arc(_SHAFT, 2.3, bearing, 0 if is_delivering else 180))
        spot, side = (-50, (1, -1)) if is_delivering else (170, (-1.4, 0.9))
        panel.near((symbols["crank"],), polar(_SHAFT, 2.3, spot), side)
    panel.along((symbols["r"],), _SHAFT, pin, side=-1)
    radius = _CRANK + 2.5
    control = polar(_SHAFT, radius / math.cos(math.radians(25)), 35)
    panel.add(Path((polar(_SHAFT, radius, 60), control, polar(_SHAFT, radius, 10)), heads=1, curved=True))
    panel.near((symbols["omega"],), polar(_SHAFT, radius, 35), (1, 1))


def _air_vessel(panel: Panel, y: float) -> None:
    panel.block((-11.5, y - 1.8), (-6, y + 5.5), 0, None)
    panel.block((-11.5, y - 1.8), (-6, y + 2.2), LIQUID, None)
    panel.add(Path(((-11.5, y - 1.8), (-6, y - 1.8), (-6, y + 5.5), (-11.5, y + 5.5)), MEDIUM, closed=True))
    panel.line((-11.5, y + 2.2), (-6, y + 2.2), pen=FINE)
    pipe(panel, (-6.2, y), (-BORE + 0.2, y))
    panel.near(("Air vessel",), (-11.5, y + 2), LEFT)


def pump_figure(symbols: Symbols, vessels: bool = False, stroke: str = "suction", has_heights: bool = True) -> Figure:
    panel, x = Panel(), -31 if vessels else -17
    tank(panel, -13, 13, _SUMP, 7)
    tank(panel, 14, 34, _TANK, 8)
    pipe(panel, (0, _SUMP - 4.5), (0, -_WALL))
    pipe(panel, (0, _WALL), (0, _TANK - 5), (14.3, _TANK - 5))
    _cylinder(panel, symbols)
    _drive(panel, symbols, stroke)
    for y in (-12.5, 9.5) if vessels else ():
        _air_vessel(panel, y)
    if has_heights:
        for start, y in ((-13, _SUMP), (-4, 0), (14, _TANK)):
            panel.guide((start, y), (x - 1, y))
        panel.dimension((symbols["h_s"],), (x, _SUMP), (x, 0))
        panel.dimension((symbols["h_d"],), (x, 0), (x, _TANK))
    for side, y in (("s", -13.5), ("d", 13)):
        panel.near((symbols["l_" + side], ", ", symbols["d_" + side]), (BORE, y), RIGHT)
    panel.near(("Sump",), (-7, _SUMP), DOWN, gap=0.8)
    panel.near(("Tank",), (24, _TANK), DOWN, UP, gap=1.2)
    description = (
        "A crank and connecting rod drive a piston in a level cylinder. The suction pipe rises to the cylinder from a "
        "sump, and the delivery pipe rises from it to a tank, each through a non-return valve."
    )
    description += " Each pipe has an air vessel near the cylinder." * vessels
    return compose([panel], ("A single-acting reciprocating pump. Not to scale.",), description)
