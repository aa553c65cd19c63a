"""How `gaitmill run` starts Snakemake.

Its process is started early, so that it loads while the plan is made. Its standard input brings the
call, and then stays open, so that it notices when its parent is gone.
"""

import gc
import json
import os
import re
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from gaitmill.shipped import WORKFLOW_DIR, snakefile
from gaitmill.store.access import close_as

PLANNED = "gaitmill_planned"  # a config key: the plan is made, and we are in the work folder
# For the Snakefile: the pipe, the workers to start, and the seconds of grace.
PARENT_PIPE = "GAITMILL_PARENT_PIPE"
_DRY_RUN = re.compile(r"-[pFfkq]*n[pFfkq]*|--dry-?run")
# Snakemake's options with which it runs no job.
_NO_JOBS = re.compile(
    r"--(dag|rulegraph|filegraph|d3dag|summary|detailed-summary|report|lint|list[-a-z]*|unlock"
    r"|delete-(all|temp)-output|help|version)(=.*)?|-[SDlhv]"
)
_CLUSTER = re.compile(r"-e|--exec|--profile|--workflow-profile")
_CLUSTER_GRACE_S = 45


@dataclass(frozen=True)
class Execution:
    cores: int
    profile: str | None = None  # `slurm`, or any profile of Snakemake's
    arguments: Sequence[str] = ()  # for Snakemake

    @property
    def is_local(self) -> bool:
        chosen = self.profile or os.environ.get("SNAKEMAKE_PROFILE")
        return not chosen and not any(_CLUSTER.match(word) for word in self.arguments)

    @property
    def is_dry_run(self) -> bool:
        return any(map(_DRY_RUN.fullmatch, self.arguments))

    @property
    def runs_jobs(self) -> bool:
        asks = any(map(_NO_JOBS.fullmatch, self.arguments))
        return not self.is_dry_run and (not asks or "--report-after-run" in self.arguments)

    @property
    def environment(self) -> dict[str, str]:
        # On import, the SLURM plugin asks any controller for its config. A local run calls nobody.
        return os.environ | ({"SLURM_CONF": os.devnull} if self.is_local else {})

    def command_line(self, *config: str) -> list[str]:
        words = [*config, "--snakefile", snakefile()]
        if self.profile:
            own, shipped = Path(self.profile).absolute(), WORKFLOW_DIR / "profiles" / self.profile
            folder = own if (own / "config.yaml").exists() or not shipped.exists() else shipped
            words += ["--profile", str(folder) if folder.exists() else self.profile]
        words += ["--local-cores" if self.profile else "--cores", str(self.cores)]
        return [*words, "--nocolor", *_with_absolute_report(self.arguments)]


def _with_absolute_report(arguments: Sequence[str]) -> list[str]:
    """Snakemake runs in another folder than the one in which the user expects `--report`'s file."""
    words = [
        part
        for word in arguments
        for part in (word.split("=", 1) if word.startswith("--report=") else [word])
    ]
    if "--report" in words:
        at = words.index("--report") + 1
        if at == len(words) or words[at].startswith("-"):
            words.insert(at, "report.html")
        words[at] = str(Path(words[at]).absolute())
    return words


def run_without_jobs(how: Execution, config: dict[str, Any], results: Path, work: Path) -> int:
    """For `--dag`, `--summary` and the like: the terminal and the exit code are Snakemake's."""
    with tempfile.TemporaryDirectory() as scratch:
        # Snakemake's records of the last run are in the work folder, and it writes where it runs.
        in_work = work.is_dir() and not how.is_dry_run
        path = os.path.relpath(results, work) if in_work else str(results)
        file = Path(scratch, "config.json")
        file.write_text(json.dumps({"gaitmill": config, "results": path}))
        words = how.command_line("--configfile", str(file))
        command = [sys.executable, "-P", "-m", "snakemake", *words]
        environment = how.environment | _cache_unless_at_home(scratch)
        return subprocess.call(command, cwd=work if in_work else scratch, env=environment)


def _cache_unless_at_home(instead: str) -> dict[str, str]:
    """Snakemake keeps a cache in the home folder, which a service account may lack."""
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    with suppress(OSError, RuntimeError):  # The second is for a user with no home at all.
        cache = Path(os.environ.get("XDG_CACHE_HOME") or usual).expanduser()
        (cache / "snakemake").mkdir(parents=True, exist_ok=True)
        if os.access(cache / "snakemake", os.W_OK):
            return {}
    return {"HOME": instead, "XDG_CACHE_HOME": str(Path(instead, ".cache"))}


class SnakemakeProcess:
    def __init__(self, how: Execution, lock: int) -> None:
        self._how = how
        self._called = False
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import snakemake; snakemake()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=(lock,),
            env=how.environment,
        )

    def __enter__(self) -> "SnakemakeProcess":
        return self

    def __exit__(self, *_: object) -> None:
        if not self._called:
            self.process.kill()
        self.process.communicate()  # This closes the pipe.

    def call(self, folder: Path, log: Path, n_shards: int) -> None:
        how = self._how
        workers, grace_s = (
            (min(how.cores, n_shards + 1), 0) if how.is_local else (0, _CLUSTER_GRACE_S)
        )
        words = how.command_line("--config", f"{PLANNED}=true")
        call = json.dumps([str(folder), str(log), words, workers, grace_s])
        assert self.process.stdin is not None
        self._called = True
        os.write(self.process.stdin.fileno(), call.encode() + b"\n")


def snakemake() -> None:
    gc.disable()  # Modules are no garbage, and searching them slows both start and exit.
    with suppress(Exception):  # It fails again below, into the log.
        import_module("snakemake.cli")
    gc.freeze()
    gc.enable()
    if not (call := sys.stdin.readline()):
        return
    folder, log, arguments, workers, grace_s = json.loads(call)
    os.environ[PARENT_PIPE] = f"{os.dup(0)},{workers},{grace_s}"
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for stream in (1, 2):
        os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
    os.chdir(folder)
    close_as(Path(folder))
    os.environ.update(_cache_unless_at_home(str(Path(folder, ".snakemake"))))
    sys.argv = ["snakemake", *arguments]
    runpy.run_module("snakemake", run_name="__main__")
