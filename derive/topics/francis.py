"""The Francis turbine. 1 is the outer inlet; theta runs from the direction of motion, so it is obtuse when Vw1 < u1."""

from derive.model.law import Assumption, Default, Draw, Law, Limit, form
from derive.model.quantity import SHARE, SIGNED
from derive.model.teaching import Mistake, Prose, Rounding
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics import _turbine as turbine
from derive.topics._common import angle, head, large_flow, length, number, percentage, power, size, speed, velocity

# fmt: off
QUANTITIES = (
    common.GRAVITY,
    common.DENSITY,
    head("H", "net head", 20, 200),
    speed("N", "speed", 100, 1000),
    common.angular_velocity("omega", "angular velocity", 10, 105),
    number("speed_ratio", "speed ratio", 0.6, 0.9, glyph="K_u", also="K_u"),
    number("flow_ratio", "flow ratio", 0.15, 0.3, glyph="K_f", also="K_f"),
    number("width_ratio", "ratio of width to diameter at inlet", 0.1, 0.35, glyph="n"),
    length("D1", "outer diameter of the runner", 0.5, 4),
    length("D2", "inner diameter of the runner", 0.25, 2.8),
    size("B1", "width of the runner at inlet", 0.05, 1.2),
    size("B2", "width of the runner at outlet", 0.08, 2.2),
    percentage("blockage1", "share of the inlet area taken by the vanes", 0.04, 0.1, SHARE, glyph="k_1"),
    percentage("blockage2", "share of the outlet area taken by the vanes", 0.04, 0.1, SHARE, glyph="k_2"),
    velocity("u1", "blade speed at inlet", 11, 56),
    velocity("u2", "blade speed at outlet", 6, 39),
    large_flow("Q", "discharge", 0.4, 150),
    velocity("Vf1", "flow velocity at inlet", 3, 18),
    velocity("Vw1", "whirl velocity at inlet", 9, 50, SIGNED, also="Vu1"),
    velocity("V1", "absolute velocity at inlet", 10, 52),
    velocity("Vr1", "relative velocity at inlet", 3, 30),
    angle("alpha", "guide-vane angle", 10, 35, also="alpha1"),
    angle("theta", "runner vane angle at inlet", 40, 155, also="beta1"),
    velocity("Vf2", "flow velocity at outlet", 3, 18),
    velocity("Vw2", "whirl velocity at outlet", -3, 5, SIGNED, also="Vu2"),
    velocity("V2", "absolute velocity at outlet", 3, 19),
    velocity("Vr2", "relative velocity at outlet", 6, 43),
    angle("phi", "runner vane angle at outlet", 13, 45, also="beta2"),
    angle("beta", "angle of the absolute velocity at outlet", 60, 110, also="alpha2"),
    head("H_e", "Euler head", 17, 195),
    percentage("eta_h", "hydraulic efficiency", 0.85, 0.96),
    power("P_water", "water power", 1.2e5, 2e8),
    power("P_runner", "power given to the runner", 1.1e5, 1.9e8),
    percentage("eta_mech", "mechanical efficiency", 0.9, 0.99),
    percentage("eta_o", "overall efficiency", 0.78, 0.94, also="eta_0"),
    power("P_shaft", "shaft power", 1e5, 1.8e8),
    number("N_s", "specific speed", 60, 350),
)

INLET, OUTLET = "the inlet triangle", "the outlet triangle"
LAWS = (
    Law("inlet-blade-speed", "u1 = pi*D1*N/60"),
    Law("outlet-blade-speed", "u2 = pi*D2*N/60"),
    form("blade-speeds", "u2/u1 = D2/D1", "the ratio of the diameters", cost=1.5),
    Law("speed-ratio", "u1 = speed_ratio*sqrt(2*g*H)", "the speed ratio"),
    Law("flow-ratio", "Vf1 = flow_ratio*sqrt(2*g*H)", "the flow ratio"),
    Law("width-ratio", "width_ratio = B1/D1"),
    Law("inlet-flow", "Q = (1 - blockage1)*pi*D1*B1*Vf1", "continuity at inlet"),
    Law("outlet-flow", "Q = (1 - blockage2)*pi*D2*B2*Vf2", "continuity at outlet"),
    form("inlet-flow-width-ratio", "Q = (1 - blockage1)*pi*width_ratio*D1^2*Vf1", "continuity at inlet", cost=2.1),
    form("runner-continuity", "(1 - blockage1)*D1*B1*Vf1 = (1 - blockage2)*D2*B2*Vf2", "continuity", cost=1.8),
    Law("guide-vane-angle", "tan(alpha) = Vf1/Vw1", INLET),
    Law("inlet-vane-angle", "tan(theta) = Vf1/(Vw1 - u1)", INLET),
    Law("inlet-velocity", "V1 = sqrt(Vw1^2 + Vf1^2)", INLET),
    Law("inlet-relative-velocity", "Vr1 = sqrt(Vf1^2 + (Vw1 - u1)^2)", INLET),
    form("inlet-whirl", "Vw1 = V1*cos(alpha)", INLET),
    form("inlet-flow-velocity", "Vf1 = V1*sin(alpha)", INLET),
    form("inlet-relative-whirl", "Vw1 - u1 = Vr1*cos(theta)", INLET),
    form("inlet-relative-flow", "Vf1 = Vr1*sin(theta)", INLET),
    Law("outlet-vane-angle", "tan(phi) = Vf2/(u2 - Vw2)", OUTLET),
    Law("outlet-flow-angle", "tan(beta) = Vf2/Vw2", OUTLET),
    Law("outlet-velocity", "V2 = sqrt(Vw2^2 + Vf2^2)", OUTLET),
    Law("outlet-relative-velocity", "Vr2 = sqrt(Vf2^2 + (u2 - Vw2)^2)", OUTLET),
    form("outlet-whirl", "Vw2 = V2*cos(beta)", OUTLET),
    form("outlet-flow-velocity", "Vf2 = V2*sin(beta)", OUTLET),
    form("outlet-relative-whirl", "u2 - Vw2 = Vr2*cos(phi)", OUTLET),
    form("outlet-relative-flow", "Vf2 = Vr2*sin(phi)", OUTLET),
    Law("euler", "H_e = (Vw1*u1 - Vw2*u2)/g", "Euler's equation"),
    form("hydraulic-efficiency-whirl", "eta_h = (Vw1*u1 - Vw2*u2)/(g*H)", cost=1.5),
    form("runner-power-whirl", "P_runner = rho*Q*(Vw1*u1 - Vw2*u2)", "Euler's equation", cost=1.5),
    *turbine.REACTION_LAWS,
    *turbine.POWER_LAWS,
    Law("radial-discharge", "Vw2 = 0", "radial discharge", when=("radial-discharge",)),
    Law("constant-flow-velocity", "Vf2 = Vf1", "the constant flow velocity", when=("constant-flow-velocity",), cost=0.5),
    Law("exit-loss-only", "H = H_e + V2^2/(2*g)", "the energy balance", when=("exit-loss-only",)),
)

TOPIC = Topic(
    "francis", "Francis turbines", "An inward-flow reaction turbine: triangles, runner size, power and specific speed.",
    QUANTITIES, LAWS,
    draws=(
        Draw("blockage1", 0.04, 0.1), Draw("blockage2", 0.04, 0.1), Draw("H", 30, 170),
        Draw("D1", 0.7, 2.6), Draw("speed_ratio", 0.62, 0.85), Draw("flow_ratio", 0.16, 0.29),
        Draw("width_ratio", 0.1, 0.28), Draw("D2", 0.5, 0.7, of="D1"), Draw("Vf2", 0.9, 1.15, of="Vf1"),
        Draw("Vw2", 0.05, 0.15, of="u2"), Draw("eta_h", 0.87, 0.95), Draw("eta_mech", 0.93, 0.98),
    ),
    natural=("H", "N", "D1", "D2", "alpha", "Q", "Vf1", "B1", "eta_h", "eta_o", "P_shaft", "theta", "flow_ratio", "speed_ratio",
             "width_ratio", "B2", "phi"),
    prose=Prose(
        "Francis turbine",
        conventions=turbine.SPECIFIC_SPEED_UNITS | turbine.INLET_ANGLE | {
            "speed_ratio flow_ratio": "Speed and flow ratios are based on {sqrt(2*g*H)}.",
        },
        phrases=(
            *turbine.DUTY_PHRASES,
            ("the runner", "has outer and inner diameters of {D1} and {D2}"), ("the runner", "has an outer diameter of {D1}"),
            ("the runner", "has an inner diameter of {D2}"), ("the runner", "is {B1} wide at inlet and {B2} wide at outlet"),
            ("the runner", "is {B1} wide at inlet"), ("the runner", "is {B2} wide at outlet"),
            ("the guide vanes", "make an angle of {alpha} with the tangent"),
            ("the runner vanes", "are set at {theta} to the direction of motion at inlet"),
            ("the runner vanes", "make an angle of {phi} with the tangent at outlet"),
            ("the runner vanes", "take up {blockage1} of the inlet area"),
            ("the runner vanes", "take up {blockage2} of the outlet area"),
            ("the hydraulic and overall efficiencies", "are {eta_h} and {eta_o} respectively"),
        ),
    ),
    assumptions=(
        Assumption("radial-discharge", "the water leaves the runner without whirl", common=True),
        Assumption("constant-flow-velocity", "the flow velocity is constant through the runner", common=True),
        Assumption("exit-loss-only", "the only loss is the kinetic energy at the runner exit", usual={"eta_h": (0.88, 0.985)}),
    ),
    defaults=(
        *common.CONSTANTS,
        Default("blockage1", 0, neglects="vane thickness", alone="vane thickness at inlet"),
        Default("blockage2", 0, neglects="vane thickness", alone="vane thickness at outlet"),
    ),
    limits=(Limit("D2", "D1", "the flow is inward, so the inlet diameter D1 is the larger", strict=False),),
    findings=(turbine.SUPPLEMENT,),
    mistakes=(
        *common.radius_mistakes("D1", "outer diameter"), *common.radius_mistakes("D2", "inner diameter"),
        Mistake("The inner diameter was used at the inlet.", "D1", "D2", ("inlet-blade-speed", "inlet-flow")),
        Mistake("The outer diameter was used at the outlet.", "D2", "D1", ("outlet-blade-speed", "outlet-flow")),
        common.from_the_normal("alpha", "guide-vane angle"), common.from_the_normal("theta", "inlet vane angle"),
        common.from_the_normal("phi", "outlet vane angle"),
        Mistake("The thickness of the vanes was ignored.", "blockage1", "0"),
        *turbine.MISTAKES,
    ),
    rounding={"N": common.SYNCHRONOUS_SPEEDS, "rho": Rounding()},
    ambiguous={"n": ("N", "width_ratio"), "P": ("P_shaft", "P_runner", "P_water"), "eta": ("eta_o", "eta_h", "eta_mech")},
    beta_notation=common.BETA_NOTATION,
)
# fmt: on
