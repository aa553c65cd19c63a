"""The tables of the cohort's statistics."""

from gaitmill.store.schema import RECORDING, SESSION, SUBJECT, Column, Table

METRIC = Column("metric", "text", "A column of `subject_metrics`")
_SCALE = Column("scale", "text", "A column of numbers in the sheets")
_GROUP = Column("study_group", "text", "The value of `cohort.group_by`; NULL where there is none")
_GROUP_OR_ALL = Column("study_group", "text", "The group; NULL for all subjects together")
_SUMMARY = (
    Column("n", "int", "The number of subjects with a value"),
    Column("missing", "int", "The number of subjects without a value"),
    Column("mean", "float", "Mean, in the metric's unit"),
    Column("sd", "float", "Sample standard deviation; NULL for one subject"),
    Column("median", "float", "Median"),
    Column("q1", "float", "First quartile, by linear interpolation"),
    Column("q3", "float", "Third quartile"),
    Column("min", "float", "Lowest value"),
    Column("max", "float", "Highest value"),
)
_VERDICT = (
    Column("p_value", "float", "Two-sided and uncorrected. If it is NULL, `note` says why"),
    Column("p_adjusted", "float", "`p_value` corrected for multiple tests, by `cohort.correction`"),
    Column("n_tests", "int", "The number of p-values that were corrected together"),
    Column("note", "text", "Why there is no test, or what limits it"),
)


def _with_interval(name: str, doc: str) -> tuple[Column, ...]:
    return (
        Column(name, "float", doc),
        Column(
            f"{name}_low", "float", f"The lower end of the 95 % confidence interval of `{name}`"
        ),
        Column(f"{name}_high", "float", "The upper end of that interval"),
    )


_GROUP_CONTRAST = (
    Column("study_group", "text", "The group that is compared"),
    Column("reference_group", "text", "The group that it is compared with"),
    Column("n", "int", "The number of subjects with a value in `study_group`"),
    Column("n_reference", "int", "The number with a value in `reference_group`"),
    Column("median", "float", "Median of `study_group`"),
    Column("median_reference", "float", "Median of `reference_group`"),
    *_with_interval("shift", "Group minus reference (Hodges-Lehmann), in the metric's unit"),
    *_with_interval("hedges_g", "Hedges' g: the difference of the means, in pooled SDs"),
    Column("u_statistic", "float", "Mann-Whitney U of `study_group`"),
    *_VERDICT,
)

_ADJUSTED = (
    *_GROUP_CONTRAST[:2],
    Column("adjusted_for", "text", "The covariates, from `cohort.adjust_for`"),
    Column("n", "int", "The subjects in both groups with the metric and every covariate"),
    *_with_interval("difference", "Group minus reference, adjusted by linear regression"),
    *_VERDICT,
    Column("standard_error", "float", "The robust (HC3) standard error of `difference`"),
    Column("n_group", "int", "How many of `n` are in `study_group`"),
    Column("n_reference", "int", "How many of `n` are in `reference_group`"),
)
_TWO_SESSIONS = (
    Column("session", "text", "The later session"),
    Column("reference_session", "text", "The earlier session"),
)
_TWO_TASKS = (
    Column("session", "text", "The session with the dual task"),
    Column("reference_session", "text", "The session with the single task"),
)

TABLES = (
    Table(
        "cohort_members",
        "cohort",
        "A subject's session, and whether and where it counts in the statistics",
        (
            SUBJECT,
            SESSION,
            _GROUP,
            Column("session_rank", "int", "The session's place in the order of sessions, from 1"),
            Column("filtered_by", "text", "The condition in `cohort.filter` that excludes it"),
            Column("represents_subject", "bool", "Whether the session counts in `subject_values`"),
            Column("subject_group", "text", "The subject's group; NULL if none, or if it changes"),
        ),
    ),
    Table(
        "subject_values",
        "cohort",
        "A subject's value of a metric: the mean over their sessions, or that of `cohort.session`",
        (
            SUBJECT,
            _GROUP,
            METRIC,
            Column("value", "float", "In the metric's unit"),
            Column("n_sessions", "int", "The number of sessions that were averaged"),
        ),
    ),
    Table(
        "subject_scales",
        "cohort",
        "A subject's value of a numeric column of the sheets, such as a clinical scale",
        (SUBJECT, _SCALE, Column("value", "float", "The mean over the subject's sessions")),
    ),
    Table(
        "group_summary",
        "cohort",
        "The summary of a metric in a group, with each subject counted once",
        (METRIC, _GROUP, *_SUMMARY),
    ),
    Table(
        "group_comparisons",
        "cohort",
        "A comparison of two groups in one metric, with each subject counted once",
        (METRIC, *_GROUP_CONTRAST),
    ),
    Table(
        "session_summary",
        "cohort",
        "The summary of a metric in a group, in one session",
        (METRIC, SESSION, _GROUP, *_SUMMARY),
    ),
    Table(
        "session_group_comparisons",
        "cohort",
        "A comparison of two groups in one metric, within one session",
        (METRIC, SESSION, *_GROUP_CONTRAST),
    ),
    Table(
        "session_comparisons",
        "cohort",
        "A paired comparison of two sessions in one metric, over the subjects who have both",
        (
            METRIC,
            _GROUP_OR_ALL,
            *_TWO_SESSIONS,
            Column("n", "int", "The number of subjects with a value in both sessions"),
            Column("median", "float", "Their median in `session`"),
            Column("median_reference", "float", "Their median in `reference_session`"),
            *_with_interval("shift", "Later minus earlier (Hodges-Lehmann), in the metric's unit"),
            *_with_interval("hedges_g", "Hedges' g: the mean change, in SDs of the changes"),
            Column("w_statistic", "float", "Wilcoxon's W: the sum of the positive ranks"),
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
            Column("n", "int", "The number of subjects with both values"),
            *_with_interval("rho", "Spearman's rank correlation"),
            *_VERDICT,
        ),
    ),
    Table(
        "class_groups",
        "cohort",
        "How common a class of gait cycle is in a group, with each subject counted once",
        (
            _GROUP,
            Column("class", "text", "The phases in order, such as `HFPS`"),
            Column("n_subjects", "int", "The number of subjects whose cycles were classified"),
            Column("n_with_class", "int", "How many of them have a cycle of this class"),
            Column("share_pct", "float", "The class's share of a subject's cycles, averaged"),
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
            Column("n_subjects", "int", "The number of subjects with hip cycles"),
            *(
                Column(f"{kind}_{statistic}_deg", "float", f"{name} of their `{kind}_mean_deg`")
                for kind in ("deviation", "signed", "shape")
                for statistic, name in (("mean", "Mean"), ("sd", "SD"))
            ),
            Column("abnormal_pct", "float", "Their mean share of abnormal cycles"),
            Column("abnormal_shape_pct", "float", "The share that is abnormal in shape"),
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
            Column("count", "int", "The number of subjects in this category"),
            Column("share_pct", "float", "`count` as a percentage of `n`"),
            Column("mean", "float", "Mean, in the sheet's unit"),
            *_SUMMARY[3:7],
            Column("smd", "float", "Standardised mean difference from the reference group"),
            Column(
                "differs",
                "bool",
                "True if `smd` is at least 0.5 in size, or at least 0.2 with p < 0.05. NULL if"
                " there are too few subjects",
            ),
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
        "A comparison of how much two groups changed from one session to a later one",
        (METRIC, *_TWO_SESSIONS, *_GROUP_CONTRAST),
    ),
    Table(
        "dual_task_costs",
        "cohort",
        "A subject's dual-task cost in one metric",
        (
            SUBJECT,
            _GROUP,
            METRIC,
            *_TWO_TASKS,
            Column("cost_pct", "float", "The change, in % of the single task. Positive is worse"),
        ),
    ),
    Table(
        "dual_task_comparisons",
        "cohort",
        "A comparison of two groups in their dual-task costs, which are in %",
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
            Column("at_s", "float", "Seconds from the recording's start; NULL if it is all of it"),
            Column("reason", "text", "Why the recording is in doubt"),
        ),
    ),
    Table(
        "cohort_notes",
        "cohort",
        "A caution about the cohort's design",
        (
            Column("code", "text", "The kind of caution"),
            Column("message", "text", "What was found, and what to do about it"),
            Column(
                "advice", "text", "The end of `message`, which says what to do; NULL if nothing"
            ),
        ),
    ),
)
