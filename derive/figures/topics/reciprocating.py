"""The reciprocating pump and its indicator diagram."""

import math

from derive.document.blocks import Figure
from derive.figures.kit.chart import printed_unit
from derive.figures.machines.indicator_diagram import Levels, Stroke, indicator_figure
from derive.figures.machines.piston_pump import pump_figure
from derive.figures.scene import Scene, Sketch, Symbols, Values

_STROKES = {"s": "suction", "d": "delivery"}


def _at_crank(pipe: str) -> tuple[str, ...]:
    return f"h_a{pipe}", f"h_f{pipe}", f"H_{_STROKES[pipe]}", f"H_{_STROKES[pipe]}_abs"


def _stroke(scene: Scene, pipe: str) -> Stroke | None:
    """The greatest heads of a stroke. Friction is left out if it is not known, but acceleration never is."""
    values, vessel = scene.values, "air-vessels" in scene.assumptions
    static, whole, bore, peak, mean = (each.format(pipe) for each in ("h_{}", "l_{}", "d_{}", "v_{}", "v_{}_mean"))
    surging = whole + "_vessel" * vessel
    if not scene.knows(static, "g"):
        return None
    g, crank, friction, steady = values["g"], math.radians(values.get("crank", 0)), 0.0, 0.0
    if scene.knows(surging, peak, "omega"):
        acceleration = values[surging] * values[peak] * values["omega"] / g
    elif scene.knows(f"h_a{pipe}", "crank") and abs(math.cos(crank)) > 1e-3:
        acceleration = values[f"h_a{pipe}"] / math.cos(crank)
    elif f"{_STROKES[pipe]}-separation" in scene.assumptions and scene.knows("H_atm", "H_sep") and not vessel:
        acceleration = values["H_atm"] - values["H_sep"] + values[static] * (1 if pipe == "d" else -1)
    else:
        return None
    if scene.knows("f_darcy", surging, bore, peak):
        friction = values["f_darcy"] * values[surging] / values[bore] * values[peak] ** 2 / (2 * g)
    elif scene.knows(f"h_f{pipe}", "crank") and math.sin(crank) > 1e-3 and not vessel:
        friction = values[f"h_f{pipe}"] / math.sin(crank) ** 2
    if vessel:
        if not scene.knows("f_darcy", whole, surging, bore, mean):
            return None
        steady = (
            (1 + values["f_darcy"] * (values[whole] - values[surging]) / values[bore]) * values[mean] ** 2 / (2 * g)
        )
    return Stroke(pipe, values[static], acceleration, friction, steady)


def solution_figures(scene: Scene) -> list[Figure]:
    used = [
        pipe
        for pipe, name in _STROKES.items()
        if scene.shows(*_at_crank(pipe), "P_indicated", "P_friction") or f"{name}-separation" in scene.assumptions
    ]
    strokes = [stroke for pipe in used if (stroke := _stroke(scene, pipe))]
    if not used and scene.shows("P_th") and scene.knows("h_s", "h_d"):
        strokes = [Stroke(pipe, scene.values["h_" + pipe]) for pipe in _STROKES]
    unit = printed_unit(scene, "h_s", "h_d", "H_atm", "h_as", "h_ad")
    if not (strokes and unit):
        return []
    at_crank = [name for stroke in strokes for name in _at_crank(stroke.pipe) if scene.shows(name)]
    atmosphere = scene.values.get("H_atm")
    separation = scene.values.get("H_sep") if atmosphere and scene.shows("H_sep", "p_sep", "p_sep_vacuum") else None
    levels = Levels(atmosphere, separation, scene.values.get("crank") if at_crank else None)
    speed = next(iter(scene.legend("N")), ()) if separation is not None else ()

    def figure(drawn: list[Stroke]) -> Figure:
        heads = [*("h_" + stroke.pipe for stroke in drawn), "H_atm", "H_sep"]
        legend = scene.legend(*heads, *(["crank"] if at_crank else []), *at_crank)
        return indicator_figure(scene.symbols, drawn, levels, unit, legend, speed)

    # On the delivery stroke's scale, the few metres that decide separation at suction could not be seen.
    return [figure(strokes)] if separation is None or at_crank else [figure([each]) for each in strokes]


def question_sketches(given: Values, assumptions: frozenset[str], actual: Values) -> list[Sketch]:
    """The sketch is of a single-acting pump above its sump, so it stands only where that may be so."""
    if actual.get("acting", 1) != 1 or actual.get("h_s", 1) <= 0 or not given.keys() & {"h_s", "h_d", "l_s", "l_d"}:
        return []
    strokes = [name for pipe, name in _STROKES.items() if f"l_{pipe}" in given]
    has_heights = bool(given.keys() & {"h_s", "h_d", "H_static", "H_sep"})
    return [(pump_figure, "air-vessels" in assumptions, strokes[0] if len(strokes) == 1 else "", has_heights)]


def sketches(symbols: Symbols) -> dict[str, Figure]:
    strokes = [Stroke("s", 5, 3, 2.6), Stroke("d", 9, 4, 3.2)]
    return {"pump": pump_figure(symbols), "indicator": indicator_figure(symbols, strokes, Levels(atmosphere=13))}
