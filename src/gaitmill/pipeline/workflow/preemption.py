"""Has a SLURM job submitted again that was preempted for good.

Snakemake's plugin takes it that SLURM requeues every preempted job. Where a cluster cancels them
instead, it would wait without end. It has no setting for that, so the two commands that it asks
for a job's state are wrapped: such a job reads as cancelled, which the plugin retries.
"""

import os
import shlex
import shutil
from pathlib import Path

PREEMPTED = "preempted.log"  # among the logs: those jobs' IDs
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


def retry_preempted_jobs(folder: Path, log: Path) -> None:
    """For this process. The wrappers are written into `folder`."""
    found = {name: path for name in ("sacct", "squeue") if (path := shutil.which(name))}
    for name, command in found.items():
        words = {"command": command, "squeue": found.get("squeue", "true"), "log": str(log)}
        (folder / name).write_text(_WRAPPER.format(**{k: shlex.quote(v) for k, v in words.items()}))
        (folder / name).chmod(0o700)
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"
