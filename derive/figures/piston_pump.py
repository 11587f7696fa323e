"""A single-acting reciprocating pump in elevation. The origin is on the cylinder's axis, between the two pipes."""

import math

from derive.document.blocks import Figure
from derive.document.drawing import FINE, GUIDE, HEAVY, MEDIUM, Arc, Path
from derive.figures.canvas import DOWN, LEFT, RIGHT, UP, Canvas, polar
from derive.figures.layout import compose
from derive.figures.pipework import BORE, LIQUID, pipe, tank
from derive.figures.scene import Symbols

_SUMP, _TANK, _WALL = -19.0, 26.0, 4.5
_SHAFT, _CRANK, _TURNED = (66.0, 0.0), 10.0, 62.0


def _cylinder(canvas: Canvas, symbols: Symbols) -> None:
    canvas.block((-4, -_WALL), (13, _WALL), LIQUID, None)
    for y in (_WALL, -_WALL):
        canvas.line((-BORE, y), (-4, y), (-4, 0), pen=HEAVY)
        canvas.line((BORE, y), (32.5, y), pen=HEAVY)
        # Both valves lift upwards.
        canvas.line((-BORE, y + 0.1), (BORE + 0.3, y + 1.3), pen=HEAVY)
    canvas.block((13, -_WALL), (16, _WALL), 55)
    canvas.dimension((symbols["D"],), (9.5, -_WALL), (9.5, _WALL))
    for x in (9.2, 29.2):
        canvas.line((x, -_WALL - 0.8), (x, -_WALL - 4), pen=FINE)
    canvas.dimension((symbols["L"],), (9.2, -_WALL - 3), (29.2, -_WALL - 3), side=-1)


def _drive(canvas: Canvas, symbols: Symbols) -> None:
    pin, crosshead = polar(_SHAFT, _CRANK, 180 - _TURNED), (36.0, 0.0)
    canvas.add(Arc(_SHAFT, _CRANK, pen=GUIDE))
    canvas.guide(crosshead, _SHAFT)
    canvas.line((16, 0), crosshead, pin, _SHAFT, pen=HEAVY)
    for joint in (crosshead, pin, _SHAFT):
        canvas.dot(joint, fill=0)
    canvas.add(Arc(_SHAFT, 2.3, 180 - _TURNED, 180))
    canvas.near((symbols["crank"],), polar(_SHAFT, 2.3, 170), (-1.4, 0.9))
    canvas.along((symbols["r"],), _SHAFT, pin, side=-1)
    radius = _CRANK + 2.5
    control = polar(_SHAFT, radius / math.cos(math.radians(25)), 35)
    canvas.add(Path((polar(_SHAFT, radius, 60), control, polar(_SHAFT, radius, 10)), heads=1, curved=True))
    canvas.near((symbols["omega"],), polar(_SHAFT, radius, 35), (1, 1))


def _air_vessel(canvas: Canvas, y: float) -> None:
    canvas.block((-11.5, y - 1.8), (-6, y + 5.5), 0, None)
    canvas.block((-11.5, y - 1.8), (-6, y + 2.2), LIQUID, None)
    canvas.add(Path(((-11.5, y - 1.8), (-6, y - 1.8), (-6, y + 5.5), (-11.5, y + 5.5)), MEDIUM, closed=True))
    canvas.line((-11.5, y + 2.2), (-6, y + 2.2), pen=FINE)
    pipe(canvas, (-6.2, y), (-BORE + 0.2, y))
    canvas.near(("Air vessel",), (-11.5, y + 2), LEFT)


def pump_figure(symbols: Symbols, vessels: bool = False) -> Figure:
    canvas, x = Canvas(), -31 if vessels else -17
    tank(canvas, -13, 13, _SUMP, 7)
    tank(canvas, 14, 34, _TANK, 8)
    pipe(canvas, (0, _SUMP - 4.5), (0, -_WALL))
    pipe(canvas, (0, _WALL), (0, _TANK - 5), (14.3, _TANK - 5))
    _cylinder(canvas, symbols)
    _drive(canvas, symbols)
    for y in (-12.5, 9.5) if vessels else ():
        _air_vessel(canvas, y)
    for start, y in ((-13, _SUMP), (-4, 0), (14, _TANK)):
        canvas.guide((start, y), (x - 1, y))
    canvas.dimension((symbols["h_s"],), (x, _SUMP), (x, 0))
    canvas.dimension((symbols["h_d"],), (x, 0), (x, _TANK))
    for side, y in (("s", -13.5), ("d", 13)):
        canvas.near((symbols["l_" + side], ", ", symbols["d_" + side]), (BORE, y), RIGHT)
    canvas.near(("Sump",), (-7, _SUMP), DOWN, gap=0.8)
    canvas.near(("Tank",), (24, _TANK), DOWN, UP, gap=1.2)
    description = (
        "A crank and connecting rod drive a piston in a level cylinder. The suction pipe rises to the cylinder from a "
        "sump, and the delivery pipe rises from it to a tank, each through a non-return valve."
    )
    description += " Each pipe has an air vessel near the cylinder." * vessels
    return compose([canvas], ("A single-acting reciprocating pump. Not to scale.",), description)
