"""The installed duty against the better one."""

from derive.document.blocks import Figure
from derive.document.drawing import DASHED, HEAVY, MEDIUM
from derive.figures.kit.chart import Chart, Parabola
from derive.figures.kit.composition import compose
from derive.figures.kit.panel import DOWN, LEFT
from derive.figures.machines.duty_chart import DUTIES, FLOW, HEAD, duties_chart, mark_duties
from derive.figures.scene import Scene, Symbols


def solution_figures(scene: Scene) -> list[Figure]:
    """The givens fix the two duties but no curves, so none are drawn."""
    chart = duties_chart(scene)
    if not chart:
        return []
    installed, better = (chart.at(scene.values["Q" + each], scene.values["H" + each]) for each in "12")
    axes, chart.shapes = chart.shapes, []
    chart.block((0, 0), installed, 18, None)
    chart.block((0, 0), (min(installed[0], better[0]), min(installed[1], better[1])), 0, None)
    chart.add(*axes)
    mark_duties(chart, scene)
    caption = "The two duties. The rectangle under each is in proportion to its water power"
    is_less = better[0] <= installed[0] and better[1] <= installed[1]
    caption += ". The shaded part is the water power saved; any gain in efficiency is not shown." if is_less else "."
    description = "Head against flow. Duty 1, as installed, and duty 2 are corners of rectangles from the origin."
    return [compose([chart], (caption,), description, scene.legend(*DUTIES))]


def _throttling(symbols: Symbols) -> Figure:
    chart, flow, static = Chart(1.5, 0, 1.15, width=76, height=42), 0.8, 0.2
    pump, system = Parabola(1, 0, -0.27), Parabola(static, 0, 0.33)
    throttled, needed = pump(flow), system(flow)
    chart.block(chart.at(0, needed), chart.at(flow, throttled), 12, None)
    chart.x_axis(FLOW, None)
    chart.y_axis(HEAD, None)
    chart.curve(pump, HEAVY, ("Pump, full speed",))
    chart.curve(Parabola(needed - pump.square * flow**2, 0, pump.square), DASHED, ("Pump, slowed",), shares=(0.95,))
    chart.curve(system, MEDIUM, ("System, valve open",))
    chart.curve(Parabola(static, 0, (throttled - static) / flow**2), MEDIUM, ("System, throttled",))
    for number, head in (("1", throttled), ("2", needed)):
        chart.duty(flow, head)
        chart.near((number,), chart.at(flow, head), (-0.4, 1), (-1, -1.2), gap=0.9)
        chart.near((symbols["H" + number],), chart.at(0, head), LEFT)
    chart.near((symbols["Q1"],), chart.at(flow, 0), DOWN)
    caption = (
        "Throttling (duty 1) against slowing the pump (duty 2). The shaded area stands for the power lost in the valve."
    )
    description = (
        "Head against flow. Closing a valve steepens the system curve, which then meets the full-speed pump curve at "
        "duty 1. Slowing the pump gives the same flow on the open system's curve at duty 2, at a lower head."
    )
    return compose([chart], (caption,), description)


def sketches(symbols: Symbols) -> dict[str, Figure]:
    return {"throttling": _throttling(symbols)}
