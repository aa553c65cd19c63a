"""Readies a results folder for a run, and hands the plan to Snakemake.

Snakemake sees one empty stamp for each job, and runs the jobs whose stamps are missing. What a job
makes is never an output of Snakemake's, which deletes those first: the last good tables, database
and report have to outlive a run that fails.
"""

import csv
import io
import shutil
from contextlib import suppress
from dataclasses import replace
from typing import Any

from gaitmill.errors import UsageError
from gaitmill.formats.sheets.sheet import as_cell
from gaitmill.pipeline import shards
from gaitmill.pipeline.config import Config
from gaitmill.pipeline.loading import as_plain
from gaitmill.pipeline.plan import KEY_NAME, Plan, make_plan
from gaitmill.pipeline.upkeep import repair
from gaitmill.store import codec
from gaitmill.store.files import remove, write_atomically
from gaitmill.store.results import PRIVATE_STAMP, Results
from gaitmill.store.work import DAMAGED, Ticket, Work

_PER_RUN = ("tickets", "done", "errors", "progress", "scratch", "logs", ".snakemake")
_PRIVATE_NOTE = (
    "Do not share this folder. It holds the real names behind the pseudonyms in the results folder"
    " beside it. Keep it: without the key, a later run would give other pseudonyms.\n"
)


def prepare(config: Config, results: Results) -> Plan:
    """Plan, and write what the jobs need. The caller holds the folder's lock."""
    if (folder := results.existing_work()) and (folder / DAMAGED).exists():
        repair(Work(folder))
        remove(folder / DAMAGED)
    plan = make_plan(config, results)
    if plan.names.key:
        _keep_private(plan)
    results.write_stamp(plan.names.key_id)
    work = Work(results.work(config.pseudonymise))
    if plan.work != work and plan.work.folder.exists():
        shutil.move(plan.work.folder, work.folder)
    work.write("request", as_plain(config))
    work.write("headers", plan.headers)
    return replace(plan, work=work)


def hand_over(plan: Plan) -> None:
    work = plan.work
    remove(plan.results.staging)
    for name in _PER_RUN:
        remove(work.folder / name)
        (work.folder / name).mkdir(exist_ok=True)
    for ticket in plan.tickets.all:
        fresh = ticket.job not in plan.stale
        write_atomically(work.ticket_path(ticket.job), codec.dumps(replace(ticket, fresh=fresh)))
        if fresh:
            (work.folder / "done" / ticket.job).touch()
    sizes = {shard.name: shard.sizes for shard in plan.tickets.shards}
    sizes[""] = tuple(size for each in sizes.values() for size in each)
    jobs = {ticket.job: _describe(ticket, sizes[ticket.shard]) for ticket in plan.tickets.all}
    work.write("jobs", jobs)


def _describe(ticket: Ticket, sizes: tuple[int, ...]) -> dict[str, Any]:
    return {
        "after": ticket.after,
        "mem_mb": shards.memory_mb(ticket.step, sum(sizes), max(sizes)),
        "runtime": shards.runtime_min(ticket.step, sum(sizes), len(sizes)),
    }


def _keep_private(plan: Plan) -> None:
    private = plan.results.private
    if private.exists() and not (private / PRIVATE_STAMP).exists() and any(private.iterdir()):
        raise UsageError(f"{private} is needed for the key and holds other files. Move it away")
    private.mkdir(mode=0o700, exist_ok=True)
    (private / PRIVATE_STAMP).write_text(_PRIVATE_NOTE)
    if plan.config.pseudonym_key is None and not (private / KEY_NAME).exists():
        assert plan.names.key is not None
        write_atomically(private / KEY_NAME, plan.names.key + b"\n")
        with suppress(OSError):  # Some shares have no permissions.
            (private / KEY_NAME).chmod(0o600)
    text = io.StringIO()
    rows = [(name, as_cell(real)) for name, real in sorted(plan.names.mapping.items())]
    csv.writer(text).writerows([("pseudonym", "real"), *rows])
    write_atomically(private / "pseudonyms.csv", text.getvalue().encode("utf-8-sig"))
