"""What a centrifugal pump's impeller does to the liquid."""

from derive.derivations.model import Derivation, local, result, stated, step, stored
from derive.derivations.topics._shared import MASS_FLOW, RADII
from derive.model import kinds

EULER = Derivation(
    "euler-pump",
    "centrifugal",
    "Euler's equation for a pump",
    "Derive, from the principle of angular momentum, an expression for the head that the impeller of a centrifugal "
    "pump gives to the liquid, in terms of the blade speeds and whirl velocities.",
    "Liquid flows steadily through an impeller, entering at radius {r1} and leaving at radius {r2}. Its velocity is "
    "uniform round each circumference.",
    (
        step(
            "mass",
            "By continuity, the same mass {mdot} enters and leaves the impeller each second.",
            stated("mdot = rho*Q"),
        ),
        step(
            "torque",
            "The torque on the liquid equals the rate at which it gains angular momentum. Only the whirl component of "
            "its velocity has a moment about the shaft.",
            stated("T_impeller = mdot*(Vw2*r2 - Vw1*r1) = rho*Q*(Vw2*r2 - Vw1*r1)"),
        ),
        step(
            "blades",
            "The impeller turns as a rigid body, so the blade speed is proportional to the radius.",
            stated("u1 = omega*r1"),
            stated("u2 = omega*r2"),
        ),
        step(
            "power",
            "The work done on the liquid each second is the torque of step {#torque} times the angular velocity.",
            stored("impeller-torque"),
            "P_impeller = rho*Q*(Vw2*u2 - Vw1*u1)",
        ),
        step(
            "head",
            "The Euler head is the work done on unit weight of liquid, and a weight {rho*g*Q} passes each second.",
            stated("H_e = P_impeller/(rho*g*Q)"),
            result("H_e = (Vw2*u2 - Vw1*u1)/g", "euler"),
        ),
    ),
    symbols=(MASS_FLOW, *RADII),
    figure="impeller",
    remark="The density has cancelled: an impeller gives the same head to any liquid.",
)

THREE_TERMS = Derivation(
    "euler-three-terms",
    "centrifugal",
    "The three-term form of Euler's equation",
    "Use the velocity triangles to express the Euler head of a centrifugal pump in terms of the absolute, blade and "
    "relative velocities alone. State what each term represents.",
    "At inlet and at outlet the absolute velocity is the vector sum of the blade speed and the relative velocity.",
    (
        step(
            "outlet",
            "The flow velocity divides the outlet triangle into two right-angled triangles.",
            stated("V2^2 = Vf2^2 + Vw2^2"),
            stated("Vr2^2 = Vf2^2 + (u2 - Vw2)^2"),
        ),
        step(
            "outlet-work",
            "Subtracting one from the other removes the flow velocity and leaves the product that Euler's equation "
            "needs.",
            "Vw2*u2 = (V2^2 + u2^2 - Vr2^2)/2",
        ),
        step(
            "inlet",
            "The inlet triangle divides in the same way.",
            stated("V1^2 = Vf1^2 + Vw1^2"),
            stated("Vr1^2 = Vf1^2 + (u1 - Vw1)^2"),
            "Vw1*u1 = (V1^2 + u1^2 - Vr1^2)/2",
        ),
        step(
            "head",
            "Put steps {#outlet-work} and {#inlet} into Euler's equation, and pair the velocities of each kind.",
            stored("euler"),
            result("H_e = (V2^2 - V1^2)/(2*g) + (u2^2 - u1^2)/(2*g) + (Vr1^2 - Vr2^2)/(2*g)", "euler-three-terms"),
        ),
    ),
    figure="triangles",
    remark="The first term is the gain in kinetic head, which the casing must turn into pressure. The second is the "
    "pressure head due to centrifugal action, and the third is that due to the slowing of the relative flow.",
)

RADIAL_ENTRY = Derivation(
    "euler-radial-entry",
    "centrifugal",
    "Euler's equation with radial entry",
    "Starting from Euler's equation, derive the head given to the liquid by an impeller that it enters radially.",
    "A pump without inlet guide vanes has nothing ahead of its impeller to set the liquid spinning.",
    (
        step("euler", "In general the head depends on the whirl at both outlet and inlet.", stored("euler")),
        step(
            "radial",
            "The absolute velocity at inlet is at right angles to the blade motion, so it has no whirl component.",
            stated("alpha = [90 deg]"),
            stated("Vw1 = V1*cos(alpha) = 0"),
        ),
        step(
            "head",
            "The liquid brings no angular momentum with it, and the inlet term of step {#euler} vanishes.",
            result("H_e = Vw2*u2/g", "euler", Vw1="0"),
        ),
    ),
    conditions=("radial-entry",),
    figure="radial-entry",
)

CHARACTERISTIC = Derivation(
    "ideal-characteristic",
    "centrifugal",
    "Euler head against discharge",
    "Derive the relation between the Euler head and the discharge of a centrifugal pump at constant speed, with "
    "radial entry and no slip. Explain how it depends on the outlet vane angle.",
    "The pump runs at constant speed while its discharge is varied.",
    (
        step(
            "flow", "The whole discharge crosses the rim of the impeller at the flow velocity.", stored("outlet-flow")
        ),
        step(
            "whirl",
            "The relative velocity follows the vane, so the outlet triangle ties the whirl to the discharge.",
            stored("outlet-vane-angle"),
            "Vw2 = u2 - Vf2/tan(phi) = u2 - Q/(pi*D2*B2*tan(phi))",
        ),
        step(
            "head",
            "With no whirl at inlet, the outlet whirl alone decides the head.",
            stored("euler"),
            stored("radial-entry"),
            result("H_e = u2^2/g - u2*Q/(pi*g*D2*B2*tan(phi))", "euler", Vw1="0", Vw2="u2 - Q/(pi*D2*B2*tan(phi))"),
        ),
    ),
    conditions=("radial-entry", "slip_factor", "Q_leak", "blockage2"),
    figure="radial-entry",
    remark="This is a straight line. It falls with discharge for backward-curved vanes ({phi} below 90°), is level "
    "for radial vanes, and rises for forward-curved vanes.",
)

PRESSURE_RISE = Derivation(
    "impeller-pressure-rise",
    "centrifugal",
    "Pressure rise through the impeller",
    "Show that, with radial entry and without losses or slip, the pressure head rises through the impeller of a "
    "centrifugal pump by {(Vf1^2 + u2^2 - (Vf2/sin(phi))^2)/(2*g)}.",
    "The liquid enters the impeller at pressure {p1} and leaves it at pressure {p2}, at the same level.",
    (
        step(
            "energy",
            "By Bernoulli's equation, the Euler head goes into pressure head and kinetic head.",
            stated("p1/(rho*g) + V1^2/(2*g) + H_e = p2/(rho*g) + V2^2/(2*g)"),
            stated("H_rise = (p2 - p1)/(rho*g) = H_e - (V2^2 - V1^2)/(2*g)"),
        ),
        step(
            "relative",
            "The three-term form of Euler's equation holds the same kinetic term, which therefore cancels.",
            stored("euler-three-terms"),
            "H_rise = (u2^2 - u1^2)/(2*g) + (Vr1^2 - Vr2^2)/(2*g)",
        ),
        step(
            "triangles",
            "With radial entry the inlet triangle is right-angled. At outlet the relative velocity follows the vane.",
            stated("Vr1^2 = u1^2 + Vf1^2"),
            stated("Vr2 = Vf2/sin(phi)"),
        ),
        step(
            "rise",
            "When these are put into step {#relative}, the blade speed at inlet drops out.",
            result(
                "H_rise = (Vf1^2 + u2^2 - (Vf2/sin(phi))^2)/(2*g)",
                "impeller-pressure-rise-relative",
                Vr1="sqrt(u1^2 + Vf1^2)",
                Vr2="Vf2/sin(phi)",
            ),
        ),
    ),
    conditions=("radial-entry", "slip_factor", "h_loss_impeller"),
    figure="radial-entry",
    symbols=(
        local("p1", "pressure at inlet", kinds.GAUGE_PRESSURE, signed=True),
        local("p2", "pressure at outlet", kinds.GAUGE_PRESSURE, signed=True),
    ),
)

STARTING_SPEED = Derivation(
    "minimum-starting-speed",
    "centrifugal",
    "Minimum starting speed",
    "Derive an expression for the least speed at which a centrifugal pump starts to deliver, in terms of the impeller "
    "diameters, the whirl velocity at outlet and the manometric efficiency. Take the entry as radial.",
    "Until delivery starts, the liquid in the impeller turns with it as a forced vortex.",
    (
        step(
            "vortex",
            "At radius {r} the pressure {p} must rise outwards to give the liquid its centripetal acceleration.",
            stated("dp_by_dr = rho*omega^2*r"),
        ),
        step(
            "centrifugal",
            "The centrifugal head is the whole rise from the inner radius {r1} to the outer {r2}, as a height of "
            "liquid.",
            stated("H_centrifugal = 1/(rho*g)*[integral of dp_by_dr dr from r1 to r2] = omega^2*(r2^2 - r1^2)/(2*g)"),
        ),
        step(
            "diameters",
            "Write the radii as half the diameters, and the speed in rpm.",
            stated("r1 = D1/2"),
            stated("r2 = D2/2"),
            stored("angular-velocity"),
            "H_centrifugal = (pi*N/60)^2*(D2^2 - D1^2)/(2*g)",
        ),
        step(
            "start",
            "Flow begins when this head reaches the manometric head.",
            stored("minimum-speed"),
            "H_m = (pi*N/60)^2*(D2^2 - D1^2)/(2*g)",
        ),
        step(
            "manometric",
            "The manometric head is the share {eta_man} of the Euler head, which has no inlet term with radial entry.",
            stated("H_m = eta_man*Vw2*u2/g"),
            stored("outlet-blade-speed"),
            "H_m = (eta_man*Vw2/g)*(pi*D2*N/60)",
        ),
        step(
            "speed",
            "Equate the heads of steps {#start} and {#manometric}, and divide by {pi*N/(60*g)}.",
            "(pi*N/120)*(D2^2 - D1^2) = eta_man*Vw2*D2",
            result("N = 120*eta_man*Vw2*D2/(pi*(D2^2 - D1^2))", "minimum-speed-whirl"),
        ),
    ),
    conditions=("radial-entry", "minimum-speed"),
    symbols=(local("p", "pressure", kinds.GAUGE_PRESSURE), local("r", "radius", kinds.LENGTH), *RADII),
    remark="Below this speed the impeller only churns the liquid. The criterion is cautious, since it counts on no "
    "recovery of kinetic head in the casing.",
)

DERIVATIONS = (EULER, THREE_TERMS, RADIAL_ENTRY, CHARACTERISTIC, PRESSURE_RISE, STARTING_SPEED)
