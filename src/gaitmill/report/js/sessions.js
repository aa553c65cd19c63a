// The page "Sessions".

function changeFigure(cohort, metric, rows, groups) {
  const measured = rows.filter((row) => row[metric.name] != null);
  const traces = (group) => {
    const color = groupColour(cohort, group);
    const subjects = [
      ...groupBy(where(measured, { subject_group: group }), (row) => row.subject).values(),
    ];
    const path = subjects.flatMap((own) => [...own, null]);
    const along = (value) => path.map((row) => row && value(row));
    return {
      name: plain(shortened(groupName(cohort, group))),
      mode: "lines+markers",
      x: along(
        (row) =>
          cohort.sessions.indexOf(row.session) +
          0.05 * (groups.indexOf(group) - (groups.length - 1) / 2),
      ),
      y: along((row) => row[metric.name]),
      line: { color: faint(color, subjects.length > 100 ? 0.1 : 0.45), width: 1.2 },
      marker: { color, size: subjects.length > 100 ? 3 : 6, symbol: groups.indexOf(group) % 5 },
      text: along((row) => `${plain(row.subject)}: ${valueOf(metric, row[metric.name])}`),
      hoverinfo: "text",
      customdata: along(({ subject, session }) => address("subject", { subject, session })),
    };
  };
  return figure(
    metric.label,
    () => ({
      data: groups.map(traces),
      layout: {
        showlegend: groups.length > 1,
        xaxis: namedAxis(
          "Session",
          cohort.sessions.map((one) => plain(shortened(one))),
          { range: [-0.35, cohort.sessions.length - 0.65] },
        ),
        yaxis: metricAxis(metric),
      },
    }),
    { height: 300 },
  );
}

function scopeChooser(cohort, route, rows) {
  const groups = inGroupOrder(cohort, rows).filter((group) => group !== null);
  return chooser(route, "group", "Subjects", [
    ...(rows.some((row) => row.study_group === null) ? [[null, "All subjects"]] : []),
    ...groups.map((group) => [group, group]),
  ]);
}

function sessionsPage(cohort, route) {
  const all = cohort.rows("session_comparisons");
  if (!all.length) return [h("h1", "Change between sessions"), hint("There is only one session.")];
  const scope = scopeChooser(cohort, route, all);
  const rows = cohort
    .rows("sessions", {
      filtered_by: null,
      ...(scope.value !== null && { subject_group: scope.value }),
    })
    .filter((row) => cohort.sessions.includes(row.session));
  const groups = [...cohort.groups, null].filter((group) =>
    rows.some((row) => row.subject_group === group),
  );
  const shown = metricChooser(cohort, route, rows.length);
  const tests = where(all, { study_group: scope.value });
  const pairs = cohort.sessions.flatMap((earlier) =>
    cohort.sessions.map((later) => [later, earlier]),
  );
  return [
    h("h1", "Change between sessions"),
    controls(scope, shown),
    designNotes(cohort, ["filtered", "many_sessions"]),
    hint("A line joins one subject's sessions. A point leads to its page."),
    h(
      shown.metrics.length > 1 ? "div.grid" : "div.columns",
      shown.metrics.map((metric) =>
        changeFigure(cohort, metric, rows, groups.slice(0, MOST_GROUPS_DRAWN)),
      ),
    ),
    scoreHint(cohort, shown.metrics),
    section(
      `Paired contrasts: ${scope.value ?? "all subjects"}`,
      h("p", verdict(tests)),
      pairs.map((names) => {
        const own = inMetricOrder(
          cohort,
          where(tests, { session: names[0], reference_session: names[1] }),
        );
        return (
          own.some((row) => row.n > 0) && [
            h("h3", `From session ${names[1]} to session ${names[0]}`),
            contrastTable(cohort, own, { names, paired: true }),
          ]
        );
      }),
      correctionHint(
        cohort,
        tests,
        "Only subjects with both sessions count. The change is Hodges and Lehmann's, the " +
          "later minus the earlier; g is the mean change in SDs of the changes; the test is Wilcoxon's.",
      ),
    ),
  ];
}
