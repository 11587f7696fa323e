"""What throttling or an oversized pump costs: duty 1 as installed, against duty 2, the better choice."""

from derive.model import kinds
from derive.model.law import Assumption, Draw, Law, form
from derive.model.quantity import SIGNED, Domain
from derive.model.teaching import Mistake, Prose, Rounding
from derive.model.topic import Topic
from derive.topics import _common as common
from derive.topics._common import head, number, of_kind, percentage, power

flow = of_kind(kinds.FLOW, "m^3/h", "gpm")
WITHIN_A_YEAR = Domain(0, 8784, "must be positive and cannot exceed the hours in a year")

# fmt: off
QUANTITIES = (
    common.GRAVITY,
    common.DENSITY,
    flow("Q1", "present discharge", 0.008, 0.5),
    head("H1", "present head", 15, 120),
    percentage("eta1", "present pump efficiency", 0.45, 0.75),
    percentage("eta_motor", "motor efficiency", 0.86, 0.96),
    power("P_water1", "present water power", 1.5e3, 5e5, glyph="P_w1"),
    power("P_shaft1", "present shaft power", 2e3, 8e5, glyph="P_s1"),
    power("P_motor1", "present electrical input", 2e3, 9e5, glyph="P_e1"),
    flow("Q2", "discharge after the change", 0.006, 0.5),
    head("H2", "head after the change", 10, 100),
    percentage("eta2", "pump efficiency after the change", 0.58, 0.86),
    power("P_water2", "water power after the change", 1e3, 4e5, glyph="P_w2"),
    power("P_shaft2", "shaft power after the change", 1.2e3, 5e5, glyph="P_s2"),
    power("P_motor2", "electrical input after the change", 1.3e3, 6e5, glyph="P_e2"),
    power("P_saved", "electrical power saved", 700, 5e5, SIGNED),
    of_kind(kinds.TIME)("hours", "yearly running time", 1500, 8760, WITHIN_A_YEAR, glyph="t"),
    of_kind(kinds.ENERGY)("E_saved", "energy saved in a year", 1500, 4e6, SIGNED),
    number("tariff", "price of a kilowatt-hour", 0.05, 12, glyph="c"),
    number("cost_saved", "money saved in a year", 100, 3e7, SIGNED, glyph="C_saved"),
)

LAWS = (
    Law("present-water-power", "P_water1 = rho*g*Q1*H1"),
    Law("new-water-power", "P_water2 = rho*g*Q2*H2"),
    Law("present-efficiency", "eta1 = P_water1/P_shaft1"),
    Law("new-efficiency", "eta2 = P_water2/P_shaft2"),
    Law("present-motor", "eta_motor = P_shaft1/P_motor1"),
    Law("new-motor", "eta_motor = P_shaft2/P_motor2"),
    form("present-input", "P_motor1 = rho*g*Q1*H1/(eta1*eta_motor)", "the water power and the two efficiencies",
         cost=1.5),
    form("new-input", "P_motor2 = rho*g*Q2*H2/(eta2*eta_motor)", "the water power and the two efficiencies", cost=1.5),
    Law("power-saved", "P_saved = P_motor1 - P_motor2"),
    Law("energy-saved", "E_saved = [1 kWh]*P_saved*hours/([1 kW]*[1 h])",
        "the power in kilowatts and the running time"),
    Law("cost-saved", "cost_saved = tariff*E_saved/[1 kWh]"),
    Law("same-flow", "Q2 = Q1", "the unchanged flow", when=("same-flow",), cost=0.5),
)

BETTER = "a better-matched pump"
TOPIC = Topic(
    "energy", "Energy in pumping", "What a throttled or oversized pump costs, against a better choice.",
    QUANTITIES, LAWS,
    draws=(
        Draw("Q1", 0.012, 0.15), Draw("H1", 30, 95), Draw("eta1", 0.48, 0.68), Draw("Q2", 0.7, 0.95, of="Q1"),
        Draw("H2", 0.55, 0.82, of="H1"), Draw("eta2", 1.08, 1.35, of="eta1"), Draw("eta_motor", 0.88, 0.95),
        Draw("hours", choices=(2000, 2500, 3000, 3500, 4000, 4500, 5000, 6000, 7000, 7500, 8000, 8760)),
        Draw("tariff", 0.08, 0.3),
    ),
    natural=("Q1", "H1", "eta1", "H2", "eta2", "Q2", "eta_motor", "hours", "tariff", "P_motor1", "P_motor2"),
    prose=Prose(
        "throttled pump",
        phrases=(
            ("", "delivers {Q1:liquid} against a head of {H1} at an efficiency of {eta1}"),
            ("", "delivers {Q1:liquid} against a head of {H1}"), ("", "delivers {Q1:liquid}"),
            ("", "develops a head of {H1}"),
            ("", "works at an efficiency of {eta1}"), ("", "draws {P_motor1} from the supply"),
            (BETTER, "would deliver {Q2} against a head of {H2} at an efficiency of {eta2}"),
            (BETTER, "would develop a head of {H2} at an efficiency of {eta2}"), (BETTER, "would deliver {Q2}"),
            (BETTER, "would develop a head of {H2}"), (BETTER, "would work at an efficiency of {eta2}"),
            (BETTER, "would draw {P_motor2} from the supply"),
            ("the motor efficiency", "is {eta_motor} in both cases"),
            ("the plant", "runs for {hours} a year"), ("the plant", "pays {tariff} per kWh"),
        ),
        essential={BETTER: "is to replace it"},
        money=("tariff", "cost_saved"),
    ),
    assumptions=(Assumption("same-flow", "the discharge stays the same", common=True),),
    defaults=common.CONSTANTS,
    findings=(
        common.verdict("saving", "P_saved", common.is_negative,
                       "The second duty takes more power than the first: {P_saved}.", warns=True),
    ),
    mistakes=(
        *common.efficiency_mistakes("eta_motor", "motor efficiency"),
        *common.efficiency_mistakes("eta1", "present pump efficiency"),
        *common.efficiency_mistakes("eta2", "new pump efficiency"),

        Mistake("The present efficiency was used for both duties.", "eta2", "eta1"),
        Mistake("The new efficiency was used for both duties.", "eta1", "eta2"),
        Mistake("The pump was taken to run all year.", "hours", "[8760 h]"),
    ),
    rounding={"rho": Rounding(), "tariff": Rounding(figures=2)},
)
# fmt: on
