import os
import subprocess

from gaitmill.pipeline.workflow.preemption import retry_preempted_jobs, why_slurm_ended


def test_a_preempted_job_reads_as_cancelled_unless_it_is_queued_again(tmp_path, monkeypatch):
    commands = {
        "sacct": "printf '1|PREEMPTED\\n2|PREEMPTED\\n3|CANCELLED by 0\\n4|RUNNING\\n'",
        "squeue": 'case "$*" in *"-j 2 "*) echo 2 PD;; esac',
    }
    (own := tmp_path / "SLURM's own").mkdir()
    for name, code in commands.items():
        (own / name).write_text(f"#!/bin/sh\n{code}\n")
        (own / name).chmod(0o700)
    monkeypatch.setenv("PATH", f"{own}{os.pathsep}{os.environ['PATH']}")
    retry_preempted_jobs(tmp_path, own)
    states = subprocess.check_output(["sacct"], text=True).splitlines()
    assert states == ["1|CANCELLED", "2|PREEMPTED", "3|CANCELLED by 0", "4|RUNNING"]
    failed = "SLURM-job '{}' failed, SLURM status is: '{}'. Reason: Unknown.\n".format
    log = failed(1, "CANCELLED")
    assert "job 1 was preempted" in why_slurm_ended(log, own)
    assert "job 5 ran out of memory" in why_slurm_ended(log + failed(5, "OUT_OF_MEMORY"), own)
    assert why_slurm_ended(log + failed(3, "CANCELLED"), own) is None
