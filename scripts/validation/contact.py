"""Faults put into real contact signals, and the zones found among real cells."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gaitmill.api.contact import ContactResult, analyse_contact
from gaitmill.layouts.read import load
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.zones import find_zones
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.spatiotemporal.metrics import pooled_metrics
from gaitmill.signals import Finding, Floats, Signal
from validation.markdown import table

Foot = Mapping[str, Signal]
SHARES = ("h_pct", "f_pct", "p_pct", "s_pct")


def _each(change: Callable[[Floats], Floats]) -> Callable[[Foot], Foot]:
    return lambda foot: {role: replace(x, values=change(x.values)) for role, x in foot.items()}


def _spike(foot: Foot) -> Foot | None:
    """Only the upper half of the forefoot's load, which comes in late stance."""
    if "forefoot" not in foot:
        return None
    load = foot["forefoot"].values
    upper = np.maximum(load - np.quantile(load, 0.98) / 2, 0)
    return {"contact": replace(foot["forefoot"], values=upper)}


def _saturated(values: Floats) -> Floats:
    low, high = np.nanquantile(values, (0.05, 0.98))
    return np.minimum(values, low + 0.3 * (high - low))


def _of_role(role: str, change: Callable[[Floats], Floats]) -> Callable[[Foot], Foot | None]:
    def fault(foot: Foot) -> Foot | None:
        return {**foot, **_each(change)({role: foot[role]})} if role in foot else None

    return fault


def _lost_as_zero(foot: Foot) -> Foot:
    """For 0.18 s in every 7.3 s."""
    return {
        role: replace(x, values=np.where(x.time_s % 7.3 < 0.18, np.nanmin(x.values), x.values))
        for role, x in foot.items()
    }


def _wandering(role: str, share: float, period_s: float) -> Callable[[Foot], Foot | None]:
    def fault(foot: Foot) -> Foot | None:
        if role not in foot:
            return None
        wave = share * np.sin(2 * np.pi * foot[role].time_s / period_s)
        return _of_role(role, lambda x: x + (np.nanmax(x) - np.nanmin(x)) * wave)(foot)

    return fault


def _total(foot: Foot) -> Foot:
    return {"contact": foot["contact"]}


def _parts(foot: Foot) -> Foot:
    """Without the total force, where it would stand in for a faulty heel or forefoot."""
    return {role: x for role, x in foot.items() if role != "contact"} or foot


class Fault(NamedTuple):
    change: Callable[[Foot], Foot | None]
    sensors: Callable[[Foot], Foot] = _parts  # what the walk has, with the fault and without
    both_feet: bool = False


def _saturating(foot: Foot) -> Foot:
    return _each(_saturated)(_parts(foot))


FAULTS = {
    "None": Fault(lambda foot: foot),
    "Only a spike in late stance": Fault(_spike),
    "Inverted": Fault(_each(np.negative)),
    "Inverted, both feet": Fault(_each(np.negative), both_feet=True),
    "Inverted, with the total force alone": Fault(_each(np.negative), _total),
    "The same, both feet": Fault(_each(np.negative), _total, both_feet=True),
    "Inverted, with sensors that saturate at 30 % of their range": Fault(
        _each(np.negative), _saturating
    ),
    "Inverted, both feet, saturating": Fault(_each(np.negative), _saturating, both_feet=True),
    "A dead heel": Fault(_of_role("heel", np.zeros_like)),
    "A forefoot whose baseline wanders by 20 %": Fault(_wandering("forefoot", 0.2, 9)),
    "The same by 10 %, every 4 s": Fault(_wandering("forefoot", 0.1, 4)),
    "The same under the heel": Fault(_wandering("heel", 0.1, 4)),
    "The same, with the total force alone": Fault(_wandering("contact", 0.1, 4), _total),
    "Packets lost as 0, both feet": Fault(_lost_as_zero, both_feet=True),
}
# The stated errors.
ERRORS = {"stride_s": 0.02, "stance_pct": 2, "double_support_pct": 2, "atypical_pct": 5}


def _metrics(legs: Mapping[str, Foot]) -> dict[str, dict[str, float]]:
    findings: list[Finding] = []
    found = walking_legs(detect_phases(legs, ContactParams(), findings), CycleParams(), findings)
    metrics = {side: pooled_metrics([leg]) for side, leg in found.items()}
    return {
        side: {name: own[name] for name in ERRORS if isinstance(own[name], float)}
        for side, own in metrics.items()
    }


def verdicts(walks: list[Mapping[str, Foot]], fault: Fault) -> Counter[str]:
    """What becomes of both legs' numbers, with the fault in each leg in turn or in both."""
    counts: Counter[str] = Counter()
    for walk in walks:
        legs = {side: fault.sensors(foot) for side, foot in walk.items()}
        sound = _metrics(legs)
        for sides in [legs] if fault.both_feet else [[side] for side in legs]:
            changed = {side: fault.change(legs[side]) for side in sides}
            if None in changed.values():
                continue
            found = _metrics(legs | changed)
            for side, own in sound.items():
                for name, right in own.items():
                    if (value := found.get(side, {}).get(name)) is None:
                        counts["null"] += 1
                    else:
                        counts["right" if abs(value - right) <= ERRORS[name] else "wrong"] += 1
    return counts


def with_lost_samples(
    feet: list[Foot], timing: str, share: float = 0.03
) -> tuple[int, int, int, Floats]:
    """Cycles, those that change class, those of them unmarked, and each leg's largest shift."""
    rng = np.random.default_rng(0)
    n_cycles = n_changed = n_unmarked = 0
    shifts = []
    for foot in feet:
        rate_hz, whole = foot["heel"].rate_hz, {role: x.values for role, x in foot.items()}
        lost = rng.random(len(whole["heel"])) < share
        lost[1:] &= ~lost[:-1]
        holed = {role: np.where(lost, np.nan, values) for role, values in whole.items()}
        before, after = (
            analyse_contact(rate_hz, left=each, cycles=CycleParams(timing=timing))
            for each in (whole, holed)
        )
        old, new = before.legs["left"], after.legs["left"].cycles
        nearest = np.abs(old.start_s[:, None] - new.start_s).argmin(axis=1)
        changed = {
            at
            for at, to in enumerate(nearest)
            if old.classes[at] != new.classes[to] and old.classes[at] and new.classes[to]
        }
        n_cycles, n_changed = n_cycles + len(nearest), n_changed + len(changed)
        n_unmarked += len(changed - set(old.uncertain))
        one, other = before.metrics["left"], after.metrics["left"]
        known = [name for name in SHARES if {type(one[name]), type(other[name])} == {float}]
        shifts.append(max(abs(one[name] - other[name]) for name in known))
    return n_cycles, n_changed, n_unmarked, np.array(shifts)


def zones(paths: list[Path]) -> Counter[str]:
    """gaitpdb's sensors 1-3 lie under the heel, 4-5 the midfoot and 6-8 the forefoot."""
    counts: Counter[str] = Counter()
    for path in paths:
        columns = np.loadtxt(path)
        for cells in (columns[:, 1:9], columns[:, 9:17]):
            found = find_zones(cells, 100)
            heel, forefoot = (set(found.heel), set(found.forefoot)) if found else (set(), set())
            counts["feet"] += 1
            counts["right"] += bool(heel and forefoot and heel <= {0, 1, 2} and min(forefoot) > 2)
            counts["midfoot"] += bool(forefoot & {3, 4})
    return counts


def classes_in_shoe(path: Path) -> list[str | None]:
    """Of the counted cycles in a file of `fsr-styles`."""
    leg = walking_legs(detect_phases(load(path).legs, ContactParams(), []), CycleParams(), [])
    return list(compress(leg["right"].classes, leg["right"].counted))


def share_pct(classes: list[str | None], pattern: str) -> float:
    return 100 * float(np.mean([bool(re.fullmatch(pattern, name or "")) for name in classes]))


def walkway(data: Path) -> ContactResult:
    path = data / "walkway" / "trial1-E.csv"
    left, right = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(2, 3), unpack=True)
    return analyse_contact(120, left={"contact": left}, right={"contact": right})


def _other_walks(data: Path) -> str:
    rows = []
    for style, pattern, what, target in (
        ("normal", "H.*", "heel first", "≥ 80 %"),
        ("tiptoe", "PS", "PS", "≥ 85 %"),
        ("heel", "HS", "HS", "its strides"),
        ("in-toe", "H.*", "heel first", ""),
        ("out-toe", "H.*", "heel first", ""),
    ):
        walks = map(classes_in_shoe, sorted(data.glob(f"fsr-styles/*_{style}.csv")))
        figure = "; ".join(f"{share_pct(x, pattern):.0f} % of {len(x)}" for x in walks)
        rows.append(
            (f"`fsr-styles`, `{style}`: each person's cycles that are {what}", figure, target)
        )
    legs = walkway(data).metrics.values()
    for name, what, digits, theirs in (
        ("n_cycles", "strides", 0, "34 and 40"),
        ("stride_s", "stride time in s", 3, "1.099 and 1.098"),
        ("stride_cv_pct", "stride CV in %", 1, "2.3 and 2.0"),
        ("stance_pct", "stance in %", 1, "66.2 and 65.6"),
    ):
        figure = " and ".join(f"{leg[name]:.{digits}f}" for leg in legs)
        rows.append((f"`walkway`: {what}, left and right", figure, f"its report: {theirs}"))
    return table(("Check", "Result", "Target"), rows)


def section(data: Path) -> str:
    paths = sorted(data.glob("gaitpdb*/??[CP][ot]*_??.txt"))
    insoles = [load(path).legs for path in paths]
    walks = insoles + [load(path).legs for path in sorted(data.glob("gaitndd/*.hea"))]
    rows = []
    for name, fault in FAULTS.items():
        counts = verdicts(walks, fault)
        rows.append((name, *(counts[key] for key in ("right", "null", "wrong"))))
    header = ("Fault", "Within the error", "NULL", "Outside it")
    feet = [foot for legs in insoles for foot in legs.values()]
    n_cycles, n_changed, n_unmarked, shifts = with_lost_samples(feet, "steady")
    whole_walk = with_lost_samples(feet, "whole_walk")[3]
    found = zones(paths)
    return f"""
## Contact signals

Faults were put into each leg of `gaitpdb`, `gaitpdb-ju` and `gaitndd` in turn, or into both. The
table counts both legs' stride time, stance, double support and atypical share, against the same
walk without the fault. The stated errors are 0.02 s, 2, 2 and 5 points. The thresholds were set
with these recordings at hand.

{table(header, rows)}

Where a whole foot's force is uneven in swing, a wandering baseline can go unseen. It then hides
some swings, which lengthens the other foot's double support.

**Shoes and walkways.** The rules for force sensors in a shoe were set with these two people's
walks in view.

{_other_walks(data)}

**Lost samples.** With 3 % of single samples removed from {len(feet)} real insole signals,
{n_changed} of {n_cycles:,} cycles change class, of which {n_unmarked} were not marked as uncertain.
A phase share changes by over 0.3 points in {np.count_nonzero(shifts > 0.3)} legs, and by at most
{shifts.max():.2f}, against a target of 0.3. In those legs, other cycles come to count as steady.
With `cycles.timing: whole_walk`, the figures are {np.count_nonzero(whole_walk > 0.3)} legs and
{whole_walk.max():.2f}.

**Zones.** From the order of loading alone, {found["right"]} of these {found["feet"]} feet get
a heel of heel sensors only, and a forefoot with none of them. In {found["midfoot"]}, the forefoot
takes in a midfoot sensor.
"""
