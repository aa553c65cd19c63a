-- Table 3 of Khan and Badii 2019 for each group and session: a row is a hip sub-phase.
-- A subject counts once, as the mean of their legs, so the SDs are between subjects.
WITH subjects AS (
    SELECT
        a.study_group, a.session, a.subject, subphase, position,
        avg(deviation_mean_deg) AS deviation_deg,
        avg(signed_mean_deg) AS signed_deg,
        avg(shape_mean_deg) AS shape_deg,
        avg(abnormal_pct) AS abnormal_pct,
        avg(abnormal_shape_pct) AS abnormal_shape_pct
    FROM session_hip_deviations AS h
    JOIN attendance AS a ON a.subject = h.subject AND a.recorded_session = h.session
    GROUP BY ALL
)
-- Each aggregate is ordered, so that its rounding depends on neither threads nor names.
SELECT
    study_group, session, subphase, position,
    count(*) AS n_subjects,
    avg(deviation_deg ORDER BY deviation_deg) AS deviation_mean_deg,
    stddev_samp(deviation_deg ORDER BY deviation_deg) AS deviation_sd_deg,
    avg(signed_deg ORDER BY signed_deg) AS signed_mean_deg,
    stddev_samp(signed_deg ORDER BY signed_deg) AS signed_sd_deg,
    avg(shape_deg ORDER BY shape_deg) AS shape_mean_deg,
    stddev_samp(shape_deg ORDER BY shape_deg) AS shape_sd_deg,
    avg(abnormal_pct ORDER BY abnormal_pct) AS abnormal_pct,
    avg(abnormal_shape_pct ORDER BY abnormal_shape_pct) AS abnormal_shape_pct
FROM subjects
GROUP BY ALL
ORDER BY study_group, session, position
