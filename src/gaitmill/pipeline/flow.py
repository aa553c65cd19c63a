"""What the Snakefile calls. It runs inside Snakemake, so it imports little.

A rule hands its job to a worker process, and a worker serves many jobs: importing NumPy and Arrow
takes longer than most jobs do.
"""

import atexit
import os
import queue
import signal
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from gaitmill.errors import DamagedError, GaitmillError, UsageError
from gaitmill.pipeline.engine import LIFELINE
from gaitmill.pipeline.isolation import Worker, WorkerDiedError
from gaitmill.store.files import DISK_FULL, is_disk_full
from gaitmill.store.results import Results
from gaitmill.store.work import DAMAGED, Work

_RUN_JOB = "gaitmill.pipeline.jobs.job:run"
_PRELOAD = ("gaitmill.pipeline.jobs.job", "gaitmill.pipeline.jobs.extract")
_STOPPED = (-signal.SIGINT, -signal.SIGTERM, -signal.SIGHUP)
_RESULTS = Path("results")


class Flow:
    def __init__(self, config: Mapping[str, Any], *, is_main: bool) -> None:
        """`gaitmill run` has planned, and starts us in the work folder. Else we plan here."""
        self._workers: list[Worker] = []
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self._stopping = False
        self._planned_here = is_main and not config.get("planned")
        atexit.register(self._stop_workers)
        if self._planned_here:
            self._plan(config)
        elif is_main and LIFELINE in os.environ:
            self._follow_launcher(*map(int, os.environ.pop(LIFELINE).split(",")))
        folder = Path() if config.get("planned") else Results(_RESULTS).existing_work()
        self._work = Work(folder or Path())
        self._jobs = self._work.read("jobs")
        self.done = str(self._work.folder / "done")
        self.logs = str(self._work.folder / "logs")

    def after(self, step: str) -> Callable[[Any], list[str]]:
        """A rule's input: the stamps of the jobs that its job follows."""
        return lambda wildcards: [
            f"{self.done}/{job}"
            for job in self._jobs.get(_job(step, wildcards), {}).get("after", ())
        ]

    def needs(self, step: str, resource: str) -> Callable[[Any, int], int]:
        """A resource from the size of the job's shard, doubled at each retry."""
        return lambda wildcards, attempt: (
            self._jobs[_job(step, wildcards)][resource] * 2 ** (attempt - 1)
        )

    def run(self, stamp: str, log: str, threads: int = 1) -> None:
        job = Path(stamp).name
        try:
            worker = self._idle.get_nowait()
        except queue.Empty:
            worker = Worker()
            self._workers.append(worker)
        try:
            self._attempt(worker, job, log, threads)
        except Exception as error:
            raise WorkflowError(self._record(job, log, error)) from None
        finally:
            self._idle.put(worker)
        (self._work.folder / "errors" / f"{job}.json").unlink(missing_ok=True)
        Path(stamp).touch()

    def finish(self) -> None:
        # The scheduler leaves a timer running, and Python would wait a second for it.
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
        if self._planned_here:
            from gaitmill.pipeline.upkeep import collect_garbage

            if all(Path(self.done, job).exists() for job in self._jobs):
                collect_garbage(self._work, self._jobs)

    def _attempt(self, worker: Worker, job: str, log: str, threads: int) -> None:
        """Run the job again without each recording that ends its worker. The rest is cached."""
        casualties: dict[int, tuple[str, bool]] = {}
        suspects = set()
        while not self._stopping:
            arguments = str(self._work.folder.absolute()), job, log, threads, casualties
            try:
                worker.call(_RUN_JOB, *arguments)
                return
            except WorkerDiedError as death:
                if death.task is None or death.exit_code in _STOPPED or casualties.get(death.task):
                    raise GaitmillError(f"the {job} job {death}") from None
                if death.exit_code is None:
                    fix = "If the file is sound, raise input.timeout_s"
                    casualties[death.task] = f"reading it {death}. {fix}", True
                elif death.task not in suspects:
                    suspects.add(death.task)  # An earlier file may have corrupted the worker.
                elif death.exit_code == -signal.SIGKILL:
                    casualties[death.task] = (
                        "reading it was killed, probably for lack of memory",
                        True,
                    )
                else:
                    fix = "The file is probably damaged: restore it, or export it again"
                    casualties[death.task] = f"its reader {death}. {fix}", False
        raise GaitmillError("the run was stopped")

    def _record(self, job: str, log: str, error: Exception) -> str:
        message = str(error)
        if is_disk_full(message):
            message = DISK_FULL
        elif not isinstance(error, GaitmillError):
            message = f"the {job} job broke: {type(error).__name__}: {error}"
        with suppress(OSError):
            if isinstance(error, DamagedError):
                (self._work.folder / DAMAGED).touch()
                message += ". Run again to repair it"
            self._work.write(
                f"errors/{job}", {"message": message, "usage": isinstance(error, UsageError)}
            )
            with Path(log).open("a", errors="backslashreplace") as file:
                print(message, *getattr(error, "__notes__", ()), sep="\n", file=file)
        return message

    def _plan(self, overrides: Mapping[str, Any]) -> None:
        from gaitmill.pipeline.checkout import plan_in_checkout

        stack = ExitStack()
        atexit.register(stack.close)
        try:
            plan_in_checkout(overrides, Results(_RESULTS.absolute()), stack)
        except GaitmillError as error:
            raise WorkflowError(str(error)) from None

    def _follow_launcher(self, lifeline: int, n_workers: int, grace_s: int) -> None:
        """Start workers while Snakemake builds its graph, and end when the launcher does."""
        for _ in range(n_workers):
            self._workers.append(Worker())
            self._workers[-1].start(*_PRELOAD)
            self._idle.put(self._workers[-1])

        def watch() -> None:
            os.read(lifeline, 1)
            self._stop_workers()
            if grace_s:  # for Snakemake to cancel a cluster's jobs
                os.kill(os.getpid(), signal.SIGINT)
                time.sleep(grace_s)
            os._exit(1)

        threading.Thread(target=watch, daemon=True).start()

    def _stop_workers(self) -> None:
        self._stopping = True
        for worker in self._workers:
            worker.kill()


def _job(step: str, wildcards: Any) -> str:
    return "-".join([step, *wildcards])
