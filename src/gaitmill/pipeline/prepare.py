"""Readies a results folder for a run. The caller holds the folder's lock."""

import csv
import io
import os
import shutil
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from gaitmill.analyses.core.tables import all_tables
from gaitmill.archive.params import InputParams
from gaitmill.cohort import tables as statistics
from gaitmill.errors import UsageError
from gaitmill.formats.sheets.sheet import as_cell
from gaitmill.pipeline import shards
from gaitmill.pipeline.cleanup import redate_the_future, repair
from gaitmill.pipeline.config import Config
from gaitmill.pipeline.last_run import PSEUDONYMS, real_names
from gaitmill.pipeline.leftovers import note_leftovers
from gaitmill.pipeline.loading import as_plain
from gaitmill.pipeline.permissions import close_as_archive
from gaitmill.pipeline.plan import KEY_NAME, OWN_ANALYSES, Plan, make_plan
from gaitmill.store import codec
from gaitmill.store.files import remove, write_atomically
from gaitmill.store.history import read_history, write_history
from gaitmill.store.publishing import write_ahead_log
from gaitmill.store.results import DEMO_ARCHIVE, STAMP, Results
from gaitmill.store.work import DAMAGED, Work

_PER_RUN = ("specs", "errors", "progress", "scratch")
_LOGS = ("logs", ".snakemake/log", ".snakemake/slurm_logs")
_WRITTEN_TO = (
    "another program has written to the database, and its log cohort.duckdb.wal is removed. Open"
    " the database read-only, and keep your own tables elsewhere"
)


def prepare(config: Config, results: Results, *, rehash: bool = False) -> Plan:
    """Plan, and set up the results folder, the work folder and the key for that plan."""
    is_earlier = results.has_earlier_format
    if not is_earlier and (folder := results.existing_work()) and (folder / DAMAGED).exists():
        repair(Work(folder))
        remove(folder / DAMAGED)
    plan = make_plan(config, results, rehash=rehash)
    if is_earlier:  # Every job is stale, as the code of each has changed.
        remove(plan.work.folder)
    close_as_archive(results, plan.inventory)
    if plan.names.key:
        _keep_private(plan)
    if plan.history and plan.history != read_history(results.folder):
        write_history(results.folder, plan.history)
    results.write_stamp(plan.names.key_id)
    if (log := write_ahead_log(results.folder)).exists():
        remove(log)
        print(f"gaitmill: {_WRITTEN_TO}", file=sys.stderr)
    work = Work(results.work(config.pseudonymise))
    if plan.work != work and plan.work.folder.exists():
        shutil.move(plan.work.folder, work.folder)
    if plan.names.key and config.archive != results.folder / DEMO_ARCHIVE:
        note_leftovers(results, work)
    # A loss that is accepted for one run is not accepted for the reruns of its results.
    guarded = min(config.input.max_lost_pct, InputParams.max_lost_pct)
    work.write(
        "request", as_plain(replace(config, input=replace(config.input, max_lost_pct=guarded)))
    )
    work.write("headers", plan.headers)
    work.write("samples", plan.samples)
    write_atomically(work.folder / OWN_ANALYSES, codec.dumps(plan.specs.own_analyses))
    return replace(plan, work=work)


def write_specs(plan: Plan, *, clear_logs: bool) -> None:
    """Write what Snakemake and the jobs read."""
    work = plan.work
    for name in (*_PER_RUN, *(_LOGS if clear_logs else ())):
        remove(work.folder / name)
    for name in (*_PER_RUN, "logs"):
        (work.folder / name).mkdir(exist_ok=True)
    redate_the_future(plan.results.folder, work)
    for spec in plan.specs.all:
        write_atomically(work.spec_path(spec.job), codec.dumps(spec))
    work.write("jobs", job_graph(plan))
    work.write(
        "outputs",
        {"results": os.path.relpath(plan.results.folder, work.folder)} | outputs_of(plan.config),
    )


def outputs_of(config: Config) -> dict[str, Any]:
    """What the rules must know as Snakemake loads them."""
    return {
        "archive": str(config.archive or DEMO_ARCHIVE),
        "tables": [table.name for table in (*all_tables(), *statistics.TABLES)],
        "fits_norms": config.norms.group is not None,
    }


def job_graph(plan: Plan) -> dict[str, dict[str, Any]]:
    sizes = {shard.name: shard.sizes for shard in plan.specs.shards}
    sizes[""] = tuple(size for each in sizes.values() for size in each)
    return {
        spec.job: {
            "after": spec.after,
            "signature": spec.signature,
            "mem_mb": shards.memory_mb(spec.step, sizes[spec.shard]),
            "runtime": shards.runtime_min(spec.step, sizes[spec.shard]),
            "why_stale": plan.stale.get(spec.job, []),
        }
        for spec in plan.specs.all
    }


def demo_archive(results: Results) -> Path:
    """Simulate it into the results folder, unless it is there. The caller holds the lock."""
    require_no_real_results(results)
    archive = results.folder / DEMO_ARCHIVE
    if not archive.exists():
        from gaitmill.simulate.cohort import write_demo

        if not (results.folder / STAMP).exists():
            results.write_stamp()
        draft = results.staging / "archive"
        remove(draft)
        draft.mkdir(parents=True)
        write_demo(draft)
        draft.rename(archive)
    return archive


def require_no_real_results(results: Results) -> None:
    if results.database.exists() and not results.provenance().get("simulated"):
        raise UsageError(
            f"{results.folder} holds results of real recordings, which the demo would replace. Name"
            " your archive, or give the demo another folder"
        )


def _keep_private(plan: Plan) -> None:
    private = plan.results.make_private()
    if plan.config.pseudonym_key is None and not (private / KEY_NAME).exists():
        assert plan.names.key is not None
        write_atomically(private / KEY_NAME, plan.names.key + b"\n")
        with suppress(OSError):  # Some shares have no permissions.
            (private / KEY_NAME).chmod(0o600)
    for stamp in list(plan.results.earlier(private=False).glob(f"*/{STAMP}")):
        plan.results.earlier(private=True).mkdir(exist_ok=True)
        shutil.move(stamp.parent, plan.results.earlier(private=True) / stamp.parent.name)
        with suppress(OSError):
            stamp.parent.parent.rmdir()
    text = io.StringIO()
    before = real_names(plan.results)
    told = before.keys() & plan.history.names() if plan.history else ()
    mapping = {name: before[name] for name in told} | plan.names.mapping
    rows = [(name, as_cell(real)) for name, real in sorted(mapping.items())]
    csv.writer(text).writerows([("pseudonym", "real"), *rows])
    write_atomically(private / PSEUDONYMS, text.getvalue().encode("utf-8-sig"))
