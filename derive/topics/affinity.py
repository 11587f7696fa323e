"""The same pump at another speed, or with its impeller trimmed. Ratios are state 2 over state 1."""

from derive.model.law import Assumption, Draw, Law, Limit, form
from derive.model.teaching import Mistake, Prose
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics._common import flow, head, number, power, size, speed

# fmt: off
QUANTITIES = (
    speed("N1", "original speed", 500, 3600),
    speed("N2", "new speed", 400, 3600),
    size("D1", "original impeller diameter", 0.12, 0.8),
    size("D2", "new impeller diameter", 0.1, 0.8),
    number("N_ratio", "ratio of the new speed to the original", 0.5, 1.5, glyph="r_N"),
    number("scale", "ratio of the new impeller diameter to the original", 0.75, 1, glyph="r_D", also="D_ratio"),
    flow("Q1", "original discharge", 0.005, 1),
    number("Q_ratio", "ratio of the new discharge to the original", 0.4, 1.5, glyph="r_Q"),
    flow("Q2", "new discharge", 0.003, 1.4),
    head("H1", "original head", 10, 100),
    number("H_ratio", "ratio of the new head to the original", 0.16, 2.25, glyph="r_H"),
    head("H2", "new head", 4, 140),
    power("P1", "original shaft power", 1e3, 8e5),
    number("P_ratio", "ratio of the new power to the original", 0.06, 3.4, glyph="r_P"),
    power("P2", "new shaft power", 300, 1.5e6),
)

FLOW, HEAD, POWER = (f"the affinity law for {what}" for what in ("discharge", "head", "power"))
LAWS = (
    *common.RATIOS,
    Law("flow-law", "Q_ratio = N_ratio*scale", FLOW),
    Law("head-law", "H_ratio = (N_ratio*scale)^2", HEAD),
    Law("power-law", "P_ratio = (N_ratio*scale)^3", POWER),
    form("flows", "Q2/Q1 = (N2/N1)*(D2/D1)", FLOW),
    form("heads", "H2/H1 = (N2/N1)^2*(D2/D1)^2", HEAD),
    form("powers", "P2/P1 = (N2/N1)^3*(D2/D1)^3", POWER),
    form("head-with-flow", "H2/H1 = (Q2/Q1)^2", "the affinity laws", cost=2.2),
    form("power-with-flow", "P2/P1 = (Q2/Q1)^3", "the affinity laws", cost=2.2),
    form("head-ratio-with-flow", "H_ratio = Q_ratio^2", "the affinity laws", cost=1.5),
    form("power-ratio-with-flow", "P_ratio = Q_ratio^3", "the affinity laws", cost=1.5),
    *common.UNCHANGED,
)

TOPIC = Topic(
    "affinity", "Affinity laws", "The same pump at another speed, or with its impeller trimmed.",
    QUANTITIES, LAWS,
    draws=(*common.PUMP_DUTY, Draw("P1", 11500, 16000, of="Q1*H1"), Draw("N_ratio", 0.6, 1.35),
           Draw("scale", 0.77, 0.95)),
    natural=("N1", "N2", "D1", "D2", "Q1", "H1", "P1", "Q2", "H2", "P2"),
    prose=Prose(
        "centrifugal pump",
        phrases=(
            ("", "runs at {N1}"), ("", "has an impeller {D1} in diameter"),
            ("", "delivers {Q1} against a head of {H1}"), ("", "delivers {Q1}"), ("", "develops a head of {H1}"),
            ("", "takes {P1} at the shaft"),
            ("the speed", "is changed to {N2}"), ("the impeller", "is trimmed to {D2}"),
            ("the pump", "must now deliver {Q2} against a head of {H2}"), ("the pump", "must now deliver {Q2}"),
            ("the pump", "must now develop a head of {H2}"), ("the pump", "is now to take {P2} at the shaft"),
        ),
    ),
    assumptions=(
        Assumption("same-speed", "the speed is unchanged", common=True, merges=("N1", "N2")),
        Assumption("same-diameter", "the impeller diameter is unchanged", common=True, merges=("D1", "D2")),
    ),
    limits=(Limit("0.004", "(Q_ratio - 1)^2", "the duty hardly changes", strict=False),),
    findings=(
        common.verdict("trim", "scale", lambda scale: common.is_below(scale, 0.75),
                       "The trim leaves {scale} of the diameter; below 75 % the laws are unreliable.", warns=True),
    ),
    mistakes=(
        Mistake("The speed ratio was taken upside down.", "N2/N1", "N1/N2"),
        Mistake("The diameter ratio was taken upside down.", "D2/D1", "D1/D2"),
        Mistake("The law for similar pumps was used for a trimmed impeller.", "D2/D1", "(D2/D1)^3", ("flows",)),
        Mistake("The law for similar pumps was used for a trimmed impeller.", "(D2/D1)^3", "(D2/D1)^5"),
        Mistake("The discharge was scaled with the square of the speed.", "N2/N1", "(N2/N1)^2", ("flows",)),
        Mistake("The discharge was scaled with the cube of the speed.", "N2/N1", "(N2/N1)^3", ("flows",)),
        Mistake("The discharge was scaled with the square of the diameter.", "D2/D1", "(D2/D1)^2", ("flows",)),
    ),
)
# fmt: on
