"""Two geometrically similar pumps of equal efficiency. Size enters as D³ and D⁵, unlike in a trim."""

from derive.model.law import Assumption, Default, Draw, Law, Limit, form
from derive.model.teaching import Mistake, Prose
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics._common import count, density, flow, head, number, percentage, power, size, speed

# fmt: off
QUANTITIES = (
    common.GRAVITY,
    density("rho1", "density of the liquid in the first pump", 750, 1250),
    density("rho2", "density of the liquid in the second pump", 750, 1250),
    speed("N1", "speed of the first pump", 300, 3600),
    speed("N2", "speed of the second pump", 150, 3600),
    size("D1", "impeller diameter of the first pump", 0.1, 1),
    size("D2", "impeller diameter of the second pump", 0.1, 2.5),
    number("N_ratio", "ratio of the second pump's speed to the first's", 0.1, 3, glyph="r_N"),
    number("scale", "ratio of the second pump's size to the first's", 0.3, 10, glyph="r_D", also="D_ratio"),
    flow("Q1", "discharge of the first pump", 0.005, 2),
    number("Q_ratio", "ratio of the second pump's discharge to the first's", 0.05, 200, glyph="r_Q"),
    flow("Q2", "discharge of the second pump", 0.005, 8),
    head("H1", "head of the first pump", 5, 100),
    number("H_ratio", "ratio of the second pump's head to the first's", 0.2, 6, glyph="r_H"),
    head("H2", "head of the second pump", 5, 120),
    percentage("eta_o", "overall efficiency", 0.6, 0.88, also="eta eta_0"),
    power("P1", "shaft power of the first pump", 500, 1.5e6),
    number("P_ratio", "ratio of the second pump's power to the first's", 0.02, 600, glyph="r_P"),
    power("P2", "shaft power of the second pump", 500, 8e6),
    number("N_s", "specific speed", 10, 250),
    number("omega_s", "dimensionless specific speed", 0.19, 4.7),
    head("H_total", "total head of the multistage pump", 20, 700),
    count("stages", "number of stages", 2, 10, glyph="n"),
)

FLOW, HEAD, POWER = (f"equal {what} coefficients" for what in ("flow", "head", "power"))
WATER = ("rho1", "rho2")
LAWS = (
    *common.RATIOS,
    Law("flow-law", "Q_ratio = N_ratio*scale^3", FLOW),
    Law("head-law", "H_ratio = (N_ratio*scale)^2", HEAD),
    Law("power-law", "P_ratio = (rho2/rho1)*N_ratio^3*scale^5", POWER, cost=1.1),
    form("power-law-one-liquid", "P_ratio = N_ratio^3*scale^5", POWER, when=WATER),
    form("flows", "Q2/Q1 = (N2/N1)*(D2/D1)^3", FLOW),
    form("heads", "H2/H1 = (N2/N1)^2*(D2/D1)^2", HEAD),
    form("powers", "P2/P1 = (rho2/rho1)*(N2/N1)^3*(D2/D1)^5", POWER, cost=1.1),
    form("powers-one-liquid", "P2/P1 = (N2/N1)^3*(D2/D1)^5", POWER, when=WATER),
    form("flows-by-scale", "Q2/Q1 = (N2/N1)*scale^3", FLOW, cost=1.2),
    form("heads-by-scale", "H2/H1 = (N2/N1)^2*scale^2", HEAD, cost=1.2),
    form("powers-by-scale", "P2/P1 = (N2/N1)^3*scale^5", POWER, when=WATER, cost=1.2),
    form("equal-specific-speeds", "N2/N1 = sqrt(Q1/Q2)*(H2/H1)^(3/4)", "equal specific speeds", cost=1.6),
    form("power-with-duty", "P_ratio = (rho2/rho1)*Q_ratio*H_ratio", "equal efficiencies", cost=2),
    Law("first-power", "P1 = rho1*g*Q1*H1/eta_o", "the overall efficiency"),
    form("second-power", "P2 = rho2*g*Q2*H2/eta_o", "the overall efficiency", cost=1.3),
    Law("specific-speed", "N_s = N1/[1 rpm]*sqrt(Q1/[1 m^3/s])/(H1/[1 m])^(3/4)", common.PUMP_SPECIFIC_SPEED),
    form("second-specific-speed", "N_s = N2/[1 rpm]*sqrt(Q2/[1 m^3/s])/(H2/[1 m])^(3/4)", common.PUMP_SPECIFIC_SPEED,
         cost=1.1),
    Law("dimensionless-specific-speed", "omega_s = (2*pi*N1/60)*sqrt(Q1)/(g*H1)^(3/4)"),
    form("second-dimensionless-specific-speed", "omega_s = (2*pi*N2/60)*sqrt(Q2)/(g*H2)^(3/4)", cost=1.1),
    Law("stages", "H_total = stages*H2", "the stages in series"),
    *common.UNCHANGED,
)

FIRST, SECOND = "", "a second, geometrically similar pump"
TOPIC = Topic(
    "similarity", "Similar pumps", "Model and prototype: two geometrically similar pumps of equal efficiency.",
    QUANTITIES, LAWS,
    draws=(*common.PUMP_DUTY, Draw("eta_o", 0.68, 0.86), Draw("scale", 0.6, 3.5),
           Draw("N_ratio", 0.75, 1.5, of="1/scale"),
           Draw("stages", choices=(2, 3, 4, 5, 6))),
    natural=("N1", "N2", "D1", "D2", "Q1", "H1", "P1", "Q2", "H2", "P2", "scale", "eta_o", "H_total"),
    prose=Prose(
        "pump",
        phrases=(
            (FIRST, "runs at {N1}"), (FIRST, "has an impeller {D1} in diameter"),
            (FIRST, "delivers {Q1:liquid} against a head of {H1}"), (FIRST, "delivers {Q1:liquid}"),
            (FIRST, "develops a head of {H1}"),
            (FIRST, "takes {P1} at the shaft"),
            (SECOND, "is {scale} times as large"), (SECOND, "has an impeller {D2} in diameter"),
            (SECOND, "runs at {N2}"),
            (SECOND, "delivers {Q2} against a head of {H2}"), (SECOND, "delivers {Q2}"),
            (SECOND, "develops a head of {H2}"), (SECOND, "takes {P2} at the shaft"),
            ("both pumps", "have an overall efficiency of {eta_o}"),
            ("a multistage pump built from impellers like the second", "is to develop a total head of {H_total}"),
            ("a multistage pump built from impellers like the second", "has {stages} stages"),
        ),
        conventions=common.SPECIFIC_SPEED_UNITS,
        essential={SECOND: "works at the corresponding point"},
    ),
    assumptions=(
        Assumption("same-speed", "both pumps run at the same speed", common=True, merges=("N1", "N2"),
                   draws=(Draw("scale", 0.65, 1.45),)),
        Assumption("same-diameter", "both pumps are the same size", common=True, merges=("D1", "D2")),
    ),
    defaults=(common.CONSTANTS[0], *(Default(name, 1000, us_value="1.94 slug/ft^3") for name in WATER)),
    limits=(
        Limit("0.008", "(scale - 1)^2", "the pumps are nearly the same size", strict=False),
        Limit("0.008", "(Q_ratio - 1)^2", "the pumps have nearly the same duty", strict=False),
    ),
    findings=common.PUMP_TYPES,
    mistakes=(
        *common.SPECIFIC_SPEED_MISTAKES,
        Mistake("The speed ratio was taken upside down.", "N2/N1", "N1/N2"),
        Mistake("The size ratio was taken upside down.", "D2/D1", "D1/D2"),
        Mistake("The size ratio was taken upside down.", "scale", "1/scale"),
        Mistake("The law for a trimmed impeller was used for a similar pump.", "(D2/D1)^3", "D2/D1"),
        Mistake("The law for a trimmed impeller was used for a similar pump.", "(D2/D1)^5", "(D2/D1)^3"),
        Mistake("The change of speed was ignored.", "N2/N1", "1"),
        *common.efficiency_mistakes("eta_o", "overall efficiency"),
    ),
)
# fmt: on
