"""Has a SLURM job submitted again that was preempted for good.

Snakemake's plugin takes it that SLURM requeues every preempted job. Where a cluster cancels them
instead, it would wait without end. It has no setting for that, so the two commands that it asks
for a job's state are wrapped: such a job reads as cancelled, which the plugin retries.
"""

import os
import re
import shlex
import shutil
from pathlib import Path

_PREEMPTED = "preempted.log"  # among the logs: those jobs' IDs
_ENDED = re.compile(r"SLURM-job '(\S+)' failed.*?SLURM status is: '(\w+)'")
_CAUSES = {
    "PREEMPTED": ("was preempted", "run the same command again, or choose another partition"),
    "OUT_OF_MEMORY": ("ran out of memory", "give its rule more `mem_mb` with --set-resources"),
    "TIMEOUT": ("ran out of time", "give its rule more `runtime` with --set-resources"),
}
_WRAPPER = """#!/bin/sh
said=$({command} "$@") || exit
printf '%s\\n' "$said" | while IFS= read -r line; do
  case $line in *'|PREEMPTED')
    id=${{line%|*}}
    if [ -z "$({squeue} -h -j "$id" -t pending,configuring,running,completing 2>/dev/null)" ]; then
      echo "$id" >> {log}
      line="$id|CANCELLED"
    fi
  esac
  printf '%s\\n' "$line"
done
"""


def retry_preempted_jobs(folder: Path, logs: Path) -> None:
    """For this process. The wrappers are written into `folder`."""
    log = logs / _PREEMPTED
    found = {name: path for name in ("sacct", "squeue") if (path := shutil.which(name))}
    for name, command in found.items():
        words = {"command": command, "squeue": found.get("squeue", "true"), "log": str(log)}
        (folder / name).write_text(_WRAPPER.format(**{k: shlex.quote(v) for k, v in words.items()}))
        (folder / name).chmod(0o700)
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"


def why_slurm_ended(snakemake_log: str, logs: Path) -> str | None:
    """The cause of the last failure, if it is one that the job itself could not tell."""
    if not (ended := _ENDED.findall(snakemake_log)):
        return None
    job, state = ended[-1]
    if (logs / _PREEMPTED).exists() and job in (logs / _PREEMPTED).read_text().split():
        state = "PREEMPTED"
    if state not in _CAUSES:
        return None
    cause, fix = _CAUSES[state]
    return f"SLURM job {job} {cause}, and no retry is left. The finished work is kept: {fix}"
