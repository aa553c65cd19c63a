"""The tables of the cohort's statistics."""

from gaitmill.store.schema import RECORDING, SESSION, SUBJECT, Column, Table

METRIC = Column("metric", "text", "A column of `subject_metrics`")
_SCALE = Column("scale", "text", "A column of numbers in the sheets")
_GROUP = Column("study_group", "text", "The value of `cohort.group_by`; NULL where there is none")
_GROUP_OR_ALL = Column("study_group", "text", "The group; NULL for all subjects together")
_SUMMARY = (
    Column("n", "int", "Subjects with a value"),
    Column("missing", "int", "Subjects without one"),
    Column("mean", "float", "Mean, in the metric's unit"),
    Column("sd", "float", "Sample standard deviation; NULL for one subject"),
    Column("median", "float", "Median"),
    Column("q1", "float", "First quartile, by linear interpolation"),
    Column("q3", "float", "Third quartile"),
    Column("min", "float", "Lowest value"),
    Column("max", "float", "Highest value"),
)
_VERDICT = (
    Column("p_value", "float", "Two-sided and uncorrected; NULL where `note` gives the reason"),
    Column("p_adjusted", "float", "The same after `cohort.correction` for `n_tests` tests"),
    Column("n_tests", "int", "The number of p-values that were corrected together"),
    Column("note", "text", "Why there is no test, or what limits it"),
)


def _with_interval(name: str, doc: str) -> tuple[Column, ...]:
    return (
        Column(name, "float", doc),
        Column(f"{name}_low", "float", "The lower end of its 95 % confidence interval"),
        Column(f"{name}_high", "float", "The upper end"),
    )


_GROUP_CONTRAST = (
    Column("study_group", "text", "The group that is compared"),
    Column("reference_group", "text", "The group that it is compared with"),
    Column("n", "int", "Subjects with a value in `study_group`"),
    Column("n_reference", "int", "The same in `reference_group`"),
    Column("median", "float", "Median of `study_group`"),
    Column("median_reference", "float", "Median of `reference_group`"),
    *_with_interval("shift", "Hodges-Lehmann difference, group minus reference, in its unit"),
    *_with_interval("hedges_g", "Difference of the means in pooled SDs, corrected for bias"),
    Column("u_statistic", "float", "Mann-Whitney U of `study_group`"),
    *_VERDICT,
)

_ADJUSTED = (
    *_GROUP_CONTRAST[:2],
    Column("adjusted_for", "text", "The covariates, from `cohort.adjust_for`"),
    Column("n", "int", "Subjects of the two groups who have the metric and every covariate"),
    *_with_interval("difference", "Group minus reference at equal covariates, by least squares"),
    *_VERDICT,
    Column("standard_error", "float", "Of `difference`, robust to unequal spread (HC3)"),
    Column("n_group", "int", "Those of `n` in `study_group`"),
    Column("n_reference", "int", "Those in `reference_group`"),
)
_TWO_SESSIONS = (
    Column("session", "text", "The later session"),
    Column("reference_session", "text", "The earlier session"),
)
_TWO_TASKS = (
    Column("session", "text", "The dual task"),
    Column("reference_session", "text", "The single task"),
)

TABLES = (
    Table(
        "cohort_members",
        "cohort",
        "A subject's session, and its place in the statistics",
        (
            SUBJECT,
            SESSION,
            _GROUP,
            Column("session_rank", "int", "The session's place in the order of sessions, from 1"),
            Column("filtered_by", "text", "The condition of `cohort.filter` it fails, or NULL"),
            Column("represents_subject", "bool", "Whether it counts in `subject_values`"),
            Column("subject_group", "text", "The group in which its subject is counted once"),
        ),
    ),
    Table(
        "subject_values",
        "cohort",
        "A subject's one value of a metric: the mean of their sessions, or `cohort.session`'s",
        (
            SUBJECT,
            _GROUP,
            METRIC,
            Column("value", "float", "In the metric's unit"),
            Column("n_sessions", "int", "The sessions that it is the mean of"),
        ),
    ),
    Table(
        "subject_scales",
        "cohort",
        "A subject's one value of a numeric column of the sheets, from the same sessions",
        (SUBJECT, _SCALE, Column("value", "float", "As in the sheet, or the sessions' mean")),
    ),
    Table(
        "group_summary",
        "cohort",
        "A metric in a group, with each subject counted once",
        (METRIC, _GROUP, *_SUMMARY),
    ),
    Table(
        "group_comparisons",
        "cohort",
        "A contrast of two groups in one metric, with each subject counted once",
        (METRIC, *_GROUP_CONTRAST),
    ),
    Table(
        "session_summary",
        "cohort",
        "A metric in a group in one session",
        (METRIC, SESSION, _GROUP, *_SUMMARY),
    ),
    Table(
        "session_group_comparisons",
        "cohort",
        "A contrast of two groups in one metric, within one session",
        (METRIC, SESSION, *_GROUP_CONTRAST),
    ),
    Table(
        "session_comparisons",
        "cohort",
        "A paired contrast of two sessions in one metric, over the subjects who have both",
        (
            METRIC,
            _GROUP_OR_ALL,
            *_TWO_SESSIONS,
            Column("n", "int", "Subjects with a value in both"),
            Column("median", "float", "Their median in `session`"),
            Column("median_reference", "float", "Their median in `reference_session`"),
            *_with_interval("shift", "Hodges-Lehmann change, later minus earlier, in its unit"),
            *_with_interval("hedges_g", "Mean change in SDs of the changes, corrected for bias"),
            Column("w_statistic", "float", "Wilcoxon's sum of the ranks of the increases"),
            *_VERDICT,
        ),
    ),
    Table(
        "correlations",
        "cohort",
        "A rank correlation of a metric with a clinical scale, with each subject counted once",
        (
            METRIC,
            _SCALE,
            _GROUP_OR_ALL,
            Column("n", "int", "Subjects with both values"),
            *_with_interval("rho", "Spearman's rank correlation"),
            *_VERDICT,
        ),
    ),
    Table(
        "class_groups",
        "cohort",
        "A cycle class in a group, with each subject counted once",
        (
            _GROUP,
            Column("class", "text", "The phases in order, such as `HFPS`"),
            Column("n_subjects", "int", "The group's subjects whose cycles have classes"),
            Column("n_with_class", "int", "Those with a cycle of this class"),
            Column("share_pct", "float", "The mean of all those subjects' shares of cycles"),
        ),
    ),
    Table(
        "hip_groups",
        "cohort",
        "A hip sub-phase in a group and session, with each subject as the mean of their legs",
        (
            _GROUP,
            SESSION,
            Column("subphase", "text", "As in `subphases`"),
            Column("position", "int", "Its place in the cycle, 1 to 7"),
            Column("n_subjects", "int", "Subjects with hip cycles"),
            *(
                Column(f"{kind}_{statistic}_deg", "float", f"{name} of their `{kind}_mean_deg`")
                for kind in ("deviation", "signed", "shape")
                for statistic, name in (("mean", "Mean"), ("sd", "SD"))
            ),
            Column("abnormal_pct", "float", "Their mean share of abnormal cycles"),
            Column("abnormal_shape_pct", "float", "The same by shape"),
        ),
    ),
    Table(
        "characteristics",
        "cohort",
        "A column of the sheets, or one category of it, in a group: a paper's Table 1",
        (
            Column("name", "text", "The sheet's column"),
            Column("level", "text", "The category; NULL for a column of numbers"),
            _GROUP,
            *_SUMMARY[:2],
            Column("count", "int", "Subjects in this category"),
            Column("share_pct", "float", "The same as a share of `n`"),
            Column("mean", "float", "Mean, in the sheet's unit"),
            *_SUMMARY[3:7],
            Column("smd", "float", "Standardised mean difference from the reference group"),
            Column("differs", "bool", "Whether that is large enough to matter; NULL if untested"),
        ),
    ),
    Table(
        "adjusted_comparisons",
        "cohort",
        "A row of `group_comparisons`, adjusted for covariates",
        (METRIC, *_ADJUSTED),
    ),
    Table(
        "adjusted_session_comparisons",
        "cohort",
        "A row of `session_group_comparisons`, adjusted for covariates",
        (METRIC, SESSION, *_ADJUSTED),
    ),
    Table(
        "change_comparisons",
        "cohort",
        "A contrast of two groups in their subjects' changes, later session minus earlier",
        (METRIC, *_TWO_SESSIONS, *_GROUP_CONTRAST),
    ),
    Table(
        "dual_task_costs",
        "cohort",
        "What a second task costs a subject in one metric",
        (
            SUBJECT,
            _GROUP,
            METRIC,
            *_TWO_TASKS,
            Column("cost_pct", "float", "The change in % of the single task; positive is worse"),
        ),
    ),
    Table(
        "dual_task_comparisons",
        "cohort",
        "A contrast of two groups in their dual-task costs, which are in %",
        (METRIC, *_TWO_TASKS, *_GROUP_CONTRAST),
    ),
    Table(
        "review",
        "cohort",
        "A reason to look at a recording's signals before trusting its numbers",
        (
            Column("rank", "int", "The recording's place in the list; 1 is the most doubtful"),
            RECORDING,
            Column("side", "text", "`left` or `right`; NULL where it concerns both legs"),
            Column("at_s", "float", "Where to look, on the clock of `start_s`; NULL for all of it"),
            Column("reason", "text", "In plain words"),
        ),
    ),
    Table(
        "cohort_notes",
        "cohort",
        "A caution about the cohort's design",
        (
            Column("code", "text", "The kind of caution"),
            Column("message", "text", "What was found, and what to do about it"),
        ),
    ),
)
