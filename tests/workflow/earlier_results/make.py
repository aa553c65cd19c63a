"""Packs a small simulated archive, and the results, norms and models that a release makes of it.

    python tests/workflow/earlier_results/make.py COMMIT

All are made by that commit's code. Do this once for each release, and keep the earlier files.
"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# Results record where they were made, so this is the same for whoever makes them.
MADE_IN = Path("/tmp/gaitmill-earlier-results")
# Plotly's bundle is many times the size of the rest. Snakemake's own records and the logs name
# the interpreter and the host.
LEFT_OUT = ("plotly*.js", ".snakemake", "logs")
SEVERITIES = (0, 0, 1, 2, 5, 5, 7, 9)  # of each subject, with ties and zeros
LABELS = """SELECT recording, start_s, round(start_s + duration_s, 3) AS end_s, pattern FROM terrain
    WHERE side = 'left'"""


def write_archive(folder):
    """Four controls, and four patients with two sessions. One has insoles, and one IMUs."""
    from gaitmill import WalkSpec, simulate_walk
    from gaitmill.simulate.write import write_walk

    folder.mkdir()
    recordings, subjects = ["path,subject,session,group"], ["subject,severity"]
    for number, severity in enumerate(SEVERITIES):
        subject, is_patient = f"S{number}", number >= len(SEVERITIES) / 2
        subjects.append(f"{subject},{severity}")
        for session in ("before", "after") if is_patient else ("before",):
            is_impaired = is_patient and session == "before"
            style = "stiff" if is_impaired else "normal"
            spec = WalkSpec(
                classes={"HFPS": 6, "PFPS": 3, "HFPSPS": 1} if is_impaired else {"HFPS": 1},
                duration_s=15 if number == 3 else 10,
                stride_s=1.05 + 0.02 * severity,
                signal="force" if number == 1 else "switches",
                knee=style if session == "before" else None,
                hip=style if number in (0, 4) and session == "before" else None,
                imu=("level",) * 5 + ("up",) * 4 + ("down",) * 4 if number == 3 else None,
            )
            name = f"{subject}_{session}.csv"
            write_walk(simulate_walk(spec, seed=len(recordings)), folder / name)
            recordings.append(
                f"{name},{subject},{session},{'patient' if is_patient else 'control'}"
            )
    (folder / "recordings.csv").write_text("\n".join(recordings) + "\n")
    (folder / "subjects.csv").write_text("\n".join(subjects) + "\n")
    (folder / "SIMULATED.txt").write_text("Simulated walks. No person was recorded.\n")


def write_stairs(path):
    """Enough strides of each pattern to fit a model to."""
    from gaitmill import WalkSpec, simulate_walk
    from gaitmill.simulate.write import write_walk

    route = ("level",) * 12 + ("up",) * 12 + ("down",) * 12
    write_walk(simulate_walk(WalkSpec(duration_s=42, imu=route), seed=0), path)


def packed(member):
    if any(Path(member.name).match(pattern) for pattern in LEFT_OUT):
        return None
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


def make(commit):
    source = subprocess.check_output(["git", "archive", commit], cwd=HERE.parents[2])
    MADE_IN.mkdir()
    try:
        with tarfile.open(fileobj=io.BytesIO(source)) as tar:
            tar.extractall(MADE_IN / "release", filter="data")
        env = os.environ | {"PYTHONPATH": f"{MADE_IN / 'release' / 'src'}{os.pathsep}{HERE}"}

        def python(*arguments):
            return subprocess.check_output([sys.executable, *arguments], cwd=MADE_IN, env=env)

        def gaitmill(words, *more):
            return python("-m", "gaitmill", *words.split(), *more)

        python("-c", "import make; make.write_archive(make.MADE_IN / 'archive')")
        gaitmill("run archive --out results")
        gaitmill("fit norms results --group control --out norms.yaml")
        (MADE_IN / "stairs").mkdir()
        python("-c", "import make; make.write_stairs(make.MADE_IN / 'stairs' / 'walk.csv')")
        gaitmill("run stairs --out labelled")
        (MADE_IN / "labels.csv").write_bytes(gaitmill("sql labelled --csv", LABELS))
        for method in ("robust", "chen"):
            gaitmill(
                f"fit terrain stairs --labels labels.csv --method {method} --out {method}.yaml"
            )
        with tarfile.open(HERE / f"{commit}.tar.xz", "w:xz", preset=9) as tar:
            for name in ("archive", "results", "norms.yaml", "robust.yaml", "chen.yaml"):
                tar.add(MADE_IN / name, name, filter=packed)
    finally:
        shutil.rmtree(MADE_IN)


if __name__ == "__main__":
    make(sys.argv[1])
