"""`gaitmill history`."""

from typing import Annotated

import typer

from gaitmill.cli.output import count, say
from gaitmill.cli.status import ResultsFolder
from gaitmill.errors import UsageError
from gaitmill.store.lock import finish_killed_run
from gaitmill.store.results import Results


def history(
    folder: ResultsFolder,
    last: Annotated[int | None, typer.Option(min=1, help="Show only so many runs.")] = None,
    find: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="Show only the lines with this text, such as a name."),
    ] = None,
) -> None:
    """List each run, and the recordings that it added, changed, lost or newly failed."""
    from gaitmill.pipeline.ending import described
    from gaitmill.pipeline.last_run import last_history

    results = Results(folder.resolve())
    results.stamp()
    finish_killed_run(results)
    if (found := last_history(results)) is None:
        raise UsageError(f"no run has finished in {folder} yet. Finish one with `gaitmill run`")
    n_shown = 0
    for number, run in list(enumerate(found.runs, 1))[-(last or 0) :]:
        lines = [line for line in described(run, results) if (find or "").lower() in line.lower()]
        if lines or not find:
            n_shown += 1
            counts = f"{count(run.n_recordings, 'recording')}, {run.n_failed:,} failed"
            heading = f"Run {number}, {run.when}: {counts}.{'' if lines else ' Nothing changed.'}"
            say("\n".join([heading, *lines]))
    if not n_shown:
        say(f"No run names `{find}`.")
