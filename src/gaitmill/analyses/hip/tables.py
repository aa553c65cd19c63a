"""The hip's tables, and its columns of the shared ones."""

from gaitmill.store.schema import (
    DURATION,
    RECORDING,
    SESSION,
    SIDE,
    START,
    STUDY_GROUP,
    SUBJECT,
    Column,
    Table,
)

_WALK = (RECORDING, SIDE)
_SESSION = (SUBJECT, SESSION, STUDY_GROUP, SIDE)
_CYCLE = Column("cycle", "int", "The leg's hip cycle, from 1; not the number in `cycles`")
_SUBPHASE = Column("subphase", "text", "`LR`, `MSt`, `TSt`, `PSw`, `ISw`, `MSw` or `TSw`")
_N_CYCLES = Column("n_cycles", "int", "Hip cycles that count")

SUBPHASES = Table(
    "subphases",
    "score",
    "A sub-phase of a hip cycle that counts",
    (
        *_WALK,
        _CYCLE,
        _SUBPHASE,
        START,
        DURATION,
        Column("deviation_deg", "float", "RMS difference from the reference's same sub-phase"),
        Column("signed_deg", "float", "Mean of that difference; positive is more flexed"),
        Column("shape_deg", "float", "RMS difference once the cycle's offset is removed"),
        Column("signed_shape_deg", "float", "Mean of that difference; positive is more flexed"),
        Column("abnormal", "bool", "`deviation_deg` exceeds δ: the published rule"),
        Column("abnormal_shape", "bool", "`shape_deg` exceeds δ"),
    ),
)
HIP_CYCLES = Table(
    "hip_cycles",
    "score",
    "A hip cycle, from one loading response to the next, or a stretch that is not one",
    (
        *_WALK,
        _CYCLE,
        START,
        DURATION,
        Column("excluded", "text", "Why it has no sub-phases and counts in no metric, or NULL"),
        Column("contacts", "text", "`feet` if both its contacts come from `phases`, else `hips`"),
        Column("khan_offset_deg", "float", "What `khan` added to find zero crossings; 0 if none"),
        Column("deviation_deg", "float", "RMS difference from the reference over the cycle"),
        Column("offset_deg", "float", "The cycle's mean angle minus the reference's"),
        Column("shape_deg", "float", "RMS difference once that offset is removed"),
        Column("worst_subphase", "text", "The sub-phase with the largest `deviation_deg`"),
        Column("abnormal", "bool", "Some sub-phase is `abnormal`: the published rule"),
        Column("abnormal_shape", "bool", "Some sub-phase is `abnormal_shape`"),
    ),
)

_DEVIATIONS = (
    _SUBPHASE,
    Column("position", "int", "The sub-phase's place in the cycle, 1 to 7"),
    _N_CYCLES,
    Column("start_pct", "float", "Mean start after initial contact, in % of the cycle; may be < 0"),
    Column("duration_pct", "float", "Mean duration in % of the cycle"),
    Column("deviation_mean_deg", "float", "Mean of `deviation_deg`: μ in the paper's Table 3"),
    Column("deviation_sd_deg", "float", "Its SD over cycles: σ in Table 3; NULL for one cycle"),
    Column("signed_mean_deg", "float", "Mean of `signed_deg`; positive is more flexed"),
    Column("signed_sd_deg", "float", "Its SD over cycles"),
    Column("shape_mean_deg", "float", "Mean of `shape_deg`"),
    Column("shape_sd_deg", "float", "Its SD over cycles"),
    Column("signed_shape_mean_deg", "float", "Mean of `signed_shape_deg`"),
    Column("delta_deg", "float", "δ for `deviation_deg`"),
    Column("shape_delta_deg", "float", "δ for `shape_deg`"),
    Column("abnormal_pct", "float", "Cycles in which the sub-phase is `abnormal`"),
    Column("abnormal_shape_pct", "float", "Cycles in which it is `abnormal_shape`"),
)
_CURVES = (
    _N_CYCLES,
    Column("method", "text", "`khan` or `anchored`"),
    Column("reference", "text", "Which reference it was held against"),
    Column("mean_deg", "floats", "Mean flexion at 0, 1, … 100 % from contact to contact"),
    Column("sd_deg", "floats", "Its SD over cycles; NULL for one cycle"),
    Column("boundaries_pct", "floats", "The seven sub-phases' mean starts; LR's may be below 0"),
    Column("reference_deg", "floats", "The reference's mean at the same 101 points"),
    Column("reference_sd_deg", "floats", "Its SD between people; NULL where it has none"),
    Column("reference_boundaries_pct", "floats", "The reference's starts, by the same method"),
)
_PROFILE = (
    Column("variable", "text", "One of the nine angles, such as `pelvis_tilt` or `knee`"),
    Column("position", "int", "Its place in the profile, 1 to 9"),
    Column("n_cycles", "int", "Hip cycles in which all nine angles are whole"),
    Column("gvs_deg", "float", "Gait Variable Score: RMS difference, averaged over the cycles"),
    Column("mean_deg", "floats", "The mean angle at 0, 2, … 100 % from contact to contact"),
    Column("reference_deg", "floats", "The reference at the same 51 points"),
    Column("reference_sd_deg", "floats", "Its SD between people; NULL where it has none"),
)

TABLES = (
    SUBPHASES,
    HIP_CYCLES,
    Table("hip_deviations", "score", "A sub-phase in one leg's walk", (*_WALK, *_DEVIATIONS)),
    Table(
        "session_hip_deviations",
        "score",
        "A sub-phase of one leg, pooled over a session's cycles",
        (*_SESSION, *_DEVIATIONS),
    ),
    Table("hip_curves", "score", "The mean hip curve of one leg's walk", (*_WALK, *_CURVES)),
    Table(
        "session_hip_curves",
        "score",
        "The mean hip curve of one leg, pooled over a session's cycles",
        (*_SESSION, *_CURVES),
    ),
    Table(
        "gait_profile",
        "score",
        "An angle of the Movement Analysis Profile of one leg's walk",
        (*_WALK, *_PROFILE),
    ),
    Table(
        "session_gait_profile",
        "score",
        "An angle of one leg's Movement Analysis Profile, pooled over a session's cycles",
        (*_SESSION, *_PROFILE),
    ),
    Table(
        "knee_references",
        "score",
        "The healthy knee curve that a session's own is drawn against. No score uses it",
        (
            SUBJECT,
            SESSION,
            Column("reference", "text", "The hip's reference, or a shipped one if it has no knee"),
            Column("reference_deg", "floats", "Mean flexion at 0, 2, … 100 % of the cycle"),
            Column("reference_sd_deg", "floats", "Its SD between people; NULL where it has none"),
        ),
    ),
)

_VERDICT = "`abnormal` if more than half of a leg's hip cycles are, by {}; else `normal`"
DEVIATION_METRICS = (
    Column("n_hip_cycles", "int", "Hip cycles that count"),
    Column("hip_deviation_deg", "float", "The hip's RMS difference from the reference"),
    Column("hip_offset_deg", "float", "Mean hip flexion minus the reference's"),
    Column("hip_shape_deg", "float", "The hip's RMS difference once that offset is removed"),
    Column("hip_abnormal_pct", "float", "Hip cycles that are abnormal by the published rule"),
    Column("hip_abnormal_shape_pct", "float", "Hip cycles that are abnormal by shape"),
    Column("hip_worst_subphase", "text", "The sub-phase with the largest mean deviation"),
    Column("hip_worst_deviation_deg", "float", "The hip's mean deviation in its worst sub-phase"),
    Column("hip_verdict", "text", _VERDICT.format("the published rule")),
    Column("hip_shape_verdict", "text", _VERDICT.format("shape")),
)
LEG_METRICS = (
    *DEVIATION_METRICS,
    Column("gps_deg", "float", "Gait Profile Score, averaged over the cycles"),
    Column("gdi", "float", "Gait Deviation Index, averaged over the cycles; 100 is normal"),
)
SUBJECT_METRICS = (
    *DEVIATION_METRICS,
    Column("gps_deg", "float", "Overall Gait Profile Score: both legs, and the pelvis once"),
    Column("gdi", "float", "Gait Deviation Index, the mean of the two legs'; 100 is normal"),
    Column("hip_reference", "text", "The curves that the hip's deviations and the GPS are from"),
)
