"""What the three turbines share."""

from derive.model.law import Law, form
from derive.model.teaching import Finding, Mistake
from derive.topics._common import ANGULAR_VELOCITY, SPECIFIC_SPEED_MISTAKES, efficiency_mistakes

# fmt: off
POWER_LAWS = (
    ANGULAR_VELOCITY,
    Law("water-power", "P_water = rho*g*Q*H"),
    Law("mechanical-efficiency", "eta_mech = P_shaft/P_runner"),
    Law("overall-efficiency", "eta_o = P_shaft/P_water"),
    form("overall-efficiency-duty", "eta_o = P_shaft/(rho*g*Q*H)", cost=1.5),
    Law("specific-speed", "N_s = N/[1 rpm]*sqrt(P_shaft/[1 kW])/(H/[1 m])^(5/4)",
        "the specific speed in rpm, kW and m"),
)
REACTION_LAWS = (
    Law("hydraulic-efficiency", "eta_h = H_e/H"),
    Law("runner-power", "P_runner = rho*g*Q*H_e"),
    form("hydraulic-efficiency-powers", "eta_h = P_runner/P_water", cost=1.4),
    form("efficiencies", "eta_o = eta_h*eta_mech", "the product of the efficiencies", cost=1.3),
)
SPECIFIC_SPEED_UNITS = {"N_s": "For the specific speed, use rpm, kW and m."}
INLET_ANGLE = {"theta": "Measure the inlet angle from the direction of blade motion, so that it may exceed 90°."}
DUTY_PHRASES = (
    ("", "develops {P_shaft} under a net head of {H}"), ("", "works under a net head of {H}"),
    ("", "develops {P_shaft}"),
    ("", "passes {Q}"), ("", "runs at {N}"),
)
MISTAKES = (
    *SPECIFIC_SPEED_MISTAKES,
    Mistake("The power was put into the specific speed in MW, not kW.", "[1 kW]", "[1 MW]"),
    *efficiency_mistakes("eta_o", "overall efficiency"), *efficiency_mistakes("eta_h", "hydraulic efficiency"),
    *efficiency_mistakes("eta_mech", "mechanical efficiency"),
    Mistake("The hydraulic efficiency was used for the overall efficiency.", "eta_o", "eta_h"),
)
SUPPLEMENT = Finding(
    "inlet angle", ("theta",),
    lambda theta: "The inlet angle {theta} is measured from the direction of motion; many books print its supplement, "
    f"{180 - theta:.1f}°." if theta > 90.05 else "",
)
# fmt: on
