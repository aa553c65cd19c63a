"""Phases from the switches or force sensors under one foot, using those that work."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.contact import plausibility
from gaitmill.methods.contact.loads import Sensor, read_sensor, runs_at
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.residual import without_residual_load
from gaitmill.methods.contact.runs import MISSING, OFF, ON, C, F, H, P, Runs, S, aligned, joined
from gaitmill.methods.contact.types import Source
from gaitmill.methods.contact.uncertainty import THRESHOLD_FACTORS
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Side, Signal

_PARTS = ("heel", "meta1", "meta5", "forefoot")


@dataclass(frozen=True)
class Reading:
    """A foot's phases before anti-bounce."""

    runs: Runs
    source: Source
    rate_hz: float  # of the slowest signal in them
    rests_high: tuple[str, ...] = ()  # the roles whose force does, as if inverted
    variants: tuple[Runs, ...] = ()  # the same at slightly lower and higher thresholds


def four_level_coding(heel: Runs, forefoot: Runs) -> Runs:
    """The paper's Figure 1: H is the heel alone, F both, P the forefoot alone, S neither."""
    (back, front), edges_s = aligned([heel, forefoot])
    coding = np.full((MISSING + 1, MISSING + 1), MISSING, np.int8)
    coding[:2, :2] = (S, P), (H, F)
    return joined(coding[back, front], edges_s)


def working_sensors(signals: Mapping[str, Signal], params: ContactParams) -> dict[str, Sensor]:
    given = (role for role in _PARTS if role in signals)
    working = {role: found for role in given if (found := read_sensor(signals[role], params))}
    return without_residual_load(working, params)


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
) -> Reading | None:
    given = [role for role in _PARTS if role in signals]
    if unsteady := [ours(f"`{role}`") for role, sensor in sensors.items() if sensor.unsteady]:
        findings.append(Finding("baseline_unsteady", {"roles": unsteady}, side))
    runs = {role: sensor.runs for role, sensor in sensors.items()}
    if "heel" in runs and len(runs) > 1:
        runs = _checked_against_each_other(runs, params, side, findings)
    assumed = on_toes and params.silent_heel == "auto" and _heel_never_closed(signals, sensors)
    if assumed:
        findings.append(Finding("toe_walking_assumed", side=side))
    if "heel" in given and runs and (assumed or params.silent_heel == "toe_walking"):
        span_s = np.array([signals["heel"].start_s, signals["heel"].end_s])
        runs.setdefault("heel", Runs(np.array([OFF], np.int8), span_s))
    for role in given:
        if role not in runs:
            findings.append(plausibility.dead(role, side, role == "heel" and bool(runs)))

    rests_high = tuple(role for role, sensor in sensors.items() if sensor.rests_high)
    rate_hz = min((signals[role].rate_hz for role in runs), default=0.0)
    if "heel" in runs and len(runs) > 1:
        if all(sensor.is_switch for sensor in sensors.values()):
            return Reading(_coded(runs), "switches", rate_hz)
        variants = tuple(_coded(_at(factor, runs, sensors, params)) for factor in THRESHOLD_FACTORS)
        return Reading(_coded(runs), "force", rate_hz, rests_high, variants)
    if "contact" in signals:
        if whole := read_sensor(signals["contact"], params, whole_foot=True):
            stance = whole.runs.recoded((S, C))
            return Reading(
                stance, "one_sensor", whole.load.rate_hz, ("contact",) * whole.rests_high
            )
        findings.append(plausibility.dead("contact", side))
    if not runs:
        return None
    part = "heel" if "heel" in runs else "forefoot"
    findings.append(Finding("part_of_foot", {"part": ours(part)}, side))
    if "heel" in runs:
        return Reading(runs["heel"].recoded((S, C)), "heel_only", rate_hz, rests_high)
    return Reading(_forefoot(runs).recoded((S, C)), "forefoot_only", rate_hz, rests_high)


def _coded(sensors: Mapping[str, Runs]) -> Runs:
    return four_level_coding(sensors["heel"], _forefoot(sensors))


def _at(
    factor: float, runs: Mapping[str, Runs], sensors: Mapping[str, Sensor], params: ContactParams
) -> dict[str, Runs]:
    """The force sensors in use, at other thresholds."""
    return {
        role: runs_at(sensors[role], factor, params)
        if role in sensors and not sensors[role].is_switch
        else own
        for role, own in runs.items()
    }


def _heel_never_closed(signals: Mapping[str, Signal], sensors: Mapping[str, Sensor]) -> bool:
    """Whether it reads as a working switch does when open, unlike one stuck closed or empty."""
    if "heel" not in signals:
        return False
    opened, closed = np.nanquantile(signals[next(iter(sensors))].values, [0.02, 0.98])
    return bool(np.mean(np.abs(signals["heel"].values - opened) < (closed - opened) / 2) > 0.5)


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
