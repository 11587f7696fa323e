"""The reciprocating pump's chapter. The suction pipe stands for both pipes."""

from math import pi

from derive.derivations.model import Chapter, Derivation, applied, local, result, stated, step, stored
from derive.model import kinds

SYMBOLS = (
    local("t", "time", kinds.TIME),
    local("x", "travel of the piston", kinds.LENGTH),
    local("v_p", "velocity of the piston", kinds.VELOCITY),
    local("v", "velocity in the pipe", kinds.VELOCITY),
    local("dp", "pressure difference", kinds.PRESSURE_RISE, "Δp", signed=True),
    local("h_max", "peak friction head", kinds.HEAD),
    local("h_mean", "mean friction head", kinds.HEAD),
    local("h_v", "friction head with an air vessel", kinds.HEAD),
)
HARMONIC = (
    "The crank turns steadily and the connecting rod is long, so the piston moves in simple harmonic motion. The "
    "liquid is incompressible and fills the pipe."
)
MOTION = (
    step(
        "piston",
        "At a time {t} after the start of the stroke, the piston has travelled {x} and moves at {v_p}.",
        stated("crank = omega*t"),
        stated("x = r*(1 - cos(crank))"),
        stated("v_p = dx_by_dt = omega*r*sin(crank)"),
    ),
    step(
        "pipe",
        "By continuity the pipe carries what the piston sweeps, at a velocity {v}.",
        stated("v = (A/a_s)*v_p = (A/a_s)*omega*r*sin(crank)"),
    ),
)
ACCELERATION = "(l_s/g)*(A/a_s)*omega^2*r"

ACCELERATION_HEAD = Derivation(
    "acceleration-head",
    "reciprocating",
    "Acceleration head",
    "Derive an expression for the head needed to accelerate the liquid in the suction pipe of a reciprocating pump, "
    "in terms of the crank angle. State where in the stroke it is greatest.",
    HARMONIC,
    (
        *MOTION,
        step(
            "acceleration",
            "The whole column in the pipe has the same acceleration. By step {#piston} the crank angle grows at the "
            "rate {omega}.",
            "dv_by_dt = (A/a_s)*omega^2*r*cos(crank)",
        ),
        step(
            "newton",
            "By Newton's second law, a pressure difference {dp} between the ends of the pipe must accelerate the mass "
            "{rho*a_s*l_s} within it.",
            stated("dp*a_s = rho*a_s*l_s*dv_by_dt"),
            "dp = rho*l_s*(A/a_s)*omega^2*r*cos(crank)",
        ),
        step(
            "head",
            "The acceleration head is this pressure difference as a height of liquid.",
            stated("h_as = dp/(rho*g)"),
            result(f"h_as = {ACCELERATION}*cos(crank)", "suction-acceleration"),
        ),
    ),
    symbols=SYMBOLS,
    figure="pump",
    remark="The head is greatest at the start of the stroke, zero in the middle, and equally large but negative at "
    "the end. For the delivery pipe, write {l_d} and {a_d} for {l_s} and {a_s}.",
)

FRICTION_HEAD = Derivation(
    "friction-head",
    "reciprocating",
    "Friction head",
    "Derive an expression for the head lost to friction in the suction pipe of a reciprocating pump, in terms of the "
    "crank angle. Show its effect on the indicator diagram.",
    HARMONIC,
    (
        *MOTION,
        step(
            "head",
            "At each instant the loss is taken to be that of steady flow at the same velocity, from the "
            "Darcy–Weisbach equation.",
            stated("h_fs = (f_darcy*l_s/d_s)*v^2/(2*g)"),
            result("h_fs = f_darcy*l_s/(2*g*d_s)*((A/a_s)*omega*r*sin(crank))^2", "suction-friction"),
        ),
    ),
    symbols=SYMBOLS,
    figure="indicator",
    remark="The loss is zero at both ends of the stroke and greatest in the middle. It adds a parabola to each stroke "
    "of the indicator diagram, and so adds to the work, whereas the acceleration head only tilts the lines. With "
    "Fanning's factor, write {4*f_fanning} for {f_darcy}.",
)

SEPARATION = Derivation(
    "separation-speed",
    "reciprocating",
    "Highest speed without separation",
    "Derive an expression for the greatest angular velocity at which a reciprocating pump without air vessels can run "
    "before the liquid separates from the piston during suction.",
    "The liquid parts from the piston if the absolute head in the cylinder falls to {H_sep}.",
    (
        step(
            "cylinder",
            "During suction the atmosphere must lift the liquid, accelerate it and overcome friction. The cylinder "
            "has what is left.",
            stated("H_suction_abs = H_atm - h_s - h_as - h_fs"),
        ),
        step(
            "stroke",
            "Both the acceleration head and the friction head vary through the stroke.",
            stored("suction-acceleration"),
            stored("suction-friction"),
            f"H_suction_abs = H_atm - h_s - {ACCELERATION}*cos(crank) - "
            f"f_darcy*l_s/(2*g*d_s)*((A/a_s)*omega*r*sin(crank))^2",
        ),
        step(
            "start",
            "At the start of the stroke the acceleration is greatest and there is no friction. Put {crank = 0} in "
            "step {#stroke}, and let the head fall to its limit.",
            applied(f"H_sep = H_atm - h_s - {ACCELERATION}", crank="0", H_suction_abs="H_sep"),
        ),
        step(
            "speed",
            "The speed may rise until the acceleration head uses up all that the lift has left.",
            result("omega = sqrt(g*a_s*(H_atm - h_s - H_sep)/(l_s*A*r))", "suction-separation"),
        ),
    ),
    conditions=("suction-separation",),
    figure="indicator",
)

AIR_VESSELS = Derivation(
    "air-vessel-saving",
    "reciprocating",
    "Work saved by air vessels",
    "Derive the share of the work against pipe friction that is saved by fitting an air vessel close to the cylinder "
    "of a reciprocating pump. Evaluate it for single-acting and for double-acting pumps.",
    "The piston has {acting} working sides and moves in simple harmonic motion. The air vessel is close to the "
    "cylinder, and the friction factor is constant. The suction pipe is taken here; the delivery pipe gives the same "
    "result.",
    (
        step(
            "peak",
            "Without a vessel, the velocity in the pipe is {v_s*sin(crank)}. The friction head follows its square, up "
            "to a peak {h_max}.",
            stated("h_max = (f_darcy*l_s/d_s)*v_s^2/(2*g)"),
            stored("suction-friction-peak"),
            "h_fs = h_max*sin(crank)^2",
        ),
        step(
            "mean",
            "Work is force times distance, so take the mean {h_mean} over the stroke {2*r}. The piston moves "
            "{r*sin(crank)} for each radian that the crank turns.",
            stated("h_mean = 1/(2*r)*[integral of h_fs*r*sin(crank) dcrank from 0 to pi] = (2/3)*h_max"),
        ),
        step(
            "steady",
            "With a vessel the pipe carries the same volume steadily: {acting} strokes of volume {2*r*A} in the time "
            "{2*pi/omega} of each turn.",
            stored("suction-peak-velocity"),
            stated("v_s_mean = (2*acting*r*A/a_s)*(omega/(2*pi)) = acting*v_s/pi"),
        ),
        step(
            "vessel",
            "The friction head is then a constant {h_v}. Compare it with the peak of step {#peak}.",
            stated("h_v = (f_darcy*l_s/d_s)*v_s_mean^2/(2*g) = (acting/pi)^2*h_max"),
        ),
        step(
            "saved",
            "The same weight of liquid passes either way, so the works are in the ratio of the heads of steps {#mean} "
            "and {#vessel}.",
            stated("saved_fraction = (h_mean - h_v)/h_mean"),
            result("saved_fraction = 1 - 3*acting^2/(2*pi^2)", "work-saved-by-vessels"),
        ),
    ),
    symbols=SYMBOLS,
    remark=f"The saving is {100 * (1 - 3 / (2 * pi**2)):.1f} % for a single-acting pump ({{acting = 1}}) and "
    f"{100 * (1 - 6 / pi**2):.1f} % for a double-acting pump ({{acting = 2}}).",
)

CHAPTER = Chapter(
    "Pumps",
    place=6,
    formulas={
        "swept-flow": "swept discharge",
        "discharge-coefficient": "discharge coefficient",
        "slip-and-coefficient": "slip",
        "theoretical-power": "theoretical power",
        "suction-acceleration": "acceleration head",
        "suction-friction": "friction head",
        "suction-head": "suction head",
        "delivery-head": "delivery head",
        "suction-separation": "at separation",
        "work-saved-by-vessels": "saved by air vessels",
    },
    spare=("slip-and-coefficient", "theoretical-power", "suction-head", "delivery-head", "suction-separation"),
    conventions="The crank angle {crank} runs from the start of the stroke concerned, and the piston rod is "
    "neglected. Subscript s is the suction pipe and d the delivery pipe, which obeys the same laws.",
    derivations=(ACCELERATION_HEAD, FRICTION_HEAD, SEPARATION, AIR_VESSELS),
)
