"""Contacts, toe-offs and phases from markers, against force plates."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.layouts.read import load
from gaitmill.methods.markers.events import weigh_evidence
from gaitmill.methods.markers.motion import measure_motion
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.markers.pelvis import LEFTWARD
from gaitmill.methods.markers.plates import find_loads
from gaitmill.methods.markers.stances import KINDS
from gaitmill.signals import Floats, Recording, Signal
from validation.markdown import table

MARKERS_ALONE = MarkerParams(use_force_plates=False, use_stored_events=False)
HEALTHY = ("*/walkNorm*.c3d", "turns/*/Straight/*.c3d", "schreiber/*_C?_*.c3d", "*/TD*normal*.c3d")
PLATES_ALONE = MarkerParams(use_stored_events=False)


def trials(data: Path, pattern: str = "c3d-*/*.c3d") -> Iterator[tuple[str, Recording]]:
    for path in sorted(data.glob(pattern)):
        yield path.stem, load(path)


def _errors_ms(recording: Recording, references) -> dict[str, Floats]:
    """Estimate minus reference, for each (kind, side or None, time); a miss counts in full."""
    stances = weigh_evidence(recording, MARKERS_ALONE, []).stances
    errors = {kind: [] for kind in KINDS}
    for kind, side, time_s in references:
        column = KINDS.index(kind)
        feet = [stances[side]] if side else stances.values()
        found_s = np.concatenate([x.times_s[~x.cut[:, column], column] for x in feet])
        errors[kind].append(1000 * min(found_s - time_s, key=abs))
    return {kind: np.array(each) for kind, each in errors.items()}


def errors_ms(recording: Recording, markers: Recording | None = None) -> dict[str, Floats]:
    """Against the plates' clean hits. `markers` is the recording with fewer of them."""
    references = [
        (kind, side, time_s)
        for side, events in weigh_evidence(recording, PLATES_ALONE, []).measured.items()
        for kind, times_s in zip(KINDS, (events.contacts_s, events.toe_offs_s), strict=True)
        for time_s in times_s
    ]
    return _errors_ms(markers or recording, references)


def unscreened_errors_ms(recording: Recording) -> Floats:
    """Against every edge of every plate, so that the markers choose none of their references."""
    loads = (
        x for p in recording.force_plates for x in find_loads(p, PLATES_ALONE.force_threshold_n)
    )
    references = [(edge.kind, None, edge.time_s) for each in loads for edge in each.edges()]
    return np.concatenate(list(_errors_ms(recording, references).values()))


def stored_errors_ms(recording: Recording) -> Floats:
    references = [(event.kind, event.side, event.time_s) for event in recording.events]
    return np.concatenate(list(_errors_ms(recording, references).values()))


def shares_pct(recording: Recording) -> dict[str, float]:
    """Of the time between each leg's first and last contact."""
    totals = dict.fromkeys("HFPS", 0.0)
    for phases in measure_motion(recording, MARKERS_ALONE, [])[0].phases.values():
        whole = range(phases.letters.index("S") + 1, phases.letters[:-1].rindex("S") + 1)
        for i in whole:
            if phases.letters[i] in totals:
                totals[phases.letters[i]] += phases.edges_s[i + 1] - phases.edges_s[i]
    return {letter: 100 * total / sum(totals.values()) for letter, total in totals.items()}


def centre_of_pressure_pct(recording: Recording) -> dict[str, list[float]]:
    """Its place from the heel marker (0) to the forefoot marker (100) as H ends and as P starts."""
    feet = weigh_evidence(recording, MARKERS_ALONE, []).feet
    clean = weigh_evidence(recording, PLATES_ALONE, []).measured
    places: dict[str, list[float]] = {"HF": [], "FP": []}
    for side, phases in measure_motion(recording, MARKERS_ALONE, [])[0].phases.items():
        for contact_s in clean[side].contacts_s if side in clean else ():
            centre = next(
                plate.centre_of_pressure_m
                for plate in recording.force_plates
                for each in find_loads(plate, PLATES_ALONE.force_threshold_n)
                if each.on_s == contact_s
            )
            first = int(np.searchsorted(phases.edges_s, contact_s - 0.1))
            for change, found in places.items():
                index = phases.letters.find(change, first, first + 4)
                if index < 0 or centre is None:
                    continue
                time_s = phases.edges_s[index + 1]
                foot, frame = feet[side], feet[side].frame(time_s)
                point = centre.values[round((time_s - centre.start_s) * centre.rate_hz)]
                along = foot.forefoot_m[frame] - foot.heel_m[frame]
                along -= foot.up * (along @ foot.up)
                found.append(100 * (point - foot.heel_m[frame]) @ along / (along @ along))
    return places


def swing_asymmetries_pct(data: Path) -> dict[str, Floats]:
    """Of healthy people, by what times the events."""
    walks = {name: x for pattern in HEALTHY for name, x in trials(data, pattern) if x.force_plates}
    one_plate = {name: replace(x, force_plates=x.force_plates[1:2]) for name, x in walks.items()}
    found = {}
    for name, recordings, params in (
        ("Markers alone", walks, MARKERS_ALONE),
        ("And one plate", one_plate, PLATES_ALONE),
        ("And all plates", walks, PLATES_ALONE),
        ("And stored events, the default", walks, MarkerParams()),
    ):
        rows = analyse(recordings, AnalysisConfig(markers=params))["subject_metrics"]
        found[name] = np.array(rows["swing_asymmetry_pct"].drop_null())
    return found


def slowed(recording: Recording, slowness: float, size: float) -> Recording:
    """Its feet alone, which move and pitch by `size` times as much, with new noise of 0.3 mm."""
    rng, legs = np.random.default_rng(0), {}
    for side, foot in weigh_evidence(recording, MARKERS_ALONE, []).feet.items():
        along = foot.forefoot_m - foot.heel_m
        usual = np.nanmedian(along, axis=0)
        heel = size * foot.heel_m + (1 - size) * LEFTWARD[side] * np.cross(foot.up, usual) / 2
        points = {"heel": heel, "forefoot": heel + usual + size * (along - usual)}
        times_s = np.arange(int((len(heel) - 1) * slowness)) / slowness / foot.rate_hz
        legs[side] = {
            f"{name}_marker_m": Signal(
                foot.at(each, foot.start_s + times_s) + rng.normal(0, 0.0003, (len(times_s), 3)),
                foot.rate_hz,
            )
            for name, each in points.items()
        }
    return Recording(legs, recording.duration_s * slowness)


def slowed_errors(data: Path, slowness: float, size: float) -> Floats:
    """A row for each trial: its speed's error in %, and its stance's in % of the cycle."""
    errors = []
    for _, recording in trials(data, "c3d-plug-in-gait/*.c3d"):
        walks = {"as it is": slowed(recording, 1, 1), "slow": slowed(recording, slowness, size)}
        rows = analyse(walks)["subject_metrics"].select(["speed_mps", "stance_pct"]).to_pylist()
        (speed, stance), (slow, slow_stance) = np.array([list(x.values()) for x in rows], float)
        errors.append([100 * (slow * slowness / size / speed - 1), slow_stance - stance])
    return np.array(errors)


def _asymmetries(data: Path) -> str:
    rows = [
        [name, len(each), f"{each.mean():.1f}", f"{np.percentile(each, 90):.1f}"]
        for name, each in swing_asymmetries_pct(data).items()
    ]
    return table(["Events from", "Trials", "Mean", "90th percentile"], rows)


def _slowed(data: Path) -> str:
    rows = []
    for slowness, size in ((5, 1), (5, 0.25), (2, 0.1)):
        errors = np.abs(slowed_errors(data, slowness, size))
        walks = f"{np.isfinite(errors).all(axis=1).sum()} of {len(errors)}"
        rows.append([slowness, size, walks, *(f"{x:.1f}" for x in np.nanmax(errors, axis=0))])
    return table(["Times slower", "Size", "Walks found", "Speed, %", "Stance, points"], rows)


def _median(errors: Floats) -> str:
    return f"{np.median(np.abs(errors)):.0f} ({len(errors)})" if len(errors) else "none"


def section(data: Path) -> str:
    errors, timing, phases = [], [], []
    for name, recording in (*trials(data), *trials(data, "nexus-csv/*.csv")):
        clean = errors_ms(recording)
        each = (
            *clean.values(),
            np.concatenate(list(clean.values())),
            unscreened_errors_ms(recording),
            stored_errors_ms(recording),
        )
        timing.append([f"`{name}`", *map(_median, each)])
        if recording.format == "c3d":
            errors.append(each)
        places = centre_of_pressure_pct(recording).values()
        phases.append(
            [
                f"`{name}`",
                *(f"{share:.0f}" for share in shares_pct(recording).values()),
                *(f"{np.nanmedian(x):.0f}" if np.isfinite(x).any() else "none" for x in places),
            ]
        )
    pooled = [np.concatenate(column) for column in zip(*errors, strict=True)]
    timing.append(["**All C3D files**", *(f"**{_median(each)}**" for each in pooled)])
    met = all(np.median(np.abs(each)) < 20 for each in pooled[:2])
    timing.append([f"Target: {'met' if met else 'missed'}", *["under 20"] * 3, "", ""])
    phases.append(["Rosati et al., middle half", "4-7", "28-34", "19-24", "40-44", "", ""])
    timing_header = ["Trial", "Contacts", "Toe-offs", "Both", "Every plate edge", "Stored events"]
    phases_header = ["Trial", "H", "F", "P", "S", "Pressure as H ends", "Pressure as P starts"]
    return f"""## Contact from markers

Real recordings. Contacts and toe-offs come from the heel and forefoot markers alone, with force
plates and stored events turned off. The reference is 20 N on a plate that holds one whole foot.
Cells give the median absolute error in ms, and the number of events. "Every plate edge" includes
partial and double hits, whose edges are often no gait event. The thresholds were chosen with these
trials in view, so other labs' errors may be larger.

{table(timing_header, timing)}

No trial has foot switches, so the split of stance into H, F and P has no reference. The next table
gives the shares of the stride in %, beside those of healthy adults with switches, and where the
centre of pressure lies from the heel marker (0) to the forefoot marker (100). `SUB` trials are of
people with Parkinson's disease, `walkNorm` of children, and `fukuchi` is a very slow walk.

{table(phases_header, phases)}

Swing-time asymmetry of healthy people in %, in trials of one to three strides a leg. A plate that
only one foot hits should add none.

{_asymmetries(data)}

The feet of the `c3d-plug-in-gait` trials, slowed down and shrunk, against the same trials as they
are. Cells give the largest error.

{_slowed(data)}
"""
