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
          cohort.sessions.map((one) => plain(shortened(sessionLabel(cohort, one)))),
          { range: [-0.35, cohort.sessions.length - 0.65] },
        ),
        yaxis: metricAxis(metric),
      },
    }),
    { height: 300, savedAs: `${metric.label} by session` },
  );
}

function scopeChooser(cohort, route, rows, ordered = (groups) => groups) {
  const groups = inGroupOrder(cohort, rows).filter((group) => group !== null);
  return chooser(route, "group", "Subjects", [
    ...(rows.some((row) => row.study_group === null) ? [[null, "All subjects"]] : []),
    ...ordered(groups).map((group) => [group, groupName(cohort, group)]),
  ]);
}

// Contrasts of groups, for each pair of sessions that anyone did.
function byPairOfSessions(cohort, rows, pairs, options) {
  return pairs.map(([session, earlier]) => {
    const own = where(rows, { session, reference_session: earlier });
    const span = `from ${sessionName(cohort, earlier)} to ${sessionName(cohort, session)}`;
    return (
      own.some((row) => row.n > 0 && row.n_reference > 0) &&
      byPairOfGroups(cohort, own, (pair) => `${pair}, ${span}`, options)
    );
  });
}

function changeSection(cohort, pairs) {
  const rows = cohort.rows("change_comparisons");
  return (
    rows.length > 0 &&
    section(
      "Do the groups change differently?",
      h("p", verdict(rows)),
      byPairOfSessions(cohort, rows, pairs, { what: "Median change" }),
      correctionHint(cohort, rows, "Each subject's change is compared by Mann–Whitney's test."),
    )
  );
}

function dualTaskSection(cohort, pairs) {
  const costs = cohort.rows("dual_task_costs");
  if (!costs.length) return null;
  const rows = cohort.rows("dual_task_comparisons");
  const chart = (own) => {
    const [{ metric: name, session }] = own;
    const label = `Cost in ${cohort.metric.get(name).label.toLowerCase()}`;
    const summaries = [...groupBy(own, (row) => row.study_group)].map(([study_group, some]) => ({
      study_group,
      ...quartiles(pluck(some, "cost_pct")),
    }));
    const points = own.map((row) => ({ ...row, value: row.cost_pct, group: row.study_group }));
    const title = `${label}${distinct(costs, "session").length > 1 ? inSession(cohort, session) : ""}`;
    const metric = { label: "Dual-task cost", unit: "%", digits: 1 };
    return distributionFigure(cohort, metric, points, summaries, session, title);
  };
  const each = groupBy(inMetricOrder(cohort, costs), (row) => `${row.metric} ${row.session}`);
  return section(
    "Dual-task cost",
    hint(
      "A subject's change in % of their single task. It is positive where the second task makes ",
      "strides slower, shorter or more variable, or stance and double support longer.",
    ),
    h("div.grid", [...each.values()].slice(0, Math.ceil(MOST_POINTS / cohort.groupOf.size)).map(chart)),
    rows.length > 0 && h("p", verdict(rows)),
    byPairOfSessions(cohort, rows, pairs, { what: "Median cost", unit: "cost, %" }),
    correctionHint(cohort, rows, "The costs are compared by Mann–Whitney's test."),
  );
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
    .filter((row) => row.session_rank && cohort.sessions.includes(row.session));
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
    designNotes(cohort, ["filtered", "many_sessions", "uneven_sensors"]),
    hint("A line joins one subject's sessions. A point leads to its page."),
    h(
      shown.metrics.length > 1 ? "div.grid" : "div.columns",
      shown.metrics.map((metric) =>
        changeFigure(cohort, metric, rows, groups.slice(0, MOST_GROUPS_DRAWN)),
      ),
    ),
    scoreHint(cohort, shown.metrics),
    section(
      `Paired contrasts: ${scope.value === null ? "all subjects" : groupName(cohort, scope.value)}`,
      h("p", verdict(tests)),
      pairs.map((names) => {
        const own = inMetricOrder(
          cohort,
          where(tests, { session: names[0], reference_session: names[1] }),
        );
        const [later, earlier] = names.map((one) => sessionName(cohort, one));
        const title = `From ${earlier} to ${later}`;
        const saved = `${title}, ${scope.value === null ? "all subjects" : groupName(cohort, scope.value)}`;
        return (
          own.some((row) => row.n > 0) && [
            h("h3", title),
            contrastTable(cohort, own, { names: [later, earlier], title: saved, paired: true }),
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
    scope.value === null && [changeSection(cohort, pairs), dualTaskSection(cohort, pairs)],
  ];
}
