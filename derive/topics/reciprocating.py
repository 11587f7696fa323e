"""A piston pump in simple harmonic motion, without piston rod. The crank angle runs from the start of each stroke."""

from derive.model import kinds
from derive.model.law import Assumption, Draw, Law, Limit, form
from derive.model.quantity import HALF_TURN, NOT_NEGATIVE, SIGNED, Domain
from derive.model.teaching import Finding, Mistake, Prose, Rounding
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics._common import (
    absolute_pressure,
    angle,
    area,
    count,
    flow,
    head,
    length,
    number,
    of_kind,
    percentage,
    power,
    size,
    speed,
    velocity,
)

small_power = of_kind(kinds.POWER, "W", "hp", NOT_NEGATIVE)
BELOW_ONE = Domain(float("-inf"), 1, "must be below 100 %", holds_high=False)

# fmt: off
QUANTITIES = (
    common.GRAVITY,
    common.DENSITY,
    count("acting", "number of working sides of the piston", 1, 2, Domain(0.5, 2.5, "must be 1 or 2"), glyph="n"),
    size("D", "piston diameter", 0.08, 0.3, also="bore"),
    size("L", "stroke", 0.15, 0.6, also="stroke"),
    size("r", "crank radius", 0.075, 0.3),
    speed("N", "speed", 20, 70),
    common.angular_velocity("omega", "angular velocity of the crank", 2, 7.4),
    area("A", "piston area", 0.005, 0.071),
    angle("crank", "crank angle from the start of the stroke", 0, 180, HALF_TURN, glyph="θ", also="theta"),
    flow("Q_th", "theoretical discharge", 0.0005, 0.06),
    flow("Q", "actual discharge", 0.0005, 0.06),
    flow("slip", "slip", 0.00001, 0.003, SIGNED, glyph="Q_slip"),
    percentage("slip_fraction", "percentage slip", 0.015, 0.06, BELOW_ONE, glyph="s"),
    number("C_d", "coefficient of discharge", 0.94, 0.985),
    head("h_s", "suction lift", 1.5, 5, SIGNED),
    head("h_d", "delivery head", 5, 45, SIGNED),
    head("H_static", "static head", 6.5, 50, glyph="H_s", also="H_s"),
    length("l_s", "length of the suction pipe", 2, 10, NOT_NEGATIVE),
    length("l_d", "length of the delivery pipe", 15, 60, NOT_NEGATIVE),
    length("l_s_vessel", "length of pipe between the suction air vessel and the cylinder", 0.5, 2, NOT_NEGATIVE,
        glyph="l_sv"),
    length("l_d_vessel", "length of pipe between the cylinder and the delivery air vessel", 0.5, 3, NOT_NEGATIVE,
        glyph="l_dv"),
    size("d_s", "diameter of the suction pipe", 0.04, 0.25),
    size("d_d", "diameter of the delivery pipe", 0.04, 0.25),
    area("a_s", "area of the suction pipe", 0.0012, 0.05),
    area("a_d", "area of the delivery pipe", 0.0012, 0.05),
    common.FANNING,
    common.DARCY,
    velocity("v_s", "peak velocity in the suction pipe", 0.4, 4),
    velocity("v_d", "peak velocity in the delivery pipe", 0.4, 4.5),
    velocity("v_s_mean", "mean velocity in the suction pipe", 0.12, 2.5),
    velocity("v_d_mean", "mean velocity in the delivery pipe", 0.12, 2.8),
    head("h_as", "acceleration head in the suction pipe", -6.5, 6.5, SIGNED),
    head("h_ad", "acceleration head in the delivery pipe", -45, 45, SIGNED),
    head("h_fs", "friction head in the suction pipe", 0, 2, NOT_NEGATIVE),
    head("h_fd", "friction head in the delivery pipe", 0, 15, NOT_NEGATIVE),
    absolute_pressure("p_atm", "atmospheric pressure", 90e3, 103e3),
    head("H_atm", "atmospheric pressure head", 9.2, 10.5),
    head("H_suction", "suction head on the piston (below atmospheric)", -4, 7.8, SIGNED, glyph="H_suc"),
    head("H_delivery", "delivery head on the piston (above atmospheric)", -7, 90, SIGNED, glyph="H_del"),
    head("H_suction_abs", "absolute head in the cylinder during suction", 2.4, 15, SIGNED, glyph="H_suc,abs"),
    head("H_delivery_abs", "absolute head in the cylinder during delivery", 2.5, 100, SIGNED, glyph="H_del,abs"),
    head("H_sep", "absolute head at which the liquid separates", 1.1, 2.6, NOT_NEGATIVE),
    absolute_pressure("p_sep", "absolute pressure at which the liquid separates", 10e3, 26e3, NOT_NEGATIVE),
    of_kind(kinds.VACUUM, "kPa", "psi")("p_sep_vacuum", "vacuum at which the liquid separates", 65e3, 92e3,
        glyph="p_vac"),
    power("P_th", "theoretical power", 80, 25e3),
    power("P_water", "water power", 80, 25e3),
    small_power("P_friction", "power lost to pipe friction without air vessels", 1, 3e3, glyph="P_f"),
    small_power("P_friction_vessel", "power lost to pipe friction with air vessels", 0.2, 1.8e3, glyph="P_fv"),
    percentage("saved_fraction", "share of the friction work that air vessels save", 0.39, 0.85, BELOW_ONE, glyph="S"),
    power("P_indicated", "indicated power", 80, 28e3, glyph="P_ind"),
    percentage("eta_o", "overall efficiency", 0.65, 0.9, also="eta eta_0"),
    power("P_shaft", "shaft power", 100, 35e3),
)

VESSELS = ("air-vessels",)
INERTIA, DARCY = "the inertia of the liquid column", "the Darcy–Weisbach equation"


def pipe_laws(side: str, x: str, sign: str) -> tuple[Law, ...]:
    """The laws of the suction pipe (x = s) or the delivery pipe (x = d), whose heads act with opposite `sign`."""
    peak, mean, limit = f"(A/a_{x})*omega^2*r", f"v_{x}_mean^2/(2*g)", f"{side}-separation"
    separation = f"separation at the {'start' if x == 's' else 'end'} of the {side} stroke"
    return (
        Law(f"{side}-area", f"a_{x} = pi*d_{x}^2/4"),
        Law(f"{side}-peak-velocity", f"v_{x} = (A/a_{x})*omega*r", "continuity with the piston"),
        form(f"{side}-peak-velocity-bores", f"v_{x} = (D/d_{x})^2*omega*r", "continuity with the piston", cost=3.2),
        Law(f"{side}-mean-velocity", f"v_{x}_mean = Q_th/a_{x}", "continuity"),
        form(f"{side}-mean-from-peak", f"v_{x}_mean = acting*v_{x}/pi", "the mean of a sine", cost=2.5),
        Law(f"{side}-acceleration", f"h_a{x} = (l_{x}/g)*{peak}*cos(crank)", INERTIA, unless=VESSELS),
        form(f"{side}-acceleration-peak", f"h_a{x} = (l_{x}/g)*v_{x}*omega*cos(crank)", INERTIA, unless=VESSELS,
            cost=3),
        Law(f"{side}-friction", f"h_f{x} = f_darcy*l_{x}/(2*g*d_{x})*((A/a_{x})*omega*r*sin(crank))^2", DARCY,
            unless=VESSELS),
        form(f"{side}-friction-peak", f"h_f{x} = f_darcy*l_{x}/(2*g*d_{x})*(v_{x}*sin(crank))^2", DARCY, unless=VESSELS,
            cost=1.2),
        Law(f"{side}-head", f"H_{side} = h_{x} + h_a{x} + h_f{x}", unless=VESSELS),
        Law(f"{side}-acceleration-vessel", f"h_a{x} = (l_{x}_vessel/g)*{peak}*cos(crank)", INERTIA, when=VESSELS),
        Law(f"{side}-friction-vessel",
            f"h_f{x} = f_darcy/(2*g*d_{x})*(l_{x}_vessel*(v_{x}*sin(crank))^2 + (l_{x} - l_{x}_vessel)*v_{x}_mean^2)",
            DARCY, when=VESSELS),
        Law(f"{side}-head-vessel", f"H_{side} = h_{x} + h_a{x} + h_f{x} + {mean}", when=VESSELS),
        Law(f"{side}-absolute-head", f"H_{side}_abs = H_atm {sign} H_{side}"),
        Law(limit, f"H_sep = H_atm {sign} h_{x} - (l_{x}/g)*{peak}", separation, when=(limit,), unless=VESSELS),
        Law(f"{limit}-vessel", f"H_sep = H_atm {sign} h_{x} - (l_{x}_vessel/g)*{peak} {sign} "
            f"(1 + f_darcy*(l_{x} - l_{x}_vessel)/d_{x})*{mean}", separation, when=(limit, *VESSELS)),
    )


LAWS = (
    common.ANGULAR_VELOCITY,
    Law("stroke", "L = 2*r"),
    Law("piston-area", "A = pi*D^2/4"),
    Law("swept-flow", "Q_th = acting*A*L*N/60", "the volume swept"),
    Law("slip", "slip = Q_th - Q"),
    Law("percentage-slip", "slip_fraction = slip/Q_th"),
    Law("discharge-coefficient", "C_d = Q/Q_th"),
    form("slip-and-coefficient", "slip_fraction = 1 - C_d", "the coefficient of discharge", cost=1.2),
    Law("static-head", "H_static = h_s + h_d"),
    common.FRICTION_FACTORS,
    Law("atmospheric-head", "H_atm = p_atm/(rho*g)"),
    Law("separation-head", "H_sep = p_sep/(rho*g)"),
    Law("separation-vacuum", "p_sep_vacuum = p_atm - p_sep"),
    form("separation-head-vacuum", "H_sep = H_atm - p_sep_vacuum/(rho*g)", "the vacuum at separation", cost=1.5),
    *pipe_laws("suction", "s", "-"),
    *pipe_laws("delivery", "d", "+"),
    form("acceleration-heads", "h_as/h_ad = (l_s/l_d)*(d_d/d_s)^2", "the ratio of the acceleration heads",
        unless=VESSELS, cost=3),
    form("friction-heads", "h_fs/h_fd = (l_s/l_d)*(d_d/d_s)^5", "the ratio of the friction heads", unless=VESSELS,
        cost=3),
    Law("theoretical-power", "P_th = rho*g*Q_th*H_static"),
    Law("water-power", "P_water = rho*g*Q*H_static"),
    Law("overall-efficiency", "eta_o = P_water/P_shaft"),
    Law("friction-power", "P_friction = (2/3)*rho*Q_th*(f_darcy/2)*(l_s*v_s^2/d_s + l_d*v_d^2/d_d)",
        "a mean friction head of two thirds of the peak"),
    Law("friction-power-vessel", "P_friction_vessel = rho*Q_th*(f_darcy/2)*(l_s*v_s_mean^2/d_s + l_d*v_d_mean^2/d_d)",
        "steady flow at the mean velocity"),
    Law("work-saved", "saved_fraction = 1 - P_friction_vessel/P_friction"),
    form("work-saved-by-vessels", "saved_fraction = 1 - 3*acting^2/(2*pi^2)", "the ratio of mean to peak velocity",
        cost=2),
    Law("indicated-power", "P_indicated = P_th + P_friction", "the area of the indicator diagram", unless=VESSELS),
    Law("no-slip", "Q = Q_th", "the absence of slip", when=("no-slip",), cost=0.5),
)

AT_THE_LIMIT = {"N": "highest speed without separation"}
TOPIC = Topic(
    "reciprocating", "Reciprocating pumps", "Slip, acceleration and friction heads, separation, air vessels and power.",
    QUANTITIES, LAWS,
    draws=(
        Draw("acting", choices=(1, 2)), Draw("D", 0.1, 0.26), Draw("L", 1.3, 2.3, of="D"),
        Draw("d_s", 0.55, 0.85, of="D"),
        Draw("d_d", 0.8, 1, of="d_s"), Draw("l_s", 4, 9.5), Draw("h_s", 0.35, 0.65, of="l_s"), Draw("l_d", 18, 52),
        Draw("h_d", 0.6, 0.85, of="l_d"), Draw("l_s_vessel", 0.15, 0.22, of="l_s"), Draw("l_d_vessel", 0.8, 2.5),
        Draw("H_atm", 10, 10.35), Draw("H_sep", 1.8, 2.6), Draw("f_darcy", 0.02, 0.04), Draw("N", 22, 55),
        Draw("crank", 20, 80), Draw("slip_fraction", 0.02, 0.05), Draw("eta_o", 0.7, 0.88),
    ),
    natural=("acting", "D", "L", "N", "h_s", "h_d", "l_s", "d_s", "l_d", "d_d", "crank", "Q", "f_fanning", "H_atm",
        "H_sep",
             "eta_o", "H_static", "l_s_vessel", "l_d_vessel"),
    prose=Prose(
        "reciprocating pump",
        counted={"acting": ("single-acting reciprocating pump", "double-acting reciprocating pump")},
        named_values={
            ("crank", degrees): f"consider the {moment} of the stroke (crank angle {{crank}})"
            for degrees, moment in (("0", "start"), ("90", "middle"), ("180", "end"))
        },
        conventions={"h_as h_ad h_fs h_fd v_s v_d H_sep": "The piston moves with simple harmonic motion."},
        phrases=(
            ("", "has a piston diameter of {D} and a stroke of {L}"),
            ("", "has a piston diameter of {D}"), ("", "has a piston area of {A}"), ("", "has a stroke of {L}"),
            ("", "has a crank radius of {r}"),
            ("", "runs at {N}"), ("", "delivers {Q:liquid} through a static head of {H_static}"),
            ("", "delivers {Q:liquid}"), ("", "works against a static head of {H_static}"),
            ("the cylinder", "is {h_s} above the sump and {h_d} below the delivery outlet"),
            ("the cylinder", "is {h_s} above the sump"), ("the cylinder", "is {h_d} below the delivery outlet"),
            ("the suction pipe", "is {l_s} long and {d_s} in diameter"), ("the suction pipe", "is {l_s} long"),
            ("the suction pipe", "has an air vessel {l_s_vessel} from the cylinder"),
            ("the delivery pipe", "is {l_d} long and {d_d} in diameter"), ("the delivery pipe", "is {l_d} long"),
            ("the delivery pipe", "has an air vessel {l_d_vessel} from the cylinder"),
            ("the liquid", "separates at an absolute head of {H_sep}"),
            ("the liquid", "separates at an absolute pressure of {p_sep}"),
            ("the liquid", "separates at {p_sep_vacuum} below atmospheric pressure"),
            ("the crank", "has turned through {crank} from the start of the stroke"),
        ),
    ),
    assumptions=(
        Assumption("air-vessels", "the flow beyond each air vessel is steady",
                   usual={"N": (20, 160), "omega": (2, 17), "v_s": (0.4, 7), "v_d": (0.4, 8)}),
        Assumption("no-slip", "there is no slip", common=True),
        Assumption("suction-separation", "the liquid is on the point of separating at the start of the suction stroke",
                   excludes=("delivery-separation",), labels=AT_THE_LIMIT),
        Assumption("delivery-separation", "the liquid is on the point of separating at the end of the delivery stroke",
                   labels=AT_THE_LIMIT),
    ),
    defaults=common.CONSTANTS,
    limits=(
        Limit("l_s_vessel", "l_s", "the air vessel must be on the suction pipe"),
        Limit("l_d_vessel", "l_d", "the air vessel must be on the delivery pipe"),
        Limit("h_s", "l_s", "the suction pipe is shorter than the lift", strict=False),
        Limit("h_d", "l_d", "the delivery pipe is shorter than the height it climbs", strict=False),
    ),
    findings=(
        Finding("suction", ("H_suction_abs", "H_sep"), lambda head,
            limit: "The liquid separates, since {H_suction_abs} is below {H_sep}."
                if head < limit - 1e-9 else "", warns=True),
        Finding("delivery", ("H_delivery_abs", "H_sep"), lambda head,
            limit: "The liquid separates, since {H_delivery_abs} is below {H_sep}."
                if head < limit - 1e-9 else "", warns=True),
        Finding("suction", ("H_suction_abs",),
            lambda head: "No absolute head can be negative: with {H_suction_abs} the liquid separates."
                if head < 0 else "", warns=True),
        Finding("power", ("P_shaft", "P_indicated"), lambda shaft,
            indicated: "The overall efficiency is too high for these "
                "pipes: {P_shaft} is less than {P_indicated}." if shaft < indicated else "", warns=True),
        Finding("sides", ("acting",), lambda sides: "The givens do not fit a single- or double-acting pump: {acting}."
                if abs(sides - round(sides)) > 0.05 else "", warns=True),
        Finding("sign", ("H_suction",), lambda head: "With {H_suction}, the head on the piston is above atmospheric."
                if head < 0 else ""),
        Finding("slip", ("slip",),
            lambda slip: "The slip is negative: the momentum of the liquid carries it past the valves early."
                if slip < 0 else ""),
    ),
    mistakes=(
        Mistake("The stroke was used for the crank radius.", "L", "2*L", ("stroke",)),
        Mistake("The crank radius was used for the stroke.", "L", "L/2", ("swept-flow",)),
        Mistake("The second working side of the piston was forgotten.", "acting", "1"),
        *common.radius_mistakes("D", "piston diameter"),
        *common.radius_mistakes("d_s", "diameter of the suction pipe"),
        *common.radius_mistakes("d_d", "diameter of the delivery pipe"),
        Mistake("The area ratio was taken upside down.", "A/a_s", "a_s/A"),
        Mistake("The area ratio was taken upside down.", "A/a_d", "a_d/A"),
        *common.efficiency_mistakes("eta_o", "overall efficiency"),
        *common.FRICTION_MISTAKES,
    ),
    rounding={"d_s": common.BORES, "d_d": common.BORES, "H_atm": Rounding(), "p_atm": Rounding(), "Q": Rounding(),
              "C_d": Rounding(), "rho": Rounding()},
    ambiguous=common.BARE_F | {"l": ("L", "l_s", "l_d"), "d": ("D", "d_s", "d_d"), "a": ("A", "a_s", "a_d"),
        "n": ("N", "acting"),
                               "P": ("P_shaft", "P_water", "P_th", "P_indicated")},
)
# fmt: on
