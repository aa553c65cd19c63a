// A subject's session against the healthy range.

function healthyRange(metric, { healthy_low: low, healthy_high: high }) {
  if (high == null) return NOTHING;
  return `${low == null ? "up" : valueOf(metric, low)} to ${valueOf(metric, high)}`;
}

function healthyVerdict(row) {
  if (row.outside == null) return h("span.hint", `No verdict: ${row.reason}`);
  if (!row.outside) return "within";
  return h("span.attention", row.value > row.healthy_high ? "above" : "below");
}

// The paper's total can lie below its worst part, so that part stands beside it.
function worstPart(row) {
  return row?.gis_worst != null && `worst part ${fixed(row.gis_worst, 2)}, ${row.gis_worst_part}`;
}

function withWorstPart(cohort, metrics) {
  const worst = where(cohort.metrics, { name: "gis_worst" });
  return [...new Set(metrics.flatMap((one) => (one.name === "gis" ? [one, ...worst] : one)))];
}

function healthySection(cohort, view, { subject, session }, warnings) {
  const rows = inMetricOrder(cohort, view.rows("against_norms", { subject, session })).filter(
    (row) => row.value != null,
  );
  if (!view.pooled || !rows.length) return null;
  const metric = (row) => cohort.metric.get(row.metric);
  const [whole] = view.rows("subject_metrics", { subject, session });
  const value = (row) => [
    valueOf(metric(row), row.value),
    row.metric === "gis" && h("div.hint", worstPart(whole)),
  ];
  const named = (key) => distinct(rows, key).filter(Boolean);
  return section(
    "Against the healthy range",
    table(
      [
        ["Measure", (row) => [metricName(metric(row)), ownLimits(cohort, metric(row), warnings)]],
        ["Value", value, "number"],
        ["Healthy range", (row) => healthyRange(metric(row), row), "number"],
        ["", healthyVerdict],
      ],
      rows,
    ),
    named("norms").length > 0 &&
      hint(
        `The range holds 95 % of healthy people recorded alike (${named("norms").join("; ")}). `,
        named("note").map((note) => `${capital(note)}. `),
      ),
  );
}
