// The grid of joint angles as gait labs lay it out, and the Movement Analysis Profile.

// Rows are pelvis, hip, and knee with foot. `ways` names the [negative, positive] direction, with the
// signs of signals.ANGLE_ROLES. The axes are the same for everyone, so that pages can be compared.
const ANGLES = {
  pelvis_tilt: { title: "Pelvic tilt", ways: ["Posterior", "Anterior"], range: [-10, 40] },
  pelvis_obliquity: { title: "Pelvic obliquity", ways: ["Down", "Up"], range: [-20, 20] },
  pelvis_rotation: { title: "Pelvic rotation", ways: ["External", "Internal"], range: [-30, 30] },
  hip: { title: "Hip flexion", ways: ["Extension", "Flexion"], range: [-30, 70] },
  hip_adduction: { title: "Hip adduction", ways: ["Abduction", "Adduction"], range: [-20, 20] },
  hip_rotation: { title: "Hip rotation", ways: ["External", "Internal"], range: [-40, 40] },
  knee: { title: "Knee flexion", ways: ["Extension", "Flexion"], range: [-20, 80] },
  ankle: { title: "Ankle dorsiflexion", ways: ["Plantar", "Dorsal"], range: [-40, 30] },
  foot_progression: { title: "Foot progression", ways: ["External", "Internal"], range: [-40, 30] },
};
const AXIS_STEP_DEG = 10;

function angleCurve(view, variable, side) {
  return where(view.scored("curves"), { variable, side, is_reference: true })[0];
}

function healthyCurve(view, variable) {
  return where(view.scored("curves"), { variable }).find((row) => row.healthy_mean);
}

function toeOff(view, side) {
  const [swing] = where(view.scored("hip_deviations"), { side, method: "anchored", subphase: "ISw" });
  return legValue(view, "stance_pct", side) ?? swing?.start_pct;
}

function healthyBands(row) {
  if (!row) return [];
  const { healthy_mean: mean, healthy_sd: sd } = row;
  if (!sd) return [curve(mean, "Healthy mean", { color: GREY, width: 1.5 })];
  const spread = (times) => sd.map((one) => times * one);
  return [1, 2].flatMap((times) => band(cycleOf(mean), mean, spread(times), GREY, 0.17));
}

// The fixed range, unless a curve would leave it.
function angleRange(variable, curves) {
  const [low, high] = extent([...ANGLES[variable].range, ...curves.flatMap((one) => extent(one))]);
  return [Math.floor(low / AXIS_STEP_DEG), Math.ceil(high / AXIS_STEP_DEG)].map(
    (n) => n * AXIS_STEP_DEG,
  );
}

function angleAxis(variable, range) {
  const [negative, positive] = ANGLES[variable].ways;
  return axis(`← ${negative}  (°)  ${positive} →`, {
    range,
    dtick: range[1] - range[0] > 60 ? 20 : 10,
    zeroline: true,
    zerolinecolor: PALE,
  });
}

// A layer is {view, dash, name}: one session's mean curves. `trials` are views drawn thinly behind.
function angleFigure(variable, layers, trials, height) {
  const curvesOf = (view) =>
    SIDES.map((side) => ({ side, row: angleCurve(view, variable, side) })).filter(({ row }) => row);
  const means = layers.flatMap((layer) =>
    curvesOf(layer.view).map((one) => ({ ...layer, ...one })),
  );
  const thin = trials.flatMap((view) => curvesOf(view).map((one) => ({ view, ...one })));
  const range = angleRange(
    variable,
    [...means, ...thin].map(({ row }) => row.mean),
  );
  const isEstimated = means.some(({ row }) => row.computed);
  const remarks = [
    isEstimated && "estimated",
    range.some((end, i) => end !== ANGLES[variable].range[i]) && "axis widened",
  ].filter(Boolean);
  return figure(
    ANGLES[variable].title + (remarks.length ? ` (${remarks.join(", ")})` : ""),
    () => ({
      data: [
        ...healthyBands(layers.map(({ view }) => healthyCurve(view, variable)).findLast(Boolean)),
        ...thin.map(({ view, side, row }) =>
          curve(row.mean, plain(view.recordings[0].recording), {
            color: faint(SIDE_COLOUR[side], 0.55),
            width: 0.8,
          }),
        ),
        ...means.map(({ side, row, dash, name }) =>
          curve(row.mean, capital(side) + (name ? `, ${plain(name)}` : ""), {
            color: SIDE_COLOUR[side],
            width: dash ? 1.6 : 2.2,
            dash,
          }),
        ),
      ],
      layout: {
        margin: { l: 10, r: 14, t: 8, b: 10 },
        xaxis: cycleAxis(),
        yaxis: angleAxis(variable, range),
        shapes: means
          .filter(({ view, side }) => toeOff(view, side) != null)
          .map(({ view, side, dash }) =>
            upright(toeOff(view, side), { color: SIDE_COLOUR[side], width: 1, dash }),
          ),
      },
    }),
    { height },
  );
}

function angleGrid(layers, trials = []) {
  const variables = Object.keys(ANGLES).filter((variable) =>
    layers.some(({ view }) => SIDES.some((side) => angleCurve(view, variable, side))),
  );
  if (!variables.length) return null;
  const isWhole = variables.length > 2;
  const { view } = layers.at(-1);
  const healthy = variables.map((variable) => healthyCurve(view, variable)).filter(Boolean);
  const sources = distinct(healthy, "norms");
  const hasBand = healthy.some((row) => row.healthy_sd);
  return [
    figureKey(
      ...SIDES.map((side) => [lineSample(SIDE_COLOUR[side], 2.5), capital(side)]),
      ...layers.map(({ name, dash }) => name && [lineSample(INK, 2, dash && "4 3"), capital(name)]),
      trials.length > 0 && [lineSample(INK, 0.8), `Each of ${trials.length} trials`],
      healthy.length > 0 && [
        lineSample(faint(GREY, 0.35), hasBand ? 12 : 2),
        hasBand ? "Healthy mean ± 1 and 2 SD" : "Healthy mean",
      ],
      "Upright lines mark toe-off",
    ),
    h(
      isWhole ? "div.grid.angles" : "div.columns.angles",
      variables.map((variable) => angleFigure(variable, layers, trials, isWhole ? 198 : 290)),
    ),
    hint(
      sources.length > 0 && `Healthy curves: ${sources.join("; ")}. `,
      hasBand &&
        "At any point of the cycle, about 19 healthy people in 20 lie within the outer band. ",
      !isWhole &&
        "The Movement Analysis Profile needs all nine angles of the pelvis, hip, knee, ankle and foot.",
    ),
  ];
}

function angleSection(cohort, view) {
  const trials = view.trials.filter((trial) =>
    ["hip", "knee"].some((variable) => SIDES.some((side) => angleCurve(trial, variable, side))),
  );
  const grid = angleGrid([{ view }], trials.length > 1 ? trials : []);
  return grid && section("Joint angles", grid, limitNotes(cohort, view, ["k5_deg", "gps_deg"]));
}

function rootMeanSquare(values) {
  return values ? Math.sqrt(sum(values.map((value) => value ** 2)) / values.length) : null;
}

function profileSection(cohort, view) {
  const rows = view.scored("gait_variable_scores");
  if (!rows.length) return null;
  const variables = Object.keys(ANGLES);
  const judged = view.pooled ? view.judged("gps_deg") : undefined;
  const bars = (name, color, values) => ({
    type: "bar",
    name,
    x: values.map((_, i) => i),
    y: values,
    text: values.map((value) => (value == null ? "" : fixed(value))),
    textposition: "outside",
    constraintext: "none",
    cliponaxis: false,
    marker: { color },
    hoverinfo: "name+text",
  });
  const legs = SIDES.map((side) =>
    bars(capital(side), SIDE_COLOUR[side], [
      ...variables.map((variable) => where(rows, { side, variable })[0]?.gvs_deg),
      legValue(view, "gps_deg", side),
    ]),
  );
  const usual = variables.map((variable) =>
    rootMeanSquare(healthyCurve(view, variable)?.healthy_sd),
  );
  const hasUsual = usual.every((value) => value != null);
  const healthy = bars("Usual for a healthy leg", faint(GREY, 0.45), [
    ...usual,
    rootMeanSquare(usual),
  ]);
  const top = Math.max(20, 1.12 * extent(legs.flatMap(({ y }) => y))[1]);
  const names = [...variables.map((variable) => ANGLES[variable].title), "<b>All nine</b>"];
  const indices = [
    view.whole.gps_deg != null &&
      `The Gait Profile Score of both legs is ${fixed(view.whole.gps_deg)}°`,
    judged?.outside != null && [
      ", ",
      healthyWord(judged),
      ` the healthy range (${healthyRange(cohort.metric.get("gps_deg"), judged)}°)`,
    ],
    view.whole.gps_deg != null && ". ",
    view.whole.gdi != null &&
      `The Gait Deviation Index is ${fixed(view.whole.gdi, 0)}; healthy people average 100.`,
  ];
  return h(
    "section.together",
    h("h2", "Movement Analysis Profile"),
    h("p", indices),
    figure(
      "How far each angle lies from the healthy mean",
      () => ({
        data: hasUsual ? [...legs, healthy] : legs,
        layout: {
          showlegend: true,
          xaxis: namedAxis(
            "",
            names.map((name) => (name.startsWith("<") ? name : name.replace(" ", "<br>"))),
          ),
          yaxis: axis("RMS difference (°)", { range: [0, top] }),
        },
      }),
      { height: 250, savedAs: "Movement Analysis Profile" },
    ),
  );
}
