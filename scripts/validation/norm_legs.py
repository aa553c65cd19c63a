"""How often a healthy person's leg lies outside the shipped range for one leg."""

from collections import defaultdict
from collections.abc import Sequence

from gaitmill.analyses.core.registry import judged
from validation.markdown import table
from validation.norm_verdicts import Judged
from validation.people import HEALTHY

TARGET_PCT = 10
_SENSORS = {
    "Insoles": ("insoles",),
    "One sensor": ("one sensor",),
    "Foot IMUs": ("imu",),
    "Motion capture": ("model", "curves", "estimated", "other"),
}


def verdicts(run: Sequence[Judged]) -> dict[str, dict[str, list[bool]]]:
    """By metric and sensor. A person who is measured in two ways counts in the first."""
    found = defaultdict(lambda: defaultdict(list))
    for sensor, sources in _SENSORS.items():
        own = (e for e in reversed(run) if e.person.group == HEALTHY and e.person.source in sources)
        for each in {each.person.name: each for each in own}.values():
            for row in each.legs:
                if row["outside"] is not None:
                    found[row["metric"]][sensor].append(row["outside"])
    return found


def _count(outside: Sequence[bool]) -> str:
    return f"{sum(outside)} of {len(outside)}" if outside else ""


def _share(by_sensor: dict[str, list[bool]]) -> str:
    outside = [each for own in by_sensor.values() for each in own]
    share = 100 * sum(outside) / len(outside)
    return f"{share:.1f} %{', **missed**' if share > TARGET_PCT else ''}"


def specificity(without_person: Sequence[Judged], without_lab: Sequence[Judged]) -> str:
    person, lab = verdicts(without_person), verdicts(without_lab)
    rows = [
        [f"`{name}`", *(_count(own[each]) for each in _SENSORS), _share(own), _share(lab[name])]
        for name in judged("leg")
        if (own := person.get(name))
    ]
    return table(["Metric", *_SENSORS, "All", "All, without the lab"], rows)
