"""The velocity triangles of an impeller, and the installation."""

from derive.document.blocks import Figure
from derive.figures.machines.impeller import impeller_figure
from derive.figures.machines.installation import QUANTITIES, arranged, installation_figure
from derive.figures.machines.velocity_triangles import (
    INLET,
    OUTLET,
    Triangle,
    angle_class,
    from_tangent,
    solved,
    solved_figures,
    triangles_figure,
    twins_in,
    whirl_class,
)
from derive.figures.scene import Scene, Sketch, Symbols, Values


def solution_figures(scene: Scene) -> list[Figure]:
    figures = solved_figures(scene, solved(scene, "Inlet", INLET) + solved(scene, "Outlet", OUTLET))
    if plan := arranged(scene.shown, scene.values, in_proportion=True):
        figures.append(installation_figure(scene.symbols, plan, scene.legend(*QUANTITIES)))
    return figures


def _triangles(
    symbols: Symbols, inlet_flow: int | None, vane: int | None, slip: bool = False, twins: frozenset[str] = frozenset()
) -> Figure:
    """Each angle is acute (−1), right (0) or obtuse (1); None leaves its triangle out."""
    triangles = []
    if inlet_flow is not None:
        triangles.append(Triangle("Inlet", INLET, 9, -(5 if twins else 2.8) * inlet_flow, 5, twins=twins))
    if vane is not None:
        whirl = 15 + 5.5 * vane
        triangles.append(Triangle("Outlet", OUTLET, 15, whirl - 2.5 * slip, 5, whirl, twins=twins))
    return triangles_figure(triangles, symbols)


def question_sketches(given: Values, assumptions: frozenset[str], actual: Values) -> list[Sketch]:
    figures: list[Sketch] = []
    inlet_flow = vane = None
    given, actual = from_tangent(given), from_tangent(actual)
    if given.keys() & {"theta", "alpha", "V1", "Vr1", "Vw1"}:
        inlet_flow = 0 if "radial-entry" in assumptions else whirl_class(actual, "alpha", "Vw1")
    # With the outer rim given as well, the inlet triangle alone would mislead: the outlet may be what is asked for.
    if given.keys() & {"phi", "beta", "V2", "Vr2", "Vw2"} or (inlet_flow is not None and given.keys() & {"D2", "u2"}):
        vane = angle_class(actual.get("phi"))
    if (inlet_flow, vane) != (None, None):
        slip = "stodola-slip" in assumptions or "Vw2_ideal" in given or given.get("slip_factor", 1) < 1
        figures.append((_triangles, inlet_flow, vane, slip, twins_in(given)))
    if plan := arranged(frozenset(given), actual):
        figures.append((installation_figure, plan))
    return figures


def sketches(symbols: Symbols) -> dict[str, Figure]:
    plan = arranged(frozenset(QUANTITIES) - {"l_s", "d_s", "l_d", "d_d"}, {})
    assert plan
    return {
        "impeller": impeller_figure(symbols),
        "triangles": _triangles(symbols, -1, -1),
        "radial-entry": _triangles(symbols, 0, -1),
        "installation": installation_figure(symbols, plan),
    }
