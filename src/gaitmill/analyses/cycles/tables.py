"""The tables and metrics of foot contact."""

from gaitmill.store.schema import DURATION, RECORDING, SIDE, START, Column, Table

_PHASES = (("h", "Heel contact"), ("f", "Flat foot contact"), ("p", "Push-off"), ("s", "Swing"))
_ESTIMATED = "from motion capture or a foot IMU, not from a sensor under the foot"
_MEASURES = (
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
            *(Column(name, "float", doc) for name, doc in _MEASURES),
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
            Column("estimated", "bool", f"Whether the phases are {_ESTIMATED}"),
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

LEG_METRICS = (
    Column("n_cycles", "int", "Whole cycles that count"),
    Column("n_excluded", "int", "Cycles that count in no metric; `cycles.excluded` says why"),
    Column("phases_estimated", "bool", f"Whether any of the phases are {_ESTIMATED}"),
    Column("atypical_pct", "float", "Cycles that are not HFPS, in % of all cycles"),
    Column("forefoot_pct", "float", "Cycles that start with P, in % of the atypical cycles"),
    Column(
        "reference_class",
        "text",
        "The class within which phases are averaged: HFPS, or the most frequent"
        " where there are no or few HFPS cycles",
    ),
    Column("n_reference_cycles", "int", "Steady cycles of that class; with one sensor a foot, all"),
    *(Column(f"{key}_pct", "float", f"{name}, mean % of the cycle") for key, name in _PHASES),
    Column("stance_pct", "float", "Any contact, mean % of the cycle"),
    Column("stride_s", "float", "Mean duration of the steady cycles, of any class"),
    Column("cadence_cpm", "float", "Cycles (not steps) a minute: 60 / `stride_s`"),
    Column("double_support_pct", "float", "Both periods of double support, mean % of the cycle"),
    Column(
        "stride_cv_pct",
        "float",
        "Standard deviation of the steady cycles' durations in % of their mean, pooled within"
        " recordings and legs",
    ),
    Column("n_steady_cycles", "int", "Cycles whose `context` is `steady`"),
    Column("steady_pct", "float", "Steady cycles, in % of the cycles that count"),
    Column("steady_atypical_pct", "float", "Steady cycles that are not HFPS, in % of the steady"),
    Column("class_uncertain_pct", "float", "Cycles whose class is uncertain, in % of all cycles"),
    Column("swing_cv_pct", "float", "As `stride_cv_pct`, of the swing times"),
    Column(
        "whole_walk_stride_cv_pct",
        "float",
        "`stride_cv_pct` as `cycles.timing: whole_walk` gives it: of all cycles of"
        " the reference class as one sample, with turns, starts and stops",
    ),
    Column(
        "dfa_alpha",
        "float",
        "Scaling exponent of the steady stride times, by detrended fluctuation analysis: 0.5 is"
        " uncorrelated, and more is persistent",
    ),
    Column("cadence_spm", "float", "Steps a minute: twice `cadence_cpm`"),
    *(Column(name, "float", f"{doc}. Mean of the steady cycles") for name, doc in _MEASURES),
    Column("dimensionless_speed", "float", "`speed_mps` / √(g × leg length)"),
    Column("dimensionless_stride_length", "float", "`stride_length_m` / leg length"),
    Column(
        "angles_estimated",
        "bool",
        "Whether any hip or knee angle was estimated from markers, and is not a model's own",
    ),
)

SUBJECT_METRICS = (
    *LEG_METRICS,
    *(
        Column(
            f"{part}_asymmetry_pct",
            "float",
            f"Unsigned difference between the legs' {part} times, in % of their mean",
        )
        for part in ("stance", "swing")
    ),
    Column(
        "atypical_asymmetry_pct",
        "float",
        "Unsigned difference between the legs' `atypical_pct`, in percentage points",
    ),
    *(
        Column(
            f"{name}_signed_asymmetry_pct",
            "float",
            f"Left minus right {what}, in % of their mean",
        )
        for name, what in (
            ("stance", "stance time"),
            ("swing", "swing time"),
            ("step_time", "step time"),
            ("step_length", "step length"),
        )
    ),
)
