"""The tables and metrics of foot contact."""

from gaitmill.store.schema import DURATION, RECORDING, SIDE, START, Column, Table

_PHASES = (("h", "Heel contact"), ("f", "Flat foot contact"), ("p", "Push-off"), ("s", "Swing"))
_ESTIMATED = "from markers, force plates or stored events, not from a sensor under the foot"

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
                "Why it counts in no metric: `gap`, `pause` or `stairs`; NULL if it counts",
            ),
            *(Column(f"{key}_pct", "float", f"{name}, in % of the cycle") for key, name in _PHASES),
            Column("toe_off_s", "float", "End of its longest contact, on the clock of `start_s`"),
            Column("double_support_pct", "float", "Both feet in contact, in % of the cycle"),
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
                " `forefoot_only` or `markers`",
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
    Column("n_excluded", "int", "Cycles left out for a gap, a pause or stairs"),
    Column("phases_estimated", "bool", f"Whether any of the phases are {_ESTIMATED}"),
    Column("atypical_pct", "float", "Cycles that are not HFPS, in % of all cycles"),
    Column("forefoot_pct", "float", "Cycles that start with P, in % of the atypical cycles"),
    Column(
        "reference_class",
        "text",
        "The class within which phases and timing are averaged: HFPS, or the most frequent"
        " where there are no or few HFPS cycles",
    ),
    Column("n_reference_cycles", "int", "Cycles of that class; with one sensor a foot, all"),
    *(Column(f"{key}_pct", "float", f"{name}, mean % of the cycle") for key, name in _PHASES),
    Column("stance_pct", "float", "Any contact, mean % of the cycle"),
    Column("stride_s", "float", "Mean duration of a cycle"),
    Column("cadence_cpm", "float", "Cycles (not steps) a minute: 60 / `stride_s`"),
    Column("double_support_pct", "float", "Both periods of double support, mean % of the cycle"),
    Column("stride_cv_pct", "float", "Sample standard deviation of the durations, in % of mean"),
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
)
