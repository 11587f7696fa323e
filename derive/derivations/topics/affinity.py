"""The chapter on one pump at another speed or diameter."""

from derive.derivations.model import Chapter, Derivation, local, result, stated, step
from derive.derivations.topics._shared import ANY_PUMP, HEAD, TRIANGLES, states
from derive.model import kinds

SYMBOLS = (*ANY_PUMP, local("g", "gravity", kinds.ACCELERATION), local("eta_o", "overall efficiency", kinds.FRACTION))
POWER = step(
    "power",
    "The shaft power is the water power, from steps {#flow} and {#head}, divided by the overall efficiency {eta_o}.",
    stated("P = rho*g*Q*H/eta_o = (rho*A*c_f*c_w*eta_man/eta_o)*(pi*D*N/60)^3"),
)
FLOW = stated("Q = A*Vf = A*c_f*(pi*D*N/60)")
SPEEDS, SIZES = states("N", "Q", "H", "P"), states("N", "D", "Q", "H", "P")

SPEED = Derivation(
    "affinity-laws",
    "affinity",
    "Change of speed",
    "Derive the laws by which the discharge, head and power of a centrifugal pump vary with its speed.",
    "A pump with an impeller of diameter {D} runs at speed {N}, delivers {Q} against a head {H} and takes a power "
    "{P}. Compare points at two speeds that have similar velocity triangles, and therefore equal efficiencies. The "
    "entry is radial.",
    (
        TRIANGLES,
        step("flow", "The discharge is the flow velocity times the outlet area {A}, which does not change.", FLOW),
        HEAD,
        POWER,
        step(
            "laws",
            "Write steps {#flow}, {#head} and {#power} for each speed and divide. Everything but the speed cancels.",
            result("Q2/Q1 = N2/N1", "flows", *SPEEDS),
            result("H2/H1 = (N2/N1)^2", "heads", *SPEEDS),
            result("P2/P1 = (N2/N1)^3", "powers", *SPEEDS),
        ),
    ),
    conditions=("same-diameter",),
    symbols=SYMBOLS,
    remark="Corresponding points lie on a parabola through the origin of the head–discharge chart. The operating "
    "point follows that parabola only if the system has no static head.",
)

TRIM = Derivation(
    "impeller-trimming",
    "affinity",
    "Trimming the impeller",
    "Derive the laws by which the discharge, head and power of a centrifugal pump change when its impeller is trimmed "
    "and its speed altered. Explain why they differ from the laws for geometrically similar pumps.",
    "A pump at speed {N} delivers {Q} against a head {H} and takes a power {P}. Its impeller is turned down to a "
    "slightly smaller diameter {D}. The vane angle at the rim and the efficiencies are taken as unchanged, and the "
    "entry as radial.",
    (
        TRIANGLES,
        step(
            "flow",
            "The passages widen towards the eye, so the smaller rim is wider and the outlet area {A} stays nearly the "
            "same. The discharge follows the flow velocity alone.",
            FLOW,
        ),
        HEAD,
        POWER,
        step(
            "laws",
            "Write steps {#flow}, {#head} and {#power} before and after the change, and divide. The area cancels.",
            result("Q2/Q1 = (N2/N1)*(D2/D1)", "flows", *SIZES),
            result("H2/H1 = (N2/N1)^2*(D2/D1)^2", "heads", *SIZES),
            result("P2/P1 = (N2/N1)^3*(D2/D1)^3", "powers", *SIZES),
        ),
    ),
    symbols=SYMBOLS,
    remark="A trimmed pump is not a scale model of the original: its casing, eye and flow area keep their size. In "
    "similar pumps the area varies as {D^2}, so the discharge varies as {D^3} and the power as {D^5}. The trimming "
    "laws are approximate, and unreliable below about 75 per cent of the full diameter.",
)

CHAPTER = Chapter(
    "Pumps",
    place=2,
    formulas={
        "flows": "discharge (same or trimmed impeller)",
        "heads": "head",
        "powers": "power (same or trimmed impeller)",
    },
    conventions="Subscript 1 is the pump as it was, and 2 the same pump at another speed or with its impeller trimmed.",
    derivations=(SPEED, TRIM),
)
