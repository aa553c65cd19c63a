"""Step times and double support from two feet whose sensors have their own clocks."""

from dataclasses import replace
from pathlib import Path
from statistics import median

from gaitmill import analyse_recording
from gaitmill.layouts.read import load
from gaitmill.signals import Finding
from validation.markdown import table

_ASYMMETRY, _SUPPORT = "step_time_signed_asymmetry_pct", "double_support_pct"
_LIMP_PCT = 20


def sessions(data: Path, group: str) -> list[dict[str, float | None]]:
    files = sorted((data / "felius").glob(f"*/*_{group}_*_leftfoot.csv*"))
    return [analyse_recording(load(file))["subject_metrics"].to_pylist()[0] for file in files]


def support_errors(data: Path) -> list[float]:
    """Of synchronised sensors: double support from the two stances, less the measured one."""
    files = [*(data / "stroke-imu").glob("*leftfoot.txt"), *(data / "ipol").glob("*_lf.txt")]
    errors = []
    for file in sorted(files):
        recording = load(file)
        apart = (*recording.findings, Finding("separate_clocks", case="stated"))
        measured, computed = (
            analyse_recording(each)["subject_metrics"][_SUPPORT][0].as_py()
            for each in (recording, replace(recording, findings=apart))
        )
        errors.append(computed - measured)
    return errors


def section(data: Path) -> str:
    rows = []
    for group in ("Healthy", "Stroke"):
        found = sessions(data, group)
        support = [value for each in found if (value := each[_SUPPORT]) is not None]
        rows.append(
            [
                group,
                str(len(found)),
                f"{len(support)} ({len(support) / len(found):.0%})",
                f"{median(support):.1f} ({min(support):.1f} to {max(support):.1f})",
                str(sum(abs(each[_ASYMMETRY] or 0) > _LIMP_PCT for each in found)),
            ]
        )
    errors = support_errors(data)
    names = ["Group", "Sessions", "With double support", "Its median and range (%)"]
    return "\n\n".join(
        [
            "## Feet on separate clocks",
            "In `felius` each foot's sensor has its own clock, so no session has a step time, and"
            " double support comes from the two stances.",
            table([*names, f"With a step-time asymmetry over {_LIMP_PCT} %"], rows),
            f"The sensors of `stroke-imu` and `ipol` are synchronised. If their {len(errors)} walks"
            " are treated as if they were not, double support changes by a median of"
            f" {median(map(abs, errors)):.1f} points, and by {max(map(abs, errors)):.1f} at most.",
        ]
    )
