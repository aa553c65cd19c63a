"""Phases from the switches or force sensors under one foot, using those that work."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from gaitmill.methods.contact import plausibility
from gaitmill.methods.contact.edges import with_leads
from gaitmill.methods.contact.lifted import with_lifted_parts
from gaitmill.methods.contact.loads import (
    Sensor,
    at_half_load,
    closed_once,
    read_sensor,
    runs_at,
    steepness,
)
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.residual import without_residual_load
from gaitmill.methods.contact.runs import MISSING, OFF, ON, C, F, H, P, Runs, S, aligned, joined
from gaitmill.methods.contact.types import Source
from gaitmill.methods.contact.uncertainty import THRESHOLD_FACTORS
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Side, Signal

_PARTS = ("heel", "meta1", "meta5", "forefoot")
_MOSTLY_LOADED = 0.7  # of the time: longer than a part of the foot is down
_MOSTLY_ASTRAY = 0.5  # of the swings


@dataclass(frozen=True)
class Reading:
    """A foot's phases before anti-bounce."""

    runs: Runs
    source: Source
    rate_hz: float  # of the slowest signal in them
    rests_high: tuple[str, ...] = ()  # the roles whose force does, as if inverted
    uprightness: float = np.nan  # of a whole foot's force
    variants: tuple[Runs, ...] = ()  # the same at slightly lower and higher thresholds
    loads: Mapping[str, Signal] = field(default_factory=dict)  # of the force sensors in use

    @property
    def roll(self) -> float:
        """Above 0 if the heel takes its load abruptly, and the forefoot gives it up abruptly.

        A sensor that is slow to recover, or that saturates, changes both alike.
        """
        fronts = [steepness(load) for role, load in self.loads.items() if role != "heel"]
        if "heel" not in self.loads or not fronts:
            return np.nan
        return steepness(self.loads["heel"]) - float(np.mean(fronts))


def four_level_coding(heel: Runs, forefoot: Runs) -> Runs:
    """The paper's Figure 1: H is the heel alone, F both, P the forefoot alone, S neither."""
    (back, front), edges_s = aligned([heel, forefoot])
    coding = np.full((MISSING + 1, MISSING + 1), MISSING, np.int8)
    coding[:2, :2] = (S, P), (H, F)
    return joined(coding[back, front], edges_s)


def from_sensors(
    signals: Mapping[str, Signal], params: ContactParams, side: Side, findings: list[Finding]
) -> Reading | None:
    given = [role for role in _PARTS if role in signals]
    found, too_weak = with_lifted_parts(
        {role: signals[role] for role in given}, _working(signals, params), params
    )
    working = without_residual_load(found, params)
    sensors = _steady(working, side, findings)
    runs = {role: sensor.runs for role, sensor in sensors.items()}
    are_switches = all(sensor.is_switch for sensor in sensors.values())
    if "heel" in runs and len(runs) > 1:
        # A switch that closes works, however seldom. A force sensor that is knocked does not.
        fewest = plausibility.FEW_CONTACTS if are_switches else 0
        fewest_heel = np.inf if params.silent_heel == "toe_walking" else fewest
        lifted = {role: x.runs for role, x in sensors.items() if x.is_lifted}
        runs = _checked_against_each_other(runs, lifted, fewest_heel, side, findings)
    drifting = working.keys() - sensors.keys()
    if "heel" in given and "heel" not in drifting and runs and params.silent_heel == "toe_walking":
        span_s = np.array([signals["heel"].start_s, signals["heel"].end_s])
        runs.setdefault("heel", Runs(np.array([OFF], np.int8), span_s))
    findings += [
        plausibility.dead(role, side, "too_weak" if role in too_weak else "no_steps")
        for role in given
        if role not in {*runs, *drifting}
    ]

    rests_high = tuple(role for role, sensor in sensors.items() if sensor.rests_high)
    rate_hz = min((signals[role].rate_hz for role in runs), default=0.0)
    if "heel" in runs and len(runs) > 1:
        if len(runs) < len(given):
            findings.append(Finding("part_of_forefoot", side=side))
        if are_switches:
            return Reading(_coded(runs), "switches", rate_hz)
        used = {role: x for role, x in sensors.items() if role in runs and not x.is_lifted}
        has_switch = any(x.is_switch for x in used.values())
        loads = {} if has_switch else {role: x.load for role, x in used.items()}
        phases = with_leads(_coded(runs), loads, 1, params)
        variants = tuple(
            with_leads(_coded(_at(factor, runs, sensors, params)), loads, factor, params)
            for factor in THRESHOLD_FACTORS
        )
        return Reading(phases, "force", rate_hz, rests_high, variants=variants, loads=loads)
    if "contact" in signals:
        if whole := read_sensor(signals["contact"], params, whole_foot=True):
            stance = whole.runs.recoded((S, C))
            loads = {} if whole.is_switch else {"contact": whole.load}
            rate_hz = whole.load.rate_hz
            return Reading(stance, "one_sensor", rate_hz, (), whole.uprightness, loads=loads)
        findings.append(plausibility.dead("contact", side))
    if not runs:
        return None
    # A heel walker's sensor is hardly ever unloaded, nor is an inverted one. Both show strides.
    for role, own in runs.items():
        if role in sensors and (sensors[role].saturates or _is_mostly_loaded(own)):
            runs[role] = at_half_load(sensors[role], params)
    if "heel" in runs:
        return Reading(runs["heel"].recoded((S, C)), "heel_only", rate_hz)
    return Reading(_forefoot(runs).recoded((S, C)), "forefoot_only", rate_hz)


def _is_mostly_loaded(runs: Runs) -> bool:
    return bool(np.average(runs.states == ON, weights=runs.durations_s) > _MOSTLY_LOADED)


def _working(signals: Mapping[str, Signal], params: ContactParams) -> dict[str, Sensor]:
    given = {role: signals[role] for role in _PARTS if role in signals}
    working = {role: found for role, x in given.items() if (found := read_sensor(x, params))}
    switch = next((sensor for sensor in working.values() if sensor.is_switch), None)
    is_silent = "heel" in signals and "heel" not in working
    if is_silent and switch and (heel := closed_once(signals["heel"], switch, params)):
        working["heel"] = heel
    return working


def _steady(
    sensors: Mapping[str, Sensor], side: Side, findings: list[Finding]
) -> dict[str, Sensor]:
    """Without those whose baseline is astray in many strides. Those of the others are excluded."""
    kept = dict(sensors)
    for role, sensor in sensors.items():
        if spans_s := sensor.unsteady_s:
            values = {"role": ours(role), "n": len(spans_s)}
            if len(spans_s) > _MOSTLY_ASTRAY * np.count_nonzero(sensor.runs.states == ON):
                findings.append(Finding("baseline_unsteady", values, side, "throughout"))
                del kept[role]
            else:
                findings.append(Finding("baseline_unsteady", values, side, "at_times", spans_s))
    return kept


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


def _checked_against_each_other(
    sensors: Mapping[str, Runs],
    lifted: Mapping[str, Runs],
    fewest_heel: float,
    side: Side,
    findings: list[Finding],
) -> dict[str, Runs]:
    """Without the sensors that follow no steps, and with gaps where one is stuck for a while."""
    checked = dict(lifted)
    for role, runs in sensors.items():
        if role in lifted:
            continue
        partner = _forefoot(sensors) if role == "heel" else sensors["heel"]
        if plausibility.wanders(runs, partner):
            continue
        fewest = fewest_heel if role == "heel" else 0
        mended, stuck_s = plausibility.without_stuck(runs, partner, fewest)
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
