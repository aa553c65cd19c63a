-- `subject_metrics` in long form, with the sheets' columns that are tested like them: a row is one
-- metric of a session that passes the filter.
-- Every mean and SD in these files is ordered by value, so that its rounding is the same on any
-- machine and under any names.
-- The other files read this as the view `session_values`, and the metrics' names as `metrics`.
WITH numbers AS (
    SELECT subject, session, TRY_CAST(COLUMNS(* EXCLUDE (subject, session)) AS DOUBLE)
    FROM subject_metrics
),
long AS (
    FROM numbers UNPIVOT (value FOR metric IN (COLUMNS(* EXCLUDE (subject, session))))
    UNION ALL BY NAME
    SELECT subject, session, name AS metric, number AS value
    FROM covariates
    WHERE name IN (SELECT metric FROM metrics WHERE of_sheets)
)
SELECT subject, session, study_group, metric, value
FROM long
JOIN metrics USING (metric)
JOIN cohort_members USING (subject, session)
WHERE filtered_by IS NULL AND isfinite(value)
