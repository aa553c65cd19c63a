"""The table of verdicts."""

from gaitmill.store.schema import SESSION, STUDY_GROUP, SUBJECT, Column, Table

TABLES = (
    Table(
        "against_norms",
        "score",
        "A main metric of a subject's session, among healthy people who were recorded alike",
        (
            SUBJECT,
            SESSION,
            Column("metric", "text", "A column of `subject_metrics`"),
            Column("value", "float", "Its value there"),
            Column("percentile", "float", "The % of healthy people expected to have a lower value"),
            Column(
                "outside",
                "bool",
                "Whether it is beyond the range that holds 95 % of healthy people; NULL where"
                " there is no verdict",
            ),
            Column("norms", "text", "The people behind that range"),
            Column("reason", "text", "Why there is no value, or no verdict"),
            STUDY_GROUP,
            Column("healthy_low", "float", "The range's start; NULL where no value is too low"),
            Column("healthy_median", "float", "The healthy median, at this size and these strides"),
            Column("healthy_high", "float", "The range's end"),
            Column("n_people", "int", "How many people stand behind the range"),
            Column("n_strides", "int", "The strides of both legs behind the value"),
            Column("note", "text", "What had to be assumed"),
        ),
    ),
)
