// A subject's page: one session, pooled or recording by recording.

const MOST_TABS = 8;

function tabs(route, key, label, options, current) {
  if (options.length < 2) return null;
  const base = {
    subject: route.query.subject,
    ...(key === "recording" && { session: route.query.session }),
  };
  if (options.length > MOST_TABS)
    return controls(chooser({ ...route, query: { ...base, [key]: current } }, key, label, options));
  return h(
    "nav.tabs",
    { "aria-label": label },
    h("span", label),
    options.map(([value, text]) =>
      h(
        "a",
        {
          href: address("subject", { ...base, [key]: value }),
          "aria-current": value === current && "true",
        },
        text,
      ),
    ),
  );
}

// What the sections draw from. `scored` reads the session's table or the recording's, and
// `explained` the tables that hold both.
function viewOf(rows, { subject, session }, recording) {
  const pooled = recording === null;
  return {
    rows,
    pooled,
    scored: (name, pooledName = `session_${name}`) =>
      pooled ? rows(pooledName, { subject, session }) : rows(name, { recording }),
    explained: (name) =>
      rows(name, pooled ? { subject, session, whole_session: true } : { recording }),
    gaps: rows("not_computed", { subject, session, recording }),
  };
}

function metricSection(cohort, view, member, warnings) {
  const legs = view.scored("leg_metrics", "session_legs");
  const whole = view.pooled
    ? view.rows("subject_metrics", { subject: member.subject, session: member.session })
    : [];
  const sources = [...SIDES.map((side) => where(legs, { side })[0]), whole[0]];
  const measured = [
    ...new Set([...pluck(cohort.metrics, "name"), ...pluck(cohort.legMetrics, "name")]),
  ]
    .map((name) => cohort.metric.get(name))
    .filter(
      (metric) => metric.analysis !== "gis" && sources.some((row) => row?.[metric.name] != null),
    );
  const reference = cohort.groups[0] ?? null;
  const usual = (metric) => {
    const [row] = cohort.rows("group_summary", { metric: metric.name, study_group: reference });
    return row?.n
      ? `${withInterval(row.median, row.q1, row.q3, digitsOf(metric))}, n = ${row.n}`
      : NOTHING;
  };
  const columns = [
    ["Measure", (metric) => [metricName(metric), ownLimits(cohort, metric, warnings)]],
    ...["Left", "Right", "Overall"].flatMap((title, i) =>
      measured.some((metric) => sources[i]?.[metric.name] != null)
        ? [[title, (metric) => valueOf(metric, sources[i][metric.name]), "number"]]
        : [],
    ),
    ...(cohort.groupOf.size > 2
      ? [[`${groupName(cohort, reference)}: median (quartiles)`, usual, "number hint"]]
      : []),
  ];
  const others = measured.filter((metric) => !metric.is_outcome);
  const gaps = [...groupBy(view.gaps, (row) => row.reason)]
    .map(([reason, own]) => {
      const names = new Set(own.flatMap((row) => row.metrics.split(",")));
      const sides = distinct(own, "side");
      const labels = [...names]
        .filter((name) => cohort.metric.has(name))
        .map((name) => cohort.metric.get(name).label);
      return {
        reason: sides.length === 1 && sides[0] ? `${reason} (${sides[0]})` : reason,
        labels,
      };
    })
    .filter(({ labels }) => labels.length);
  return (
    (measured.length > 0 || gaps.length > 0) &&
    section(
      "Measures",
      cohort.settings.cycles.timing === "steady" &&
        hint("Timing, variability, distances and angles are those of steady walking."),
      legs
        .filter((leg) => leg.reference_class && leg.reference_class !== TYPICAL)
        .map((leg) =>
          caution(
            `The ${leg.side} leg has few or no HFPS cycles, so its phases are those of class ${leg.reference_class}.`,
          ),
        ),
      legs.some((leg) => leg.reference_class === TYPICAL) &&
        hint(
          "Phases are those of the typical (HFPS) cycles",
          legs.some((leg) => leg.reference_class && leg.reference_class !== TYPICAL) &&
            " in the other leg",
          ".",
        ),
      legs.some((leg) => leg.phases_estimated) &&
        hint("The phases are estimated from the foot's movement, not measured under it."),
      legs.some((leg) => leg.angles_estimated) &&
        hint("The hip and knee angles are estimated from markers, not taken from a model."),
      measured.length > others.length &&
        table(
          columns,
          measured.filter((metric) => metric.is_outcome),
        ),
      others.length > 0 && fold("Further measures and counts", table(columns, others)),
      gaps.length > 0 &&
        fold(
          "What could not be computed",
          table(
            [
              ["Why", (gap) => plainWords(cohort, gap.reason)],
              ["Metrics", (gap) => gap.labels.join("; "), "hint"],
            ],
            gaps,
          ),
        ),
    )
  );
}

function warningsOf(cohort, rows, recordings) {
  return recordings.flatMap(({ recording }) =>
    [rows, cohort.rows].flatMap((read) => read("warnings", { recording })),
  );
}

function warningList(cohort, warnings, namesFiles) {
  const item = (row) =>
    h(
      "li",
      { title: row.code },
      h("b", warningKind(cohort, row.code).title, row.side && ` (${row.side})`, ". "),
      namesFiles && `${row.recording}: `,
      plainWords(cohort, namesFiles ? row.message : capital(row.message)),
    );
  return h("ul", warnings.map(item));
}

// What needs action comes first on the page, and the rest last.
function findings(cohort, warnings, recordings) {
  const urgent = warnings.filter((row) => warningKind(cohort, row.code).kind === "action");
  const lesser = warnings.filter((row) => !urgent.includes(row));
  const list = (some) => warningList(cohort, some, recordings.length > 1);
  return {
    first: [
      where(recordings, { status: "failed" }).map((row) =>
        h("p.caution", h("b", `${row.recording} failed: `), row.reason),
      ),
      urgent.length > 0 &&
        h(
          "details.caution",
          { open: urgent.length <= 4 },
          h("summary", `${counted(urgent.length, "thing")} to check`),
          list(urgent),
        ),
    ],
    last: lesser.length > 0 && fold("Caveats and notes, in full", list(lesser)),
  };
}

async function subjectPage(cohort, route) {
  const { subject } = route.query;
  const sessions = cohort.rows("sessions", { subject });
  if (!sessions.length)
    return [h("h1", "No such subject"), h("p", h("a", { href: "#subjects" }, "See all subjects"))];
  const member =
    where(sessions, { session: route.query.session })[0] ??
    where(sessions, { represents_subject: true })[0] ??
    sessions[0];
  const { session } = member;
  const rows = await loadSubject(member.shard, subject);
  const all = rows("recordings", { subject, session });
  const chosen = all.length > 1 ? where(all, { recording: route.query.recording })[0] : undefined;
  const recordings = chosen ? [chosen] : all;
  const wasRead = recordings.some(({ status }) => status === "ok");
  const view = viewOf(rows, member, chosen?.recording ?? null);
  const warnings = warningsOf(cohort, rows, recordings);
  const warned = findings(cohort, warnings, recordings);
  const facts = [
    ["Group", member.study_group && groupName(cohort, member.study_group)],
    ["Session", sessionLabel(cohort, session)],
    recordings.length > 1
      ? ["Recordings", `${recordings.length}, pooled`]
      : ["Recording", recordings[0].recording],
    ["Duration", wasRead && `${fixed(sum(pluck(recordings, "duration_s")), 0)} s`],
    ...cohort.rows("covariates", { subject, session }).map((row) => [columnLabel(cohort, row.name), valueLabel(cohort, row.name, row.value)]),
  ].filter(([, value]) => value);
  return [
    h("h1", h("span.kind", "Subject "), subject),
    h(
      "dl.facts",
      facts.map(([name, value]) => h("div", h("dt", name), h("dd", value))),
    ),
    tabs(
      route,
      "session",
      "Session",
      sessions.map((row) => [row.session, sessionLabel(cohort, row.session)]),
      session,
    ),
    all.length > 1 &&
      tabs(
        { ...route, query: { subject, session } },
        "recording",
        "Recording",
        [[null, "All, pooled"], ...all.map(({ recording }) => [recording, recording])],
        chosen?.recording ?? null,
      ),
    member.filtered_by !== null &&
      caution(`This session does not meet “${member.filtered_by}”, and counts in no statistic.`),
    warned.first,
    wasRead && [
      healthySection(cohort, view, member, warnings),
      metricSection(cohort, view, member, warnings),
      gisSection(cohort, view),
      contactSection(cohort, rows, recordings),
      kneeSection(view),
      hipSection(view, recordings),
      profileSection(view),
      terrainSection(rows, recordings),
    ],
    warned.last,
    reviewSection(cohort, route, rows, recordings),
  ];
}

// What cannot be pooled is shown for the first recording that has rows in the table `name`.
function firstWith(rows, name, recordings) {
  const having = pluck(recordings, "recording").filter(
    (recording) => rows(name, { recording }).length,
  );
  const others =
    having.length > 1 &&
    ` It is the first of ${having.length}: choose another at the top of the page.`;
  return {
    recording: having[0] ?? null,
    note: recordings.length > 1 && h("p", `Recording ${having[0]}.`, others),
  };
}
