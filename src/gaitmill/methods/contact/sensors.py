"""Phases from the switches or force sensors under one foot, using those that work."""

from collections.abc import Iterable, Mapping

import numpy as np

from gaitmill.methods.contact import plausibility
from gaitmill.methods.contact.loads import Sensor, read_sensor
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import MISSING, OFF, ON, C, F, H, P, Runs, S, aligned, joined
from gaitmill.methods.contact.types import Source
from gaitmill.signals import Finding, Side, Signal

_PARTS = ("heel", "meta1", "meta5", "forefoot")


def four_level_coding(heel: Runs, forefoot: Runs) -> Runs:
    """The paper's Figure 1: H is the heel alone, F both, P the forefoot alone, S neither."""
    (back, front), edges_s = aligned([heel, forefoot])
    coding = np.full((MISSING + 1, MISSING + 1), MISSING, np.int8)
    coding[:2, :2] = (S, P), (H, F)
    return joined(coding[back, front], edges_s)


def working_sensors(signals: Mapping[str, Signal], params: ContactParams) -> dict[str, Sensor]:
    given = (role for role in _PARTS if role in signals)
    return {role: found for role in given if (found := read_sensor(signals[role], params))}


def all_on_toes(feet: Iterable[Mapping[str, Sensor]]) -> bool:
    """Whether every foot has forefoot switches that work, and no heel that does.

    One silent heel beside one that works may as well be a broken wire, and so may a force sensor
    that feels nothing at all.
    """
    return all(
        foot and "heel" not in foot and all(sensor.is_switch for sensor in foot.values())
        for foot in feet
    )


def from_sensors(
    signals: Mapping[str, Signal],
    sensors: Mapping[str, Sensor],
    params: ContactParams,
    on_toes: bool,
    side: Side,
    findings: list[Finding],
) -> tuple[Runs, Source] | None:
    given = [role for role in _PARTS if role in signals]
    findings += _check_signs(sensors, side)
    if unsteady := [role for role, sensor in sensors.items() if sensor.unsteady]:
        findings.append(plausibility.unsteady(" and ".join(unsteady), side))
    runs = {role: sensor.runs for role, sensor in sensors.items()}
    if "heel" in runs and len(runs) > 1:
        runs = _checked_against_each_other(runs, params, side, findings)
    assumed = on_toes and params.silent_heel == "auto" and _heel_never_closed(signals, sensors)
    if assumed:
        findings.append(plausibility.toe_walking_assumed(side))
    if "heel" in given and runs and (assumed or params.silent_heel == "toe_walking"):
        span_s = np.array([signals["heel"].start_s, signals["heel"].end_s])
        runs.setdefault("heel", Runs(np.array([OFF], np.int8), span_s))
    for role in given:
        if role not in runs:
            toes = role == "heel" and bool(runs)
            findings.append(plausibility.dead(f"the {role} sensor shows no steps", side, toes))

    if "heel" in runs and len(runs) > 1:
        switches = all(sensor.is_switch for sensor in sensors.values())
        return four_level_coding(runs["heel"], _forefoot(runs)), "switches" if switches else "force"
    if "contact" in signals:
        if whole := read_sensor(signals["contact"], params, whole_foot=True):
            findings += _check_signs({"contact": whole}, side)
            return whole.runs.recoded((S, C)), "one_sensor"
        findings.append(plausibility.dead("the foot's contact sensor shows no steps", side))
    if not runs:
        return None
    message = (
        f"only the {'heel' if 'heel' in runs else 'forefoot'} has a working sensor, which gives"
        " stride times but no stance, swing or classes. If it covers the whole foot, give it the"
        " role `contact`"
    )
    findings.append(Finding("part_of_foot", message, side))
    if "heel" in runs:
        return runs["heel"].recoded((S, C)), "heel_only"
    return _forefoot(runs).recoded((S, C)), "forefoot_only"


def _heel_never_closed(signals: Mapping[str, Signal], sensors: Mapping[str, Sensor]) -> bool:
    """Whether it reads as a working switch does when open, unlike one stuck closed or empty."""
    if "heel" not in signals:
        return False
    opened, closed = np.nanquantile(signals[next(iter(sensors))].values, [0.02, 0.98])
    return bool(np.mean(np.abs(signals["heel"].values - opened) < (closed - opened) / 2) > 0.5)


def _check_signs(sensors: Mapping[str, Sensor], side: Side) -> list[Finding]:
    roles = " and ".join(role for role, sensor in sensors.items() if sensor.rests_high)
    return [plausibility.inverted(f"the {roles} force rests at its highest", side)] * bool(roles)


def _checked_against_each_other(
    sensors: Mapping[str, Runs], params: ContactParams, side: Side, findings: list[Finding]
) -> dict[str, Runs]:
    """Without the sensors that follow no steps, and with gaps where one is stuck for a while."""
    checked = {}
    for role, runs in sensors.items():
        partner = _forefoot(sensors) if role == "heel" else sensors["heel"]
        if plausibility.wanders(runs, partner):
            continue
        only_loaded = role == "heel" and params.silent_heel == "toe_walking"
        mended, stuck_s = plausibility.without_stuck(runs, partner, only_loaded)
        if stuck_s and np.count_nonzero(mended.states == ON) < plausibility.FEW_CONTACTS:
            continue
        if stuck_s:
            findings.append(plausibility.stuck(role, stuck_s, side))
        checked[role] = mended
    return checked


def _forefoot(sensors: Mapping[str, Runs]) -> Runs:
    """Loaded where any of its sensors is. One that is missing leaves the answer to the others."""
    front = [runs for role, runs in sensors.items() if role != "heel"]
    if len(front) == 1:
        return front[0]
    each, edges_s = aligned(front)
    states = np.stack(each)
    return joined(np.where((states == ON).any(axis=0), np.int8(ON), states.min(axis=0)), edges_s)
