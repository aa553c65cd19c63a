// What a subject's page says of its warnings and failures.

const LIMIT_MARKS = ["†", "‡", "§", "¶"];
const MOST_WARNINGS_OPEN = 4;

function warningsOf(cohort, rows, recordings) {
  return recordings.flatMap(({ recording }) =>
    [rows, cohort.rows].flatMap((read) => read("warnings", { recording })),
  );
}

// Gives `metric => what limits it`, for one table: in words the first time, and then as a mark.
function limitNotes(cohort, warnings) {
  const told = [];
  return (metric) =>
    distinct(warnings, "code")
      .filter((code) => limits(cohort, code, metric))
      .map((code) => {
        const sides = distinct(where(warnings, { code }), "side");
        const leg = sides.length === 1 && sides[0] ? ` (${sides[0]})` : "";
        const title = warningKind(cohort, code).title + leg;
        const isFirst = !told.includes(code) && told.push(code);
        const mark = LIMIT_MARKS[told.indexOf(code)] ?? told.indexOf(code) + 1;
        return isFirst
          ? h("span.limit.beside", `${mark} ${title}`)
          : h("span.limit-mark", { title }, mark);
      });
}

// `legs` are rows of `leg_metrics` or `session_legs`.
function estimatedTag(metric, legs) {
  const byPhases = /^(stance|double_support|swing|[hfps]_pct|atypical|gis$|gis_gp)/;
  const byAngles = /^(k\d|tk5|hip_|gis$|gis_jk)/;
  const isEstimated = legs.some(
    (leg) =>
      (leg.phases_estimated && byPhases.test(metric.name)) ||
      (leg.angles_estimated && byAngles.test(metric.name)),
  );
  return isEstimated && h("span.tag.estimated", "estimated");
}

function estimatedNote(legs) {
  const phases = legs.some((leg) => leg.phases_estimated);
  const angles = legs.some((leg) => leg.angles_estimated);
  return [
    phases && "Contact phases are estimated from the foot's movement, not measured under it. ",
    angles && "Hip and knee angles are estimated from markers, not taken from a model. ",
  ];
}

function warningList(cohort, warnings, namesFiles, worded) {
  const item = (row) =>
    h(
      "li",
      { title: row.code },
      h("b", warningKind(cohort, row.code).title, row.side && ` (${row.side})`, ". "),
      namesFiles && `${row.recording}: `,
      worded(row),
    );
  return h("ul", warnings.map(item));
}

function thingsToCheck(cohort, { warnings, recordings }) {
  const urgent = warnings.filter((row) => warningKind(cohort, row.code).kind === "action");
  return [
    where(recordings, { status: "failed" }).map((row) =>
      h("p.caution", h("b", `${row.recording} failed: `), row.reason),
    ),
    urgent.length > 0 &&
      h(
        "details.caution",
        { open: urgent.length <= MOST_WARNINGS_OPEN },
        h("summary", `${counted(urgent.length, "thing")} to check before relying on this page`),
        warningList(cohort, urgent, recordings.length > 1, whatHappened),
      ),
  ];
}

function warningsInFull(cohort, { warnings, recordings }) {
  return (
    warnings.length > 0 &&
    fold(
      "Every warning and note in full, with what to do about it",
      warningList(cohort, warnings, recordings.length > 1, (row) => row.message),
    )
  );
}
