-- A row is a metric in a group in one session. `attendance` says who counts there.
WITH present AS (FROM attendance WHERE recorded_session IS NOT NULL),
groups AS (
    SELECT session, study_group, count(*) AS n_subjects,
        min(min(place)) OVER (PARTITION BY session) AS place
    FROM present
    GROUP BY session, study_group
),
counted AS (
    SELECT a.session, a.study_group, metric, value
    FROM present AS a
    JOIN session_values AS v ON v.subject = a.subject AND v.session = a.recorded_session
),
summaries AS (
    SELECT m.metric, g.session, g.place, g.study_group, summary(v.value, g.n_subjects) AS summary
    FROM groups AS g
    CROSS JOIN metrics AS m
    LEFT JOIN counted AS v
        ON v.metric = m.metric
        AND v.session = g.session
        AND v.study_group IS NOT DISTINCT FROM g.study_group
    GROUP BY m.metric, g.session, g.place, g.study_group
)
SELECT metric, session, study_group, unnest(summary)
FROM summaries
ORDER BY metric, place, study_group
