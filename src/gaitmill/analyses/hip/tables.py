"""The hip's tables, and its columns of the shared ones."""

from gaitmill.analyses.core.metric import OF_CYCLES, Metric, count, described, text
from gaitmill.analyses.core.pools import pooled_tables
from gaitmill.methods.norms.distribution import Distribution
from gaitmill.store.schema import (
    DURATION,
    RECORDING,
    SIDE,
    START,
    Column,
    Table,
)

_WALK = (RECORDING, SIDE)
_CYCLE = Column("cycle", "int", "The leg's hip cycle, from 1; not the number in `cycles`")
_SUBPHASE = Column("subphase", "text", "`LR`, `MSt`, `TSt`, `PSw`, `ISw`, `MSw` or `TSw`")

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
    SIDE,
    Column("method", "text", "`khan` or `anchored`"),
    _SUBPHASE,
    Column("position", "int", "The sub-phase's place in the cycle, 1 to 7"),
    Column("n_cycles", "int", "Hip cycles that count"),
    Column("start_pct", "float", "Mean start after initial contact, in % of the cycle; may be < 0"),
    Column("duration_pct", "float", "Mean duration in % of the cycle"),
    Column("healthy_start_pct", "float", "Its start in the reference, by the same method"),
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
TABLES = (
    SUBPHASES,
    HIP_CYCLES,
    *pooled_tables("hip_deviations", "A sub-phase of one leg", _DEVIATIONS),
)

_VERDICT = "`abnormal` if more than half of a leg's hip cycles are, by {}; else `normal`"
DEVIATION_METRICS = (
    Metric(
        "hip_deviation_deg",
        "Hip deviation",
        "°",
        "The hip's RMS difference from the reference",
        worse="higher",
    ),
    Metric(
        "hip_shape_deg",
        "Hip shape deviation",
        "°",
        "That difference without the offset",
        worse="higher",
        # An offset is what differs most between ways to measure a hip, and the shape has none.
        healthy=Distribution(0.1, "log", strides="n_hip_cycles"),
        beyond=(None, "the shape of the hip's curve"),
        shown="next",
        compared="both",
    ),
    described("hip_offset_deg", "Hip offset", "°", "Mean hip flexion minus the reference's"),
    described("hip_worst_deviation_deg", "Hip deviation in the worst sub-phase", "°"),
    described("hip_abnormal_pct", "Hip cycles beyond Khan and Badii's limit", OF_CYCLES),
    described("hip_abnormal_shape_pct", "Hip cycles beyond that limit in shape", OF_CYCLES),
    count("n_hip_cycles", "Hip cycles analysed", "Hip cycles that count"),
    text("hip_worst_subphase", "The sub-phase with the largest mean deviation"),
    text("hip_verdict", _VERDICT.format("the published rule")),
    text("hip_shape_verdict", _VERDICT.format("shape")),
)
METRICS = (
    *DEVIATION_METRICS,
    text("hip_reference", "The curves that the hip's deviations and the GPS are from", "subject"),
)
