-- One value for each subject and metric, so that no one counts twice.
-- Every mean and SD in these files is ordered by value, so that its rounding is the same on any
-- machine and under any names.
SELECT
    subject,
    subject_group AS study_group,
    metric,
    -- The mean of equal values is that value, and must stay tied with it.
    CASE WHEN min(value) = max(value) THEN min(value) ELSE avg(value ORDER BY value) END AS value,
    count(*) AS n_sessions
FROM session_values
WHERE represents_subject
GROUP BY subject, subject_group, metric
ORDER BY subject, metric
