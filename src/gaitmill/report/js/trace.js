// The trace of contact phases. Only the stretch in view is drawn, so a day's recording is as quick
// as a minute's.

const FIRST_VIEW_S = 12;
const MOST_PHASES_DRAWN = 8000;
const MOST_CYCLES_MARKED = 150;
const MOST_CYCLES_NAMED = 24;

function isAtypical(cycle) {
  return !cycle.excluded && cycle.class != null && cycle.class !== TYPICAL;
}

function stretches(cycles) {
  const joined = [];
  for (const { start_s, end_s } of cycles) {
    if (joined.at(-1)?.end_s === start_s) joined.at(-1).end_s = end_s;
    else joined.push({ start_s, end_s });
  }
  return joined;
}

function legTraces(leg, span, yaxis) {
  const phases = during(leg.phases, span);
  const cycles = during(leg.cycles, span);
  const top = leg.levels.length - 0.6;
  const common = { yaxis, hoverinfo: "skip", mode: "lines", showlegend: false };
  const shade = (own, fillcolor) => ({
    ...common,
    mode: "none",
    fill: "toself",
    fillcolor,
    x: own.flatMap((c) => [c.start_s, c.start_s, c.end_s, c.end_s, null]),
    y: own.flatMap(() => [-0.4, top, top, -0.4, null]),
  });
  if (phases.length > MOST_PHASES_DRAWN) {
    return [shade(stretches(where(cycles, { excluded: null })), faint(SIDE_COLOUR[leg.side], 0.5))];
  }
  const level = (phase) =>
    leg.levels.includes(phase.phase) ? leg.levels.indexOf(phase.phase) : null;
  const describe = (p) =>
    `${p.phase}: ${fixed(1000 * p.duration_s, 0)} ms from ${fixed(p.start_s, 2)} s`;
  const traces = [
    shade(cycles.filter(isAtypical), faint(ATTENTION, 0.25)),
    shade(
      cycles.filter((c) => c.excluded),
      faint(GREY, 0.25),
    ),
    {
      ...common,
      line: { color: SIDE_COLOUR[leg.side], width: phases.length > 300 ? 0.7 : 1.8 },
      x: phases.flatMap((p) => [p.start_s, p.end_s]),
      y: phases.flatMap((p) => [level(p), level(p)]),
      text: phases.flatMap((p) => [describe(p), describe(p)]),
      hoverinfo: "text",
    },
  ];
  if (cycles.length <= MOST_CYCLES_MARKED) {
    const edges = [...pluck(cycles, "start_s"), ...pluck(cycles.slice(-1), "end_s")];
    traces.push({
      ...common,
      line: { color: GREY, width: 1, dash: "dot" },
      x: edges.flatMap((at) => [at, at, null]),
      y: edges.flatMap(() => [-0.4, top + 0.7, null]),
    });
  }
  if (cycles.length <= MOST_CYCLES_NAMED) {
    traces.push({
      ...common,
      mode: "text",
      textfont: { size: 11 },
      x: cycles.map((c) => (Math.max(c.start_s, span[0]) + Math.min(c.end_s, span[1])) / 2),
      y: cycles.map(() => top + 0.35),
      text: cycles.map((c) =>
        Math.min(c.end_s, span[1]) - Math.max(c.start_s, span[0]) < (span[1] - span[0]) / 32
          ? ""
          : shortened(c.excluded ?? c.class ?? "", 10),
      ),
    });
  }
  return traces;
}

function traceFigure(legs, duration) {
  let span = [0, Math.min(duration, FIRST_VIEW_S)];
  let plot = null;
  let visited = -1;
  const make = () => ({
    data: legs.flatMap((leg, i) => legTraces(leg, span, `y${i ? i + 1 : ""}`)),
    layout: {
      dragmode: "zoom",
      xaxis: axis("Time (s)", {
        range: [...span],
        fixedrange: false,
        exponentformat: "none",
        showgrid: false,
        anchor: legs.length > 1 ? "y2" : "y",
      }),
      ...Object.fromEntries(
        legs.map((leg, i) => [
          `yaxis${i ? i + 1 : ""}`,
          namedAxis(
            `${capital(leg.side)} (phase)`,
            leg.levels.map((level) =>
              level === "C" ? "Stance" : leg.levels.length === 2 ? "Swing" : level,
            ),
            {
              range: [-0.4, leg.levels.length + 0.1],
              showgrid: true,
              domain:
                legs.length === 1
                  ? [0, 1]
                  : [
                      [0.52, 1],
                      [0, 0.48],
                    ][i],
            },
          ),
        ]),
      ),
      annotations: legs.some((leg) => during(leg.phases, span).length > MOST_PHASES_DRAWN)
        ? [
            {
              text: "Walking is shaded. Zoom in to see its phases.",
              xref: "paper",
              yref: "paper",
              x: 0.5,
              y: 0.5,
              showarrow: false,
              bgcolor: "white",
            },
          ]
        : [],
    },
  });
  const show = (middle, width) => {
    const shown = Math.min(duration, Math.max(0.2, width));
    const from = Math.max(0, Math.min(duration - shown, middle - shown / 2));
    span = [from, from + shown];
    if (plot) paint(plot, make());
  };
  const move = (by, zoom) => () =>
    show((span[0] + span[1]) / 2 + by * (span[1] - span[0]), zoom * (span[1] - span[0]));
  const atypical = legs
    .flatMap((leg) => leg.cycles.filter(isAtypical))
    .sort((a, b) => a.start_s - b.start_s);
  const nextAtypical = () => {
    visited = (visited + 1) % atypical.length;
    show(atypical[visited].start_s + atypical[visited].duration_s / 2, FIRST_VIEW_S / 2);
  };
  const buttons = [
    ["← Earlier", move(-0.8, 1)],
    ["Later →", move(0.8, 1)],
    ["Zoom in", move(0, 0.5)],
    ["Zoom out", move(0, 2)],
    ["Whole walk", () => show(0, duration)],
    ...(atypical.length ? [["Next atypical cycle", nextAtypical]] : []),
  ];
  const ready = (drawn) => {
    plot = drawn;
    plot.on("plotly_relayout", (change) => {
      const [from, to] = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      if (from != null && to != null) show((from + to) / 2, to - from);
    });
  };
  return [
    figure("Contact phases and cycles", make, { height: 60 + 130 * legs.length, ready }),
    h(
      "div.buttons",
      buttons.map(([text, click]) => h("button", { click }, text)),
    ),
  ];
}
