"""Identical pumps on a pipeline. H0, b and a describe one pump's curve; Q, H and the powers are for the set."""

from derive.model import kinds
from derive.model.law import Default, Draw, Law, Limit, form
from derive.model.quantity import NOT_NEGATIVE, SIGNED
from derive.model.teaching import Mistake, Prose, Rounding
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics._common import count, flow, head, length, number, of_kind, percentage, power, size, velocity

coefficient = of_kind(kinds.HEAD_PER_FLOW_SQUARED, usual_domain=NOT_NEGATIVE)

# fmt: off
QUANTITIES = (
    common.GRAVITY,
    common.DENSITY,
    count("n_series", "number of pumps in series", 1, 4, glyph="n_s"),
    count("n_parallel", "number of pumps in parallel", 1, 4, glyph="n_p"),
    head("H0", "shut-off head of one pump", 12, 120),
    of_kind(kinds.HEAD_PER_FLOW)("b", "linear pump-curve coefficient", -400, 900, SIGNED),
    coefficient("a", "quadratic pump-curve coefficient", 30, 3e5),
    head("H_static", "static head", 3, 200, SIGNED, glyph="H_s", also="H_s"),
    length("l", "length of the pipeline", 30, 5000, NOT_NEGATIVE),
    size("d", "diameter of the pipeline", 0.06, 0.7),
    common.FANNING,
    common.DARCY,
    number("K_minor", "sum of the minor-loss coefficients, the exit included", 1, 15, NOT_NEGATIVE, glyph="K_L",
           also="K_L"),
    length("l_s", "length of the suction pipe", 4, 30, NOT_NEGATIVE),
    size("d_s", "diameter of the suction pipe", 0.07, 0.9),
    number("f_darcy_s", "Darcy friction factor of the suction pipe", 0.015, 0.04, NOT_NEGATIVE, glyph="f_Ds"),
    coefficient("K", "system resistance coefficient", 10, 4e5),
    flow("Q", "discharge", 0.01, 0.8),
    velocity("V", "velocity in the pipeline", 1, 4),
    head("H", "operating head", 10, 250),
    power("P_water", "water power", 1e3, 1e6),
    percentage("eta_o", "overall efficiency", 0.6, 0.86, also="eta eta_0"),
    power("P_shaft", "shaft power", 1.2e3, 1.4e6),
)

LAWS = (
    Law("pump-curve", "H = n_series*(H0 + b*Q/n_parallel - a*(Q/n_parallel)^2)", "the pump curve"),
    Law("system-curve", "H = H_static + K*Q^2", "the system curve"),
    Law("resistance", "K = 8/(pi^2*g)*((f_darcy*l/d + K_minor)/d^4 + f_darcy_s*l_s/d_s^5)",
        "the Darcy–Weisbach equation"),
    form("pipeline-head", "H = H_static + (f_darcy*l/d + K_minor)*V^2/(2*g)", "Bernoulli's equation along the pipeline",
         when=("l_s",), cost=0.9),
    common.FRICTION_FACTORS,
    Law("continuity", "V = 4*Q/(pi*d^2)", "continuity"),
    Law("water-power", "P_water = rho*g*Q*H"),
    Law("overall-efficiency", "eta_o = P_water/P_shaft"),
)

TOPIC = Topic(
    "system", "Pumps and pipelines", "The operating point of one pump, or of identical pumps in series or in parallel.",
    QUANTITIES, LAWS,
    draws=(
        Draw("n_series", choices=(2, 3)), Draw("n_parallel", choices=(2, 3)), Draw("H0", 20, 80),
        Draw("Q", 0.015, 0.2, of="n_parallel"), Draw("H", 0.62, 0.86, of="n_series*H0"),
        Draw("b", 0.05, 0.25, of="H0*n_parallel/Q"), Draw("H_static", 0.3, 0.75, of="H"), Draw("V", 1.4, 3),
        Draw("f_darcy", 0.016, 0.032), Draw("K_minor", 2, 8), Draw("d_s", 1.1, 1.4, of="d"), Draw("l_s", 5, 20),
        Draw("f_darcy_s", 0.016, 0.03), Draw("eta_o", 0.65, 0.85),
    ),
    natural=("H0", "a", "H_static", "K", "Q", "l", "d", "f_darcy", "eta_o", "H", "d_s", "f_darcy_s", "P_shaft"),
    prose=Prose(
        "centrifugal pump",
        counted={
            name: ("centrifugal pump",
                   *(f"set of {word} identical pumps in {way}" for word in ("two", "three", "four")))
            for name, way in (("n_series", "series"), ("n_parallel", "parallel"))
        },
        phrases=(
            ("", "delivers {Q:liquid} through a static head of {H_static}"),
            ("", "delivers {Q:liquid} against a head of {H}"), ("", "delivers {Q:liquid}"),
            ("", "works against a static head of {H_static}"),
            ("the installation", "has {n_series} such pumps in series"),
            ("the installation", "has {n_parallel} such pumps in parallel"),
            ("the pipeline", "is {l} long and {d} in diameter"), ("the pipeline", "is {l} long"),
            ("the pipeline", "is {d} in diameter"),
            ("the pipeline", "has a Darcy friction factor of {f_darcy}"),
            ("the pipeline", "has a Fanning friction factor of {f_fanning}"),
            ("the minor-loss coefficients, the exit included,", "add up to {K_minor}"),
            ("the suction pipe", "is {l_s} long and {d_s} in diameter"),
            ("the suction pipe", "has a Darcy friction factor of {f_darcy_s}"),
        ),
        essential={"": "works on a pipeline"},
        conventions={"n_series n_parallel": "The characteristic is that of one pump."},
        legends=(
            ("the pump characteristic is {H = H0 + b*Q - a*Q^2}", ("H0", "b", "a")),
            ("the head lost in the pipework is {K*Q^2}", ("K",)),
        ),
    ),
    defaults=(
        *common.CONSTANTS,
        Default("b", 0),
        Default("n_series", 1, says="there is one pump"),
        Default("n_parallel", 1, says="there is one pump"),
        Default("K_minor", 0, neglects="minor losses and the velocity head at exit"),
        Default("l_s", 0),
    ),
    limits=(
        Limit("n_series*b/n_parallel", "2*Q*(K + n_series*a/n_parallel^2)", "the operating point is unstable",
              strict=False),
        Limit("H_static", "n_series*(H0 + b^2/(4*a))", "the static head is above the most that the pumps can give"),
        Limit("H_static", "l", "the pipeline is shorter than the height it climbs", strict=False),
    ),
    mistakes=(
        *common.radius_mistakes("d", "pipe diameter"),
        Mistake("The losses in the pipework were left out.", "K", "0", ("system-curve",)),
        Mistake("The pump was taken to give its shut-off head at every flow.", "a", "0"),
        Mistake("The static head was left out.", "H_static", "0"),
        Mistake("The minor losses were left out.", "K_minor", "0"),
        Mistake("The pumps in series were counted as one.", "n_series", "1"),
        Mistake("The pumps in parallel were counted as one.", "n_parallel", "1"),
        Mistake("The flow through each pump was multiplied, not shared.", "n_parallel", "1/n_parallel"),
        *common.efficiency_mistakes("eta_o", "overall efficiency"),
        *common.FRICTION_MISTAKES,
    ),
    rounding={"d": common.BORES, "d_s": common.BORES, "rho": Rounding()},
    ambiguous=common.BARE_F | {"n": ("n_series", "n_parallel"), "P": ("P_shaft", "P_water")},
)
# fmt: on
