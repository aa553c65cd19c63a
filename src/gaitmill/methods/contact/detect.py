"""From a leg's contact signals, of whatever kind, to its phases."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from gaitmill.methods.contact import analogue, plausibility, uncertainty
from gaitmill.methods.contact.gaps import without_short_gaps
from gaitmill.methods.contact.params import ContactParams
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
from gaitmill.methods.contact.sensors import Reading, all_on_toes, from_sensors, working_sensors
from gaitmill.methods.contact.types import Detected
from gaitmill.methods.contact.wiring import Foot, find_fault
from gaitmill.signals import CONTACT_ROLES, OTHER_SIDE, Finding, Side, Signal

_BY_HEEL_AND_FOREFOOT = ("switches", "force", "analogue")


def detect_phases(
    legs: Mapping[Side, Mapping[str, Signal]], params: ContactParams, findings: list[Finding]
) -> dict[Side, Detected]:
    """Each leg's phases, from the most telling of its signals that works."""
    readings = _read_legs(legs, params, findings)
    filtered = {side: _filtered(reading.runs, params) for side, reading in readings.items()}
    feet = {}
    for side, runs in filtered.items():
        if other := filtered.get(OTHER_SIDE[side]):
            runs, idle_s = plausibility.without_idle(runs, other)
            if idle_s:
                findings.append(plausibility.stuck("contact", idle_s, side))
        findings += plausibility.check_gaps(runs, side)
        read = readings[side]
        flipped = partial(_flipped, legs[side], read, params, side)
        feet[side] = Foot(runs, read.source, read.rests_high, flipped)

    detected, faults = {}, []
    for side, foot in feet.items():
        fault = find_fault(foot, feet.get(OTHER_SIDE[side]), side)
        faults += [fault] if fault else []
        detected[side] = Detected(
            foot.phases.to_phases(),
            foot.source,
            is_plausible=fault is None or params.implausible == "keep",
            uncertain_s=() if fault else _uncertain_s(readings[side], foot, params),
        )
    findings += faults
    coded = [foot.phases for foot in feet.values() if foot.source in _BY_HEEL_AND_FOREFOOT]
    if len(coded) == 2 and not faults:
        findings += plausibility.check_flight(*coded)
    return detected


def _read_legs(
    legs: Mapping[Side, Mapping[str, Signal]], params: ContactParams, findings: list[Finding]
) -> dict[Side, Reading]:
    plateaus = {
        side: analogue.find_plateaus(signals["baso"], params.anti_bounce_ms)
        for side, signals in legs.items()
        if "baso" in signals
    }
    eight = any(found and len(found.depths) > 4 for found in plateaus.values())
    sensors = {side: working_sensors(signals, params) for side, signals in legs.items()}
    on_toes = all_on_toes(sensors.values())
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
        if read := read or from_sensors(signals, sensors[side], params, on_toes, side, findings):
            readings[side] = read
    return readings


def _filtered(runs: Runs, params: ContactParams) -> Runs:
    return without_islands(anti_bounce(runs, params.anti_bounce_ms))


def _flipped(
    signals: Mapping[str, Signal], foot: Reading, params: ContactParams, side: Side
) -> Foot | None:
    """The foot with the opposite sign: of the forces that rest high, or else of all its signals."""
    if foot.source == "letters":
        return None
    for roles in dict.fromkeys((foot.rests_high or CONTACT_ROLES, CONTACT_ROLES)):
        turned = {
            role: replace(signal, values=-signal.values) if role in roles else signal
            for role, signal in signals.items()
        }
        read = _read_legs({side: turned}, params, []).get(side)
        if read and not read.rests_high:
            return Foot(_filtered(read.runs, params), read.source, ())
    return None


def _uncertain_s(read: Reading, foot: Foot, params: ContactParams) -> tuple[float, ...]:
    if read.source not in (*_BY_HEEL_AND_FOREFOOT, "letters"):
        return ()
    variants = [_filtered(runs, params) for runs in read.variants]
    times_s = uncertainty.uncertain_contacts(
        foot.phases, read.runs, variants, read.rate_hz, params.anti_bounce_ms
    )
    return tuple(times_s[foot.phases.at(times_s) != MISSING].tolist())


def _from_letters(signal: Signal, side: Side, findings: list[Finding]) -> Reading | None:
    known = np.isin(signal.values, (F, H, P, S))
    if known.any():
        runs = from_samples(np.where(known, signal.values, MISSING).astype(np.int8), signal)
        if len(set(runs.states.tolist()) - {MISSING}) > 1:
            return Reading(runs, "letters", signal.rate_hz)
    findings.append(plausibility.dead("phase", side))
    return None
