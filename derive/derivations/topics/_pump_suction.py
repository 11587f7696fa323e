"""The suction side of a centrifugal pump."""

from derive.derivations.model import Derivation, applied, result, stated, step, stored

SETTING = "The pump inlet stands {h_s} above the surface of a large sump. All pressures are absolute."
BERNOULLI = step(
    "bernoulli",
    "Apply Bernoulli's equation from the sump surface, where the liquid is at rest, to the pump inlet. The suction "
    "pipe loses a head {h_fs}.",
    stated("p_atm/(rho*g) = p_eye/(rho*g) + V_s^2/(2*g) + h_s + h_fs"),
)

LIFT = Derivation(
    "maximum-suction-lift",
    "centrifugal",
    "Maximum suction lift",
    "Derive, from Bernoulli's equation, an expression for the greatest height above its sump at which a pump can "
    "stand before the liquid boils at its inlet.",
    SETTING,
    (
        BERNOULLI,
        step(
            "inlet",
            "The atmosphere alone lifts the liquid, sets it moving and overcomes friction. The higher the pump, the "
            "less pressure is left at its inlet.",
            "p_eye/(rho*g) = p_atm/(rho*g) - V_s^2/(2*g) - h_s - h_fs",
        ),
        step(
            "limit",
            "The lift is greatest when that pressure has fallen to the vapour pressure, for then the liquid boils.",
            stored("vapour-limit"),
            result("h_s = (p_atm - p_vap)/(rho*g) - V_s^2/(2*g) - h_fs", "suction-lift", p_eye="p_vap"),
        ),
    ),
    conditions=("vapour-limit",),
    figure="installation",
    remark="A real pump cavitates at a smaller lift, because the pressure falls further on the vanes. Its required "
    "NPSH allows for that.",
)

NPSH = Derivation(
    "npsh",
    "centrifugal",
    "Net positive suction head",
    "Define the net positive suction head, and derive an expression for the NPSH available to a pump above an open "
    "sump. Hence find the greatest suction lift for a pump whose required NPSH is known.",
    SETTING,
    (
        BERNOULLI,
        step(
            "definition",
            "The available NPSH is the margin by which the total head at the inlet exceeds the vapour pressure head.",
            stated("NPSH_a = p_eye/(rho*g) + V_s^2/(2*g) - p_vap/(rho*g)"),
            "NPSH_a = (p_atm - p_vap)/(rho*g) - h_s - h_fs",
        ),
        step(
            "available",
            "Write both pressures as heads. The margin depends on the installation, not on the pump.",
            stored("atmospheric-head"),
            stored("vapour-head"),
            result("NPSH_a = H_atm - H_vap - h_s - h_fs", "npsh-available"),
        ),
        step(
            "lift",
            "The pump needs a margin {NPSH_r} for the further fall of pressure inside it. At the greatest lift, step "
            "{#available} gives just that much.",
            applied("NPSH_r = H_atm - H_vap - h_s_max - h_fs", NPSH_a="NPSH_r", h_s="h_s_max"),
            result("h_s_max = H_atm - H_vap - h_fs - NPSH_r", "maximum-suction-lift"),
        ),
    ),
    figure="installation",
)

THOMA = Derivation(
    "thoma-factor",
    "centrifugal",
    "Thoma's cavitation factor",
    "Define Thoma's cavitation factor and express it in terms of the suction conditions. Hence derive the greatest "
    "suction lift of a pump whose critical factor is {sigma_c}.",
    "In similar pumps at corresponding points, every difference of pressure head is proportional to the head "
    "developed. The margin against cavitation is therefore best measured as a fraction of that head.",
    (
        step(
            "available",
            "Bernoulli's equation from the sump to the pump inlet gives the margin above the vapour pressure.",
            stored("npsh-available"),
        ),
        step(
            "factor",
            "Thoma's factor is the ratio of this margin to the manometric head.",
            stored("thoma-factor"),
            result("sigma = (H_atm - H_vap - h_s - h_fs)/H_m", "thoma-factor", NPSH_a="H_atm - H_vap - h_s - h_fs"),
        ),
        step(
            "critical",
            "Raising the pump lowers the factor of step {#factor}. Cavitation starts when it reaches the critical "
            "value {sigma_c}, which is found by test.",
            applied("sigma_c = (H_atm - H_vap - h_s_max - h_fs)/H_m", sigma="sigma_c", h_s="h_s_max"),
        ),
        step(
            "lift",
            "The pump then has just the NPSH that it requires, and can stand no higher.",
            stored("critical-thoma-factor"),
            result("h_s_max = H_atm - H_vap - h_fs - sigma_c*H_m", "maximum-suction-lift", NPSH_r="sigma_c*H_m"),
        ),
    ),
    remark="A negative result means that the pump must stand below the surface of the sump.",
)

DERIVATIONS = (LIFT, NPSH, THOMA)
