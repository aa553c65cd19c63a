-- One number for each subject and numeric column of the sheets, from the sessions that give the
-- subject's metrics. A column that is mostly words is no scale.
WITH scales AS (
    SELECT name FROM covariates GROUP BY name HAVING 2 * count(number) > count(nullif(value, ''))
)
SELECT
    subject,
    name AS scale,
    CASE WHEN min(number) = max(number) THEN min(number) ELSE avg(number ORDER BY number) END
        AS value
FROM covariates
JOIN scales USING (name)
JOIN cohort_members USING (subject, session)
WHERE represents_subject
    AND isfinite(number)
GROUP BY subject, name
ORDER BY subject, name
