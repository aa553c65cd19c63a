"""From a leg's contact signals, of whatever kind, to its phases."""

from collections.abc import Mapping

import numpy as np

from gaitmill.methods.contact import analogue, plausibility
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
from gaitmill.methods.contact.sensors import all_on_toes, from_sensors, working_sensors
from gaitmill.methods.contact.types import PART_OF_FOOT, Detected, Source
from gaitmill.signals import OTHER_SIDE, Finding, Side, Signal

_BY_HEEL_AND_FOREFOOT = ("switches", "force", "analogue")


def detect_phases(
    legs: Mapping[Side, Mapping[str, Signal]], params: ContactParams, findings: list[Finding]
) -> dict[Side, Detected]:
    """Each leg's phases, from the most telling of its signals that works."""
    plateaus = {
        side: analogue.find_plateaus(signals["baso"], params.anti_bounce_ms)
        for side, signals in legs.items()
        if "baso" in signals
    }
    eight = any(found and len(found.depths) > 4 for found in plateaus.values())
    sensors = {side: working_sensors(signals, params) for side, signals in legs.items()}
    on_toes = all_on_toes(sensors.values())
    phases: dict[Side, Runs] = {}
    sources: dict[Side, Source] = {}
    for side, signals in legs.items():
        read = _from_letters(signals["phase"], side, findings) if "phase" in signals else None
        if read is None and side in plateaus:
            if found := plateaus[side]:
                read = analogue.decode(found, params, eight, side, findings), "analogue"
            else:
                findings.append(
                    plausibility.dead("the analogue signal shows no steps between levels", side)
                )
        read = read or from_sensors(signals, sensors[side], params, on_toes, side, findings)
        if read is not None:
            phases[side] = without_islands(anti_bounce(read[0], params.anti_bounce_ms))
            sources[side] = read[1]

    detected = {}
    for side, runs in phases.items():
        if other := phases.get(OTHER_SIDE[side]):
            runs, idle_s = plausibility.without_idle(runs, other)
            if idle_s:
                findings.append(plausibility.stuck("contact", idle_s, side))
        findings += plausibility.check_gaps(runs, side)
        if sources[side] not in PART_OF_FOOT:
            findings += plausibility.check_wiring(runs, side)
        detected[side] = Detected(runs.to_phases(), sources[side])
    coded = [runs for side, runs in phases.items() if sources[side] in _BY_HEEL_AND_FOREFOOT]
    if len(coded) == 2 and all(found.code != "contact_inverted" for found in findings):
        findings += plausibility.check_flight(*coded)
    return detected


def _from_letters(
    signal: Signal, side: Side, findings: list[Finding]
) -> tuple[Runs, Source] | None:
    known = np.isin(signal.values, (F, H, P, S))
    if known.any():
        runs = from_samples(np.where(known, signal.values, MISSING).astype(np.int8), signal)
        if len(set(runs.states.tolist()) - {MISSING}) > 1:
            return runs, "letters"
    findings.append(plausibility.dead("the phase never changes", side))
    return None
