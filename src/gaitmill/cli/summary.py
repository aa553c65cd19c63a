"""The short account of a cohort that ends a run."""

from pathlib import Path
from typing import TYPE_CHECKING

from gaitmill.cli.output import count, print_table, say

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_FAILURES_SHOWN = 10
_GROUPS_SHOWN = 12
_HEADLINES = {
    "atypical_pct": "atypical %",
    "cadence_cpm": "cycles/min",
    "stride_cv_pct": "stride CV %",
    "gis": "GIS*",
}


def print_summary(folder: Path) -> int:
    """Returns how many recordings failed."""
    from gaitmill.store.database import open_results

    with open_results(folder) as db:
        _print_groups(db)
        n_failed = print_outcome(db, folder)
    say(f"\nReport:   {folder / 'report' / 'index.html'}")
    say(f"Database: {folder / 'cohort.duckdb'}")
    return n_failed


def print_outcome(db: "DuckDBPyConnection", folder: Path, *, every: bool = False) -> int:
    """What was analysed, failed, passed over and warned of. Returns how many failed."""
    ((n_ok, n_subjects),) = db.execute(
        "SELECT count(*), count(DISTINCT subject) FROM recordings WHERE status = 'ok'"
    ).fetchall()
    failed = db.execute(
        "SELECT recording, reason FROM recordings WHERE status = 'failed' ORDER BY 1"
    ).fetchall()
    passed_over = db.execute("SELECT path, reason FROM passed_over ORDER BY 1").fetchall()
    say(
        f"{count(n_ok, 'recording')} of {count(n_subjects, 'subject')} analysed, {len(failed):,}"
        f" failed, {count(len(passed_over), 'other file')} passed over."
    )
    for label, rows in (("Failed", failed), ("Passed over", passed_over if every else [])):
        for name, reason in rows if every else rows[:_FAILURES_SHOWN]:
            say(f"  {label}: {name}: {reason}")
    if not every and len(failed) > _FAILURES_SHOWN:
        say(f"  `gaitmill status {folder}` lists the other {len(failed) - _FAILURES_SHOWN:,}.")
    _print_warnings(db)
    return len(failed)


def _print_warnings(db: "DuckDBPyConnection") -> None:
    kinds = db.execute(
        "SELECT code, count(DISTINCT recording), min(message) FROM warnings GROUP BY 1"
        " ORDER BY 2 DESC, 1"
    ).fetchall()
    if kinds:
        say("Warnings, with how many recordings have each and one's message:")
    for code, n_recordings, message in kinds:
        say(f"  {code}{f' ({n_recordings:,})' if n_recordings else ''}: {message}")


def _print_groups(db: "DuckDBPyConnection") -> None:
    rows = db.execute(
        "SELECT study_group, metric, n, missing, median FROM group_summary"
    ).fetchall()
    medians = {(group, metric): median for group, metric, _, _, median in rows}
    counts = {(group, metric): n for group, metric, n, _, _ in rows}
    sizes = {group: n + n_missing for group, _, n, n_missing, _ in rows}
    shown = [m for m in _HEADLINES if any(medians.get((group, m)) is not None for group in sizes)]
    if not shown:
        return

    def cell(group: str, metric: str) -> str | None:
        if (median := medians.get((group, metric))) is None:
            return None
        n = counts[group, metric]
        return f"{median:.{2 if metric == 'gis' else 1}f}" + f" (n = {n})" * (n < sizes[group])

    print_table(
        ("group", "subjects", *(_HEADLINES[metric] for metric in shown)),
        [
            (group or "(none)", sizes[group], *(cell(group, metric) for metric in shown))
            for group in list(sizes)[:_GROUPS_SHOWN]
        ],
        "Medians over subjects:",
    )
    if "gis" in shown:
        bases = db.execute("SELECT DISTINCT rule_base FROM gis ORDER BY 1").fetchall()
        say(f"* Gait Impairment Score. Rule base: {', '.join(base for (base,) in bases if base)}")
    say()
