"""Faults put into real contact signals, and the zones found among real cells."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from gaitmill.api.contact import analyse_contact
from gaitmill.layouts.read import load
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.zones import find_zones
from gaitmill.methods.cycles.params import CycleParams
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


FAULTS: dict[str, Callable[[Foot], Foot | None]] = {
    "None": lambda foot: foot,
    "None, but the sensors saturate at 30 % of their range": _each(_saturated),
    "Only a spike in late stance": _spike,
    "Inverted": _each(np.negative),
    "Inverted, with the total force alone": lambda foot: _each(np.negative)(
        {"contact": foot["contact"]}
    ),
}


def verdicts(walks: list[Mapping[str, Foot]], fault: Callable[[Foot], Foot | None]) -> Counter[str]:
    """With the fault in each leg in turn."""
    counts: Counter[str] = Counter()
    for legs in walks:
        for side, foot in legs.items():
            if (changed := fault(foot)) is None:
                continue
            findings: list[Finding] = []
            found = detect_phases({**legs, side: changed}, ContactParams(), findings)
            counts["legs"] += 1
            counts["out"] += side not in found or not found[side].is_plausible
            counts["flip"] += any(x.code == "contact_inverted" for x in findings)
            counts["other"] += any(not x.is_plausible for at, x in found.items() if at != side)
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
        changed = {at for at, to in enumerate(nearest) if old.classes[at] != new.classes[to]}
        n_cycles, n_changed = n_cycles + len(nearest), n_changed + len(changed)
        n_unmarked += len(changed - set(old.uncertain))
        one, other = before.metrics["left"], after.metrics["left"]
        shifts.append(max(abs(one[name] - other[name]) for name in SHARES))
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


def section(data: Path) -> str:
    paths = sorted(data.glob("gaitpdb*/??[CP][ot]*_??.txt"))
    insoles = [load(path).legs for path in paths]
    walks = insoles + [load(path).legs for path in sorted(data.glob("gaitndd/*.hea"))]
    rows = []
    for name, fault in FAULTS.items():
        counts = verdicts(walks, fault)
        rows.append((name, *(counts[key] for key in ("legs", "out", "flip", "other"))))
    header = ("Fault in one leg", "Legs", "Left out", "Told to flip", "Other leg left out")
    feet = [foot for legs in insoles for foot in legs.values()]
    n_cycles, n_changed, n_unmarked, shifts = with_lost_samples(feet, "steady")
    whole_walk = with_lost_samples(feet, "whole_walk")[3]
    found = zones(paths)
    return f"""
## Contact signals

Faults were put into each leg of `gaitpdb`, `gaitpdb-ju` and `gaitndd` in turn. The thresholds were
set with these recordings at hand, and none of them has such a fault of its own.

{table(header, rows)}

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
