"""`gaitmill status`, and what `--dry-run` prints."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gaitmill.cli.output import count, print_table, say
from gaitmill.errors import UsageError
from gaitmill.pipeline.migration import migrated
from gaitmill.store.lock import finish_killed_run, holder_of
from gaitmill.store.results import Results
from gaitmill.store.work import Work

if TYPE_CHECKING:
    from gaitmill.pipeline.config import Config
    from gaitmill.pipeline.plan import Plan

ResultsFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")]
STILL_REAL = "may still hold an earlier run's real names. Share it only after a run has finished."
_EXAMPLES = 3


def status(folder: ResultsFolder) -> None:
    """Say what is done, stale or failed, and why."""
    from gaitmill.cli.summary import print_outcome
    from gaitmill.pipeline.leftovers import leftovers_warning
    from gaitmill.pipeline.plan import plan_of_results
    from gaitmill.store.database import open_results

    results = Results(folder.resolve())
    results.stamp()
    finish_killed_run(results)
    if holder := holder_of(results.folder):
        say(f"A run is under way: {holder}")
    try:
        plan = plan_of_results(requested_config(results), results, see_edits=True)
        describe_plan(plan, "Stale")
        if plan.config.pseudonymise and results.shows_real_names():
            say(f"{folder} {STILL_REAL}")
        if plan.config.pseudonymise and (warning := leftovers_warning(results)):
            say(warning)
        for error in filter(None, plan.work.notes("errors").values()):
            say(f"The last run broke: {error['message']}")
    except UsageError as error:
        say(f"Whether the results are up to date cannot be told: {error}")
    say()
    try:
        with open_results(folder) as db:
            print_outcome(db, folder, every=True)
    except UsageError as error:
        say(str(error))


def requested_config(results: Results) -> "Config":
    """The config of the last run that was started, with its real paths."""
    from gaitmill.pipeline.loading import config_from

    folder = results.existing_work()
    if not (request := Work(folder).read("request") if folder else {}):
        raise UsageError(
            f"{results.folder} has lost its work folder. Run its archive into it again"
        )
    return config_from(migrated(request), "the last run's config")


def describe_plan(plan: "Plan", heading: str) -> None:
    from gaitmill.pipeline.loading import as_plain

    sizes = [len(shard.sources) for shard in plan.specs.shards]
    found = count(sum(sizes), "possible recording")
    say(f"{plan.config.archive}: {found} in {count(len(sizes), 'shard')}")
    if not plan.stale:
        say("Nothing to do: the results are up to date.")
        return
    for kind, names in plan.file_changes().items():
        if names:
            more = f" and {len(names) - _EXAMPLES:,} more" if len(names) > _EXAMPLES else ""
            say(f"Files {kind}: {', '.join(names[:_EXAMPLES])}{more}")
    if before := plan.work.read("request"):
        for change in _changes(migrated(before), as_plain(plan.config)):
            say(f"Config: {change}")
    rows = [(step, f"{n} of {of}", why) for step, (n, of, why) in plan.stale_steps().items()]
    print_table(("step", "jobs", "why"), rows, f"{heading}:")


def _changes(old: Mapping[str, Any], new: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in new.items():
        if isinstance(value, dict) and isinstance(old.get(key), dict):
            yield from _changes(old[key], value, f"{prefix}{key}.")
        elif old.get(key, value) != value:
            yield f"{prefix}{key} was {old[key]}, is {value}"
