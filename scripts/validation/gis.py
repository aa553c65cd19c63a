"""Knee parameters and the Gait Impairment Score: simulated truth, the paper, and public data."""

import csv
from collections import defaultdict
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
from scipy.stats import mannwhitneyu, spearmanr

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.analyses.core.shipped_norms import table_ii
from gaitmill.analyses.gis.files import load_rule_bases
from gaitmill.api.gis import fit_gis_norms, gait_impairment_score
from gaitmill.api.knee import knee_parameters
from gaitmill.methods.fuzzy.engine import defuzzify, infer
from gaitmill.methods.gis.inputs import PARAMETERS
from gaitmill.methods.gis.norms import norms_to_data
from gaitmill.methods.gis.params import GisParams
from gaitmill.methods.gis.ranking import kendall_tau
from gaitmill.methods.gis.rules import build_systems
from gaitmill.methods.knee.parameters import summarise_curves
from gaitmill.methods.norms.params import NormsParams
from gaitmill.simulate.knee import LANDMARKS, knee_angle
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk
from validation.archives import read_archive
from validation.cohort_cycles import GROUPS, read_limbs
from validation.markdown import table

RATES_HZ = (60, 100, 2000)
N_INPUTS = 100_000

WALKERS = {
    "normal": WalkSpec(duration_s=120, stance_pct=58.7, knee="normal"),
    "a little slow, less knee flexion": WalkSpec(duration_s=120, stride_s=1.3, knee="mild"),
    "slow, irregular, stiff knees": WalkSpec(
        {"HFPS": 6, "PFPS": 2, "HFHFPS": 2}, duration_s=120, stride_s=1.45, knee="stiff"
    ),
    "crouched toe walker, no HFPS": WalkSpec({"PS": 4, "PFPS": 1}, duration_s=120, knee="crouch"),
}

# Rosati et al. 2017, Table III: the subjects from best to worst.
TABLE_III = {
    "GIS": (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12),
    "Expert 1": (2, 3, 1, 6, 4, 5, 8, 9, 7, 10, 11, 12),
    "Expert 2": (3, 2, 1, 5, 4, 8, 6, 7, 9, 10, 11, 12),
}


def knee_errors(rate_hz: float) -> tuple[float, float]:
    """The worst error of an angle and of tK5, over every style, with 0.5° of noise."""
    angles, times = [], []
    for style, ((_, k1), (_, k2), (_, k3), (tk5, k5)) in LANDMARKS.items():
        rng = np.random.default_rng(0)
        contacts_s = 1 + np.cumsum(rng.normal(1.1, 0.03, 201))
        time_s = np.arange(0, contacts_s[-1] + 1, 1 / rate_hz)
        clean = knee_angle(time_s, contacts_s, style, rng)
        noisy = clean + rng.normal(0, 0.5, len(clean))
        found = knee_parameters(noisy, rate_hz, contacts_s).parameters
        at_peak_s = contacts_s[:-1] + tk5 / 100 * np.diff(contacts_s)
        truth = {"k1_deg": k1, "k2_deg": k2, "k3_deg": k3, "k5_deg": k5, "k6_deg": k5 - k3}
        truth |= {"k2_k1_deg": k2 - k1, "k2_k3_deg": k2 - k3}
        truth["k1_sd_deg"] = np.interp(contacts_s[:-1], time_s, clean).std(ddof=1)
        truth["k5_sd_deg"] = np.interp(at_peak_s, time_s, clean).std(ddof=1)
        angles += [abs(found[name] - value) for name, value in truth.items()]
        times.append(abs(found["tk5_pct"] - tk5))
    return max(angles), max(times)


def totals(tables, part="total") -> dict[str, float | None]:
    rows = tables["gis"].to_pylist()
    return {r["recording"]: r["score"] for r in rows if (r["side"], r["part"]) == ("both", part)}


def walker_scores() -> dict[str, float]:
    return totals(analyse({name: simulate_walk(spec).recording for name, spec in WALKERS.items()}))


def rule_properties(part: str, norms=None, n: int = N_INPUTS) -> tuple[float, float]:
    """The weakest best rule, and the greatest fall in score as one parameter worsens.

    Each value is normal, near the trapezoid or far outside it, so that every level is reached.
    """
    norms = norms or table_ii()
    system = build_systems(load_rule_bases(GisParams()), norms)[part].system
    rng = np.random.default_rng(0)
    inputs, reach = {}, {}
    abnormal_share = rng.uniform(size=n)
    for name in PARAMETERS[part]:
        a, b, c, d = norms.trapezoids[name].points
        reach[name] = 30 * rng.uniform(size=n) ** 3
        near = np.where(rng.random(n) < 0.5, rng.uniform(a, b, n), rng.uniform(c, d, n))
        away = near + np.where(near <= b, -1, 1) * reach[name] * (rng.random(n) < 0.5)
        inputs[name] = np.where(rng.random(n) < abnormal_share, away, rng.uniform(b, c, n))
    inference = infer(system, inputs)
    before = defuzzify(system, inference.activations)
    falls = []
    for name, values in inputs.items():
        _, b, c, _ = norms.trapezoids[name].points
        # Fewer atypical cycles are never worse.
        outwards = np.where((values < (b + c) / 2) & (name != "atypical_pct"), -1, 1)
        moved = inputs | {name: values + outwards * rng.permutation(reach[name])}
        falls.append((before - defuzzify(system, infer(system, moved).activations)).max())
    return float(inference.strengths.max(axis=1).min()), float(max(falls))


def table_iii_taus() -> dict[tuple[str, str], float]:
    ranks = {name: np.argsort(order) for name, order in TABLE_III.items()}
    return {(a, b): kendall_tau(ranks[a], ranks[b]).tau for a, b in combinations(ranks, 2)}


def auc(cases, controls) -> float:
    return mannwhitneyu(cases, controls).statistic / (len(cases) * len(controls))


def cohort_knee_scores(data: Path) -> dict[str, list[float]]:
    """Both legs' JK score by group, on norms from the healthy adults other than the one scored."""
    walkers = defaultdict(dict)
    for limb in read_limbs(data):
        parameters = summarise_curves(limb.curves["knee_deg"]).parameters
        walkers[limb.subject, limb.group][limb.side] = parameters
    healthy = [(s, leg) for (s, g), w in walkers.items() if g == "healthy" for leg in w.values()]
    scores = defaultdict(list)
    for (subject, group), legs in walkers.items():
        norms = fit_gis_norms(pair for pair in healthy if pair[0] != subject)
        scores[group].append(gait_impairment_score(**legs, norms=norms).scores["both", "jk"].value)
    return scores


@cache
def gaitpdb_scores(data: Path) -> dict[str, dict[str, float]]:
    """Each subject's GP score of the usual walk. A control is left out of its own norms."""
    walks = {
        name[:-7]: recording
        for name, recording in read_archive(data / "gaitpdb")
        if name.endswith("_01.txt")
    }
    published = analyse(walks, AnalysisConfig(norms=NormsParams(shipped="table-ii")))
    controls = [
        (row["recording"], {name: row[name] for name in PARAMETERS["gp"]})
        for row in published["leg_metrics"].to_pylist()
        if "Co" in row["recording"]
    ]
    fitted = {}
    for subject, walk in walks.items():
        norms = norms_to_data(fit_gis_norms(pair for pair in controls if pair[0] != subject))
        fitted |= totals(analyse({subject: walk}, norms={"gis": norms}), "gp")
    return {"Table II": totals(published, "gp"), "Fitted": fitted}


def plug_in_gait_scores(data: Path) -> list[dict]:
    rows = analyse(dict(read_archive(data / "c3d-plug-in-gait")))["gis"].to_pylist()
    return [row for row in rows if (row["side"], row["part"]) == ("both", "total")]


def _spread(values) -> str:
    low, median, high = np.percentile(values, [25, 50, 75])
    return f"{median:.2f} ({low:.2f} to {high:.2f})"


def _targets(data: Path, cohort: dict[str, list[float]]) -> str:
    rows = []
    for rate_hz in RATES_HZ:
        angle, time = knee_errors(rate_hz)
        figure = f"{angle:.2f}°, {time:.2f} %"
        rows.append([f"Worst knee error at {rate_hz:,} Hz", "simulated", figure, "1°, 1 %"])
    goals = ("0", "above the last", "above the last", "0.7 or more")
    for (name, score), goal in zip(walker_scores().items(), goals, strict=True):
        rows.append([f"GIS: {name}", "simulated", f"{score:.2f}", goal])
    for part in PARAMETERS:
        weakest, fall = rule_properties(part)
        name, source = f"{part.upper()}-FIS", f"{N_INPUTS:,} seeded inputs"
        rows.append(
            [f"{name}: least strength of the best rule", source, f"{weakest:.2f}", "above 0"]
        )
        rows.append([f"{name}: greatest fall in score", source, f"{fall:.3f}", "0.02 at most"])
    for pair, tau in table_iii_taus().items():
        rows.append([f"Kendall's τ, {' and '.join(pair)}", "Table III", f"{tau:.2f}", "0.82"])
    trials = plug_in_gait_scores(data)
    scored = f"{sum(row['score'] is not None for row in trials)} of {len(trials)}"
    rows.append(["Trials that get a GIS with no config", "`c3d-plug-in-gait`", scored, "all"])
    amputees = f"{auc(cohort['amputee'], cohort['healthy']):.2f}"
    rows.append(["AUC of the knee score for amputees", "`cohort-cycles`", amputees, "0.9 or more"])
    return table(["Figure", "Data", "Measured", "Target"], rows)


def _cohort(cohort: dict[str, list[float]]) -> str:
    rows = [
        [
            group.replace("_", ", "),
            len(cohort[group]),
            _spread(cohort[group]),
            "" if group == "healthy" else f"{auc(cohort[group], cohort['healthy']):.2f}",
        ]
        for group in GROUPS
    ]
    return table(["Group", "Subjects", "JK score, median (quartiles)", "AUC"], rows)


def _gaitpdb(data: Path) -> str:
    with (data / "gaitpdb" / "demographics.txt").open(newline="") as file:
        people = {row["ID"]: row for row in csv.DictReader(file, delimiter="\t")}
    rows = []
    for norms, scores in gaitpdb_scores(data).items():
        scored = {subject: score for subject, score in scores.items() if score is not None}
        controls = [score for subject, score in scored.items() if "Co" in subject]
        patients = {subject: score for subject, score in scored.items() if "Pt" in subject}
        cases = list(patients.values())
        row = [norms, *(f"{_spread(group)}, n = {len(group)}" for group in (controls, cases))]
        row.append(f"{auc(cases, controls):.2f}")
        for scale in ("HoehnYahr", "UPDRS"):
            stages = [float(people.get(subject, {}).get(scale) or "nan") for subject in patients]
            rho = spearmanr(cases, stages, nan_policy="omit")
            row.append(f"{rho.statistic:.2f} (p = {rho.pvalue:.2f})")
        rows.append(row)
    return table(["Norms", "Controls", "Parkinson", "AUC", "ρ, Hoehn-Yahr", "ρ, UPDRS"], rows)


def section(data: Path) -> str:
    cohort = cohort_knee_scores(data)
    return f"""## Knee parameters and the Gait Impairment Score

Every score here is from our reconstruction of the rules. No public set has experts' rankings, or
foot switches together with knee angles, so the whole score has a known truth only on simulated
walks. Knee errors are the worst of the ten parameters over four simulated styles, with 200 varying
strides and 0.5° of noise.

{_targets(data, cohort)}

**Knee part, real data.** Both legs of `cohort-cycles`, against norms fitted to its healthy adults,
each left out of their own. There is one cycle a leg, so σK1 and σK5 are held at normal. The groups
come from three labs, whose differences in method count towards the AUC.

{_cohort(cohort)}

**Gait-phase part, real data.** Both legs in the usual walks of `gaitpdb` (insoles), as median
(quartiles). Table II is what `norms.shipped: table-ii` gives. Fitted norms are from its controls,
each left out of their own. ρ is Spearman's, among the patients. These figures have no target.

{_gaitpdb(data)}
"""
