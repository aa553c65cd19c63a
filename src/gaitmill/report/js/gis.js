// The Gait Impairment Score: from the total, to its parts, their parameters and the fired rules.

const PARTS = { total: "Total", gp: "Gait phases", jk: "Knee" };
const WEAK_RULE = 0.05;
const LEVELS = ["none", "mild", "moderate", "severe"];

function scoreText(row) {
  return withInterval(row.score, row.score_low, row.score_high, 2);
}

function scoreFigure(scores) {
  const parts = Object.keys(PARTS).filter((part) => scores.some((row) => row.part === part));
  const looks = [
    ["both", "Both legs", INK, "diamond"],
    ["left", "Left", SIDE_COLOUR.left, "circle"],
    ["right", "Right", SIDE_COLOUR.right, "square"],
  ];
  return figure(
    "Scores with their 95 % intervals",
    () => ({
      data: looks.map(([side, name, color, symbol], i) => {
        const own = where(scores, { side });
        const reach = (end) => own.map((row) => (row[end] == null ? 0 : row[end] - row.score));
        return {
          name,
          mode: "markers",
          x: pluck(own, "score"),
          y: own.map((row) => parts.indexOf(row.part) + 0.22 * (i - 1)),
          error_x: {
            array: reach("score_high"),
            arrayminus: reach("score_low").map((d) => -d),
            color,
            width: 0,
          },
          marker: { color, symbol, size: 9 },
          text: own.map(scoreText),
          hoverinfo: "text+name",
        };
      }),
      layout: {
        showlegend: true,
        xaxis: axis("Score (0–1)", {
          range: [-0.04, 1.06],
          tickvals: [0, 1 / 3, 2 / 3, 1],
          ticktext: ["0", "⅓", "⅔", "1"],
        }),
        yaxis: namedAxis(
          "",
          parts.map((part) => `${PARTS[part]} `),
          { range: [parts.length - 0.5, -0.5], showline: false },
        ),
      },
    }),
    { height: 120 + 40 * parts.length },
  );
}

// The normal trapezoid, with each leg's value on it. A vertical edge is open on that side.
function rangeMark(legs) {
  const { normal_a: a, normal_b: b, normal_c: c, normal_d: d, parameter } = legs[0];
  if (a == null) return null;
  const [low, high] = extent([a, d, ...pluck(legs, "value")]);
  const x = (value) => 14 + (172 * (value - low)) / (high - low || 1);
  const rise = a === b || parameter === "atypical_pct" ? [0, 0] : [x(a), x(b)];
  const fall = c === d ? [200, 200] : [x(c), x(d)];
  const dot = ({ side, value }) =>
    value != null &&
    svg(side === "left" ? "circle" : "rect", {
      fill: SIDE_COLOUR[side],
      ...(side === "left"
        ? { cx: x(value), cy: 7, r: 4 }
        : { x: x(value) - 3.5, y: 12, width: 7, height: 7 }),
    });
  return svg(
    "svg",
    { width: 200, height: 22, class: "mark", "aria-hidden": "true" },
    svg("polygon", {
      points: `${rise[0]},21 ${rise[1]},2 ${fall[0]},2 ${fall[1]},21`,
      fill: "#dfe4e9",
    }),
    svg("line", { x1: 0, x2: 200, y1: 21, y2: 21, stroke: PALE }),
    legs.map(dot),
  );
}

function normalRange({ normal_a: a, normal_b: b, normal_c: c, normal_d: d, parameter }) {
  if (a == null) return NOTHING;
  const [openBelow, openAbove] = [a === b || parameter === "atypical_pct", c === d];
  if (openBelow) return openAbove ? "any" : `up to ${fixed(c)}`;
  return openAbove ? `from ${fixed(b)}` : `${fixed(b)} to ${fixed(c)}`;
}

function sideName(side) {
  return h(
    "span.side",
    svg(
      "svg",
      { width: 10, height: 10, "aria-hidden": "true" },
      svg("rect", { width: 9, height: 9, rx: side === "left" ? 5 : 0, fill: SIDE_COLOUR[side] }),
    ),
    ` ${capital(side)}`,
  );
}

function parameterTable(cohort, parameters) {
  const value = (side) => (legs) => {
    const [row] = where(legs, { side });
    if (!row) return NOTHING;
    if (row.value == null) return h("span.hint", "held at normal");
    return row.normality != null && row.normality < 0.5
      ? h("b", fixed(row.value))
      : fixed(row.value);
  };
  const name = ([row]) =>
    cohort.metric.has(row.parameter) ? metricName(cohort.metric.get(row.parameter)) : row.label;
  return table(
    [
      ["Parameter", name],
      ...SIDES.map((side) => [sideName(side), value(side), "number"]),
      ["Fully normal", ([row]) => normalRange(row), "number"],
      ["Against the normal range", rangeMark],
    ],
    [...groupBy(parameters, (row) => row.parameter).values()],
  );
}

function ruleItem(cohort, rule, parameters, memberships) {
  const label = (name) => cohort.metric.get(name)?.label ?? name.replaceAll("_", " ");
  const [conditions, weight] = rule.text.split(/ then \S+/);
  const words = conditions.split(/(\w+)/);
  const involved = parameters.filter((row) => words.includes(row.parameter));
  const text = words.map((word) =>
    involved.some((row) => row.parameter === word)
      ? h("i", label(word).replace(/,.*/, ""))
      : word.replaceAll("_", " "),
  );
  const sets = (row) =>
    where(memberships, { parameter: row.parameter })
      .map((set) => `${set.fuzzy_set.replaceAll("_", " ")} ${fixed(set.membership, 2)}`)
      .join(", ");
  return h(
    "details.rule",
    h(
      "summary",
      h(
        "span.text",
        text,
        ", then ",
        h("b", rule.level === "none" ? "no impairment" : rule.level),
        weight,
      ),
      h("meter", { value: rule.strength }),
      h("span.number", fixed(rule.strength, 2)),
    ),
    h("p", `Rule ${rule.rule}. `, rule.reason),
    h(
      "ul",
      involved.map((row) =>
        h(
          "li",
          `${label(row.parameter)} is ${row.value == null ? "held at normal" : fixed(row.value)}: ${sets(row)}`,
        ),
      ),
    ),
    rule.match - rule.strength > 0.005 &&
      hint(
        `Its conditions hold to ${fixed(rule.match, 2)}; a more severe rule caps it at ${fixed(rule.strength, 2)}.`,
      ),
  );
}

function partDetails(cohort, view, part, scores) {
  const [parameters, memberships, rules] = ["gis_parameters", "gis_memberships", "gis_rules"].map(
    (name) => where(view.explained(name), { part }),
  );
  const legRules = (side) => {
    const [score] = where(scores, { side, part });
    const fired = where(rules, { side }).sort(
      (a, b) => LEVELS.indexOf(b.level) - LEVELS.indexOf(a.level) || b.strength - a.strength,
    );
    const item = (rule) =>
      ruleItem(cohort, rule, where(parameters, { side }), where(memberships, { side }));
    const weak = fired.filter((rule) => rule.strength < WEAK_RULE);
    return (
      score &&
      h(
        "div",
        h(
          "h4",
          sideName(side),
          ` leg, ${fixed(score.score, 2)}: the rules that fired, and how strongly`,
        ),
        fired.filter((rule) => !weak.includes(rule)).map(item),
        weak.length > 0 &&
          h(
            "details.weak",
            h("summary.hint", `${counted(weak.length, "more rule")}, weaker than ${WEAK_RULE}`),
            weak.map(item),
          ),
      )
    );
  };
  return (
    parameters.length > 0 && [
      h(
        "div.together",
        h("h3", `Why: ${PARTS[part].toLowerCase()}`),
        parameterTable(cohort, parameters),
      ),
      h("div.columns", SIDES.map(legRules)),
    ]
  );
}

function gisSection(cohort, view) {
  const all = view.scored("gis");
  const scores = all.filter((row) => row.score != null);
  if (!scores.length) return null;
  const [total] = where(all, { side: "both", part: "total" });
  const parts = scores.filter((row) => row.part !== "total");
  const assumed = new Set(
    parts.flatMap((row) => (row.assumed_normal ? row.assumed_normal.split(/, ?/) : [])),
  );
  const cell = (side) => (part) => {
    const [row = {}] = where(all, { side, part });
    return [
      fixed(row.score, 2),
      row.score_low != null &&
        h("div.hint", `${fixed(row.score_low, 2)} to ${fixed(row.score_high, 2)}`),
    ];
  };
  const [worst] = parts.filter((row) => row.side !== "both").sort((a, b) => b.score - a.score);
  const beside = worst
    ? `; worst part ${fixed(worst.score, 2)}, ${worst.side} ${PARTS[worst.part].toLowerCase()}`
    : "";
  return section(
    total.score == null
      ? "Gait Impairment Score, in part"
      : `Gait Impairment Score: ${scoreText(total)}${beside}`,
    hint(
      "This is Rosati and colleagues' score. Their words for its levels describe the rules, not the ",
      "person: the healthy range says whether a score is unusual. ",
      total.score == null && `There is no total (${plainWords(cohort, total.reason)}). `,
      `Rule base: ${distinct(parts, "rule_base").join("; ")}. Normal ranges: ${distinct(parts, "norms").join("; ")}.`,
    ),
    assumed.size > 0 &&
      caution(
        "Not measured, and held at normal, so the true score may be higher: ",
        [...assumed].map((name) => cohort.metric.get(name)?.label ?? name).join("; "),
        ".",
      ),
    h(
      "div.columns",
      scoreFigure(scores),
      h(
        "div",
        table(
          [
            ["Part", (part) => PARTS[part], "side"],
            ["Both legs", cell("both"), "number"],
            ...SIDES.map((side) => [sideName(side), cell(side), "number"]),
          ],
          Object.keys(PARTS).filter((part) => scores.some((row) => row.part === part)),
        ),
        hint(
          "A score is the mean of 0 (none), ⅓ (mild), ⅔ (moderate) and 1 (severe), each weighted by its strongest ",
          "rule. Below, a value in bold is less than half normal, and a rule opens to show why it fired.",
        ),
      ),
    ),
    ["gp", "jk"].map((part) => partDetails(cohort, view, part, scores)),
  );
}
