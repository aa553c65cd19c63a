"""Two known findings, as a plain run of the public recordings gives them."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.queries import fetch
from gaitmill.store.database import open_results
from validation.markdown import table

_HUNTINGTON = """
    FROM group_comparisons
    WHERE metric = 'stride_cv_pct' AND study_group = 'huntington' AND reference_group = 'control'
"""
_DUAL_TASK = """
    FROM session_comparisons
    WHERE reference_session = '01' AND session = '10'
        AND metric IN ('cadence_cpm', 'stride_cv_pct', 'double_support_pct', 'swing_asymmetry_pct')
    ORDER BY metric, study_group NULLS FIRST
"""
_EFFECTS = ("Hedges' g (95 % CI)", "p", "Holm's p (tests)")


def rows_of(archive: Path, query: str) -> list[dict]:
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "gaitmill", "run", archive, "--out", folder]
        # 3: some recordings failed, and the rest were analysed.
        if (done := subprocess.run(command, capture_output=True)).returncode not in (0, 3):
            raise RuntimeError(done.stderr.decode())
        with open_results(Path(folder)) as db:
            return fetch(db, query).to_pylist()


def _estimate(row: dict, name: str) -> str:
    value, low, high = (row[name + end] for end in ("", "_low", "_high"))
    return f"{value:+.1f}" + ("" if low is None else f" ({low:+.1f} to {high:+.1f})")


def _cells(row: dict) -> list[str]:
    medians = [f"{row['median_reference']:.1f}", f"{row['median']:.1f}"]
    if row["p_value"] is None:
        return [*medians, row["note"], "", "", ""]
    tests = [f"{row['p_value']:.2g}", f"{row['p_adjusted']:.2g} ({row['n_tests']})"]
    return [*medians, _estimate(row, "shift"), _estimate(row, "hedges_g"), *tests]


def section(data: Path) -> str:
    (found,) = rows_of(data / "gaitndd", _HUNTINGTON)
    if found["shift_low"] is None or found["shift_low"] <= 0:
        verdict = "These subjects do not show it to be higher."
    elif found["p_adjusted"] < 0.05:
        verdict = "It is higher here too, also after correction."
    else:
        verdict = (
            "It is higher here too, as a single planned test. With so few subjects it does not"
            " outlast the default correction for every outcome and pair of groups."
        )
    huntington = table(
        ("Subjects", "Controls", "Huntington", "Difference (95 % CI)", *_EFFECTS),
        [(f"{found['n_reference']} and {found['n']}", *_cells(found))],
    )
    dual_task = table(
        ("Metric", "Group", "Pairs", "Usual", "Dual task", "Change (95 % CI)", *_EFFECTS),
        [
            (f"{metric.label} ({metric.unit})", row["study_group"] or "all", row["n"], *_cells(row))
            for row in rows_of(data / "gaitpdb", _DUAL_TASK)
            for metric in [metrics()[row["metric"]]]
        ],
    )
    return f"""## Cohort statistics

Real recordings, through `gaitmill run` with no config. The values are medians over subjects. Stride
time variability is that of steady walking.

Hausdorff et al. found stride time variability higher in Huntington's disease than in controls.
{verdict} On `gaitndd`, as the coefficient of variation in %:

{huntington}

On `gaitpdb`, the dual task (session `10`) against the usual walk (`01`), within subjects. There is
no target.

{dual_task}
"""
