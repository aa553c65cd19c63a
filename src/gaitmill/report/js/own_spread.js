// How much one person's own strides, or trials, differ within a session (see spread.py).

// Phases are averaged within one class, and so is their spread.
const WITHIN_CLASS = ["stance_pct", "double_support_pct"];
const KNEE_TIMES = { k1_deg: null, k2_deg: "tk2_pct", k3_deg: "tk3_pct", k5_deg: "tk5_pct" };
const T_975 = [12.706, 4.303, 3.182, 2.776]; // Student's t for 1 to 4 degrees of freedom

// From 5 on, Fisher's expansion about the normal quantile is within 0.5 %.
function studentT(degrees) {
  return T_975[degrees - 1] ?? 1.96 + 2.372 / degrees + 2.822 / degrees ** 2 + 2.556 / degrees ** 3;
}

function isOfEachStride({ name, per_stride }) {
  return Boolean(per_stride) || name in KNEE_TIMES || name === "hip_shape_deg";
}

// Samples of {n, mean, variance} as one: {n, mean, squares}, with the squares about the common mean.
function joinedSample(samples) {
  const known = samples.filter(({ n }) => n > 0);
  const n = sum(pluck(known, "n"));
  const mean = sum(known.map((one) => one.n * one.mean)) / n;
  return {
    n,
    mean,
    squares: sum(known.map((one) => one.n * (one.variance + (one.mean - mean) ** 2))),
  };
}

function spreadRows(view, table, side, column, keep = () => true) {
  const rows = view.recordings.flatMap(({ recording }) => view.rows(table, { recording, side }));
  return joinedSample(
    rows.filter(keep).map((row) => ({
      n: row[`${column}_count`],
      mean: row[`${column}_mean`],
      variance: row[`${column}_variance`],
    })),
  );
}

function kneeSample(view, name, side) {
  const [row] = where(kneeCurves(view), { side, is_reference: true });
  const sd = row?.sd?.[Math.round(row[KNEE_TIMES[name]] ?? 0)] ?? 0;
  return { n: row?.n_cycles ?? 0, squares: row ? (row.n_cycles - 1) * sd ** 2 : 0 };
}

function strideSample(cohort, view, name, side) {
  if (name in KNEE_TIMES) return kneeSample(view, name, side);
  if (name === "hip_shape_deg") return spreadRows(view, "hip_spread", side, "shape_deg");
  const isWholeWalk = cohort.settings.cycles.timing !== "steady";
  const isOfClass = WITHIN_CLASS.includes(name) || (isWholeWalk && name === "cadence_cpm");
  const wanted = legValue(view, "reference_class", side) ?? null;
  const keep = (row) =>
    (row.timed || isWholeWalk) && (!isOfClass || (row.class ?? null) === wanted);
  const sample = spreadRows(view, "stride_spread", side, cohort.metric.get(name).per_stride, keep);
  // Cadence is 60 over the stride time, so its spread is that of the time, times this slope.
  const slope = name === "cadence_cpm" && sample.n ? 60 / sample.mean ** 2 : 1;
  return { n: sample.n, squares: sample.squares * slope ** 2 };
}

// The mean over the legs stands in for a metric that one recording has only for each leg.
function trialSample(view, name, side) {
  const ofTrial = (trial) => {
    if (side !== "both") return legValue(trial, name, side);
    if (name in GIS_PART) return trial.whole[name];
    if (name === "swing_asymmetry_pct") {
      const [left, right] = SIDES.map(
        (one) => legValue(trial, "s_pct", one) * legValue(trial, "stride_s", one),
      );
      return left && right ? (200 * (left - right)) / (left + right) : null;
    }
    const values = SIDES.map((one) => legValue(trial, name, one)).filter((value) => value != null);
    return values.length ? sum(values) / values.length : null;
  };
  const values = view.trials.map(ofTrial).filter((value) => value != null);
  return joinedSample(values.map((mean) => ({ n: 1, mean, variance: 0 })));
}

// {sd, limit, between, n} over both sessions, or null where neither has two strides or trials.
// `limit` holds 95 % of the strides or trials about their mean, and is never below a t test's.
function ownSpread(cohort, views, name, side) {
  const byStride = isOfEachStride(cohort.metric.get(name));
  const sides = side === "both" ? SIDES : [side];
  const samples = views.map((view) =>
    (byStride
      ? sides.map((one) => strideSample(cohort, view, name, one))
      : [trialSample(view, name, side)]
    ).filter(({ n }) => n > 0),
  );
  const degrees = sum(samples.flat().map(({ n }) => n - 1));
  if (!degrees) return null;
  const sd = Math.sqrt(sum(pluck(samples.flat(), "squares")) / degrees);
  const sizes = samples.map((own) => Math.max(1, sum(pluck(own, "n"))));
  const ofMeans = Math.sqrt(sum(sizes.map((n) => 1 / n)));
  return {
    sd,
    limit: studentT(degrees) * sd * Math.max(1, ofMeans),
    between: byStride ? "stride" : "trial",
    n: sum(pluck(samples.flat(), "n")),
  };
}
