"""What the Snakefile's rules call. It runs inside Snakemake, so it imports little.

Snakemake compares times, and we compare digests of content, settings and code. So the plan is made
when Snakemake first asks for a job's inputs, and the jobs that it finds stale are forced. By then
it is known whether jobs will run: if not, as with `-n` or `--dag`, nothing is written.

Snakemake documents no way to learn that, or a module's prefix, or which rules were forced. So this
file, and no other, uses attributes of its `workflow`, and `pyproject.toml` pins its minor version.
"""

import atexit
import logging
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import is_dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import xxhash
from snakemake.exceptions import IncompleteCheckpointException, WorkflowError
from snakemake.io import flag

from gaitmill.errors import GaitmillError
from gaitmill.pipeline.cleanup import collect_garbage, remove_timestamps
from gaitmill.pipeline.workflow.launch import PARENT_PIPE, PLANNED
from gaitmill.pipeline.workflow.pool import WorkerPool
from gaitmill.pipeline.workflow.preemption import retry_preempted_jobs
from gaitmill.store.lock import claimed
from gaitmill.store.results import DEMO_ARCHIVE, FITTED_NORMS, TABLES, Results
from gaitmill.store.work import Work

if TYPE_CHECKING:
    from gaitmill.pipeline.plan import Plan

_BAD_CALL = 2  # the exit code, as of `gaitmill run`


class Rules:
    """The plan is ours to make, unless `gaitmill run` or the main Snakemake process has made it."""

    _loaded: ClassVar[dict[tuple[int, str], "Rules"]] = {}

    @classmethod
    def load(cls, workflow: Any, config: Mapping[str, Any], checkpoints: Any) -> "Rules":
        """One for each results folder, though every `use rule` loads a module's Snakefile anew."""
        if config.get(PLANNED):
            folder = Work(Path()).read("outputs")["results"]
        else:  # A module may have a `prefix`.
            folder = f"{config.get('results') or 'results'}/"
            folder = workflow.modifier.path_modifier.replace_prefix(folder)
        key = id(workflow), folder
        if key not in cls._loaded:
            try:
                cls._loaded[key] = cls(workflow, config, checkpoints, Path(folder))
            except GaitmillError as error:
                raise WorkflowError(str(error)) from None
        return cls._loaded[key]

    def __init__(
        self, workflow: Any, config: Mapping[str, Any], checkpoints: Any, folder: Path
    ) -> None:
        self._workflow, self._checkpoints = workflow, checkpoints
        self.is_standalone = len(workflow.included_stack) == 1
        self._results = Results(folder.resolve(), shared=not self.is_standalone)
        self._plans = workflow.is_main_process and not config.get(PLANNED)
        self._cleanup = ExitStack()
        self._exit_code = 0
        if not self._loaded:
            atexit.register(self._close_all)
        if self._plans:
            from gaitmill.pipeline.prepare import outputs_of
            from gaitmill.pipeline.workflow.settings import config_of

            self._config = config_of(
                config,
                reads_file=not workflow.modifier.skip_configfile,
                has_other_keys=not self.is_standalone,
            )
            self._work = Work(self._results.work(self._config.pseudonymise))
            self._outputs = outputs_of(self._config)
        else:
            self._work = Work(self._results.existing_work() or self._results.work(False))
            # The process for a user's `run:` rule may start before any plan is made.
            self._outputs = self._work.read("outputs")
        self._results_path = _without_braces(folder)
        if self._work.folder.parent == self._results.folder and self._work.folder != Path.cwd():
            self._work_path = self._results_path / self._work.folder.name
        else:
            self._work_path = _without_braces(Path(os.path.relpath(self._work.folder)))
        self._pool = WorkerPool(self._work)
        if PARENT_PIPE in os.environ:
            self._pool.follow_parent(*map(int, os.environ.pop(PARENT_PIPE).split(",")))
        atexit.register(self._pool.stop)

    def result(self, name: str) -> str:
        return _final(self._results_path / name)

    def receipt(self, job: str) -> str:
        """Beside the job's manifest, so that a cluster's node that sees one sees the other."""
        return _final(self._work_path / "manifests" / f"{job}.done")

    def log(self, job: str) -> str:
        return _final(self._work_path / "logs" / f"{job}.log")

    @property
    def inputs_made(self) -> str:
        """Not in the work folder, which only the plan may set up."""
        return self.result(".inputs-made")

    @property
    def tables(self) -> list[str]:
        return [self.result(f"{TABLES}/{name}") for name in self._outputs.get("tables", ())]

    @property
    def fitted_norms(self) -> list[str]:
        return [self.result(FITTED_NORMS)] if self._outputs.get("fits_norms") else []

    def archive(self, wildcards: Any) -> str:
        return self._outputs["archive"]

    def before(self, step: str) -> Callable[[Any], list[str]]:
        """For a job of `step`, the receipts of the jobs whose products it reads."""
        return lambda wildcards: [*map(self.receipt, self._job(step, wildcards).get("after", ()))]

    def made_by_other_rules(self, wildcards: Any = None) -> list[str]:
        """Of the archive, its sheets and the files that the config names, those with a rule."""
        from gaitmill.archive.inventory import SHEET_NAMES

        named = set(_paths_in(self._config)) - {self._results.folder / FITTED_NORMS}
        archive = self._config.archive
        sheets = {archive / name for name in SHEET_NAMES} if archive else set()
        found: dict[Path, str] = {}
        for rule in self._workflow.rules:
            # A pattern may fit a sheet that the archive is not meant to have.
            for path in named if rule.has_wildcards() else named | sheets:
                for spelling in filter(rule.is_producer, (os.path.relpath(path), str(path))):
                    found.setdefault(path, spelling)
        return sorted(found.values())

    def needs(self, step: str, resource: str) -> Callable[[Any, int], int]:
        """A resource from the size of the job's shard, doubled at each retry."""

        def needed(wildcards: Any, attempt: int) -> int:
            try:
                return self._job(step, wildcards)[resource] * 2 ** (attempt - 1)
            except IncompleteCheckpointException:  # A dry run lists the job before its plan.
                return 1

        return needed

    def run(self, receipt: str, log: str, threads: int = 1, attempt: int = 1) -> None:
        job = Path(receipt).stem
        if job not in self._jobs:
            raise WorkflowError(f"this archive and config have no job {job}")
        try:
            self._pool.run(job, log, threads, attempt)
        except GaitmillError as error:
            raise WorkflowError(str(error)) from None

    @staticmethod
    def cancel_timers() -> None:
        """The scheduler leaves one running, and Python would wait a second for it."""
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()

    def _job(self, step: str, wildcards: Any) -> dict[str, Any]:
        return self._jobs.get("-".join([step, *wildcards]), {})

    @cached_property
    def _jobs(self) -> dict[str, dict[str, Any]]:
        workflow = self._workflow
        if not workflow.is_main_process:
            return self._work.read("jobs")
        if self._plans and self.made_by_other_rules():
            if not Path(self.inputs_made).exists():  # Snakemake would do without it.
                workflow.dag.forcefiles.add(self.inputs_made)
            self._checkpoints.gaitmill_inputs.get()  # Snakemake asks again once they are made.
        runs_jobs = workflow.executor_plugin is not None and not (workflow.dryrun or workflow.touch)
        try:
            jobs = self._plan(runs_jobs) if self._plans else self._work.read("jobs")
        except (GaitmillError, OSError) as error:  # Snakemake would bury it in a traceback.
            print(f"gaitmill: {error}", file=sys.stderr)
            raise SystemExit(_BAD_CALL) from None
        if runs_jobs:
            self._work.write("forced", dict.fromkeys(self._forced_by_user(jobs), True))
            # A cluster's node is not told of them.
            self._work.write("retries", {"extract": workflow.execution_settings.retries})
            if workflow.executor_plugin.name == "slurm":
                wrappers = Path(self._cleanup.enter_context(tempfile.TemporaryDirectory()))
                retry_preempted_jobs(wrappers, self._work.folder.absolute() / "logs")
        workflow.dag.forcefiles.update(self.receipt(j) for j in jobs if jobs[j]["why_stale"])
        for rule in workflow.rules:
            if any(Path(path).parent == self._work_path / "manifests" for path in rule.output):
                # A `run:` rule without one gets a new Snakemake process, and worker, for each job.
                rule.shellcmd = "# in one of gaitmill's workers"
        return jobs

    def _forced_by_user(self, jobs: Mapping[str, Any]) -> list[str]:
        """These do their work again. Any other job that Snakemake starts does so only if stale."""
        dag = self._workflow.dag
        return [
            job
            for job, receipt in zip(jobs, map(self.receipt, jobs), strict=True)
            if receipt in dag.forcefiles or any(r.is_producer(receipt) for r in dag.forcerules)
        ]

    def _plan(self, runs_jobs: bool) -> dict[str, dict[str, Any]]:
        from gaitmill.pipeline import prepare
        from gaitmill.pipeline.plan import make_plan

        config, results = self._config, self._results
        if runs_jobs:
            self._cleanup.enter_context(claimed(results))
        if config.archive is None:
            print("The config names no archive, so this is the simulated demo.", file=sys.stderr)
            prepare.require_no_real_results(results)
            home = results
            if not runs_jobs and not (results.folder / DEMO_ARCHIVE).exists():
                home = Results(Path(self._cleanup.enter_context(tempfile.TemporaryDirectory())))
            config = replace(config, archive=prepare.demo_archive(home))
        plan = (prepare.prepare if runs_jobs else make_plan)(config, results, rehash=True)
        jobs = prepare.job_graph(plan)
        if runs_jobs:
            prepare.write_specs(plan, clear_logs=bool(plan.stale))
            self._cleanup.callback(self._finish, plan, jobs)
        if self._workflow.executor_plugin is not None:
            for step, (n_stale, n_jobs, why) in plan.stale_steps().items():
                print(f"gaitmill: {step}, {n_stale} of {n_jobs} stale: {why}", file=sys.stderr)
        return jobs

    @classmethod
    def _close_all(cls) -> None:
        """At exit, as a module has no `onsuccess`, and none is called if nothing was to be done."""
        with ExitStack() as stack:
            for rules in cls._loaded.values():
                stack.callback(rules._cleanup.close)
        if exit_code := max((rules._exit_code for rules in cls._loaded.values()), default=0):
            logging.shutdown()
            sys.stdout.flush()
            os._exit(exit_code)  # Python ignores `sys.exit` by now.

    def _finish(self, plan: "Plan", jobs: Mapping[str, Any]) -> None:
        from gaitmill.pipeline.ending import tell_changes

        remove_timestamps(self._results.folder)
        if not all(self._is_done(job, planned) for job, planned in jobs.items()):
            return
        collect_garbage(self._work, jobs)
        if (cohort := self._work.manifest("cohort")) and cohort.n_failed:
            noun = "recording" if cohort.n_failed == 1 else "recordings"
            lines = [
                f"{cohort.n_failed:,} {noun} failed, and the results are without them:",
                *(f"  Failed: {failure}" for failure in cohort.failures),
                f"`gaitmill status {self._results.folder}` lists them all.",
            ]
            _say("\n".join(lines))
        exit_code = tell_changes(plan, _say)
        if not any(True for _ in self._workflow.dag.needrun_jobs()):  # Else Snakemake's own stands.
            self._exit_code = exit_code

    def _is_done(self, job: str, planned: Mapping[str, Any]) -> bool:
        return not planned["why_stale"] or bool(self._work.read(f"progress/{job}").get("done"))


def _paths_in(value: Any) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, tuple) or is_dataclass(value):
        for item in value if isinstance(value, tuple) else vars(value).values():
            yield from _paths_in(item)


def _say(text: str) -> None:
    printable = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
    print(f"gaitmill: {printable}", file=sys.stderr, flush=True)


def _final(path: Path) -> str:
    """Flagged so that Snakemake adds no module's or storage's prefix."""
    return flag(str(path), "local")


def _without_braces(path: Path) -> Path:
    """Snakemake takes braces in a path for a wildcard, so such a folder is named through a link."""
    if not {"{", "}"}.intersection(str(path)):
        return path
    target = path.resolve()
    link = Path(".snakemake", "links", xxhash.xxh3_64_hexdigest(os.fsencode(target)))
    if not link.is_symlink():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(target)
    return link
