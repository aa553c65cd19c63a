// The knee's and the hip's curves, and the gait profile.

const SUBPHASES = {
  LR: "loading response",
  MSt: "mid-stance",
  TSt: "terminal stance",
  PSw: "pre-swing",
  ISw: "initial swing",
  MSw: "mid-swing",
  TSw: "terminal swing",
};
const OTHER_KNEE_CURVES = 3;

function subphaseKey() {
  return `${Object.entries(SUBPHASES)
    .map((pair) => pair.join(" "))
    .join(", ")}.`;
}

function curve(values, name, line) {
  return {
    x: cycleOf(values),
    y: values,
    name,
    mode: "lines",
    line,
    hovertemplate: "%{y:.1f}° at %{x} %",
  };
}

function sharedRange(curves) {
  const edges = curves.flatMap(([mean, sd]) =>
    mean.flatMap((value, i) => [value - (sd?.[i] ?? 0), value + (sd?.[i] ?? 0)]),
  );
  const [low, high] = extent(edges);
  return [low - 0.12 * (high - low) - 1, high + 0.14 * (high - low) + 1];
}

function kneeFigure(side, curves, range) {
  const [main, ...others] = curves.toSorted(
    (a, b) => b.is_reference - a.is_reference || b.n_cycles - a.n_cycles,
  );
  const color = SIDE_COLOUR[side];
  const name = (row) => `${row.class ?? "All cycles"} (${row.n_cycles})`;
  const marks = [
    ["K1", 0, main.k1_deg, "bottom right"],
    ["K2", main.tk2_pct, main.k2_deg, main.tk2_pct < 6 ? "top right" : "top center"],
    ["K3", main.tk3_pct, main.k3_deg, "bottom center"],
    ["K5", main.tk5_pct, main.k5_deg, "top center"],
  ];
  return figure(
    `${capital(side)} knee`,
    () => ({
      data: [
        ...band(cycleOf(main.mean_deg), main.mean_deg, main.sd_deg, color),
        curve(main.mean_deg, name(main), { color, width: 2.5 }),
        ...others
          .slice(0, OTHER_KNEE_CURVES)
          .map((row, i) =>
            curve(row.mean_deg, name(row), {
              color: GREY,
              width: 1.2,
              dash: ["dash", "dot", "dashdot"][i],
            }),
          ),
        {
          x: pluck(marks, 1),
          y: pluck(marks, 2),
          text: marks.map(([label, , angle]) => `${label} ${fixed(angle, 0)}°`),
          textposition: pluck(marks, 3),
          mode: "markers+text",
          marker: { color: INK, size: 7 },
          cliponaxis: false,
          showlegend: false,
          hoverinfo: "skip",
        },
      ],
      layout: { showlegend: true, xaxis: cycleAxis(), yaxis: axis("Knee flexion (°)", { range }) },
    }),
    { height: 300 },
  );
}

function kneeSection(view) {
  const curves = view.explained("knee_curves");
  const range = sharedRange(
    curves.map((row) => [row.mean_deg, row.is_reference ? row.sd_deg : null]),
  );
  return (
    curves.length > 0 &&
    section(
      "Knee",
      hint(
        "The mean curve of each class, with its number of cycles. The band is ± 1 SD. K1 is flexion at contact, K2 its ",
        "peak in loading, K3 its lowest in stance and K5 its peak in swing.",
        where(curves, { is_reference: true, has_loading_peak: false }).map(
          (row) => ` The ${row.side} knee has no loading peak, so K2 lies at an end of its window.`,
        ),
      ),
      h(
        "div.columns",
        [...groupBy(curves, (row) => row.side)].map(([side, own]) => kneeFigure(side, own, range)),
      ),
    )
  );
}

function hipFigure(row, deviations, range) {
  const color = SIDE_COLOUR[row.side];
  const x = cycleOf(row.mean_deg);
  const edges = [...row.boundaries_pct, 100 + row.boundaries_pct[0]].map((at) =>
    Math.max(0, Math.min(100, at)),
  );
  const spans = deviations.map((one, i) => ({ ...one, from: edges[i], to: edges[i + 1] }));
  return figure(
    `${capital(row.side)} hip, mean of ${counted(row.n_cycles, "cycle")}`,
    () => ({
      data: [
        ...band(x, row.reference_deg, row.reference_sd_deg, GREY),
        ...band(x, row.mean_deg, row.sd_deg, color),
        curve(row.mean_deg, capital(row.side), { color, width: 2.5 }),
        curve(row.reference_deg, "Reference", { color: GREY, dash: "dash" }),
      ],
      layout: {
        showlegend: true,
        xaxis: cycleAxis(),
        yaxis: axis("Hip flexion (°)", { range }),
        shapes: edges
          .filter((at) => at > 0 && at < 100)
          .map((at) => ({
            type: "line",
            x0: at,
            x1: at,
            yref: "paper",
            y0: 0,
            y1: 1,
            line: { color: GREY, width: 1, dash: "dot" },
          })),
        annotations: spans.map(({ subphase, from, to }) => ({
          text: subphase,
          x: (from + to) / 2,
          xanchor: "center",
          yref: "paper",
          y: 1,
          yanchor: "top",
          showarrow: false,
          font: { size: 11 },
          textangle: to - from < 7 ? -90 : 0,
        })),
      },
    }),
    { height: 300 },
  );
}

function deviationTable(rows) {
  const against = (value, limit) => (row) =>
    row[value] > row[limit] ? h("b", fixed(row[value])) : fixed(row[value]);
  return table(
    [
      ["", (row) => h("span", { title: SUBPHASES[row.subphase] }, row.subphase)],
      ["Deviation (°)", against("deviation_mean_deg", "delta_deg"), "number"],
      ["SD (°)", (row) => fixed(row.deviation_sd_deg), "number"],
      ["Signed (°)", (row) => fixed(row.signed_mean_deg), "number"],
      ["Shape (°)", against("shape_mean_deg", "shape_delta_deg"), "number"],
      ["Cycles beyond δ (%)", (row) => fixed(row.abnormal_pct, 0), "number"],
    ],
    rows,
  );
}

function hipSection(view, recordings) {
  const curves = view.scored("hip_curves");
  if (!curves.length) return null;
  const range = sharedRange(
    curves.flatMap((row) => [
      [row.mean_deg, row.sd_deg],
      [row.reference_deg, row.reference_sd_deg],
    ]),
  );
  const cycles = recordings.flatMap(({ recording }) => view.rows("hip_cycles", { recording }));
  const leg = (row) => {
    const deviations = where(view.scored("hip_deviations"), { side: row.side }).sort(
      (a, b) => a.position - b.position,
    );
    const [metrics] = where(view.scored("leg_metrics", "session_legs"), { side: row.side });
    const excluded = groupBy(
      where(cycles, { side: row.side }).filter((one) => one.excluded),
      (one) => one.excluded,
    );
    return h(
      "div.together",
      hipFigure(row, deviations, range),
      h(
        "p.verdict",
        `Khan and Badii's rule, which flags many healthy people, says “${metrics.hip_verdict}”`,
        `, and by shape “${metrics.hip_shape_verdict}”`,
        `; offset ${fixed(metrics.hip_offset_deg)}°.`,
      ),
      deviationTable(deviations),
      excluded.size > 0 &&
        hint(
          "Left out: ",
          [...excluded].map(([reason, own]) => `${own.length} (${reason})`).join("; "),
          ".",
        ),
    );
  };
  return section(
    "Hip",
    hint(
      `Reference: ${distinct(curves, "reference").join("; ")}. Bands are ± 1 SD. `,
      subphaseKey(),
    ),
    h("div.columns", curves.map(leg)),
    hint(
      "Deviation is the RMS difference from the reference's same sub-phase, in bold where it exceeds the threshold δ. ",
      "Signed is the mean difference, positive for more flexion. Shape leaves out the curve's offset, which varies so much ",
      "between healthy people that the published rule of 5° flags many of them.",
    ),
  );
}

function profileSection(view) {
  const rows = view.scored("gait_profile").sort((a, b) => a.position - b.position);
  const angleFigure = ([variable, legs]) =>
    figure(
      capital(variable.replaceAll("_", " ")),
      () => ({
        data: [
          curve(legs[0].reference_deg, "Reference", { color: GREY, dash: "dash" }),
          ...legs.map((row) =>
            curve(row.mean_deg, `${capital(row.side)} ${fixed(row.gvs_deg)}°`, {
              color: SIDE_COLOUR[row.side],
            }),
          ),
        ].map((trace, i) => ({ ...trace, showlegend: i > 0 })),
        layout: { showlegend: true, xaxis: cycleAxis(), yaxis: axis("Angle (°)") },
      }),
      { height: 200 },
    );
  return (
    rows.length > 0 &&
    section(
      "Movement Analysis Profile",
      hint(
        "Each angle against the reference (dashed). The number is the Gait Variable Score: its RMS difference.",
      ),
      h("div.grid", [...groupBy(rows, (row) => row.variable)].map(angleFigure)),
    )
  );
}
