"""The centrifugal pump's chapter."""

from derive.derivations.model import Chapter
from derive.derivations.topics import _pump_heads as heads
from derive.derivations.topics import _pump_impeller as impeller
from derive.derivations.topics import _pump_suction as suction

CHAPTER = Chapter(
    "Pumps",
    place=1,
    formulas={
        "outlet-blade-speed": "blade speed",
        "outlet-flow": "discharge",
        "inlet-vane-angle": "inlet triangle",
        "outlet-vane-angle": "outlet triangle",
        "euler": "Euler head",
        "centrifugal-head": "centrifugal head",
        "head-from-gauges": "head from gauges",
        "head-from-pipeline": "head from pipeline",
        "delivery-loss": "pipe loss",
        "friction-factors": "Darcy and Fanning",
        "manometric-efficiency": "manometric efficiency",
        "impeller-power": "impeller power",
        "mechanical-efficiency": "mechanical efficiency",
        "overall-efficiency-duty": "overall efficiency",
        "shaft-torque": "shaft power",
        "angular-velocity": "angular velocity",
        "starting-speed": "starting speed",
        "specific-speed": "specific speed",
        "npsh-available": "available NPSH",
        "maximum-suction-lift": "maximum lift",
        "thoma-factor": "Thoma's factor",
        "dimensionless-specific-speed": "dimensionless specific speed",
    },
    spare=(
        "centrifugal-head",
        "friction-factors",
        "impeller-power",
        "mechanical-efficiency",
        "shaft-torque",
        "angular-velocity",
        "maximum-suction-lift",
        "dimensionless-specific-speed",
    ),
    simplified=("stages", "slip_factor", "Q_leak", "blockage2"),
    conventions="Subscript 1 is the impeller inlet and 2 the outlet. All angles are measured from the tangent: "
    "{alpha} and {beta} from the direction of blade motion, and the vane angles {theta} and {phi} from the opposite "
    "direction, so a backward-curved vane has {phi} below 90°. The suction lift is negative if the pump stands below "
    "the sump level.",
    derivations=(*impeller.DERIVATIONS, *heads.DERIVATIONS, *suction.DERIVATIONS),
)
