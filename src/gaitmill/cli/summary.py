"""The short account of a cohort that ends a run."""

from pathlib import Path
from typing import TYPE_CHECKING

from gaitmill.cli.output import count, print_table, say

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from gaitmill.cohort.results import Contrast, Findings

_FAILURES_SHOWN = 10
_GROUPS_SHOWN = 12
_FINDINGS_SHOWN = 4
_HEADLINES = {
    "speed_mps": "speed m/s",
    "stride_length_m": "stride m",
    "cadence_cpm": "cycles/min",
    "stride_cv_pct": "stride CV %",
    "atypical_pct": "atypical %",
}


def print_summary(folder: Path) -> int:
    """Returns how many recordings failed."""
    from gaitmill.cohort.results import Findings, hint_on_controls
    from gaitmill.pipeline.loading import stored_config
    from gaitmill.store.database import open_results

    config = stored_config(folder)
    with open_results(folder) as db:
        # What makes the statistics doubtful comes before them.
        n_failed = print_outcome(db, folder)
        found = Findings(db, config.cohort)
        _print_groups(db, found)
        within = "" if found.session is None else f", in {found.labels.session(found.session)}"
        _print_contrasts(f"Between groups{within}", found.between_groups(), found.cautions)
        _print_outside(found)
        if hint := hint_on_controls(db, config.norms):
            say(f"Note: {hint}")
        _print_contrasts("Between sessions", found.between_sessions(), [])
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
    _print_warnings(db, folder, every)
    return len(failed)


def _print_warnings(db: "DuckDBPyConnection", folder: Path, every: bool) -> None:
    from gaitmill.cohort.results import warnings_by_kind

    kinds = warnings_by_kind(db)
    headings = {"action": "Check before using these results"}
    if every:
        headings |= {"limit": "What limits some numbers", "note": "Notes"}
    for kind, heading in headings.items():
        if kinds[kind]:
            say(f"{heading}:")
        for row in kinds[kind]:
            if n := row["recordings"]:
                say(f"  {row['title']} ({row['code']}, {count(n, 'recording')}).")
                say(f"    {row['recording']}: {row['message']}")
            else:
                say(f"  {row['message']} ({row['code']})")
    if not every and (others := [*kinds["limit"], *kinds["note"]]):
        say(f"`gaitmill status {folder}` lists {count(len(others), 'lesser kind')} of warning.")


def _print_groups(db: "DuckDBPyConnection", found: "Findings") -> None:
    from gaitmill.cohort.metrics import metrics
    from gaitmill.cohort.wording import number

    query = "SELECT study_group, metric, n, median FROM "
    if found.session is None:
        rows = db.execute(f"{query} group_summary").fetchall()
    else:
        rows = db.execute(f"{query} session_summary WHERE session = ?", [found.session]).fetchall()
    medians = {(group, metric): (n, median) for group, metric, n, median in rows if n}
    shown = [m for m in _HEADLINES if any((group, m) in medians for group in found.sizes)]
    if not shown:
        return

    def cell(group: str | None, metric: str) -> str:
        n, median = medians.get((group, metric), (0, None))
        return number(median, metrics()[metric]) + f" (n = {n})" * (0 < n < found.sizes[group])

    within = "" if found.session is None else f", in {found.labels.session(found.session)}"
    print_table(
        ("group", "subjects", *(_HEADLINES[metric] for metric in shown)),
        [
            (found.group_name(group), size, *(cell(group, metric) for metric in shown))
            for group, size in list(found.sizes.items())[:_GROUPS_SHOWN]
        ],
        f"\nMedians over subjects{within}:",
    )


def _print_contrasts(heading: str, contrasts: list["Contrast"], cautions: list[str]) -> None:
    from gaitmill.cohort.wording import phrase

    if not any(contrast.n_tested for contrast in contrasts):
        return
    clear = [contrast for contrast in contrasts if contrast.differences]
    verdict = "these differ (corrected p < 0.05):" if clear else "nothing differs clearly."
    say(f"\n{heading}, {verdict}")
    for contrast in clear[:_FINDINGS_SHOWN]:
        say(f"  {contrast.title}")
        for difference in contrast.differences[:_FINDINGS_SHOWN]:
            say(f"    {phrase(difference)}")
        if (more := len(contrast.differences) - _FINDINGS_SHOWN) > 0:
            say(f"    and {more} more")
    if len(clear) > _FINDINGS_SHOWN:
        say(f"  and {count(len(clear) - _FINDINGS_SHOWN, 'more contrast')}")
    for message in cautions:
        say(f"  Note: {message}")


def _print_outside(found: "Findings") -> None:
    from gaitmill.cohort.metrics import metrics

    columns, counts = found.outside_counts()
    rows = [
        (metrics()[name].label, *("{} of {}".format(*cell) if cell else "–" for cell in cells))
        for name, cells in counts.items()
    ]
    if rows:
        title = "\nOutside the healthy range, as about 1 healthy person in 20 is on each measure:"
        print_table(("measure", *columns), rows, title)
