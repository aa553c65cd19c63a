import os
import re
import shutil
import subprocess

from support.archives import N_SUBJECTS, in_workers
from support.runs import CHECKOUT, COMMAND, contents, query, run, unavailable

QUICK_POLLING = ("--slurm-init-seconds-before-status-checks=1", "--seconds-between-status-checks=1")
OWN_ANALYSIS = """
import gaitmill

METRICS = [gaitmill.Metric("longest_s", "Longest stride", "s")]

def measure(leg):
    return {"longest_s": leg.duration_s.max()}
"""


def test_a_real_slurm_gives_a_local_runs_tables(archive, undisturbed, tmp_path):
    if not shutil.which("slurmctld", path=os.environ["PATH"] + ":/usr/sbin"):
        unavailable("SLURM is not installed; scripts/with-slurm says what it needs")
    (tmp_path / "longest.py").write_text(OWN_ANALYSIS)
    study = tmp_path / "study.yaml"
    study.write_text(f"archive: {archive}\nanalyses: [longest.py]\n")
    local = tmp_path / "local"
    run(study, local)
    assert query(local, "SELECT count(longest_s) FROM subject_metrics") == [(N_SUBJECTS,)]
    out = shutil.copytree(undisturbed, tmp_path / "my results")
    shutil.rmtree(out / ".gaitmill")
    failed = tmp_path / "failed once"
    fail_once = in_workers(
        tmp_path,
        f"""
        if os.environ.get("SLURM_JOB_ID"):
            import gaitmill.pipeline.jobs.cohort as module
            original = module.run
            def patched(job):
                if not os.path.exists({str(failed)!r}):
                    open({str(failed)!r}, "w").close()
                    raise MemoryError
                assert (job.spec.results / "cohort.duckdb").exists()  # It outlived the failure.
                return original(job)
            module.run = patched
        """,
    )
    command = [*COMMAND, "run", study, "--out", out, "--profile", "slurm", "--"]
    command += ["--slurm-status-command=squeue", *QUICK_POLLING]
    then_list = '"$@" && squeue --states all --noheader --sort i --format "job %k %T %m %l"'
    done = subprocess.run(
        [CHECKOUT / "scripts" / "with-slurm", "sh", "-c", then_list, "sh", *command],
        capture_output=True,
        text=True,
        timeout=600,
        env=fail_once,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert contents(out / "tables") == contents(local / "tables")
    assert contents(out / "report") == contents(local / "report")

    jobs = re.findall(r"^job rule_([a-z]+)\S* (\w+) (\S+) (\S+)", done.stdout, re.M)
    steps = sorted(step for step, state, _, _ in jobs if state == "COMPLETED")
    assert steps == sorted(["cohort", *["extract", "segment", "score", "pages"] * 2])
    assert [job[1:] for job in jobs if job[0] == "cohort"] == [
        ("FAILED", "2000M", "10:00"),
        ("COMPLETED", "4000M", "20:00"),
    ]
