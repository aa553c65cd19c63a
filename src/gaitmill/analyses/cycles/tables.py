"""The tables of phases, cycles and classes."""

from gaitmill.store.schema import DURATION, RECORDING, SIDE, START, Column, Table

_PHASES = (("h", "Heel contact"), ("f", "Flat foot contact"), ("p", "Push-off"), ("s", "Swing"))
ESTIMATED = "from motion capture or a foot IMU, not from a sensor under the foot"
MEASURES = (
    ("step_s", "Step time: from the other foot's contact to this foot's next"),
    ("speed_mps", "Stride length over stride time; on a treadmill, against the belt"),
    ("stride_length_m", "From this foot's contact to its next"),
    ("step_length_m", "How far this foot lands ahead of the other"),
    ("step_width_m", "How far this foot lands to the side of the other"),
    ("strike_angle_deg", "The foot's pitch at contact: 0 is flat, heel first is positive"),
)

TABLES = (
    Table(
        "phases",
        "segment",
        "A contact phase. A leg's phases tile its signal",
        (
            RECORDING,
            SIDE,
            Column("cycle", "int", "Its cycle; NULL in the partial cycles at either end"),
            Column(
                "phase",
                "text",
                "`H` heel contact, `F` flat foot, `P` push-off, `S` swing; `C` contact, where"
                " heel and forefoot cannot be told apart; `?` missing samples",
            ),
            START,
            DURATION,
        ),
    ),
    Table(
        "cycles",
        "segment",
        "A contact cycle. Each starts where the one before it ends",
        (
            RECORDING,
            SIDE,
            Column("cycle", "int", "Its number in the leg's walk, from 1"),
            Column("class", "text", "Its phases in order; NULL with one sensor a foot, or a gap"),
            START,
            DURATION,
            Column(
                "excluded",
                "text",
                "Why it counts in no metric: `gap`, `pause`, `stairs`, `running`, `not_walking`,"
                " `bad_sensor` or `edited`; NULL if it counts",
            ),
            *(Column(f"{key}_pct", "float", f"{name}, in % of the cycle") for key, name in _PHASES),
            Column("toe_off_s", "float", "End of its longest contact, on the clock of `start_s`"),
            Column("double_support_pct", "float", "Both feet in contact, in % of the cycle"),
            Column(
                "context",
                "text",
                "`steady`, `turn` (only where the heading is measured), `start`, `stop` or"
                " `irregular`; NULL where it is excluded",
            ),
            Column(
                "class_uncertain",
                "bool",
                "Whether its class rests on a sample or two, or on the exact threshold",
            ),
            *(Column(name, "float", doc) for name, doc in MEASURES),
            Column("heading_change_deg", "float", "Over the cycle; to the left is positive"),
        ),
    ),
    Table(
        "classes",
        "segment",
        "A class in one leg's walk, without its excluded cycles",
        (
            RECORDING,
            SIDE,
            Column("class", "text", "The phases in order, such as `HFPS`"),
            Column("n_cycles", "int", "Cycles of this class"),
            Column("share_pct", "float", "Their share of the leg's cycles"),
            Column("mean_duration_s", "float", "Their mean duration"),
        ),
    ),
    Table(
        "contact_legs",
        "segment",
        "How one leg's walk was read and segmented",
        (
            RECORDING,
            SIDE,
            Column(
                "source",
                "text",
                "`switches`, `force`, `analogue`, `letters`, `one_sensor`, `heel_only`,"
                " `forefoot_only`, `markers` or `imu`",
            ),
            Column("estimated", "bool", f"Whether the phases are {ESTIMATED}"),
            Column(
                "mode_s",
                "float",
                "The mode M of the cycles' durations; with `adaptive`, the median of the local"
                " stride times that stand for it",
            ),
            Column("n_gaps", "int", "Stretches in which contact is not known"),
            Column("gap_s", "float", "Their total duration"),
        ),
    ),
)
