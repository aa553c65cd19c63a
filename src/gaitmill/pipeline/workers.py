"""Runs functions in a child process, so that an abort or a hang costs only that call.

    with Worker() as worker:
        result = worker.call("package.module:function", argument, timeout_s=60)

Arguments, results and exceptions are pickled over a private pipe. A call raises what the function
raised, or `WorkerDiedError`; the next call starts a new child. The child stays up between calls,
which saves its imports, and ends when its parent does, however that ends.
"""

import gc
import math
import os
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any

# One job has one core. Thread pools would also make sums depend on the machine.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Left to itself, glibc hands each recording's memory back, and faults it in again for the next.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(16 << 20), "MALLOC_MMAP_THRESHOLD_": str(4 << 20)}
_NOTICE = struct.Struct("qdd")  # the task, its timeout, and when it began
_POLL_S = 0.25
_notice_fd: int | None = None


class WorkerDiedError(Exception):
    def __init__(self, cause: str, task: int | None, exit_code: int | None) -> None:
        super().__init__(cause)
        self.task = task  # what the function last announced
        self.exit_code = exit_code  # None after a timeout


def announce(task: int | None, timeout_s: float | None) -> None:
    """In the child: number what is being worked on, and restart the clock for it.

    It goes into a shared file, since a message would wake the parent for every recording.
    """
    if _notice_fd is not None:
        _post(_notice_fd, task, timeout_s)


def _post(fd: int, task: int | None, timeout_s: float | None) -> None:
    os.pwrite(fd, _NOTICE.pack(-1 if task is None else task, timeout_s or math.inf, time.time()), 0)


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self, *preload: str) -> "subprocess.Popen[bytes]":
        """Start the child, if it is not up. It imports `preload` while it waits for a call."""
        if self._process is None or self._process.poll() is not None:
            self.stop()
            their_calls, calls = os.pipe()
            answers, their_answers = os.pipe()
            self._notice = tempfile.TemporaryFile()  # noqa: SIM115 (`stop` closes it)
            theirs = their_calls, their_answers, self._notice.fileno()
            serve = f"from {__name__} import serve; serve(*{theirs}, {preload})"
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", serve],
                stdin=subprocess.PIPE,
                pass_fds=theirs,
                env=_KEEP_MEMORY | os.environ | _ONE_THREAD,
            )
            os.close(their_calls)
            os.close(their_answers)
            self._calls = Connection(calls, readable=False)
            self._answers = Connection(answers, writable=False)
        return self._process

    def kill(self) -> None:
        """From any thread. A call under way raises `WorkerDiedError`."""
        if process := self._process:
            process.kill()
            process.wait()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            process.communicate()
            self._calls.close()
            self._answers.close()
            self._notice.close()

    def call(self, function: str, *arguments: Any, timeout_s: float | None = None) -> Any:
        process = self.start()
        _post(self._notice.fileno(), None, timeout_s)
        try:
            self._calls.send((function, arguments))
            self._await_answer()
            kind, content = self._answers.recv()
        except (EOFError, BrokenPipeError):
            code, task = process.wait(), self._announced()[0]
            self.stop()
            how = signal.strsignal(-code) if code < 0 else f"exit code {code}"
            raise WorkerDiedError(f"ended abruptly ({how})", task, code) from None
        if kind == "error":
            raise content
        return content

    def _await_answer(self) -> None:
        """Time is counted in polls, so that a suspended laptop or job times nothing out."""
        last, waited_s = None, 0.0
        while not self._answers.poll(_POLL_S):
            notice = task, timeout_s, _ = self._announced()
            last, waited_s = notice, waited_s + _POLL_S if notice == last else 0.0
            if waited_s >= timeout_s:
                self.stop()
                raise WorkerDiedError(f"did not finish within {timeout_s:g} s", task, None)

    def _announced(self) -> tuple[int | None, float, float]:
        task, timeout_s, since = _NOTICE.unpack(os.pread(self._notice.fileno(), _NOTICE.size, 0))
        return None if task < 0 else task, timeout_s, since


class _PandasOnlyWhereNeeded:
    """Arrow and DuckDB import pandas wherever it is installed, which outlasts most jobs."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        if name == "pandas" and sys.modules.keys().isdisjoint(("wfdb", "statsmodels")):
            raise ModuleNotFoundError("gaitmill's workers do without pandas", name=name)


def serve(calls_fd: int, answers_fd: int, notice_fd: int, preload: tuple[str, ...]) -> None:
    global _notice_fd
    _notice_fd = notice_fd
    gc.set_threshold(50_000)  # Jobs make many small objects, and next to no cycles.
    sys.meta_path.insert(0, _PandasOnlyWhereNeeded)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    calls = Connection(calls_fd, writable=False)
    answers = Connection(answers_fd, readable=False)
    for module in preload:
        import_module(module)
    while True:
        try:
            function, arguments = calls.recv()
        except EOFError:
            os._exit(0)
        module, _, name = function.partition(":")
        try:
            answers.send(("result", getattr(import_module(module), name)(*arguments)))
        except Exception as error:
            answers.send(("error", _portable(error)))


def _portable(error: Exception) -> Exception:
    """A library's exception may not survive pickling, or may cost the parent an import."""
    if type(error).__module__ not in ("builtins", "gaitmill.errors"):
        error = RuntimeError(f"{type(error).__name__}: {error}")
    error.add_note(traceback.format_exc())
    return error


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)  # Nothing is ever sent: this returns when the parent is gone.
    os._exit(1)
