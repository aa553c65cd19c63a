// What a subject's page says of warnings and reasons, in a clinician's words.

const CONFIG_KEY =
  /\b(cohort|norms|input|cycles|contact|hip|knee|gis|imu|terrain|markers)\.[a-z_]{4,}/;
const LIMIT_MARKS = ["†", "‡", "§", "¶"];
const MOST_WARNINGS_OPEN = 4;

// A message without its advice on settings and layouts, which is for whoever runs the analysis.
function forReader(cohort, message) {
  const clauses = message.replace(/ \(`[^`]*`\)/g, "").split(/(?<=[.;:]) /);
  const isAdvice = (clause) => CONFIG_KEY.test(clause) || /\b(set|give|add)\b.*`/i.test(clause);
  const at = clauses.findIndex(isAdvice);
  const kept = (at < 0 ? clauses : clauses.slice(0, at)).join(" ").replace(/[.;:]$/, "");
  return plainWords(cohort, kept)
    .replace(/\b[a-z\d]+(_[a-z\d]+)+\b/g, (name) =>
      cohort.metric.has(name)
        ? inSentence(cohort.metric.get(name).label)
        : (cohort.words.excluded[name] ?? name),
    )
    .replaceAll("`", "");
}

// The score's reasons start with the legs and parts that lack it. Only a lone leg is kept.
function reasonText(cohort, reason) {
  const text = reason.replace(
    /((?:(?:left|right) (?:GP|JK)(?:, )?)+): ([^;]*)/g,
    (_, parts, why) => {
      const sides = SIDES.filter((side) => parts.includes(side));
      return sides.length === 1 ? `${why} (${sides[0]})` : why;
    },
  );
  return forReader(cohort, text) || plainWords(cohort, reason);
}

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
  const item = (row) => {
    const text = worded(cohort, row.message);
    return h(
      "li",
      { title: row.code },
      h("b", warningKind(cohort, row.code).title, row.side && ` (${row.side})`, ". "),
      namesFiles && `${row.recording}${text && ": "}`,
      namesFiles ? text : capital(text),
    );
  };
  return h("ul", warnings.map(item));
}

function thingsToCheck(cohort, { warnings, recordings }) {
  const urgent = warnings.filter((row) => warningKind(cohort, row.code).kind === "action");
  return [
    where(recordings, { status: "failed" }).map((row) =>
      h("p.caution", h("b", `${row.recording} failed: `), row.reason.split(/(?<=\.) (?=[A-Z])/)[0]),
    ),
    urgent.length > 0 &&
      h(
        "details.caution",
        { open: urgent.length <= MOST_WARNINGS_OPEN },
        h("summary", `${counted(urgent.length, "thing")} to check before relying on this page`),
        warningList(cohort, urgent, recordings.length > 1, forReader),
      ),
  ];
}

function warningsInFull(cohort, { warnings, recordings }) {
  const failed = where(recordings, { status: "failed" });
  return (
    warnings.length + failed.length > 0 &&
    fold(
      "Every warning and note in full, with what to do about it",
      failed.map((row) => h("p", h("b", `${row.recording}: `), row.reason)),
      warningList(cohort, warnings, recordings.length > 1, plainWords),
    )
  );
}
