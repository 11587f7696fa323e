"""The centrifugal pump's chapter."""

from derive.derivations.model import Chapter
from derive.derivations.topics import _pump_heads as heads
from derive.derivations.topics import _pump_impeller as impeller
from derive.derivations.topics import _pump_suction as suction

CHAPTER = Chapter(
    formulas={
        "outlet-blade-speed": "Blade speed",
        "outlet-flow": "Discharge",
        "inlet-vane-angle": "Inlet triangle",
        "outlet-vane-angle": "Outlet triangle",
        "euler": "Euler head",
        "centrifugal-head": "Centrifugal head",
        "head-from-gauges": "Head from gauges",
        "head-from-pipeline": "Head from pipeline",
        "delivery-loss": "Pipe loss",
        "friction-factors": "Darcy and Fanning",
        "manometric-efficiency": "Manometric efficiency",
        "impeller-power": "Impeller power",
        "mechanical-efficiency": "Mechanical efficiency",
        "overall-efficiency-duty": "Overall efficiency",
        "shaft-torque": "Shaft power",
        "angular-velocity": "Angular velocity",
        "starting-speed": "Starting speed",
        "specific-speed": "Specific speed",
        "npsh-available": "Available NPSH",
        "maximum-suction-lift": "Maximum lift",
        "thoma-factor": "Thoma's factor",
        "dimensionless-specific-speed": "Dimensionless specific speed",
    },
    simplified=("stages", "slip_factor", "Q_leak", "blockage2"),
    conventions="Subscript 1 is the impeller inlet and 2 the outlet. All angles are measured from the tangent: "
    "{alpha} and {beta} from the direction of blade motion, and the vane angles {theta} and {phi} from the opposite "
    "direction, so a backward-curved vane has {phi} below 90°. The suction lift is negative if the pump stands below "
    "the sump level.",
    derivations=(*impeller.DERIVATIONS, *heads.DERIVATIONS, *suction.DERIVATIONS),
)
