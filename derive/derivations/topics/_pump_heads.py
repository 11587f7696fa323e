"""The centrifugal pump as a whole: its head, its efficiency and its specific speed."""

from derive.derivations.model import Derivation, applied, local, result, stated, step, stored
from derive.model import kinds

FLANGES = Derivation(
    "manometric-head-flanges",
    "centrifugal",
    "Manometric head from the gauges",
    "Apply Bernoulli's equation between the inlet and outlet flanges of a pump to derive an expression for its "
    "manometric head in terms of the gauge readings.",
    "Gauges at the inlet and outlet flanges stand at heights {z_in} and {z_out} above a datum. The flow is steady.",
    (
        step(
            "inlet",
            "The total head {H_in} at the inlet flange is the sum of the pressure, kinetic and potential heads.",
            stated("H_in = p_in/(rho*g) + V_s^2/(2*g) + z_in"),
        ),
        step(
            "outlet",
            "The total head {H_out} at the outlet flange is made up in the same way.",
            stated("H_out = p_out/(rho*g) + V_d^2/(2*g) + z_out"),
        ),
        step(
            "energy",
            "The manometric head is what the pump adds to the total head of step {#inlet}, after its own losses.",
            stated("H_m = H_out - H_in"),
            "H_m = (p_out - p_in)/(rho*g) + (V_d^2 - V_s^2)/(2*g) + z_out - z_in",
        ),
        step(
            "head",
            "Only the difference in level of the gauges matters, not the datum.",
            stated("dz = z_out - z_in"),
            result("H_m = (p_out - p_in)/(rho*g) + (V_d^2 - V_s^2)/(2*g) + dz", "head-from-gauges"),
        ),
    ),
    conditions=("stages",),
    figure="installation",
    symbols=tuple(
        local(f"{letter}_{end}", f"{label} at the {end}let flange", kinds.HEAD, signed=True)
        for letter, label in (("H", "total head"), ("z", "height"))
        for end in ("in", "out")
    ),
    remark="A vacuum at the inlet is a negative {p_in}. With equal pipes and level gauges only the pressure term "
    "remains.",
)

PIPELINE = Derivation(
    "manometric-head-pipeline",
    "centrifugal",
    "Manometric head from sump to tank",
    "A pump lifts liquid from an open sump to an open tank. Derive, from Bernoulli's equation, an expression for its "
    "manometric head in terms of the static head and the losses in the pipes.",
    "The sump and the tank are open and large, so at both surfaces the gauge pressure and the velocity are zero. "
    "Heights are measured from the pump inlet.",
    (
        step(
            "suction",
            "From the sump surface to the inlet flange, the liquid loses {h_fs} of its total head.",
            stated("-h_s - h_fs = p_in/(rho*g) + V_s^2/(2*g)"),
        ),
        step(
            "delivery",
            "From the outlet flange to the tank surface it loses {h_fd} in the pipe, and then its whole kinetic head "
            "in the tank.",
            stated("p_out/(rho*g) + V_d^2/(2*g) + dz = h_d + h_fd + V_d^2/(2*g)"),
        ),
        step(
            "pump",
            "The pump makes up the difference between the total heads of steps {#suction} and {#delivery}.",
            stored("head-from-gauges"),
            "H_m = h_s + h_d + h_fs + h_fd + V_d^2/(2*g)",
        ),
        step(
            "head",
            "The two lifts together are the static head, from surface to surface.",
            stored("static-head"),
            result("H_m = H_static + h_fs + h_fd + V_d^2/(2*g)", "head-from-pipeline"),
        ),
    ),
    conditions=("stages",),
    figure="installation",
)

EFFICIENCY = Derivation(
    "overall-efficiency",
    "centrifugal",
    "Overall efficiency",
    "Define the efficiencies of a centrifugal pump. Show that, when leakage is negligible, {eta_o = eta_man*eta_mech}.",
    "Power passes from the shaft to the impeller, and from the impeller to the liquid delivered. Some is lost each "
    "time.",
    (
        step(
            "mechanical",
            "Friction in the bearings, in the glands and on the shrouds takes part of the shaft power.",
            stored("mechanical-efficiency"),
        ),
        step(
            "impeller",
            "The impeller gives the Euler head to all that passes through it, including what leaks back to the inlet.",
            stored("impeller-power"),
            stored("volumetric-efficiency"),
        ),
        step(
            "manometric",
            "Friction and shock in the impeller and casing leave only the manometric head.",
            stored("manometric-efficiency"),
        ),
        step(
            "overall",
            "The overall efficiency compares the power in the liquid delivered with the shaft power. Split it into "
            "the ratios of steps {#mechanical}, {#impeller} and {#manometric}.",
            stated("eta_o = rho*g*Q*H_m/P_shaft = (H_m/H_e)*(Q/(Q + Q_leak))*(P_impeller/P_shaft)"),
            result("eta_o = eta_man*eta_vol*eta_mech", "efficiencies"),
        ),
        step(
            "no-leakage",
            "If leakage is negligible, all that the impeller handles is delivered.",
            stated("eta_vol = 1"),
            result("eta_o = eta_man*eta_mech", "efficiencies", eta_vol="1"),
        ),
    ),
    conditions=("stages",),
)

FAMILY = "60*speed_ratio*(2*g)^(3/4)*sqrt(c*flow_ratio/pi)"
SPECIFIC_SPEED = Derivation(
    "pump-specific-speed",
    "centrifugal",
    "Specific speed of a pump",
    "Define the specific speed of a centrifugal pump, and derive an expression for it from the conditions of "
    "similarity.",
    "Consider a family of geometrically similar pumps, each at its best efficiency. Their velocity triangles are "
    "similar, so they share one speed ratio {speed_ratio} and one flow ratio {flow_ratio}.",
    (
        step(
            "diameter",
            "The head fixes the blade speed, so the head and the speed together fix the diameter.",
            stored("speed-ratio"),
            stored("outlet-blade-speed"),
            "D2 = 60*speed_ratio*sqrt(2*g*H_m)/(pi*N)",
        ),
        step(
            "flow",
            "The head fixes the flow velocity too, and the width is the same fraction {c} of the diameter in every "
            "pump.",
            stored("flow-ratio"),
            stated("B2 = c*D2"),
            stated("Q = pi*D2*B2*Vf2 = pi*c*flow_ratio*D2^2*sqrt(2*g*H_m)"),
        ),
        step(
            "family",
            "Remove the diameter with step {#diameter}, and gather the duty on the left. What remains on the right is "
            "the same for the whole family.",
            "Q = 3600*c*flow_ratio*speed_ratio^2*(2*g*H_m)^(3/2)/(pi*N^2)",
            f"N*sqrt(Q)/H_m^(3/4) = {FAMILY}",
        ),
        step(
            "unit",
            "The specific speed is the speed of the member that delivers unit discharge against unit head. Apply step "
            "{#family} to that pump.",
            applied(f"N_s = {FAMILY}", N="N_s", Q="1", H_m="1"),
        ),
        step(
            "result",
            "Steps {#family} and {#unit} have the same right side, so any member's duty gives the specific speed.",
            result("N_s = N*sqrt(Q)/H_m^(3/4)", "specific-speed"),
        ),
    ),
    symbols=(local("c", "ratio of width to diameter", kinds.NUMBER),),
    remark="The specific speed depends on the shape of a pump and not on its size. Its value depends on the units, "
    "here rpm, m³/s and m. For a multistage pump, {H_m} is the head of one stage.",
)

DERIVATIONS = (FLANGES, PIPELINE, EFFICIENCY, SPECIFIC_SPEED)
