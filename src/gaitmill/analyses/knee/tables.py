"""The tables and metrics of the knee."""

from gaitmill.store.schema import SESSION, SIDE, SUBJECT, Column, Table

# For tables that describe recordings and sessions alike, with no row written twice.
WALK_KEYS = (
    SUBJECT,
    SESSION,
    Column("recording", "text", "NULL where the session's recordings are pooled"),
    Column(
        "whole_session",
        "bool",
        "Whether the row stands for the session: it is pooled, or of the session's only recording",
    ),
)

_K1 = Column("k1_deg", "float", "K1: knee flexion at initial contact")
_K2 = Column("k2_deg", "float", "K2: most flexion in loading response")
_K3 = Column("k3_deg", "float", "K3: most extension in stance, after K2")
_K5 = Column("k5_deg", "float", "K5: most flexion in swing")
_TK5 = Column("tk5_pct", "float", "tK5: the time of K5, in % of the cycle")

TABLES = (
    Table(
        "knee_curves",
        "score",
        "The mean knee curve of a class, in one leg's walk or session",
        (
            *WALK_KEYS,
            SIDE,
            Column("class", "text", "The cycles' class; NULL with one sensor a foot"),
            Column("is_reference", "bool", "Whether the leg's knee parameters are this curve's"),
            Column("n_cycles", "int", "Cycles in the mean"),
            Column("mean_deg", "floats", "Mean flexion at 0, 1, … 100 % of the cycle"),
            Column("sd_deg", "floats", "Its sample standard deviation; NULL for one cycle"),
            _K1,
            _K2,
            Column("tk2_pct", "float", "The time of K2, in % of the cycle"),
            _K3,
            Column("tk3_pct", "float", "The time of K3, in % of the cycle"),
            _K5,
            _TK5,
            Column("has_loading_peak", "bool", "If not, K2 lies at an end of its window"),
        ),
    ),
)

_PARAMETERS = (
    _K1,
    _K2,
    _K3,
    _K5,
    Column("k6_deg", "float", "K6: the knee's range of motion"),
    Column("k2_k1_deg", "float", "K2 − K1: how far the knee yields under load"),
    Column("k2_k3_deg", "float", "K2 − K3: how far it extends again"),
    _TK5,
    Column("k1_sd_deg", "float", "σK1: the standard deviation between cycles at K1"),
    Column("k5_sd_deg", "float", "σK5: the standard deviation between cycles at tK5"),
)

LEG_METRICS = (
    Column(
        "knee_class",
        "text",
        "The class whose mean curve gives the knee parameters: `reference_class`, unless the knee"
        " angle covers none of its cycles",
    ),
    Column("n_knee_cycles", "int", "Cycles in that curve"),
    *_PARAMETERS,
)

SUBJECT_METRICS = (
    Column("n_knee_legs", "int", "Legs that have knee parameters"),
    *(Column(one.name, one.type, f"{one.doc}; mean of those legs") for one in _PARAMETERS),
)
