"""The manual's cron line and SLURM script, as those two would run them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.archives import write_recording
from support.manual import blocks
from support.runs import CHECKOUT, query, unavailable

FILES = {title: text for _, title, text in blocks(CHECKOUT / "docs" / "nightly.md")}
COMMANDS = Path(sys.executable).parent


@pytest.fixture
def study(tmp_path):
    write_recording(tmp_path / "gait" / "archive" / "walk.csv", 0)
    (tmp_path / "gait" / "study.yaml").write_text("archive: archive\n")
    return tmp_path / "gait"


def test_the_cron_line_mails_only_news_of_a_failure(study):
    (study.parent / ".local").mkdir()
    (study.parent / ".local" / "bin").symlink_to(COMMANDS)
    *schedule, command = FILES["crontab"].split(maxsplit=5)
    assert schedule == ["30", "2", "*", "*", "*"] and "%" not in command  # cron's end of line
    bare = {"HOME": str(study.parent), "PATH": "/usr/bin:/bin"}
    bare["PYTHONPATH"] = os.environ.get("PYTHONPATH", "")

    def mail():
        return subprocess.check_output(
            ["/bin/sh", "-c", command], env=bare, cwd="/", text=True, stderr=subprocess.STDOUT
        )

    (study / "archive" / "empty.csv").touch()
    assert "Failed: empty.csv" in mail()
    assert mail() == ""
    assert "Nothing has changed" in (study / "last-night.log").read_text()


def test_the_slurm_script(study):
    if not shutil.which("slurmctld", path=os.environ["PATH"] + ":/usr/sbin"):
        unavailable("SLURM is not installed; scripts/with-slurm says what it needs")
    (study / "nightly.sh").write_text(FILES["nightly.sh"])
    done = subprocess.run(
        [CHECKOUT / "scripts" / "with-slurm", "sbatch", "--wait", "nightly.sh"],
        cwd=study,
        env=os.environ | {"PATH": f"{COMMANDS}{os.pathsep}{os.environ['PATH']}"},
        capture_output=True,
        text=True,
        timeout=600,
    )
    log = "".join(path.read_text() for path in study.glob("night-*.log"))
    assert done.returncode == 0, done.stderr + log
    assert "1 recording of 1 subject analysed" in log
    assert query(study / "results", "SELECT recording, status FROM recordings") == [
        ("walk.csv", "ok")
    ]
