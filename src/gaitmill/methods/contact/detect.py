"""From a leg's contact signals, of whatever kind, to its phases."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from gaitmill.methods.contact import analogue, plausibility, uncertainty
from gaitmill.methods.contact.crossover import check_crossover
from gaitmill.methods.contact.edges import shows_leads, with_toe_offs
from gaitmill.methods.contact.flight import check_flight
from gaitmill.methods.contact.gaps import without_short_gaps
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.passes import without_absences
from gaitmill.methods.contact.polarity import Sensed, inversion
from gaitmill.methods.contact.runs import (
    MISSING,
    F,
    H,
    P,
    Runs,
    S,
    anti_bounce,
    from_samples,
    without_islands,
)
from gaitmill.methods.contact.sensors import Reading, from_sensors
from gaitmill.methods.contact.types import PART_OF_FOOT, Detected
from gaitmill.methods.contact.wiring import find_fault
from gaitmill.signals import CONTACT_ROLES, OTHER_SIDE, SIDES, Finding, Side, Signal

_BY_HEEL_AND_FOREFOOT = ("switches", "force", "analogue")
# Below this, rounding to whole samples gives stride times a CV of over 2 %, as much as health does.
_LEAST_RATE_HZ = 19


def detect_phases(
    legs: Mapping[Side, Mapping[str, Signal]], params: ContactParams, findings: list[Finding]
) -> dict[Side, Detected]:
    """Each leg's phases, from the most telling of its signals that works."""
    found: list[Finding] = []
    readings, feet = _read_feet(legs, params, found)
    faults, turned = {}, {}
    for side, foot in feet.items():
        if case := inversion(foot, feet.get(OTHER_SIDE[side])):
            inverted = Finding("contact_inverted", side=side, case=case)
            if foot.flipped and not inverted.excludes:
                findings.append(inverted)
                turned[side] = foot.flipped.signals
            elif params.implausible == "exclude":
                faults[side] = inverted
    if turned:
        found.clear()
        readings, feet = _read_feet({**legs, **turned}, params, found)

    sound = {side: foot for side, foot in feet.items() if side not in faults}
    for side, foot in sound.items():
        other = sound.get(OTHER_SIDE[side])
        if fault := find_fault(foot, other, side, may_be_odd=params.implausible == "keep"):
            faults[side] = fault
    found += faults.values()
    for side, read in readings.items():
        if read.rate_hz < _LEAST_RATE_HZ:
            found.append(Finding("rate_too_low", {"rate_hz": read.rate_hz}, side))
    whole = [foot.phases for foot in feet.values() if foot.source not in PART_OF_FOOT]
    if len(whole) == len(SIDES) and not faults:
        found += check_flight(*whole)
    if [foot.source for foot in sound.values()] == ["one_sensor"] * len(SIDES):
        for side, beside in OTHER_SIDE.items():
            if load := readings[beside].loads.get("contact"):
                found += check_crossover(feet[side].phases, feet[beside].phases, load, side)
    findings += found
    detected = {}
    for side, foot in feet.items():
        read, is_sound = readings[side], side not in faults
        doubts_s = _uncertain_s(read, _without_doubted(foot.phases, found, side), params)
        phases = _without_doubted(with_toe_offs(foot.phases, read.loads), found, side)
        detected[side] = Detected(
            phases.to_phases(), foot.source, is_sound, doubts_s if is_sound else ()
        )
    return detected


def _read_feet(
    legs: Mapping[Side, Mapping[str, Signal]], params: ContactParams, findings: list[Finding]
) -> tuple[dict[Side, Reading], dict[Side, Sensed]]:
    readings = _read_legs(legs, params, findings)
    filtered = {side: _filtered(reading.runs, params) for side, reading in readings.items()}
    known = {}
    for side, runs in filtered.items():
        if other := filtered.get(OTHER_SIDE[side]):
            runs, idle_s = plausibility.without_idle(runs, other)
            if idle_s:
                findings.append(plausibility.stuck("contact", idle_s, side))
        findings += plausibility.check_gaps(runs, side)
        known[side] = runs
    if sum(read.source not in PART_OF_FOOT for read in readings.values()) == len(SIDES):
        known = without_absences(known, findings)
    feet = {}
    for side, runs in known.items():
        other = filtered.get(OTHER_SIDE[side])
        read, signals = readings[side], legs[side]
        flipped = partial(_flipped, signals, read, other, params, side)
        feet[side] = Sensed(
            runs,
            read.source,
            read.loads.get("contact"),
            signals,
            bool(read.rests_high),
            read.uprightness,
            read.roll,
            flipped,
        )
    return readings, feet


def _without_doubted(phases: Runs, findings: list[Finding], side: Side) -> Runs:
    """A false contact or lift cuts its stride in pieces. As a gap, it takes them all with it."""
    for found in findings:
        if found.excludes and found.spans_s and found.side in (None, side):
            phases = phases.with_gaps(np.array(found.spans_s))
    return phases


def _read_legs(
    legs: Mapping[Side, Mapping[str, Signal]], params: ContactParams, findings: list[Finding]
) -> dict[Side, Reading]:
    plateaus = {
        side: analogue.find_plateaus(signals["baso"], params.anti_bounce_ms)
        for side, signals in legs.items()
        if "baso" in signals
    }
    eight = any(found and len(found.depths) > 4 for found in plateaus.values())
    readings = {}
    for side, signals in legs.items():
        read = _from_letters(signals["phase"], side, findings) if "phase" in signals else None
        if read is None and side in plateaus:
            if found := plateaus[side]:
                runs = analogue.decode(found, params, eight, side, findings)
                read = Reading(runs, "analogue", signals["baso"].rate_hz)
            else:
                findings.append(plausibility.dead("baso", side))
        if read:
            read = replace(read, runs=without_short_gaps(read.runs, read.rate_hz, params))
        if read := read or from_sensors(signals, params, side, findings):
            readings[side] = read
    return readings


def _filtered(runs: Runs, params: ContactParams) -> Runs:
    return without_islands(anti_bounce(runs, params.anti_bounce_ms))


def _flipped(
    signals: Mapping[str, Signal],
    foot: Reading,
    other: Runs | None,
    params: ContactParams,
    side: Side,
) -> Sensed | None:
    """The foot with the opposite sign: of the forces that rest high, or of all its signals."""
    if foot.source == "letters":
        return None
    options: list[Sensed] = []
    for roles in dict.fromkeys((CONTACT_ROLES, foot.rests_high or CONTACT_ROLES)):
        turned = {
            role: replace(signal, values=-signal.values) if role in roles else signal
            for role, signal in signals.items()
        }
        options += _read_feet({side: turned}, params, [])[1].values()
    whole = (each for each in options if each.source not in PART_OF_FOOT)
    best = max(whole, key=lambda each: each.share(S), default=None)
    if best and other:
        return replace(best, phases=plausibility.without_idle(best.phases, other)[0])
    return best


def _uncertain_s(read: Reading, phases: Runs, params: ContactParams) -> tuple[float, ...]:
    if read.source not in (*_BY_HEEL_AND_FOREFOOT, "letters") or read.rate_hz < _LEAST_RATE_HZ:
        return ()
    variants = [_filtered(runs, params) for runs in read.variants]
    unfiltered = None if shows_leads(read.loads, params) else read.runs
    times_s = uncertainty.uncertain_contacts(
        phases, unfiltered, variants, read.rate_hz, params.anti_bounce_ms
    )
    return tuple(times_s[phases.at(times_s) != MISSING].tolist())


def _from_letters(signal: Signal, side: Side, findings: list[Finding]) -> Reading | None:
    known = np.isin(signal.values, (F, H, P, S))
    if known.any():
        runs = from_samples(np.where(known, signal.values, MISSING).astype(np.int8), signal)
        if len(set(runs.states.tolist()) - {MISSING}) > 1:
            return Reading(runs, "letters", signal.rate_hz)
    findings.append(plausibility.dead("phase", side))
    return None
