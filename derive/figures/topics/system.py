"""Pump and system curves, which cross at the operating point."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from derive.document.blocks import Figure
from derive.document.drawing import DASHED, HEAVY, MEDIUM, Wording
from derive.figures.kit.chart import Chart, Parabola, Unit, printed_unit
from derive.figures.kit.composition import compose
from derive.figures.kit.panel import LEFT
from derive.figures.scene import Scene, Sketch, Symbols, Values


class _Plant(NamedTuple):
    pump: Parabola | None
    """One pump's curve."""
    system: Parabola | None
    series: float = 1
    parallel: float = 1

    @property
    def whole(self) -> Parabola | None:
        if not self.pump:
            return None
        shut_off, linear, square = (self.series * each for each in self.pump)
        return Parabola(shut_off, linear / self.parallel, square / self.parallel**2)

    @property
    def arrangement(self) -> str:
        counts = ((self.series, "series"), (self.parallel, "parallel"))
        return ", ".join(f"{count:.3g} in {way}" for count, way in counts if abs(count - 1) > 1e-6)


def _crossing(pump: Parabola, system: Parabola) -> float | None:
    """The stable one, where the pump's curve falls through the system's."""
    flows = Parabola(*(supplied - needed for supplied, needed in zip(pump, system, strict=True))).reaches(0)
    return flows[-1] if flows else None


def _figure(
    symbols: Symbols,
    plant: _Plant,
    duty: tuple[float, float],
    units: tuple[Unit | None, Unit | None] = (None, None),
    legend: Sequence[Wording] = (),
) -> Figure:
    (flow, head), pump, system, whole = duty, plant.pump, plant.system, plant.whole
    peaks = [height for curve in (pump, whole) if curve for height in curve.extremes(flow)]
    static = system.constant if system else 0
    chart = Chart(1.45 * flow, min(0, 1.1 * static), max([1.4 * head, *(1.08 * peak for peak in peaks)]))
    chart.x_axis((symbols["Q"],), units[0])
    chart.y_axis((symbols["H"],), units[1])
    sentences = ["Head against flow."]
    if pump and whole:
        chart.curve(whole, HEAVY, (plant.arrangement or "Pump",))
        sentences.append("The pump curve starts from its shut-off head.")
        if plant.arrangement:
            chart.curve(pump, DASHED, ("One pump",), shares=(0.85,))
            sentences.append(f"It is for the set ({plant.arrangement}); the curve of one pump is dashed.")
    if system:
        chart.curve(system, MEDIUM, ("System",))
        sentences.append("The system curve rises from the static head.")
    chart.duty(flow, head, ("Operating point",))
    sentences.append(f"The operating point is marked {'where they cross' if pump and system else 'on it'}.")
    caption = "Pump and system curves" if pump and system else "The pump curve" if pump else "The system curve"
    caption += "." if units[1] else ". Not to scale."
    if pump and system and plant.arrangement:
        alone = _crossing(pump, system)
        if alone and alone < chart.x_end and chart.y_low < system(alone) < chart.y_high:
            chart.dot(chart.at(alone, system(alone)), fill=0)
            caption += " The open circle is the duty of one pump alone."
    if not units[1] and pump and system:
        chart.near((symbols["H0"],), chart.at(0, pump.constant), LEFT)
        chart.near((symbols["H_static"],), chart.at(0, static), LEFT)
    return compose([chart], (caption,), " ".join(sentences), legend)


def _system_curve(scene: Scene) -> Parabola:
    """Through the duty. Laminar friction grows with the flow itself, and the tanks' pressures raise the whole."""
    values = scene.values
    flow, resistance = values.get("Q", 0), values["K"]
    is_raised = any(values.get(name) for name in ("p_supply", "p_delivery", "h_extra")) and scene.knows("Q", "H")
    static = values["H"] - resistance * flow**2 if is_raised else values["H_static"]
    if scene.outcome and any(each.name == "laminar" for each in scene.outcome.plan.system.assumptions):
        minor = values.get("K_minor", 0) * values.get("V", 0) ** 2 / (2 * values["g"] * (flow or 1) ** 2)
        return Parabola(static, (resistance - minor) * flow, minor)
    return Parabola(static, 0, resistance)


def solution_figures(scene: Scene) -> list[Figure]:
    values, pump, system = scene.values, None, None
    if scene.knows("H0", "a") and scene.shows("H0", "a"):
        speed = values.get("N_ratio", 1)
        pump = Parabola(values["H0"] * speed**2, values.get("b", 0) * speed, -values["a"])
    if scene.knows("H_static", "K") and scene.shows("H_static", "K"):
        system = _system_curve(scene)
    if not (pump or system) or values.get("Q", 0) <= 0 or values.get("H", 0) <= 0:
        return []
    plant = _Plant(pump, system, values.get("n_series", 1), values.get("n_parallel", 1))
    units = printed_unit(scene, "Q"), printed_unit(scene, "H")
    legend = scene.legend("Q", "H", "H0", "H_static")
    return [_figure(scene.symbols, plant, (values["Q"], values["H"]), units, legend)]


def _sketch(symbols: Symbols, series: float = 1, parallel: float = 1, static: float = 0.4) -> Figure:
    system = Parabola(static, 0, 0.55 * series / parallel**1.2)
    plant = _Plant(Parabola(1, 0, -0.55), system, series, parallel)
    flow = plant.whole and _crossing(plant.whole, system)
    assert flow
    return _figure(symbols, plant, (flow, system(flow)))


def question_sketches(given: Values, assumptions: frozenset[str], actual: Values) -> list[Sketch]:
    """The static head stands on the right side of zero, and of the shut-off head of one pump."""
    if not given.keys() & {"H0", "a"}:
        return []
    series, static = given.get("n_series", 1), actual.get("H_static", 1)
    is_beyond_one = series >= 2 and static >= actual.get("H0", math.inf)
    share = 1.3 if is_beyond_one else 0.4 if static > 0 else -0.2 if static else 0
    return [(_sketch, series, given.get("n_parallel", 1), share)]


def sketches(symbols: Symbols) -> dict[str, Figure]:
    return {"curves": _sketch(symbols), "series": _sketch(symbols, series=2), "parallel": _sketch(symbols, parallel=2)}
