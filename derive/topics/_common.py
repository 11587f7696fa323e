"""Short ways to declare a quantity, and what several topics share."""

from collections.abc import Callable
from typing import Protocol

from derive.model import kinds
from derive.model.law import Default, Draw, Law
from derive.model.names import glyph_for
from derive.model.quantity import EFFICIENCY, NOT_NEGATIVE, POSITIVE, TRIANGLE_ANGLE, Domain, Quantity
from derive.model.teaching import Finding, Mistake, Rounding


class Declare(Protocol):
    def __call__(
        self, name: str, label: str, low: float, high: float, domain: Domain = ..., *, glyph: str = "", also: str = ""
    ) -> Quantity: ...


def of_kind(kind: kinds.Kind, unit: str = "", us_unit: str = "", usual_domain: Domain = POSITIVE) -> Declare:
    """Declares quantities of one kind by name, label and usual range. `also` lists aliases, between spaces."""

    def declare(
        name: str,
        label: str,
        low: float,
        high: float,
        domain: Domain = usual_domain,
        *,
        glyph: str = "",
        also: str = "",
    ) -> Quantity:
        aliases = tuple(also.split())
        return Quantity(name, glyph or glyph_for(name), label, kind, (low, high), domain, unit, us_unit, aliases)

    return declare


number = of_kind(kinds.NUMBER)
count = of_kind(kinds.COUNT)
percentage = of_kind(kinds.FRACTION, "%", "%", EFFICIENCY)
angle = of_kind(kinds.ANGLE, usual_domain=TRIANGLE_ANGLE)
size = of_kind(kinds.LENGTH, "mm", "in")
length = of_kind(kinds.LENGTH)
head = of_kind(kinds.HEAD)
area = of_kind(kinds.AREA)
velocity = of_kind(kinds.VELOCITY)
speed = of_kind(kinds.SPEED)
angular_velocity = of_kind(kinds.ANGULAR_VELOCITY)
flow = of_kind(kinds.FLOW, "L/s", "gpm")
large_flow = of_kind(kinds.FLOW)
power = of_kind(kinds.POWER, "kW", "hp")
density = of_kind(kinds.DENSITY)
absolute_pressure = of_kind(kinds.ABSOLUTE_PRESSURE, "kPa", "psi")

GRAVITY = of_kind(kinds.ACCELERATION)("g", "acceleration due to gravity", 9.78, 9.83)
DENSITY = density("rho", "density of the liquid", 750, 1250, also="density")
CONSTANTS = (Default("g", 9.81, us_value="32.2 ft/s^2"), Default("rho", 1000, us_value="1.94 slug/ft^3"))

DARCY = number("f_darcy", "Darcy friction factor", 0.015, 0.04, NOT_NEGATIVE, glyph="f_D", also="f_D")
FANNING = number("f_fanning", "Fanning friction factor", 0.00375, 0.01, NOT_NEGATIVE, glyph="f_F", also="f_F")
FRICTION_FACTORS = Law("friction-factors", "f_darcy = 4*f_fanning")
BARE_F = {"f": ("f_darcy", "f_fanning")}
FRICTION_MISTAKES = (
    Mistake("The Fanning friction factor was used as if it were Darcy's.", "f_fanning", "f_fanning/4", if_given=True),
    Mistake("The Darcy friction factor was used as if it were Fanning's.", "f_darcy", "4*f_darcy", if_given=True),
)

ANGULAR_VELOCITY = Law("angular-velocity", "omega = 2*pi*N/60")
BORES = Rounding(
    sizes=(25, 32, 40, 50, 60, 65, 75, 80, 90, 100, 125, 150, 175, 200, 225, 250, 300, 350, 400, 450, 500, 600, 700),
    us_sizes=(1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30),
)
SYNCHRONOUS_SPEEDS = Rounding(
    sizes=(60, 75, 100, 120, 125, 150, 187.5, 200, 250, 300, 333, 375, 428, 500, 600, 750, 1000, 1500),
    us_sizes=(60, 72, 90, 100, 120, 150, 180, 200, 225, 240, 300, 360, 400, 450, 514, 600, 720, 900, 1200),
)
BETA_NOTATION = {"theta": "β_1", "phi": "β_2", "alpha": "α_1", "beta": "α_2"}

SPECIFIC_SPEED_UNITS = {"N_s": "For the specific speed, use rpm, m³/s and m."}
SPECIFIC_SPEED_MISTAKES = (
    Mistake("The speed was put into the specific speed in rad/s, not rpm.", "[1 rpm]", "[9.5493 rpm]"),
    Mistake("The speed was put into the specific speed in rev/s, not rpm.", "[1 rpm]", "[60 rpm]"),
)
PUMP_SPECIFIC_SPEED = "the specific speed in rpm, m³/s and m"


def motor_speed(name: str) -> Draw:
    return Draw(name, choices=(720, 960, 1450, 1750, 2900), us_choices=(700, 870, 1150, 1750, 3500))


def counted(noun: str) -> tuple[str, ...]:
    return tuple(f"{word}-{noun}" for word in ("single", "two", "three", "four", "five", "six", "seven", "eight"))


def efficiency_mistakes(name: str, label: str) -> tuple[Mistake, ...]:
    return (
        Mistake(f"The {label} was taken upside down.", name, f"1/{name}"),
        Mistake(f"The {label} was left out.", name, "1", if_given=True),
        Mistake(f"The {label} was applied twice.", name, f"{name}^2", if_given=True),
        Mistake(f"The share that is lost was taken for the {label}.", name, f"1 - {name}"),
    )


def from_the_normal(name: str, label: str, normal: str = "radius") -> Mistake:
    return Mistake(f"The {label} was measured from the {normal}, not the tangent.", f"tan({name})", f"1/tan({name})")


def radius_mistakes(name: str, label: str, *laws: str) -> tuple[Mistake, Mistake]:
    return (
        Mistake(f"The radius was used in place of the {label}.", name, f"{name}/2", laws),
        Mistake(f"The {label} was treated as a radius.", name, f"2*{name}", laws),
    )


def verdict(about: str, needs: str, holds: Callable[..., bool], says: str, *, warns: bool = False) -> Finding:
    """`needs` are names between spaces, whose values `holds` receives."""
    return Finding(about, tuple(needs.split()), lambda *values: says if holds(*values) else "", warns)


def is_negative(value: float) -> bool:
    return value < 0


def is_below(value: float, limit: float) -> bool:
    """Values that an assumption makes equal differ by rounding noise."""
    return value < limit - 1e-9 * abs(limit)


def pump_type(name: str, radial_below: float, axial_above: float) -> Finding:
    def classed(value: float) -> str:
        kind = "a radial-flow" if value < radial_below else "an axial-flow" if value > axial_above else "a mixed-flow"
        bounds = f"radial below about {radial_below}, mixed flow up to about {axial_above}, axial above"
        return f"With {{{name}}} this is {kind} pump ({bounds})."

    return Finding("type", (name,), classed)


PUMP_TYPES = (pump_type("omega_s", 1, 4), pump_type("N_s", 53, 210))

# What the affinity and similarity laws share: state 2 against state 1.
RATIOS = (
    Law("speed-ratio", "N_ratio = N2/N1"),
    Law("scale", "scale = D2/D1"),
    Law("flow-ratio", "Q_ratio = Q2/Q1"),
    Law("head-ratio", "H_ratio = H2/H1"),
    Law("power-ratio", "P_ratio = P2/P1"),
)
UNCHANGED = (
    Law("same-speed", "N_ratio = 1", "the equal speeds", when=("same-speed",)),
    Law("same-diameter", "scale = 1", "the equal diameters", when=("same-diameter",)),
)
# A specific speed of 16 to 60 and a speed ratio of 0.95 to 1.2 tie the discharge and the diameter to the head.
PUMP_DUTY = (
    motor_speed("N1"),
    Draw("H1", 12, 70),
    Draw("Q1", 16**2, 60**2, of="H1^(3/2)/N1^2"),
    Draw("D1", 80, 102, of="sqrt(H1)/N1"),
)
