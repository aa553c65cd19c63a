// Two of a subject's sessions on one page, each change beside that person's own spread.

const MOST_CHANGES_NAMED = 4;

function changesBetween(cohort, views) {
  const compared = declared(cohort, (metric) => metric.compared).map((metric) => [
    metric.name,
    metric.compared === "legs",
  ]);
  return compared.flatMap(([name, byLeg]) =>
    (byLeg ? SIDES : ["both"]).flatMap((side) => {
      const [before, after] = views.map((view) =>
        byLeg ? legValue(view, name, side) : view.whole[name],
      );
      if (before == null && after == null) return [];
      const metric = cohort.metric.get(name);
      const change = before == null || after == null ? null : after - before;
      const spread = change == null ? null : ownSpread(cohort, views, name, side);
      // A change that rounds to nothing is none, however alike the strides are.
      const isBeyond =
        spread && Math.abs(change) > Math.max(spread.limit, 0.5 / 10 ** digitsOf(metric));
      const needs = isOfEachStride(metric) ? "too few strides" : "too few trials";
      return { metric, side, before, after, change, spread, isBeyond, needs };
    }),
  );
}

function shortLabel(metric) {
  return inSentence(metric.label)
    .replace(/, K\d$/, "")
    .replace(/, (.*)/, " ($1)");
}

function changeSentence(changes) {
  const judged = changes.filter((row) => row.spread);
  const beyond = judged.filter((row) => row.isBeyond);
  if (!changes.some((row) => row.change != null)) return "these sessions share no measure.";
  if (!judged.length)
    return "there are too few strides and trials to tell a change from this person's own spread.";
  if (!beyond.length)
    return "no measure that could be judged changed by more than this person's own spread.";
  const named = (rows, verb) => {
    const names = [...groupBy(rows, (row) => row.metric).values()].map((own) => {
      const [{ metric, side }] = own;
      const name = shortLabel(metric);
      return own.length === 1 && side !== "both" ? `${name} (${side})` : name;
    });
    if (names.length > MOST_CHANGES_NAMED + 1)
      names.push(`${names.splice(MOST_CHANGES_NAMED).length} more`);
    return names.length ? [`${inWords(names)} ${verb}`] : [];
  };
  const fell = named(
    beyond.filter((row) => row.change < 0),
    "fell",
  );
  const rose = named(
    beyond.filter((row) => row.change > 0),
    "rose",
  );
  return `${[...fell, ...rose].join(", and ")}, by more than this person's own spread.`;
}

// Scores and variability have no value for one stride, so with one trial each this is all there is to say.
function crossings(views, changes) {
  const crossed = (from, words) => {
    const names = distinct(changes, "metric")
      .filter(
        ({ name }) =>
          views[0].judged(name)?.outside === from && views[1].judged(name)?.outside === !from,
      )
      .filter(({ name }) => !from || !SIDES.some((side) => views[1].judged(name, side)?.outside))
      .map(shortLabel);
    return names.length > 0 && ` ${words} the healthy range: ${inWords(names)}.`;
  };
  return [crossed(false, "Moved outside"), crossed(true, "Moved into")];
}

function changeTable(cohort, views, names, changes) {
  const marks = numberMarks(cohort);
  const legs = views.flatMap((view) => view.legs);
  const value = (key, view) => (row) => {
    const text = valueOf(row.metric, row[key]);
    const isOutside = row.side === "both" && view.judged(row.metric.name)?.outside;
    const shown = isOutside ? h("span.attention", text) : text;
    return marks.number(view, row.metric.name, row.side, row[key], shown);
  };
  const worst = views.map(({ whole }) => worstPart(whole) || NOTHING).join(" → ");
  const name = ({ metric, side }) => [
    metricName(metric),
    side !== "both" && [" ", sideName(side)],
    estimatedTag(metric, legs),
    metric.name === "gis" && h("span.hint.remark", worst),
  ];
  const spread = ({ spread: own, metric }) =>
    own ? [valueOf(metric, own.sd), h("span.hint", ` (${counted(own.n, own.between)})`)] : NOTHING;
  const strip = ({ spread: own, change, isBeyond }) => {
    const reach = own && Math.max(3 * own.limit, Math.abs(change));
    return (
      own &&
      rangeStrip([-own.limit, own.limit], [{ value: change, isOutside: isBeyond }], [-reach, reach])
    );
  };
  const verdict = (row) => {
    if (row.spread) return row.isBeyond ? h("span.attention", "beyond") : "within";
    return h("span.hint", row.change == null ? "one only" : row.needs);
  };
  const node = table(
    [
      ["Measure", name],
      [capital(names[0]), value("before", views[0]), "number"],
      [capital(names[1]), value("after", views[1]), "number"],
      ["Change", (row) => h("b", signed(row.change, digitsOf(row.metric))), "number"],
      ["SD", spread, "number"],
      [
        "Own spread",
        ({ spread: own, metric }) => (own ? `± ${valueOf(metric, own.limit)}` : NOTHING),
        "number",
      ],
      ["", strip],
      ["", verdict, "side"],
    ],
    changes,
    "changes tight",
  );
  return [node, marks.notes()];
}

// Whatever else differs between the sessions, and could pass for a change in the person.
function unlikeSessions(views) {
  const differs = (of) => {
    const [before, after] = views.map((view) => [...new Set(of(view))].sort().join());
    return before && after && before !== after;
  };
  const sources = (view) =>
    view.recordings.flatMap(({ recording }) =>
      pluck(view.rows("contact_legs", { recording }), "source"),
    );
  const angled = (view) =>
    view.legs.filter((leg) => leg.k5_deg != null || leg.hip_shape_deg != null);
  const reasons = [
    differs(sources) && "foot contact was measured with other sensors",
    differs((view) => angled(view).map((leg) => Boolean(leg.angles_estimated))) &&
      "the angles are estimated in only one",
    (differs((view) => distinct(where(view.scored("curves"), { variable: "hip" }), "norms")) ||
      differs((view) =>
        view.judged("gis_gp")?.norms ? [kindOfPeople(view.judged("gis_gp"))] : [],
      )) &&
      "they are scored against other healthy people",
  ].filter(Boolean);
  return (
    reasons.length > 0 &&
    caution(`These sessions were not recorded alike: ${inWords(reasons)}. That alone could explain a change.`)
  );
}

function beforeAndAfter(cohort, views) {
  const names = views.map((view) => sessionName(cohort, view.who.session));
  const changes = changesBetween(cohort, views);
  const later = legFindings(cohort, views[1]);
  const grid = angleGrid([
    { view: views[0], name: names[0], dash: "4px,3px" },
    { view: views[1], name: names[1] },
  ]);
  const bars = SIDES.flatMap((side) =>
    views.flatMap((view, i) =>
      where(view.legs, { side })
        .filter((leg) => leg.stance_pct != null)
        .map((leg) => ({
          ...contactBar(leg),
          name: `${capital(side)}, ${plain(shortened(names[i]))}`,
        })),
    ),
  );
  const isEstimated = views.some((view) => view.legs.some((leg) => leg.phases_estimated));
  return [
    h(
      "p.finding",
      h("b", `From ${names[0]} to ${names[1]}: `),
      changeSentence(changes),
      crossings(views, changes),
      later.length > 0 && [` In ${names[1]}:`, later],
    ),
    unlikeSessions(views),
    thingsToCheck(cohort, {
      warnings: views.flatMap((view) => view.warnings),
      recordings: views.flatMap((view) => view.recordings),
    }),
    changes.length > 0 &&
      section(
        "Changes",
        changeTable(cohort, views, names, changes),
        hint(
          "The own spread, in grey, covers 95 % of this person's strides or trials around their session's mean, and is wider ",
          "where they are few. It does not include day-to-day variation, such as marker placement, so a change just ",
          "beyond it may not be real. A value for both legs is amber if it is outside the healthy range. ",
          estimatedNote(views.flatMap((view) => view.legs)),
        ),
      ),
    grid && h("section.together", h("h2", "Joint angles"), grid),
    bars.length > 0 &&
      h(
        "section.together",
        h("h2", "Foot contact"),
        cycleBars(`Phases under the foot${isEstimated ? " (estimated)" : ""}`, bars),
      ),
  ];
}
