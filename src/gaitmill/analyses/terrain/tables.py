"""The tables of level walking and stairs."""

from dataclasses import replace

from gaitmill.analyses.core.metric import Metric, described
from gaitmill.methods.terrain.types import CLASSES
from gaitmill.store.schema import DURATION, RECORDING, SIDE, START, Column, Table

_WALKING = {"level": "level walking", "up": "going up stairs", "down": "going down stairs"}
_PATTERN = Column("pattern", "text", "`level`, `up`, `down` or `unknown`")

# In the order of the paper's Table III.
FEATURES = (
    Column("e_a6_forward_m2s4", "float", "Haar energy E_a6 of anteroposterior acceleration"),
    Column("e_d6_forward_m2s4", "float", "Haar energy E_d6 of anteroposterior acceleration"),
    Column("e_d6_vertical_m2s4", "float", "Haar energy E_d6 of vertical acceleration"),
    Column("e_a6_sagittal_dps2", "float", "Haar energy E_a6 of sagittal angular rate"),
    Column("e_d5_sagittal_dps2", "float", "Haar energy E_d5 of sagittal angular rate"),
    Column("e_d2_sagittal_dps2", "float", "Haar energy E_d2 of sagittal angular rate"),
)

TERRAIN = Table(
    "terrain",
    "segment",
    "An IMU segment: one foot's stride, from the middle of a foot-flat period to that of the next",
    (
        RECORDING,
        SIDE,
        Column("segment", "int", "Its number on this foot, from 1"),
        START,
        DURATION,
        _PATTERN,
        Column("reason", "text", "Why the pattern is `unknown`"),
        Column("bout", "int", "Its row of `terrain_bouts`"),
        Column("method", "text", "`robust` or `chen`"),
        *(
            Column(
                f"{name}_membership",
                "float",
                f"Support for {_WALKING[name]}, 0 to 1: a probability, or `chen`'s rule activation",
            )
            for name in CLASSES
        ),
        Column(
            "height_change_m",
            "float",
            "How far the foot rose; NULL where clipping or lost samples forbid it, and for `chen`",
        ),
        *FEATURES,
    ),
)
BOUTS = Table(
    "terrain_bouts",
    "segment",
    "One foot's unbroken run of segments with one pattern",
    (
        RECORDING,
        SIDE,
        Column("bout", "int", "Its number on this foot, from 1"),
        _PATTERN,
        START,
        DURATION,
        Column("n_strides", "int", "Its segments"),
        Column("cadence_cpm", "float", "Strides a minute; NULL for `unknown`"),
        Column("height_change_m", "float", "Sum over its segments; NULL unless each has one"),
    ),
)
TABLES = (TERRAIN, BOUTS)

_WHERE = {"level": "on the level", "up": "going upstairs", "down": "going downstairs"}
_OF_FEET = "as the mean of the feet"
METRICS = tuple(
    replace(metric, only="subject")
    for name, where in _WHERE.items()
    for metric in (
        described(f"{name}_strides", f"Strides {where}", "count", f"Strides {where}, {_OF_FEET}"),
        described(f"{name}_time_s", f"Time {where}", "s", f"Time spent {where}, {_OF_FEET}"),
        Metric(f"{name}_cadence_cpm", f"Cadence {where}", "cycles/min", worse="lower"),
    )
)
