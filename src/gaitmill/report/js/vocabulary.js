// The reader's words for codes, sessions, groups, the sheets' columns and warnings.

// `kind` is a key of WORDS in vocabulary.py.
function wordFor(cohort, kind, code) {
  return cohort.words[kind][code] ?? code.replaceAll("_", " ");
}

// A row of `warnings` or `cohort_notes` without its advice, which is for whoever runs the analysis.
function whatHappened({ message, advice }) {
  return advice ? message.slice(0, -advice.length).trimEnd() : message;
}

// The metrics that `keep` accepts, in the order in which their analyses declare them.
function declared(cohort, keep) {
  return [...cohort.metric.values()].filter(keep).toSorted((a, b) => a.place - b.place);
}

function columnLabel(cohort, name) {
  return cohort.columnLabels.find(([column]) => column === name)?.[1] ?? name;
}

function valueLabel(cohort, name, value) {
  return cohort.valueLabels.find((row) => row[0] === name && row[1] === value)?.[2] ?? value;
}

function sessionLabel(cohort, session) {
  return valueLabel(cohort, "session", session);
}

// For a sentence: a label stands alone, but a bare "01" would not be understood.
function sessionName(cohort, session) {
  const label = sessionLabel(cohort, session);
  return label === session ? `session ${session}` : label;
}

function groupName(cohort, group) {
  if (group === null) return cohort.groups.length ? "No group" : "All subjects";
  return valueLabel(cohort, cohort.settings.group_by.toLowerCase(), group);
}

function groupedBy(cohort) {
  const column = cohort.settings.group_by;
  return column === "group" ? "" : `, by ${columnLabel(cohort, column.toLowerCase())}`;
}

// {kind: "action", "limit" or "note", title, limits, recordings}, from the catalogue.
function warningKind(cohort, code) {
  return cohort.warningKinds.find(([one]) => one === code)[1];
}

function limits(cohort, code, metric) {
  return warningKind(cohort, code).limits.some((one) =>
    [metric.name, metric.analysis].includes(one),
  );
}

// What limits numbers of the whole cohort: a mark beside each, and a footnote for them all.
function cohortLimits(cohort, metrics) {
  return pluck(cohort.warningKinds, 0).filter((code) =>
    metrics.some((metric) => limits(cohort, code, metric)),
  );
}

function limitMark(cohort, metric) {
  const titles = cohortLimits(cohort, [metric]).map((code) => warningKind(cohort, code).title);
  return titles.length > 0 && h("span.limit-mark", { title: titles.join("; ") }, "†");
}

function limitFootnote(cohort, metrics) {
  const codes = cohortLimits(cohort, metrics);
  const item = (code) => [
    h("a", { href: address("subjects", { search: code }) }, warningKind(cohort, code).title),
    ` (${counted(warningKind(cohort, code).recordings, "recording")}). `,
  ];
  return [
    codes.length > 0 && h("p.limit", "† ", codes.map(item)),
    metrics.map((metric) => metric.gloss && h("p.limit", `${metric.label}: ${metric.gloss}.`)),
  ];
}
