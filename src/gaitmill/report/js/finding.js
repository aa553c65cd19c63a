// The sentences at the top of a subject's page: what is outside the healthy range, and in which leg.

const SCORE_PARTS = { gis_gp: "gait phases", gis_jk: "knee" };

// Rows that are outside, in words. The score is named once, with its parts.
function deviationsInWords(cohort, view, rows) {
  const phrase = (row) => {
    const words = cohort.metric.get(row.metric).beyond[Number(isAbove(row))];
    if (row.metric === "speed_mps") return `${words} (${fixed(row.value, 2)} m/s)`;
    const side = row.metric === "swing_asymmetry_pct" && longerSwing(view);
    return side ? `${words} (${side})` : words;
  };
  const names = pluck(rows, "metric");
  const parts = names.flatMap((name) => SCORE_PARTS[name] ?? []);
  const ofParts = parts.length ? ` for the ${inWords(parts)}` : "";
  const score = names.some((name) => name in GIS_PART) && `the Gait Impairment Score${ofParts}`;
  return inWords([...rows.map(phrase), score].filter(Boolean));
}

// A leg is named for what the sentence on both legs does not say of both.
function legFindings(cohort, view) {
  const isOfBoth = ({ metric }) => {
    const rows = [null, ...SIDES].map((side) => view.judged(metric, side));
    const known = rows.filter((row) => row?.outside != null);
    return rows[0]?.outside && known.every((row) => row.outside && isAbove(row) === isAbove(rows[0]));
  };
  return SIDES.flatMap((side) => {
    const rows = mainMeasures(cohort)
      .filter((name) => !cohort.metric.get(name).healthy?.alike_in_legs)
      .map((name) => view.judged(name, side))
      .filter((row) => row?.outside && !isOfBoth(row));
    const words = deviationsInWords(cohort, view, rows);
    return rows.length ? [[" ", h("b", `The ${side} leg is outside the range`), `: ${words}.`]] : [];
  });
}

function findingOf(cohort, view) {
  const all = mainMeasures(cohort)
    .map((name) => view.judged(name))
    .filter(Boolean);
  const judged = all.filter((row) => row.outside != null);
  const outside = where(judged, { outside: true });
  if (!judged.length) {
    const why = all.find((row) => row.value != null) ?? view.judged("cadence_cpm");
    const reason = why?.reason ? `: ${why.reason}` : "";
    return h("p.finding", `This walk cannot be set against the healthy range${reason}.`);
  }
  const legs = legFindings(cohort, view);
  const names = judged.map((row) => inSentence(cohort.metric.get(row.metric).label));
  const what = judged.length > 2 ? `all ${judged.length} measures` : `the ${inWords(names)}`;
  const both = outside.length
    ? [
        h("b", "Outside the healthy range"),
        ` on ${outside.length} of ${counted(judged.length, "measure")}: `,
        `${deviationsInWords(cohort, view, outside)}.`,
      ]
    : [
        h("b", `${legs.length ? "Both legs together are within" : "Within"} the healthy range`),
        ` on ${what} that could be judged.`,
      ];
  const walking = view.legs.filter((leg) => leg.n_cycles > 0 || leg.n_hip_cycles > 0);
  const notes = distinct(judged, "note").filter(Boolean);
  return h(
    outside.length || legs.length ? "p.finding.outside" : "p.finding",
    both,
    legs,
    walking.length === 1 && ` Only the ${walking[0].side} leg was measured.`,
    notes.map((note) => h("span.assumed", ` ${capital(note)}.`)),
  );
}
