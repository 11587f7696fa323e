"""The Kaplan turbine. u and the angles are taken at D_section; the speed ratio always refers to the tip."""

from derive.model.law import Assumption, Default, Draw, Law, Limit, form
from derive.model.quantity import NOT_NEGATIVE, SIGNED, Domain
from derive.model.teaching import Mistake, Prose, Rounding
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics import _turbine as turbine
from derive.topics._common import angle, area, head, large_flow, length, number, percentage, power, speed, velocity

# fmt: off
QUANTITIES = (
    common.GRAVITY,
    common.DENSITY,
    head("H", "net head", 5, 40),
    speed("N", "speed", 55, 500),
    common.angular_velocity("omega", "angular velocity", 5.7, 53),
    number("speed_ratio", "speed ratio", 1.4, 2.1, glyph="K_u", also="K_u"),
    number("flow_ratio", "flow ratio", 0.45, 0.68, glyph="K_f", also="K_f"),
    number("hub_ratio", "ratio of the hub diameter to the runner diameter", 0.3, 0.5,
           Domain(0, 1, "must be at least 0 and below 1", holds_low=True, holds_high=False), glyph="n"),
    length("D_o", "runner diameter", 1.8, 8, also="D_0"),
    length("D_b", "hub diameter", 0.55, 4, NOT_NEGATIVE, also="D_h"),
    length("D_section", "diameter of the blade section considered", 0.9, 8, glyph="D"),
    area("A", "flow area", 1.9, 46),
    large_flow("Q", "discharge", 10, 600),
    velocity("Vf", "flow velocity", 4.4, 19),
    velocity("u", "blade speed", 8, 59, also="u1"),
    velocity("Vw1", "whirl velocity at inlet", 2, 16, SIGNED, also="Vu1"),
    angle("alpha", "angle of the absolute velocity at inlet", 40, 75, also="alpha1"),
    angle("theta", "blade angle at inlet", 110, 168, also="beta1"),
    angle("phi", "blade angle at outlet", 11, 40, also="beta2"),
    head("H_e", "Euler head", 4, 38),
    percentage("eta_h", "hydraulic efficiency", 0.86, 0.96),
    power("P_water", "water power", 6e5, 2e8),
    power("P_runner", "power given to the runner", 5.5e5, 1.9e8),
    percentage("eta_mech", "mechanical efficiency", 0.92, 0.99),
    percentage("eta_o", "overall efficiency", 0.84, 0.92, also="eta_0"),
    power("P_shaft", "shaft power", 5e5, 1.8e8),
    number("N_s", "specific speed", 300, 900),
    number("omega_s", "dimensionless power specific speed", 1.8, 5.5),
)

AXIAL = ("axial-discharge",)
LAWS = (
    Law("hub-ratio", "hub_ratio = D_b/D_o"),
    Law("flow-area", "A = pi*(D_o^2 - D_b^2)/4"),
    form("flow-area-hub-ratio", "A = pi*D_o^2*(1 - hub_ratio^2)/4", cost=2.1),
    Law("continuity", "Q = A*Vf", "continuity"),
    Law("speed-ratio", "pi*D_o*N/60 = speed_ratio*sqrt(2*g*H)", "the speed ratio at the tip"),
    form("tip-speed", "u = speed_ratio*sqrt(2*g*H)", "the speed ratio", when=("D_section",)),
    Law("flow-ratio", "Vf = flow_ratio*sqrt(2*g*H)", "the flow ratio"),
    Law("blade-speed", "u = pi*D_section*N/60"),
    Law("inlet-flow-angle", "tan(alpha) = Vf/Vw1", "the inlet triangle"),
    Law("inlet-blade-angle", "tan(theta) = Vf/(Vw1 - u)", "the inlet triangle"),
    *turbine.REACTION_LAWS,
    *turbine.POWER_LAWS,
    Law("dimensionless-specific-speed", "omega_s = omega*sqrt(P_shaft/rho)/(g*H)^(5/4)"),
    Law("euler", "H_e = Vw1*u/g", "Euler's equation", when=AXIAL),
    form("hydraulic-efficiency-whirl", "eta_h = Vw1*u/(g*H)", when=AXIAL, cost=1.5),
    Law("outlet-blade-angle", "tan(phi) = Vf/u", "the outlet triangle", when=AXIAL),
    Law("exit-loss-only", "H = H_e + Vf^2/(2*g)", "the energy balance", when=("exit-loss-only",)),
)

TOPIC = Topic(
    "kaplan", "Kaplan turbines", "An axial-flow reaction turbine: runner size, blade angles, power and specific speed.",
    QUANTITIES, LAWS,
    draws=(
        Draw("H", 8, 36), Draw("D_o", 2.4, 6.5), Draw("speed_ratio", 1.45, 2.05), Draw("flow_ratio", 0.47, 0.66),
        Draw("hub_ratio", 0.32, 0.48), Draw("D_section", 0.62, 0.9, of="D_o"), Draw("eta_h", 0.89, 0.94),
        Draw("eta_mech", 0.95, 0.98), Draw("Vw1", 0.89, 0.94, of="g*H/u"),
    ),
    natural=("H", "P_shaft", "N", "D_o", "D_b", "eta_o", "eta_h", "Q", "speed_ratio", "flow_ratio", "hub_ratio",
             "alpha", "theta"),
    prose=Prose(
        "Kaplan turbine",
        conventions=turbine.SPECIFIC_SPEED_UNITS | turbine.INLET_ANGLE | {
            "speed_ratio": "The speed ratio is defined as the tip speed over {sqrt(2*g*H)}.",
            "flow_ratio": "The flow ratio is defined as {Vf/sqrt(2*g*H)}.",
        },
        phrases=(
            *turbine.DUTY_PHRASES,
            ("the runner", "is {D_o} in diameter, with a hub of {D_b}"), ("the runner", "is {D_o} in diameter"),
            ("the hub diameter", "is {hub_ratio} of the runner diameter"),
            ("the blade section considered", "lies on a diameter of {D_section}"),
            ("the water", "approaches the blades at {alpha} to the direction of motion"),
            ("the blades", "are set at {theta} to the direction of motion at inlet"),
            ("the blades", "make an angle of {phi} with the tangent at outlet"),
            ("the speed and flow ratios", "are {speed_ratio} and {flow_ratio} respectively"),
            ("the hydraulic and overall efficiencies", "are {eta_h} and {eta_o} respectively"),
        ),
    ),
    assumptions=(
        Assumption("axial-discharge", "the water leaves the runner without whirl", common=True),
        Assumption("exit-loss-only", "the only loss is the kinetic energy at the runner exit",
                   draws=(Draw("flow_ratio", 0.3, 0.4),),
                   usual={"flow_ratio": (0.28, 0.68), "Vf": (3, 19), "eta_h": (0.8, 0.96),
                          "eta_o": (0.78, 0.92), "phi": (8, 40), "theta": (110, 171)}),
    ),
    defaults=(
        *common.CONSTANTS,
        Default("D_section", "D_o", says="the blade speed and angles are those at the tip",
                merges=("D_o", "D_section")),
    ),
    limits=(
        Limit("D_b", "D_section", "the section must lie outside the hub"),
        Limit("D_section", "D_o", "the section must lie within the runner"),
    ),
    findings=(turbine.SUPPLEMENT,),
    mistakes=(
        *common.radius_mistakes("D_o", "runner diameter"),
        Mistake("The hub was left out of the flow area.", "D_b", "0", ("flow-area",)),
        Mistake("The hub was left out of the flow area.", "hub_ratio", "0", ("flow-area-hub-ratio",)),
        Mistake("The blade speed was taken at the tip.", "D_section", "D_o", ("blade-speed",)),
        common.from_the_normal("alpha", "inlet flow angle", "axis"),
        common.from_the_normal("theta", "inlet blade angle", "axis"),
        common.from_the_normal("phi", "outlet blade angle", "axis"),
        *turbine.MISTAKES,
    ),
    rounding={"N": common.SYNCHRONOUS_SPEEDS, "rho": Rounding()},
    ambiguous={"n": ("N", "hub_ratio"), "D": ("D_o", "D_b", "D_section"), "P": ("P_shaft", "P_runner", "P_water"),
               "eta": ("eta_o", "eta_h", "eta_mech")},
    beta_notation=common.BETA_NOTATION,
)
# fmt: on
