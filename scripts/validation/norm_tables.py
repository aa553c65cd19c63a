"""Healthy people's speeds, stride lengths and cadences that are published as tables."""

import csv
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import median

from gaitmill.analyses.norms.excerpts import EXCERPT_STRIDES
from gaitmill.analyses.norms.fit import Scored
from gaitmill.analyses.norms.score import Found
from gaitmill.methods.norms.sets import Kind
from gaitmill.signals import Body
from validation.people import gaitpdb_table

_FEW_STRIDES = 6  # where the table does not say: about three passes through a lab


def with_published_speed(scored: Scored, data: Path) -> Scored:
    """Insoles give no distance, but `gaitpdb` lists the speeds of its older adults."""
    speed = float(gaitpdb_table(data).get(scored.person, {}).get("Speed_01") or "nan")
    [cadence] = scored.by_length[-1].get("cadence_cpm", [None])
    if not speed > 0 or cadence is None:
        return scored
    values = {"speed_mps": speed, "stride_length_m": 60 * speed / cadence.value}
    found = {name: [replace(cadence, value=value)] for name, value in values.items()}
    return replace(scored, by_length=tuple({**part, **found} for part in scored.by_length))


def with_steps(scored: Scored) -> Scored:
    """Few people's steps were measured. A healthy person's are each half of their stride."""

    def completed(part: Mapping[str, Sequence[Found]]) -> dict[str, Sequence[Found]]:
        steps = [replace(each, value=each.value / 2) for each in part.get("stride_length_m", ())]
        of_leg = [replace(each, strides=max(each.strides // 2, 1)) for each in steps]
        return {"step_length_m": steps, "leg_step_length_m": of_leg, **part} if steps else {**part}

    return replace(scored, by_length=tuple(map(completed, scored.by_length)))


@cache
def tabled(data: Path) -> list[Scored]:
    """People of whom only speed and the like are published."""

    def rows(name: str) -> list[dict[str, str]]:
        with (data / "norm-tables" / name).open(newline="") as file:
            return list(csv.DictReader(file))

    def scored(lab: str, name: str, kind: Kind, values: dict[str, float], n: int) -> Scored:
        found = {metric: [Found(value, n, "")] for metric, value in values.items() if value > 0}
        return Scored(f"{lab} {name}", kind, (found,) * (len(EXCERPT_STRIDES) + 1), lab)

    found = []
    for row in rows("vancriekinge2023_dataset.csv"):
        body = Body(
            float(row["Height_m"]), float(row["LegLength_m"] or 0) or None, float(row["Age"])
        )
        speed = {"speed_mps": float(row["AvgSpeed_mps"] or 0)}
        kind = Kind(body=body)
        found.append(scored("Van Criekinge", row["ID"], kind, speed, _FEW_STRIDES))
    strides = defaultdict(list)
    for row in rows("lencioni2019_strides.csv"):
        if row["Task"] == "Walking":
            strides[row["subject"]].append(row)
    for name, own in strides.items():
        # Each walked slowly, at their own pace and fast, and the table does not say which is which.
        speed, length, steps = (
            median(float(row[column]) for row in own if row[column])
            for column in ("speed", "strideLength", "cadence")
        )
        body = Body(float(own[0]["Body Height (cm)"]) / 100, None, float(own[0]["Age (years)"]))
        kind = Kind(body=body)
        values = {"speed_mps": speed, "stride_length_m": length, "cadence_cpm": steps / 2}
        found.append(scored("Lencioni", name, kind, values, len(own)))
    return found
