"""The Pelton wheel. Vw2 is positive against the bucket's motion, and eta_h is on the energy of the jet."""

from derive.model.law import Default, Draw, Law, Limit, form
from derive.model.quantity import HALF_TURN, NOT_NEGATIVE, SIGNED, UP_TO_ONE
from derive.model.teaching import Mistake, Prose, Rounding
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics import _turbine as turbine
from derive.topics._common import (
    angle,
    count,
    head,
    large_flow,
    length,
    number,
    percentage,
    power,
    size,
    speed,
    velocity,
)

# fmt: off
QUANTITIES = (
    common.GRAVITY,
    common.DENSITY,
    count("jets", "number of jets", 1, 6, glyph="n"),
    head("H_gross", "gross head", 100, 800),
    length("l_p", "length of the penstock", 200, 4000),
    length("d_p", "diameter of the penstock", 0.2, 2.5),
    common.FANNING,
    common.DARCY,
    head("h_f", "head lost in the penstock", 2, 70, NOT_NEGATIVE),
    head("H", "net head", 100, 700),
    number("C_v", "velocity coefficient of the nozzle", 0.96, 0.99, UP_TO_ONE),
    velocity("V1", "jet velocity", 42, 117),
    number("speed_ratio", "speed ratio", 0.43, 0.48, glyph="K_u", also="K_u"),
    velocity("u", "bucket speed", 19, 57),
    speed("N", "speed", 150, 1500),
    common.angular_velocity("omega", "angular velocity", 15, 158),
    length("D", "wheel diameter", 0.6, 4.5),
    large_flow("Q", "discharge", 0.1, 20),
    size("d", "jet diameter", 0.05, 0.3),
    number("jet_ratio", "jet ratio", 10, 20, glyph="m"),
    angle("deflection", "angle through which the buckets turn the jet", 160, 170, HALF_TURN, glyph="δ"),
    angle("phi", "bucket angle at outlet", 10, 20, HALF_TURN, also="beta2"),
    number("k", "ratio of the relative velocities at outlet and inlet", 0.85, 1, UP_TO_ONE),
    velocity("Vr1", "relative velocity at inlet", 20, 66),
    velocity("Vr2", "relative velocity at outlet", 17, 66),
    velocity("Vw2", "whirl velocity at outlet", -12, 14, SIGNED),
    power("P_water", "water power", 1.5e5, 9e7),
    power("P_runner", "power given to the runner", 1.3e5, 8e7),
    percentage("eta_h", "hydraulic efficiency", 0.86, 0.99),
    percentage("eta_mech", "mechanical efficiency", 0.9, 0.99),
    percentage("eta_o", "overall efficiency", 0.78, 0.91, also="eta_0"),
    power("P_shaft", "shaft power", 1.2e5, 8e7),
    number("N_s", "specific speed", 8, 50),
)

LAWS = (
    common.FRICTION_FACTORS,
    Law("net-head", "H = H_gross - h_f"),
    Law("penstock-loss", "h_f = 8*f_darcy*l_p*Q^2/(pi^2*g*d_p^5)", "the Darcy–Weisbach equation"),
    Law("jet-velocity", "V1 = C_v*sqrt(2*g*H)"),
    Law("speed-ratio", "u = speed_ratio*sqrt(2*g*H)", "the speed ratio"),
    form("bucket-and-jet", "u/V1 = speed_ratio/C_v", "the speed ratio", cost=2),
    Law("bucket-speed", "u = pi*D*N/60"),
    Law("jet-ratio", "jet_ratio = D/d"),
    Law("jet-continuity", "Q = jets*(pi*d^2/4)*V1", "continuity at the nozzle"),
    Law("bucket-angle", "phi = [180 deg] - deflection"),
    Law("inlet-relative-velocity", "Vr1 = V1 - u", "the inlet triangle"),
    Law("bucket-friction", "Vr2 = k*Vr1", "the flow over the bucket"),
    Law("outlet-whirl", "Vw2 = Vr2*cos(phi) - u", "the outlet triangle"),
    Law("euler", "P_runner = rho*Q*u*(V1 + Vw2)", "Euler's equation"),
    Law("hydraulic-efficiency", "eta_h = 2*u*(V1 + Vw2)/V1^2"),
    form("hydraulic-efficiency-buckets", "eta_h = 2*u*(V1 - u)*(1 + k*cos(phi))/V1^2", cost=4.5),
    form("hydraulic-efficiency-powers", "eta_h = 2*P_runner/(rho*Q*V1^2)", "the kinetic energy of the jet", cost=1.3),
    form("efficiencies", "eta_o = C_v^2*eta_h*eta_mech", "the product of the efficiencies", cost=1.6),
    *turbine.POWER_LAWS,
)

TOPIC = Topic(
    "pelton", "Pelton wheels", "An impulse turbine: penstock, jets, buckets, power and specific speed.",
    QUANTITIES, LAWS,
    draws=(
        Draw("jets", choices=(2, 3, 4)), Draw("H", 140, 650), Draw("C_v", 0.965, 0.99),
        Draw("speed_ratio", 0.435, 0.475),
        Draw("d", 0.07, 0.22), Draw("jet_ratio", 10.5, 18), Draw("deflection", 160, 170), Draw("k", 0.86, 0.96),
        Draw("eta_mech", 0.92, 0.97), Draw("h_f", 0.03, 0.09, of="H"), Draw("l_p", 2, 5, of="H"),
        Draw("f_darcy", 0.015, 0.028),
    ),
    natural=("H", "Q", "N", "D", "d", "C_v", "speed_ratio", "deflection", "eta_o", "P_shaft", "u", "V1", "eta_mech",
             "H_gross",
             "l_p", "d_p", "f_darcy", "N_s"),
    prose=Prose(
        "Pelton wheel",
        counted={"jets": common.counted("jet Pelton wheel")},
        repeated={"the jet": "jets"},
        conventions=turbine.SPECIFIC_SPEED_UNITS | {
            "speed_ratio": "The speed ratio is defined as {u/sqrt(2*g*H)}.",
            "eta_h": "The hydraulic efficiency is based on the kinetic energy of the jet.",
        },
        phrases=(
            ("", "has {jets} jets"), *turbine.DUTY_PHRASES,
            ("", "is supplied from a reservoir {H_gross} above its nozzles"),
            ("the penstock", "is {l_p} long and {d_p} in diameter"), ("the penstock", "is {l_p} long"),
            ("the penstock", "has a Darcy friction factor of {f_darcy}"), ("the penstock", "loses {h_f} of head"),
            ("the wheel", "is {D} in diameter"),
            ("the jet", "is {d} in diameter"), ("the jet", "leaves the nozzle at {V1}"),
            ("the buckets", "move at {u}"), ("the buckets", "turn the jet through {deflection}"),
            ("friction in the buckets", "reduces the relative velocity to {k} of its value at inlet"),
        ),
    ),
    defaults=(
        *common.CONSTANTS,
        Default("k", 1, neglects="friction in the buckets"),
        Default("jets", 1, says="the wheel has a single jet"),
    ),
    limits=(
        Limit("d", "D", "the jet must be smaller than the wheel"),
        Limit("eta_o", "eta_h", "the overall efficiency cannot exceed the hydraulic"),
        Limit("u", "0.5*V1", "the buckets run faster than their best speed", strict=False),
        Limit("H_gross", "l_p", "the penstock is shorter than the height it falls", strict=False),
    ),
    mistakes=(
        *common.radius_mistakes("D", "wheel diameter"), *common.radius_mistakes("d", "jet diameter"),
        Mistake("The deflection was used as the bucket angle.", "cos(phi)", "-cos(phi)"),
        Mistake("The sine of the bucket angle was used for its cosine.", "cos(phi)", "sin(phi)"),
        Mistake("The number of jets was forgotten.", "jets", "1"),
        Mistake("Friction in the buckets was ignored.", "k", "1"),
        *common.efficiency_mistakes("C_v", "velocity coefficient")[:3],
        Mistake("The gross head was used for the net head.", "h_f", "0", ("net-head",)),
        *common.FRICTION_MISTAKES,
        *turbine.MISTAKES,
    ),
    rounding={"N": common.SYNCHRONOUS_SPEEDS, "C_v": Rounding(figures=2), "rho": Rounding()},
    ambiguous=common.BARE_F | {"n": ("N", "jets"), "P": ("P_shaft", "P_runner", "P_water"),
                               "eta": ("eta_o", "eta_h", "eta_mech")},
    beta_notation=common.BETA_NOTATION,
)
# fmt: on
