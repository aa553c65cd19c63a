// Foot contact in one recording: the trace, the cycles' durations and their classes.

function durationFigure(leg, { alpha, beta }, range) {
  const { mode_s: mode } = leg.reading;
  const marks =
    mode == null
      ? []
      : [
          ["αM", alpha * mode],
          ["M", mode],
          ["βM", beta * mode],
        ];
  const kinds = [
    [
      leg.cycles.some((c) => c.class) ? TYPICAL : "Cycles",
      (c) => !c.excluded && !isAtypical(c),
      SIDE_COLOUR[leg.side],
    ],
    ["Atypical", isAtypical, ATTENTION],
    ["Excluded", (c) => c.excluded, PALE],
  ];
  const size = Math.max(1, Math.round((range[1] - range[0]) / 0.5)) / 100;
  const beyond = leg.cycles.filter((c) => c.duration_s > range[1]).length;
  const title = `${capital(leg.side)}: durations of ${counted(leg.cycles.length, "cycle")}${beyond ? `, ${beyond} beyond the axis` : ""}`;
  return figure(
    title,
    () => ({
      data: kinds
        .filter(([, test]) => leg.cycles.some(test))
        .map(([name, test, color]) => ({
          type: "histogram",
          name,
          x: pluck(leg.cycles.filter(test), "duration_s"),
          marker: { color },
          // Edges lie between samples at 100 Hz, or rounding would make the bars uneven.
          xbins: { start: -0.0049, end: range[1] + size, size },
        })),
      layout: {
        showlegend: true,
        legend: { x: 1, y: 1 },
        margin: { l: 10, r: 10, t: 42, b: 10 },
        barmode: "stack",
        bargap: 0.08,
        xaxis: axis("Cycle duration (s)", { range, showgrid: false }),
        yaxis: axis("Cycles (count)"),
        shapes: marks.map(([name, x]) => ({
          type: "line",
          x0: x,
          x1: x,
          yref: "paper",
          y0: 0,
          y1: 1,
          line: { color: INK, width: 1, dash: name === "M" ? "solid" : "dash" },
        })),
        annotations: marks.map(([name, x]) => ({
          text: `${name}<br>${fixed(x, 2)}`,
          x,
          xanchor: "center",
          yref: "paper",
          y: 1,
          yanchor: "bottom",
          showarrow: false,
        })),
      },
    }),
    { height: 240 },
  );
}

function durationRange(legs, { alpha, beta }) {
  const counting = legs.flatMap((leg) =>
    pluck(where(leg.cycles, { excluded: null }), "duration_s"),
  );
  const limits = legs.flatMap(({ reading }) =>
    reading.mode_s ? [alpha * reading.mode_s, beta * reading.mode_s] : [],
  );
  const [low, high] = extent([...counting, ...limits]);
  return Number.isFinite(low) ? [Math.max(0, low - 0.1), high + 0.15] : [0, 3];
}

function classTable(classes) {
  const names = [...groupBy(classes, (row) => row.class).values()].sort(
    (a, b) => sum(pluck(b, "n_cycles")) - sum(pluck(a, "n_cycles")),
  );
  const columns = SIDES.filter((side) => classes.some((row) => row.side === side)).flatMap(
    (side) => {
      const leg = (own) => where(own, { side })[0];
      return [
        [[sideName(side), " cycles"], (own) => leg(own)?.n_cycles ?? 0, "number"],
        ["Share (%)", (own) => fixed(leg(own)?.share_pct ?? 0), "number"],
        ["Mean duration (s)", (own) => fixed(leg(own)?.mean_duration_s, 2), "number"],
      ];
    },
  );
  return table([["Class", ([row]) => row.class], ...columns], names);
}

function contactSection(cohort, rows, recordings) {
  const { recording, note } = firstWith(rows, "contact_legs", recordings);
  const legs = SIDES.map((side) => {
    const phases = rows("phases", { recording, side });
    const seen = distinct(phases, "phase");
    const hasParts = ["F", "H", "P"].some((level) => seen.includes(level));
    return {
      side,
      phases,
      cycles: rows("cycles", { recording, side }),
      reading: rows("contact_legs", { recording, side })[0] ?? {},
      levels: [
        ...(seen.includes("C") ? ["C"] : []),
        ...(hasParts || !seen.includes("C") ? ["F", "H", "P"] : []),
        "S",
      ],
    };
  }).filter((leg) => leg.phases.length);
  if (!legs.length) return null;
  const classes = rows("classes", { recording }).filter((row) => row.class != null);
  const { cycles: settings } = cohort.settings;
  const range = durationRange(legs, settings);
  return section(
    "Foot contact",
    note,
    h(
      "div.columns",
      legs.filter((leg) => leg.cycles.length).map((leg) => durationFigure(leg, settings, range)),
    ),
    hint(
      settings.method === "adaptive" || !classes.length
        ? "M is the median of the local stride times. "
        : "M is the mode of the durations before merging. ",
      "A cycle shorter than αM is merged with a neighbour, if the two are no longer than βM.",
    ),
    classes.length > 0 && classTable(classes),
  );
}
