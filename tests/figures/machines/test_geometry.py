"""Reads the figures back as a student would, with a ruler and a protractor."""

import cmath
import math
import random
from dataclasses import replace

import pytest
from pytest import approx

from derive.document.drawing import DASHED, HEAVY, MEDIUM, Arc, Path
from derive.document.text import plain_text
from derive.figures import question_figures, sketches, solution_figures
from tests.figures.collisions import trace
from tests.figures.scenes import (
    KINDS,
    axial,
    draft_tube,
    installation,
    kaplan,
    outlet,
    pelton,
    pump_inlet,
    random_scene,
    reciprocating,
    scene,
    system,
    turbine_inlet,
)


def drawn(*arguments, **options):
    (figure,) = solution_figures(scene(*arguments, **options))
    return figure.drawing


def words(drawing):
    return {plain_text(label.text) for label in drawing.labels}


def arrows(drawing, pen=HEAVY):
    paths = [shape for shape in drawing.shapes if isinstance(shape, Path) and shape.heads and shape.pen == pen]
    return [complex(*path.points[1]) - complex(*path.points[0]) for path in paths]


def angles(drawing):
    return [(shape.start, shape.end) for shape in drawing.shapes if isinstance(shape, Arc) and not shape.closed]


def dots(drawing):
    return [complex(*shape.centre) for shape in drawing.shapes if isinstance(shape, Arc) and shape.fill == 100]


def reader(drawing):
    """Turns a point on the page into the values on the axes, by their numbered ticks."""
    strokes = [shape.points for shape in drawing.shapes if isinstance(shape, Path) and len(shape.points) == 2]
    ticks = [(complex(*start), complex(*end)) for start, end in strokes if math.dist(start, end) == approx(1)]
    numbers = [label for label in drawing.labels if plain_text(label.text).replace(".", "").lstrip("−").isdigit()]

    def along(direction, position, part):
        (first, low), *_, (last, high) = (
            (part(end), min(numbers, key=lambda label: abs(complex(*label.at) + 0.9j - end)))
            for start, end in ticks
            if end - start == approx(direction)
        )
        low, high = (float(plain_text(label.text).replace("−", "-")) for label in (low, high))
        return low + (part(position) - first) * (high - low) / (last - first)

    return lambda at: along(-1j, at, lambda z: z.real), lambda at: along(-1, at, lambda z: z.imag)


@pytest.mark.parametrize("alpha", [60, 120])
@pytest.mark.parametrize("phi", [25, 149])
def test_pump_triangles_share_a_scale_and_mark_their_angles(alpha, phi):
    values = pump_inlet(12, 3, alpha) | outlet(25, 4, phi)
    drawing = drawn("centrifugal", values)
    sides = arrows(drawing)
    expected = [values[name] for name in ("u1", "V1", "Vr1", "u2", "V2", "Vr2")]
    assert [12 * abs(side / sides[0]) for side in sides] == approx(expected)
    assert sides[3] + sides[5] == approx(sides[4])
    assert math.degrees(cmath.phase(sides[5])) == approx(180 - phi)
    turns = [(0, alpha), (180 - values["theta"], 180), (0, values["beta"]), (180 - phi, 180)]
    assert angles(drawing) == [approx(turn) for turn in turns]


def test_with_slip_the_vane_angle_belongs_to_the_ideal_triangle():
    drawing = drawn("centrifugal", outlet(28, 3.5, 30, slip=0.8))
    (ideal,) = arrows(drawing, DASHED)
    blade, absolute, _ = arrows(drawing)
    assert math.degrees(cmath.phase(ideal)) == approx(150)
    assert angles(drawing)[1] == approx((150, 180))
    assert absolute.real == approx(0.8 * (blade + ideal).real)


@pytest.mark.parametrize("theta", [50, 170])
def test_a_turbine_inlet_angle_starts_from_the_direction_of_motion(theta):
    drawing = drawn("francis", turbine_inlet(30, 3, theta))
    assert angles(drawing)[1] == approx((0, theta))
    assert ("180° − θ = 10°" in words(drawing)) == (theta == 170)


def test_a_kaplan_outlet_needs_axial_discharge():
    assert len(arrows(drawn("kaplan", kaplan(35, 12, 155)))) == 3
    *_, blade, absolute, _ = arrows(drawn("kaplan", kaplan(35, 12, 155), assume=["axial-discharge"]))
    assert absolute / blade == approx(12j / 35)


@pytest.mark.parametrize(("u", "phi"), [(30, 15), (45, 15), (30, 0), (45, 0)])
def test_pelton_whirl_is_positive_against_the_motion(u, phi):
    values = pelton(80, u, phi, 0.9)
    blade, relative, jet, *leaving = arrows(drawn("pelton", values))
    assert (blade / jet, relative / jet) == approx((u / 80, 1 - u / 80))
    assert leaving[1 if phi else 2].real / jet.real == approx(-values["Vw2"] / 80)


def test_only_the_triangles_that_the_working_uses_are_drawn():
    values = pump_inlet(12, 3) | outlet(25, 3, 30)
    drawing = drawn("centrifugal", values, shown=["u1", "Vw1", "u2", "Vw2", "phi"])
    assert len(arrows(drawing)) == 3
    assert {text for text in words(drawing) if "=" in text} == {"u₂ = 25 m/s", "Vw₂ = 19.80 m/s", "φ = 30°"}
    assert "φ = 30°" in drawing.description
    assert solution_figures(scene("centrifugal", values, shown=["u1", "u2", "Vf2"])) == ()
    assert solution_figures(scene("centrifugal", {"u2": 25, "Vw2": 20})) == ()


def test_labels_follow_the_notation_of_the_sheet():
    labels = words(drawn("centrifugal", outlet(25, 3, 30), beta=True))
    assert {"β₂", "α₂"} <= labels
    assert "φ" not in labels


@pytest.mark.parametrize(("lift", "place", "label"), [(3, "below", "h_s"), (-2, "above", "−h_s")])
def test_the_sump_stands_on_the_right_side_of_the_pump(lift, place, label):
    drawing = drawn("centrifugal", installation(lift, 30), shown=["h_s"])
    liquid, pump = drawing.shapes[0], next(shape for shape in drawing.shapes if isinstance(shape, Arc))
    assert (max(y for _, y in liquid.points) < pump.centre[1]) == (lift > 0)
    assert f"surface is {place}" in drawing.description
    assert words(drawing) == {"Sump", "Pump", label, f"h_s = {lift} m".replace("-", "−")}


@pytest.mark.parametrize(("series", "parallel", "us"), [(1, 1, False), (2, 1, True), (1, 3, False), (2, 2, False)])
def test_both_curves_pass_through_the_operating_point(series, parallel, us):
    values = system(40, 2e4, 12, 1e4, 200, series, parallel)
    drawing = drawn("system", values, us=us)
    (flow, head), (point,) = reader(drawing), dots(drawing)
    per_flow, per_head = (15850.3, 1 / 0.3048) if us else (1, 1)
    assert (flow(point), head(point)) == approx((values["Q"] * per_flow, values["H"] * per_head), rel=1e-3)
    curves = {shape.pen: trace(shape) for shape in drawing.shapes if isinstance(shape, Path) and shape.curved}
    for at in curves[HEAVY]:
        each = flow(at) / per_flow / parallel
        assert head(at) / per_head == approx(series * (40 + 200 * each - 2e4 * each**2), abs=0.2)
    for at in curves[MEDIUM]:
        assert head(at) / per_head == approx(12 + 1e4 * (flow(at) / per_flow) ** 2, abs=0.2)
    assert (DASHED in curves) == (series * parallel > 1)


@pytest.mark.parametrize("topic", ["energy", "affinity"])
def test_two_duties_stand_at_their_values(topic):
    drawing = drawn(topic, {"Q1": 0.06, "H1": 45, "Q2": 0.04, "H2": 20})
    flow, head = reader(drawing)
    assert [(flow(at), head(at)) for at in dots(drawing)] == [approx((0.06, 45)), approx((0.04, 20))]


@pytest.mark.parametrize("vessel", [None, 1.5])
@pytest.mark.parametrize("crank", [0, 60, 90, 180])
def test_the_indicator_diagram_gives_the_head_at_any_crank_angle(crank, vessel):
    values = reciprocating(crank=crank, vessel=vessel)
    drawing = drawn("reciprocating", values, assume=["air-vessels"] if vessel else [])
    _, head = reader(drawing)
    assert [head(at) for at in dots(drawing)] == approx([values["H_suction_abs"], values["H_delivery_abs"]])
    loop = trace(drawing.shapes[0])
    left, right = min(at.real for at in loop), max(at.real for at in loop)
    travel = (1 - math.cos(math.radians(crank))) / 2
    assert [(at.real - left) / (right - left) for at in dots(drawing)] == approx([travel, 1 - travel])
    assert all(min(abs(at - each) for each in loop) < 1e-6 for at in dots(drawing))


def test_a_stroke_at_its_separation_limit_starts_on_it():
    drawing = drawn("reciprocating", {"g": 9.81, "h_s": 3, "H_atm": 10.3, "H_sep": 2.5}, assume=["suction-separation"])
    assert reader(drawing)[1](trace(drawing.shapes[0])[0]) == approx(2.5)


ANGLES = {"alpha", "beta", "theta", "phi"}


@pytest.mark.parametrize("kind", KINDS)
def test_a_question_figure_is_not_to_scale_and_prints_no_value(kind):
    rng = random.Random(kind)
    for _ in range(30):
        each = random_scene(kind, rng)
        # Each angle stays on its side of a right angle, and each other value keeps its sign.
        moved = {name: 90 + 0.9 * (v - 90) if name in ANGLES else 1.1 * v for name, v in each.values.items()}
        values = moved | {name: each.values[name] for name in each.given}
        figures = question_figures(each)
        assert figures == question_figures(replace(each, values=values, shown=frozenset(), measure=None))
        assert all("Values" not in figure.drawing.description for figure in figures)


@pytest.mark.parametrize(("phi", "lean"), [(30, -1), (90, 0), (140, 1)])
def test_a_question_figure_follows_a_given_vane_angle(phi, lean):
    (figure,) = question_figures(scene("centrifugal", outlet(25, 3, phi), given=["phi"]))
    run = arrows(figure.drawing)[2].real
    assert (run > 0) - (run < 0) == lean


def test_a_question_figure_leans_as_the_answer_does():
    def description(theta):
        (figure,) = question_figures(scene("francis", {"alpha": 20, "theta": theta}, given=["alpha"]))
        return figure.drawing.description.partition("Outlet")[0]

    assert "Vr₁ leans forward" in description(60) and "Vr₁ leans back" in description(130)


def test_a_question_that_gives_the_outer_diameter_sketches_both_triangles():
    (figure,) = question_figures(scene("centrifugal", {"theta": 20, "D2": 0.4}, given=["theta", "D2"]))
    assert {"Inlet", "Outlet"} <= {plain_text(label.text) for label in figure.drawing.labels}


def sketched(topic, given, assume=()):
    (figure,) = question_figures(scene(topic, given, given=given, assume=assume))
    return figure.drawing


def test_axial_triangles_share_their_base_and_height():
    values = axial(20, 6, 110, 25)
    drawing = drawn("axial", values, shown=["theta", "phi"])
    blade, entering, _, same_blade, leaving, _ = arrows(drawing)
    assert same_blade == approx(blade)
    assert [20 * each / blade for each in (entering, leaving)] == approx([values["Vw1"] + 6j, values["Vw2"] + 6j])
    assert angles(drawing)[1::2] == [approx((180 - values["theta"], 180)), approx((155, 180))]


def test_angles_from_the_axis_are_marked_from_an_upright():
    drawing = drawn("axial", axial(20, 6, 110, 25), shown=["alpha_from_axis", "alpha", "phi_from_axis", "phi"])
    assert approx((90, 110)) in angles(drawing) and approx((90, 155)) in angles(drawing)
    assert {"−α_a", "φ_a", "α_a = −20°", "φ_a = 65°"} <= words(drawing)


@pytest.mark.parametrize("given", [{"phi": 20}, {"phi": 100}, {"beta": 90}, {"beta_from_axis": -10}, {"Vw1": -2}])
def test_the_blades_of_a_sketched_axial_pump_add_whirl(given):
    _, entering, _, _, leaving, _ = arrows(sketched("axial", given))
    assert leaving.real > entering.real


@pytest.mark.parametrize(
    ("topic", "name", "arrow"),
    [("centrifugal", "alpha_from_radial", 1), ("francis", "beta_from_radial", 4), ("axial", "alpha_from_axis", 1)],
)
@pytest.mark.parametrize("lean", [-1, 0, 1])
def test_a_sketch_follows_a_flow_angle_from_the_radial_or_the_axis(topic, name, arrow, lean):
    run = arrows(sketched(topic, {name: 15 * lean}))[arrow].real
    assert (run > 0) - (run < 0) == lean


@pytest.mark.parametrize(
    ("given", "assume", "outward"),
    [
        ({}, [], False),
        ({}, ["outward-flow"], True),
        ({"D1": 1, "D2": 0.6}, [], False),
        ({"D1": 1, "D2": 1.3}, [], True),
        ({"u1": 10, "u2": 13}, [], True),
    ],
)
def test_an_outward_flow_runner_is_sketched_faster_at_outlet(given, assume, outward):
    sides = arrows(sketched("francis", given | {"alpha": 15}, assume))
    assert (abs(sides[3]) > abs(sides[0])) == outward


@pytest.mark.parametrize("topic", ["turbine", "francis", "kaplan"])
@pytest.mark.parametrize(("height", "place", "label"), [(3, "above", "h_s"), (-2, "below", "−h_s")])
def test_the_runner_stands_on_the_right_side_of_the_tailrace(topic, height, place, label):
    for drawing in (drawn(topic, draft_tube(height)), sketched(topic, draft_tube(height))):
        tailrace, tube = (shape for shape in drawing.shapes if shape.fill and not shape.pen)
        assert (max(y for _, y in tube.points) > max(y for _, y in tailrace.points)) == (height > 0)
        assert f"exit is {place}" in drawing.description
        assert {label, "d₂", "d₃"} <= words(drawing)
        assert drawing in (drawn("turbine", draft_tube(height)), sketched("turbine", draft_tube(height)))


@pytest.mark.parametrize("topic", ["turbine", "francis", "kaplan", "centrifugal", "axial"])
def test_a_topic_that_lacks_its_additions_still_draws(topic):
    plain = scene(topic, {"alpha": 20, "H": 50}, given=["alpha", "H"])
    added = ("draft", "h_s", "_from_") if topic != "centrifugal" else ("_from_",)
    kept = {name: symbol for name, symbol in plain.symbols.items() if not any(part in name for part in added)}
    assert question_figures(replace(plain, symbols=kept)) == question_figures(plain)
    assert solution_figures(replace(plain, symbols=kept)) == ()
    assert sketches(topic, kept).keys() == sketches(topic, plain.symbols).keys()


def test_a_topic_without_a_module_has_no_figures():
    bare = replace(scene("system", {"Q": 1}, given=["Q"]), topic="windmill")
    assert (solution_figures(bare), question_figures(bare), sketches("windmill", {})) == ((), (), {})


@pytest.mark.parametrize(("static", "has_own_duty"), [(30, True), (55, False)])
def test_a_sketch_gives_one_pump_a_duty_only_if_it_can_lift_the_water(static, has_own_duty):
    values = system(40, 2e4, static, 1e4, 0, 2, 1)
    (figure,) = question_figures(scene("system", values, given=["H0", "a", "H_static", "K", "n_series"]))
    heights = {plain_text(label.text): label.at[1] for label in figure.drawing.labels}
    assert ("one pump alone" in plain_text(figure.caption)) == has_own_duty == (heights["H_s"] < heights["H₀"])


@pytest.mark.parametrize("alpha", range(40, 86, 3))
def test_the_label_of_an_angle_is_not_beyond_another_line(alpha):
    values = pump_inlet(9.1, 3.6, alpha) | outlet(25, 3.6, 30)
    drawing = drawn("centrifugal", values)
    label = next(each for each in drawing.labels if plain_text(each.text) == "α")
    upright = min(each.points[0][0] for each in drawing.shapes if isinstance(each, Path) and each.pen == DASHED)
    arc = min((each for each in drawing.shapes if isinstance(each, Arc)), key=lambda each: each.centre[0])
    on_the_arc = arc.at((arc.start + arc.end) / 2)
    has_leader = any(isinstance(each, Path) and math.dist(each.points[0], on_the_arc) < 0.05 for each in drawing.shapes)
    assert has_leader or not arc.at(0)[0] < upright < label.at[0]
