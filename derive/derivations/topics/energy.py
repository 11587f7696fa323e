"""The chapter on the energy that pumping takes."""

from derive.derivations.model import Chapter, Derivation, local, result, stated, step, stored
from derive.model import kinds

PRESENT, BETTER = "rho*g*Q1*(H2 + h_v)/(eta1*eta_motor)", "rho*g*Q1*H2/(eta2*eta_motor)"

THROTTLING = Derivation(
    "throttling-loss",
    "energy",
    "Power lost to throttling",
    "An oversized pump is throttled to the discharge required. Derive an expression for the electrical power saved by "
    "a pump that gives the same discharge with the valve open. Separate the part due to the valve from the rest.",
    "A throttled pump develops a head {H1}, where the system with its valve open needs only {H2}. A smaller or slower "
    "pump would develop just {H2}, with the same motor efficiency.",
    (
        step(
            "input",
            "The supply provides the water power, and the losses of the pump and of the motor.",
            stored("present-water-power"),
            stored("present-efficiency"),
            stored("present-motor"),
            result("P_motor1 = rho*g*Q1*H1/(eta1*eta_motor)", "present-input"),
        ),
        step(
            "valve",
            "The head {h_v} that the system does not need is destroyed in the valve.",
            stated("H1 = H2 + h_v"),
            f"P_motor1 = {PRESENT}",
        ),
        step(
            "better",
            "The better pump gives the same discharge without that head, at its own efficiency.",
            stored("new-input"),
            stored("same-flow"),
            f"P_motor2 = {BETTER}",
        ),
        step(
            "saved",
            "The saving is the difference between the inputs of steps {#valve} and {#better}.",
            stored("power-saved"),
            result(
                "P_saved = rho*g*Q1*h_v/(eta1*eta_motor) + (rho*g*Q1*H2/eta_motor)*(1/eta1 - 1/eta2)",
                "power-saved",
                P_motor1=PRESENT,
                P_motor2=BETTER,
            ),
        ),
    ),
    conditions=("same-flow",),
    symbols=(local("h_v", "head lost in the valve", kinds.HEAD),),
    figure="throttling",
    remark="The first term is the power spent on the valve. The second is the gain from working at a better "
    "efficiency.",
)

CHAPTER = Chapter(
    "Pumps",
    place=5,
    formulas={
        "present-input": "electrical input",
        "power-saved": "power saved",
        "energy-saved": "energy saved",
        "cost-saved": "money saved",
    },
    spare=("power-saved", "energy-saved", "cost-saved"),
    conventions="Subscript 1 is the duty as installed, and 2 the duty after the change.",
    derivations=(THROTTLING,),
)
