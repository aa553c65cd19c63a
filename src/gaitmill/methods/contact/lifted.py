"""A part of the foot that stays off the ground, as on tiptoe or in a heel walk. This is ours.

Its force sensor still feels the shoe. Scaled to its own range, that would read as contacts.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gaitmill.methods.contact.beside import AS_CONTACTS, FEWEST_STRIDES, FULL, Beside, beside
from gaitmill.methods.contact.loads import Sensor, at_half_load, on_scale_of, steepness, with_load
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import OFF, ON
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Signal

_CHANGE_S = 0.2  # long enough for a flank, and too brief for the sway of standing
_LIGHT_IF_SATURATED = 0.5  # of the scale: a sensor that saturates reads this under a small force
# The scale, in spans, of a sensor that the shoe presses by a quarter to a half of it.
_NEVER_LET_GO, _MOST_SCALE = 1.33, 2
_HALF = 0.5
_FALLS_ABRUPTLY = -1  # of `steepness`. A heel has about +2, and one that is walked on +1
_MOST_LEAD = 0.255  # of the stride, from heel strike to the forefoot's landing
_LEAST_ALONE = 0.45  # of the stride: a part that is loaded for less does not bear the whole stance


@dataclass(frozen=True)
class _Foot:
    signals: Mapping[str, Signal]
    working: Mapping[str, Sensor]
    params: ContactParams

    @cached_property
    def activity(self) -> dict[str, float]:
        """Of each working sensor, the most active first."""
        found = {role: _activity(x.bridged.signal) for role, x in self.working.items()}
        return dict(sorted(found.items(), key=lambda item: -item[1]))

    @cached_property
    def saturated(self) -> set[str]:
        return {
            role
            for role, x in self.working.items()
            if x.saturates and np.count_nonzero(x.runs.states == ON) > FEWEST_STRIDES
        }

    @cached_property
    def is_on_heel(self) -> bool:
        """A heel walker's sensor is at its limit throughout stance, and is never let go."""
        if "heel" not in self.saturated:
            return False
        is_pressed = self.scale("heel") > _NEVER_LET_GO * self.working["heel"].span
        return is_pressed and self.bears_stance("heel")

    @property
    def may_be_inverted(self) -> bool:
        """Such a heel is mostly high, and falls abruptly. No shoe does that."""
        heel = self.working.get("heel")
        if heel is None or np.mean(heel.load.values > _HALF) < _HALF:
            return False
        return steepness(heel.load) < _FALLS_ABRUPTLY

    def bears_stance(self, role: str) -> bool:
        runs = at_half_load(self.working[role], self.params)
        on_s, off_s = (runs.durations_s[runs.states == state] for state in (ON, OFF))
        if not (len(on_s) and len(off_s)):
            return False
        return median(on_s) > _LEAST_ALONE * (median(on_s) + median(off_s))

    def scale(self, role: str) -> float:
        """Its span. If the shoe never lets it go, the other sensors show where no load is."""
        sensor = self.working[role]
        if not sensor.rests_high:
            return sensor.span
        known = [x.values[np.isfinite(x.values)] for x in self.signals.values()]
        unloaded = min(np.quantile(values, 0.03) for values in known if len(values))
        top = np.nanquantile(sensor.bridged.signal.values, 0.97)
        return float(np.clip(top - unloaded, sensor.span, _MOST_SCALE * sensor.span))

    def light(self, roles: list[str], strong: str) -> dict[str, Beside]:
        """Those that bear little in most strides of the strong sensor, each on its scale."""
        sensor, scale, params = self.working[strong], self.scale(strong), self.params
        least = _LIGHT_IF_SATURATED if self.saturated else params.peak_pct / 100
        least = FULL if strong == "heel" and self.is_on_heel else least
        most_active = min(FULL, 2 * least) * self.activity[strong] * scale / sensor.span
        light = {}
        for role in roles:
            is_switch = role in self.saturated and self.working[role].is_switch
            if is_switch or self.activity.get(role, 0) >= most_active:
                continue
            weak = on_scale_of(self.signals[role], scale, least, params)
            found = weak and beside(weak, sensor, at_half_load(sensor, params), role == "heel")
            if not found:
                continue
            # No ground is near while the other part swings, so there the shoe may press harder.
            if self.saturated and not found.stays_under(least) and found.is_pressed_in_swing:
                raised = replace(found.sensor, thresholds=(_LIGHT_IF_SATURATED, FULL))
                found = replace(found, sensor=with_load(raised, raised.load.values, params))
            if found.stays_under(found.sensor.thresholds[1]):
                light[role] = found
        return light


def with_lifted_parts(
    signals: Mapping[str, Signal], working: Mapping[str, Sensor], params: ContactParams
) -> tuple[dict[str, Sensor], list[str]]:
    """A foot's working sensors. One that bears little takes the scale of the most loaded one.

    It is left out if it cannot be told from a dead sensor, or from one with a low gain. The roles
    of the latter come second.
    """
    foot = _Foot(signals, working, params)
    if not working or working[next(iter(foot.activity))].is_switch or foot.may_be_inverted:
        return dict(working), []
    sensors, too_weak = _with_lifted_end(foot, _light_end(foot))
    # Someone who walks on one edge of the foot hardly loads the other.
    edges = [x for x in foot.activity if x != "heel" and x in sensors and not sensors[x].is_lifted]
    light = foot.light(edges[1:], edges[0]) if len(edges) > 1 else {}
    sensors |= {role: x.sensor for role, x in light.items() if x.repeats < AS_CONTACTS}
    return sensors, too_weak


def _light_end(foot: _Foot) -> dict[str, Beside]:
    """The heel, or the whole forefoot, if it bears little."""
    front = [role for role in foot.activity if role != "heel"]
    for strong in (role for role in foot.activity if role in ("heel", *front[:1])):
        others = [role for role in foot.signals if (role == "heel") != (strong == "heel")]
        light = foot.light(others, strong)
        if light and all(role in light for role in others if role in foot.working):
            return light
    return {}


def _with_lifted_end(
    foot: _Foot, light: Mapping[str, Beside]
) -> tuple[dict[str, Sensor], list[str]]:
    """The light sensors keep their own scale if they make contacts, and only read low."""
    if not light:
        return dict(foot.working), []
    sensors = {role: x for role, x in foot.working.items() if role not in light}
    is_alone = any(foot.bears_stance(role) for role in sensors)
    on_heel = "heel" in sensors and foot.is_on_heel
    unproven = {role: x for role, x in light.items() if not (on_heel or x.has_borne_more)}
    if any(x.rolls_over(_MOST_LEAD if is_alone else _LEAST_ALONE) for x in unproven.values()):
        return dict(foot.working), []
    saturates = "heel" in foot.saturated
    if (heel := unproven.get("heel")) and heel.comes_flat(saturates):
        is_contact = saturates or median(heel.ranges) > foot.params.peak_pct / 100
        return (dict(foot.working), []) if is_contact else (sensors, ["heel"])
    if is_alone and not ("heel" in light and foot.params.silent_heel == "dead"):
        sensors |= {role: x.sensor for role, x in light.items() if x.is_alive}
    return sensors, []


def _activity(signal: Signal) -> float:
    """Unlike the span, this is small for a sensor that is loaded only in standing."""
    samples = signal.values[:: max(1, round(_CHANGE_S * signal.rate_hz))]
    return float(np.nansum(np.abs(samples[1:] - samples[:-1])) / len(samples))
