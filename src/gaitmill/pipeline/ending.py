"""How a run ends, under `gaitmill run` and plain `snakemake`: what changed, and the exit code."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace

from gaitmill.pipeline.leftovers import leftovers_warning
from gaitmill.pipeline.plan import Plan
from gaitmill.store.history import Run, read_history, write_history
from gaitmill.store.results import Results

SOME_FAILED = 3
_NAMED = 20


def tell_changes(plan: Plan, say: Callable[[str], None]) -> int:
    """Say what changed since the last run that said so, and give the exit code.

    The caller holds the lock.
    """
    if plan.names.key and (warning := leftovers_warning(plan.results)):
        say(warning)
    if (history := read_history(plan.results.folder)) is None:
        return 0
    if plan.history and len(history.runs) == len(plan.history.runs):
        history = history.after_no_change()
    *unfinished, this = history.untold
    for index, run in enumerate(unfinished, history.n_told):
        if index and (lines := list(described(run, plan.results, _NAMED))):
            say("\n".join([f"The run of {run.when} was stopped before it could report:", *lines]))
    if len(history.runs) > 1:
        lines = list(described(this, plan.results, _NAMED))
        since = f"since the run of {history.runs[-2].when}"
        say("\n".join([f"Changes {since}:", *lines]) if lines else f"Nothing has changed {since}.")
    write_history(plan.results.folder, replace(history, n_told=len(history.runs)))
    alarms = {"any": history.failing, "new": history.new_failures, "never": []}
    return SOME_FAILED if alarms[plan.config.fail_on] else 0


def described(run: Run, results: Results, most: int | None = None) -> Iterator[str]:
    """With `most`, only so many of each kind are named."""
    for heading, lines in run.changes().items():
        yield from (f"  {heading}: {line}" for line in lines[:most])
        if most and len(lines) > most:
            yield f"  {heading}: {len(lines) - most:,} more, which `gaitmill history` lists"
    if run.upgrade:
        yield f"  {run.upgrade}"
        yield from (f"    {line}" for line in run.numbers)
        if run.numbers and run.settings:
            yield "  The changed settings, above, may be a cause too."
        for private in (False, True):
            if (folder := results.earlier(private) / run.kept).exists():
                yield f"  The earlier database is kept in {os.path.relpath(folder)}"
                yield from ["  Do not share it: it may hold names or birth dates."] * private
