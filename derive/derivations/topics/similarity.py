"""The chapter on geometrically similar pumps."""

from derive.derivations.model import Chapter, Derivation, local, result, stated, step
from derive.derivations.topics._shared import ANY_PUMP, HEAD, TRIANGLES, states
from derive.model import kinds

PUMPS = states("rho", "N", "D", "Q", "H", "P")

LAWS = Derivation(
    "similarity-laws",
    "similarity",
    "The similarity laws",
    "Derive the laws that relate the discharges, heads and powers of two geometrically similar pumps at corresponding "
    "points.",
    "A pump with an impeller of diameter {D} runs at speed {N}, delivers {Q} of a liquid of density {rho} against a "
    "head {H} and takes a power {P}. At corresponding points, similar pumps have similar velocity triangles and equal "
    "efficiencies. The entry is radial.",
    (
        TRIANGLES,
        step(
            "flow",
            "Every length scales with the diameter, so the outlet area {A} is a fixed multiple {c_A} of its square.",
            stated("A = c_A*D^2"),
            stated("Q = A*Vf = (pi*c_A*c_f/60)*N*D^3"),
        ),
        HEAD,
        step(
            "power",
            "The shaft power is the water power, from steps {#flow} and {#head}, divided by the overall efficiency.",
            stated("P = rho*g*Q*H/eta_o = (c_A*c_f*c_w*eta_man/eta_o)*(pi/60)^3*rho*N^3*D^5"),
        ),
        step(
            "laws",
            "Write steps {#flow}, {#head} and {#power} for each pump and divide. The constants of shape cancel.",
            result("Q2/Q1 = (N2/N1)*(D2/D1)^3", "flows", *PUMPS),
            result("H2/H1 = (N2/N1)^2*(D2/D1)^2", "heads", *PUMPS),
            result("P2/P1 = (rho2/rho1)*(N2/N1)^3*(D2/D1)^5", "powers", *PUMPS),
        ),
    ),
    symbols=(*ANY_PUMP, local("c_A", "ratio of the outlet area to the square of the diameter", kinds.NUMBER)),
    remark="These laws do not hold for a trimmed impeller, whose flow area does not shrink with its diameter.",
)

CHAPTER = Chapter(
    "Pumps",
    place=3,
    formulas={
        "flows": "discharge",
        "heads": "head",
        "powers": "power",
        "equal-specific-speeds": "equal specific speeds",
    },
    spare=("equal-specific-speeds",),
    conventions="Subscripts 1 and 2 are two geometrically similar pumps at corresponding points, such as model and "
    "prototype.",
    derivations=(LAWS,),
)
