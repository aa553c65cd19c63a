"""The worker processes that run the rules' jobs.

A worker serves many jobs: importing NumPy and Arrow takes longer than most jobs do.
"""

import os
import queue
import resource
import signal
import threading
import time
from contextlib import suppress
from pathlib import Path

from gaitmill.errors import DamagedError, GaitmillError, UsageError
from gaitmill.pipeline.workers import Worker, WorkerDiedError
from gaitmill.store.files import DISK_FULL, NO_MEMORY, is_disk_full, is_out_of_memory
from gaitmill.store.work import DAMAGED, Work

_RUN_JOB = "gaitmill.pipeline.jobs.job:run"
_PRELOAD = ("gaitmill.pipeline.jobs.job", "gaitmill.pipeline.jobs.extract")
_MORE_MEMORY = f"{NO_MEMORY}. Run the same command with more memory, or with fewer --cores"
_STOPPED = (-signal.SIGINT, -signal.SIGTERM, -signal.SIGHUP)


class WorkerPool:
    def __init__(self, work: Work) -> None:
        self._work = work
        self._workers: list[Worker] = []
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self._stopping = False

    def run(self, job: str, log: str, threads: int, attempt: int) -> None:
        try:
            worker = self._idle.get_nowait()
        except queue.Empty:
            worker = Worker()
            self._workers.append(worker)
        try:
            self._attempt(worker, job, log, threads, attempt)
        except Exception as error:
            raise GaitmillError(self._record(job, log, error)) from None
        finally:
            self._idle.put(worker)
        (self._work.folder / "errors" / f"{job}.json").unlink(missing_ok=True)

    def follow_parent(self, pipe: int, n_workers: int, grace_s: int) -> None:
        """Start workers while Snakemake builds its graph, and end when `gaitmill run` does."""
        for _ in range(n_workers):
            self._workers.append(Worker())
            self._workers[-1].start(*_PRELOAD)
            self._idle.put(self._workers[-1])

        def watch() -> None:
            os.read(pipe, 1)
            self.stop()
            if grace_s:  # for Snakemake to cancel a cluster's jobs
                os.kill(os.getpid(), signal.SIGINT)
                time.sleep(grace_s)
            os._exit(1)

        threading.Thread(target=watch, daemon=True).start()

    def stop(self) -> None:
        self._stopping = True
        for worker in self._workers:
            worker.kill()

    def _attempt(self, worker: Worker, job: str, log: str, threads: int, attempt: int) -> None:
        """Run the job again without each recording that ends its worker. The rest is cached."""
        crashes: dict[int, tuple[str, bool]] = {}
        suspects = set()
        while not self._stopping:
            arguments = str(self._work.folder.absolute()), job, log, threads, crashes, attempt
            try:
                worker.call(_RUN_JOB, *arguments)
                return
            except WorkerDiedError as death:
                if death.task is None or death.exit_code in _STOPPED or crashes.get(death.task):
                    why = f", probably for {_MORE_MEMORY}" * _lacked_memory(death)
                    raise GaitmillError(f"the {job} job {death}{why}") from None
                if death.exit_code is None:
                    fix = "If the file is sound, raise input.timeout_s"
                    crashes[death.task] = f"reading it {death}. {fix}", True
                elif death.task not in suspects:
                    suspects.add(death.task)  # An earlier file may have corrupted the worker.
                elif _lacked_memory(death):
                    crashes[death.task] = f"reading it {death}, probably for {NO_MEMORY}", True
                else:
                    fix = "The file is probably damaged: restore it from a backup"
                    crashes[death.task] = f"its reader {death}. {fix}", False
        raise GaitmillError("the run was stopped")

    def _record(self, job: str, log: str, error: Exception) -> str:
        message = str(error)
        if is_disk_full(message):
            message = DISK_FULL
        elif not isinstance(error, GaitmillError) and is_out_of_memory(error):
            message = f"the {job} job failed for {_MORE_MEMORY}"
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


def _lacked_memory(death: WorkerDiedError) -> bool:
    """The system kills a process for it. Under a `ulimit`, a native library aborts instead."""
    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    is_limited = any(limit != resource.RLIM_INFINITY for limit in limits)
    return death.exit_code == -signal.SIGKILL or (is_limited and death.exit_code not in _STOPPED)
