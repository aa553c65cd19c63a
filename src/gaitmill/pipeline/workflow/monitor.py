"""How `gaitmill run` follows Snakemake: the progress, and the cause of a failure."""

import shutil
import subprocess
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from gaitmill.errors import DamagedError, GaitmillError, UsageError
from gaitmill.pipeline.cleanup import remove_timestamps
from gaitmill.pipeline.plan import Plan
from gaitmill.pipeline.workflow.launch import SnakemakeProcess
from gaitmill.pipeline.workflow.preemption import why_slurm_ended
from gaitmill.store.files import DISK_FULL, is_disk_full
from gaitmill.store.work import DAMAGED

_POLL_S = 0.25
_NEARLY_FULL_BYTES = 1_000_000
_LOG_LINES_SHOWN = 15
# A step's share of the time, for a byte of its recordings.
_COST = {"extract": 10.0, "segment": 2.0, "score": 2.0, "pages": 1.0, "cohort": 1.0}


def run_plan(plan: Plan, snakemake: SnakemakeProcess, show: Callable[[float, str], None]) -> bool:
    """Run the stale jobs, calling `show` with the share done and the step. True if all are done."""
    log = plan.work.folder / "logs" / "snakemake.log"
    log.write_bytes(b"")
    snakemake.call(plan.work.folder, log, len(plan.specs.shards))
    progress = _Progress(plan)
    while snakemake.process.returncode is None:
        show(*progress.now())
        with suppress(subprocess.TimeoutExpired):
            snakemake.process.wait(_POLL_S)
    remove_timestamps(plan.results.folder)
    if snakemake.process.returncode:
        raise _failure(plan, log)
    return all(plan.work.read(f"progress/{job}").get("done") for job in plan.stale)


class _Progress:
    def __init__(self, plan: Plan) -> None:
        self._work = plan.work
        self._done: set[str] = set()
        sizes = {shard.name: sum(shard.sizes) + 1 for shard in plan.specs.shards}
        sizes[""] = sum(sizes.values())
        self._stale = [spec for spec in plan.specs.all if spec.job in plan.stale]
        self._costs = {t.job: _COST.get(t.step, 0.5) * sizes[t.shard] for t in self._stale}

    def now(self) -> tuple[float, str]:
        done = self._done
        shares = dict.fromkeys(done, 1.0)
        for path in (self._work.folder / "progress").glob("*.json"):
            if path.stem not in done:
                note = self._work.read(f"progress/{path.stem}")
                shares[path.stem] = note.get("share", 0.0)
                if note.get("done"):
                    done.add(path.stem)
        spent = sum(cost * shares.get(job, 0.0) for job, cost in self._costs.items())
        waiting = (t.step for t in self._stale if t.job not in done and t.step != "discover")
        return spent / (sum(self._costs.values()) or 1), next(waiting, "done")


def _failure(plan: Plan, log: Path) -> GaitmillError:
    errors = [error for error in plan.work.notes("errors").values() if error]
    text = log.read_text(errors="replace")
    if (plan.work.folder / DAMAGED).exists():
        return DamagedError(f"the cache in {plan.work.folder} is damaged again. Check the disk")
    if errors and all(error["usage"] for error in errors):
        return UsageError(errors[0]["message"])
    if is_disk_full(text) or shutil.disk_usage(plan.results.folder).free < _NEARLY_FULL_BYTES:
        return GaitmillError(DISK_FULL)
    if not errors and (ended := why_slurm_ended(text, log.parent)):
        return GaitmillError(ended)
    lines = text.splitlines()
    if lines and lines[-1].startswith("snakemake: error:"):
        return UsageError(f"Snakemake refused the call:{lines[-1].partition('error:')[2]}")
    if lines and lines[-1].startswith("Error: profile"):
        return UsageError(f"--profile: {lines[-1].removeprefix('Error: ')}")
    causes = dict.fromkeys(error["message"] for error in errors) or lines[-_LOG_LINES_SHOWN:]
    return GaitmillError(
        "\n  ".join(["the workflow broke.", *causes, f"The logs are in {log.parent}"])
    )
