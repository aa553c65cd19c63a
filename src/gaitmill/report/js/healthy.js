// The top of a subject's page: the finding, and the main measures against the healthy range.

const LEAST_NAMED_ASYMMETRY_PCT = 1; // less is under a sample at 100 Hz
const GIS_PART = { gis: "total", gis_gp: "gp", gis_jk: "jk" };
const OF_WORSE_LEG = { gis_gp_worse_leg: "gis_gp", gis_jk_worse_leg: "gis_jk" };

function mainMeasures(cohort) {
  return ["first", "next"].flatMap((place) =>
    pluck(
      declared(cohort, (metric) => metric.shown === place),
      "name",
    ),
  );
}

// The paper's total can lie below its worst part, so that part stands beside it.
function worstPart(row) {
  const which = row?.gis_worst_part ? `, ${row.gis_worst_part}` : "";
  return row?.gis_worst != null && `worst part ${fixed(row.gis_worst, 2)}${which}`;
}

function withWorstPart(cohort, metrics) {
  const worst = where(cohort.metrics, { name: "gis_worst" });
  return [...new Set(metrics.flatMap((one) => (one.name === "gis" ? [one, ...worst] : one)))];
}

function isAbove(judged) {
  return judged.value > (judged.healthy_median ?? judged.healthy_high);
}

// One more where rounding would put a value that is outside on the range's very end.
function digitsAgainst(metric, judged) {
  const ends = [judged?.healthy_low, judged?.healthy_high].map((end) => valueOf(metric, end));
  return (
    digitsOf(metric) + (judged?.outside && ends.includes(valueOf(metric, judged.value)) ? 1 : 0)
  );
}

function healthyRange(metric, judged) {
  if (judged?.healthy_high == null) return NOTHING;
  const [low, high] = [judged.healthy_low, judged.healthy_high].map((end) =>
    fixed(end, digitsAgainst(metric, judged)),
  );
  return `${judged.healthy_low == null ? "up" : low} to ${high}`;
}

function healthyWord(judged) {
  if (judged?.outside == null) return null;
  return judged.outside ? h("span.attention", isAbove(judged) ? "above" : "below") : "within";
}

// The range has the same place in every row, unless a value lies far from it.
function healthyStrip(judged, legs) {
  if (judged?.outside == null) return null;
  const { healthy_low: low, healthy_high: high, value, outside } = judged;
  const span = low == null ? [0, 1.6 * high] : [2 * low - high, 2 * high - low];
  return rangeStrip([low, high], [{ value, isOutside: outside }, ...legs], span);
}

function legValue(view, name, side) {
  if (name in OF_WORSE_LEG) {
    const score = legValue(view, OF_WORSE_LEG[name], side);
    return score === view.whole[name] ? score : null;
  }
  if (name in GIS_PART) return where(view.scored("gis"), { side, part: GIS_PART[name] })[0]?.score;
  return where(view.legs, { side })[0]?.[name];
}

function longerSwing({ whole }) {
  const difference = whole.swing_signed_asymmetry_pct;
  return (
    Math.abs(difference) >= LEAST_NAMED_ASYMMETRY_PCT &&
    `longer on the ${difference > 0 ? "left" : "right"}`
  );
}

function scoreFinding(view) {
  const isOut = (name) => view.judged(name)?.outside;
  const phrase = (name, words) => {
    if (isOut(OF_WORSE_LEG[name])) return words;
    const sides = SIDES.filter((side) => legValue(view, name, side) != null);
    return isOut(name) && `${inWords(sides)} ${words}`;
  };
  const parts = [
    phrase("gis_gp_worse_leg", "gait phases"),
    phrase("gis_jk_worse_leg", "knee"),
  ].filter(Boolean);
  if (isOut("gis")) return "the Gait Impairment Score";
  return parts.length > 0 && `the Gait Impairment Score for the ${inWords(parts)}`;
}

// A sound leg can pull the value of both into the range. One leg spreads up to √2 times as widely
// as the mean of two, so it stands out only beyond a range that much wider. The Gait Impairment
// Score needs no such rule: its worse leg has a verdict.
function legsBeyond(view, name) {
  if (name in GIS_PART || name in OF_WORSE_LEG) return [];
  const {
    outside,
    healthy_low: low,
    healthy_median: median,
    healthy_high: high,
  } = view.judged(name) ?? {};
  if (!view.pooled || outside !== false) return [];
  return SIDES.filter((side) => {
    const value = legValue(view, name, side);
    const end = value > median ? high : low;
    return (
      value != null && end != null && Math.abs(value - median) > Math.SQRT2 * Math.abs(end - median)
    );
  });
}

function legsThatStandOut(cohort, view) {
  return SIDES.flatMap((side) => {
    const names = mainMeasures(cohort).filter((name) =>
      legsBeyond(view, name).includes(side),
    );
    const labels = names.map((name) => inSentence(cohort.metric.get(name).label));
    return names.length
      ? [
          [
            " ",
            h("b", `The ${side} leg stands out`),
            ` on its own, in ${inWords(labels)}.`,
          ],
        ]
      : [];
  });
}

function findingOf(cohort, view) {
  const all = mainMeasures(cohort).map(view.judged).filter(Boolean);
  const judged = all.filter((row) => row.outside != null);
  const outside = where(judged, { outside: true });
  if (!judged.length) {
    const why = all.find((row) => row.value != null) ?? view.judged("cadence_cpm");
    const reason = why?.reason ? `: ${why.reason}` : "";
    return h("p.finding", `This walk cannot be set against the healthy range${reason}.`);
  }
  const walking = view.legs.filter((leg) => leg.n_cycles > 0 || leg.n_hip_cycles > 0);
  const oneLeg = walking.length === 1 && ` Only the ${walking[0].side} leg was measured.`;
  const lone = legsThatStandOut(cohort, view);
  if (!outside.length) {
    const names = judged.map((row) => inSentence(cohort.metric.get(row.metric).label));
    const what = judged.length > 2 ? `all ${judged.length} measures` : `the ${inWords(names)}`;
    return h(
      lone.length ? "p.finding.outside" : "p.finding",
      h(
        "b",
        lone.length
          ? "Both legs together are within the healthy range"
          : "Within the healthy range",
      ),
      ` on ${what} that could be judged.`,
      lone,
      oneLeg,
    );
  }
  const phrase = (row) => {
    const words = cohort.metric.get(row.metric).beyond[Number(isAbove(row))];
    if (row.metric === "speed_mps") return `${words} (${fixed(row.value, 2)} m/s)`;
    const side = row.metric === "swing_asymmetry_pct" && longerSwing(view);
    return side ? `${words} (${side})` : words;
  };
  return h(
    "p.finding.outside",
    h("b", "Outside the healthy range"),
    ` on ${outside.length} of ${counted(judged.length, "measure")}: `,
    `${inWords([...outside.map(phrase), scoreFinding(view)].filter(Boolean))}.`,
    lone,
    oneLeg,
  );
}

function measureTable(cohort, view) {
  const marks = numberMarks(cohort);
  const legsOf = ({ name }) => SIDES.map((side) => ({ side, value: legValue(view, name, side) }));
  const bothOf = ({ name }) => view.whole[name];
  const hasValue = (metric) =>
    [bothOf(metric), ...pluck(legsOf(metric), "value")].some((v) => v != null);
  const judgedOf = ({ name }) => (view.pooled ? view.judged(name) : undefined);
  const whyWithheld = (metric) =>
    !hasValue(metric) && [null, ...SIDES].map((side) => withheldBy(view, metric.name, side)).find(Boolean);
  const shown = mainMeasures(cohort)
    .map((name) => cohort.metric.get(name))
    .filter(
      (metric) =>
        metric && (hasValue(metric) || whyWithheld(metric) || (metric.shown === "first" && judgedOf(metric))),
    );
  const remark = ({ name }) =>
    ({
      cadence_cpm:
        view.whole.cadence_spm != null && `${fixed(view.whole.cadence_spm, 0)} steps a minute`,
      swing_asymmetry_pct: longerSwing(view),
      gis: worstPart(view.whole),
    })[name];
  const verdictCells = (metric) => {
    const judged = judgedOf(metric);
    if (judged?.outside != null)
      return [
        h("td.number", healthyRange(metric, judged)),
        h("td", healthyStrip(judged, legsOf(metric))),
        h("td", healthyWord(judged)),
      ];
    const lack = hasValue(metric) ? "No verdict" : "Not measured";
    const why = judged ? judged.reason : "it has no healthy range";
    return view.pooled && h("td.hint.why", { colspan: 3 }, `${lack}: ${why}`);
  };
  const line = (metric) => {
    const withheld = whyWithheld(metric);
    if (withheld) {
      const why = `Withheld: ${inSentence(warningKind(cohort, withheld.code).title)}`;
      const cell = h("td.hint.why", { colspan: view.pooled ? 6 : 3, title: withheld.message }, why);
      return h("tr", { "data-metric": metric.name }, h("td", metricName(metric)), cell);
    }
    const digits = digitsAgainst(metric, judgedOf(metric));
    return h(
      "tr",
      { "data-metric": metric.name },
      h(
        "td",
        metricName(metric),
        hasValue(metric) && [
          remark(metric) && h("span.hint.remark", remark(metric)),
          estimatedTag(metric, view.legs),
        ],
      ),
      legsOf(metric).map(({ side, value }) =>
        h(
          "td.number",
          marks.number(
            view,
            metric.name,
            side,
            value,
            h(
              legsBeyond(view, metric.name).includes(side) ? "span.attention" : "span",
              fixed(value, digits),
            ),
          ),
        ),
      ),
      h(
        "td.number",
        marks.number(view, metric.name, null, bothOf(metric), h("b", fixed(bothOf(metric), digits))),
      ),
      verdictCells(metric),
    );
  };
  const head = h(
    "tr",
    h("th", "Measure"),
    [...SIDES.map(sideName), "◆ Both"].map((title) => h("th.number", title)),
    view.pooled && [h("th.number", "Healthy range"), h("th"), h("th")],
  );
  return [
    h("div.scroll", h("table.measures", h("thead", head), h("tbody", shown.map(line)))),
    marks.notes(),
  ];
}

function strideCounts(cohort, view) {
  const cycles = view.recordings.flatMap(({ recording }) => view.rows("cycles", { recording }));
  const kinds = groupBy(cycles, (row) =>
    row.excluded
      ? `left out, ${wordFor(cohort, "excluded", row.excluded)}`
      : wordFor(cohort, "context", row.context ?? "steady"),
  );
  const counts = [...kinds].sort((a, b) => b[1].length - a[1].length);
  const basis =
    cohort.settings.cycles.timing === "steady"
      ? "Measures are of steady walking, or of all straight strides in a short trial. "
      : "Measures are of the whole walk. ";
  return (
    cycles.length > 0 &&
    `${counted(cycles.length, "stride")} in all: ${counts.map(([words, own]) => `${words} (${own.length})`).join("; ")}. ${basis}`
  );
}

// `norms` starts with `n_people`.
function kindOfPeople({ norms, n_people: n }) {
  return norms.slice(`${n} `.length);
}

// Who stands behind the ranges. Their number differs between measures, so it is given as a span.
function healthyPeople(judged) {
  const sets = groupBy(judged, kindOfPeople);
  return [...sets].map(
    ([name, own]) => `${[...new Set(extent(pluck(own, "n_people")))].join(" to ")} ${name}`,
  );
}

function healthySection(cohort, view) {
  const judged = view.rows("against_norms", view.who).filter((row) => row.outside != null);
  const notes = distinct(judged, "note").filter(Boolean);
  return section(
    view.pooled ? "Against the healthy range" : "Measures of this recording",
    measureTable(cohort, view),
    view.pooled &&
      judged.length > 0 &&
      hint(
        "Both legs are judged together, unless the worse leg is named. ",
        "The grey range holds 95 % of healthy people, so one in 20 lies ",
        `outside it on each measure. It comes from ${healthyPeople(judged).join("; ")}. `,
        notes.map((note) => h("b", `${capital(note)}. `)),
      ),
    hint(
      !view.pooled && "Only a whole session is compared with the healthy range, not one recording. ",
      strideCounts(cohort, view),
      estimatedNote(view.legs),
    ),
  );
}
