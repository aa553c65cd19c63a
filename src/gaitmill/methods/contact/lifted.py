"""A part of the foot that stays off the ground, as on tiptoe or in a heel walk. This is ours.

Its force sensor still feels the sole bend. Scaled to its own range, that would read as contacts.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.methods.contact.loads import Sensor, at_half_load, on_scale_of
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.plausibility import FEW_CONTACTS
from gaitmill.methods.contact.runs import OFF, ON
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Floats, Signal

_POINTS, _FEWEST_STRIDES = 100, 3
_ONE_STRIDE = 1.5  # times the usual: a longer one holds a pause
# Shares of the range of the foot's most loaded sensor.
_LIGHT_IF_SATURATED = 0.5  # a sensor that saturates reads this much under a small force
_FULL = 0.7  # no bending of the sole gives so much
_FLAT = 1e-6
_LEAST_FELT = 0.005  # less is crosstalk between channels
# Of the stride. A heel strikes abruptly, just before the forefoot lands. The shoe presses on it
# slowly, or for a whole swing.
_LEAST_LEAD, _MOST_LEAD, _LONGEST_RISE = 0.035, 0.255, 0.085
_LEAST_ALONE = 0.45  # of the stride: a part that is loaded for less does not bear the whole stance
_ONSET, _BORNE = 0.2, 0.6  # of a sensor's own range
_IN_STEP = 0.1  # of a sensor's variance repeats in each stride, beyond what chance gives
_COPY = 0.97  # a correlation: an open input echoes its neighbour
_SHORTEST_STAND_S = 0.2
_SELDOM = 0.2  # of the walk
_FAR_MORE = 3  # times its range in a stride


@dataclass(frozen=True)
class _Beside:
    """A signal over the strides of a more loaded sensor, and on that sensor's scale."""

    sensor: Sensor
    own: Floats  # a row for each stride
    strong: Floats

    @property
    def is_light(self) -> bool:
        ranges = np.ptp(self.own, axis=1)
        is_seldom_full = np.count_nonzero(ranges > _FULL) < FEW_CONTACTS
        return bool(np.quantile(ranges, 0.75) < self.sensor.thresholds[1] and is_seldom_full)

    @property
    def bears_weight(self) -> bool:
        """At some time, as in standing."""
        runs = self.sensor.runs
        return bool((runs.durations_s[runs.states == ON] > _SHORTEST_STAND_S).any())

    @property
    def is_alive(self) -> bool:
        drifts = np.mean(self.own > self.sensor.thresholds[1]) > _SELDOM
        return not drifts and (self.bears_weight or self.feels_the_sole)

    @property
    def has_borne_more(self) -> bool:
        """Far more than in the walk, so it is not its gain that is low."""
        peak = np.nanmax(self.sensor.load.values)
        return self.bears_weight and bool(peak > _FAR_MORE * median(np.ptp(self.own, axis=1)))

    @cached_property
    def changes(self) -> Floats:
        """Within each stride, without its level and its drift."""
        changes = self.own - np.linspace(self.own[:, 0], self.own[:, -1], _POINTS, axis=1)
        return np.asarray(changes - changes.mean(axis=1, keepdims=True))

    @property
    def is_in_step(self) -> bool:
        shapes = self.changes / np.maximum(self.changes.std(axis=1, keepdims=True), _FLAT)
        return bool(shapes.mean(axis=0).var() > _IN_STEP + 2 / len(shapes))

    @property
    def feels_the_sole(self) -> bool:
        if not (self.is_in_step and np.ptp(self.changes.mean(axis=0)) > _LEAST_FELT):
            return False
        return bool(np.corrcoef(self.own.ravel(), self.strong.ravel())[0, 1] < _COPY)

    def rolls_over(self, is_heel: bool, most_lead: float) -> bool:
        """Whether it strikes as a heel or pushes off as a forefoot does, and only reads low."""
        onward = 1 if is_heel else -1  # backwards in time, a push-off is a heel strike
        own, strong = (each.mean(axis=0)[::onward] for each in (self.own, self.strong))
        starts, bears = _rises_at(own, _ONSET), _rises_at(own, _BORNE)
        is_abrupt = (bears - starts) % 1 < _LONGEST_RISE
        joins = _rises_at(strong, _ONSET)
        overlaps = own[round(joins * _POINTS)] > own.min() + _ONSET * np.ptp(own)
        leads = _LEAST_LEAD < (joins - starts) % 1 < most_lead
        return bool(self.is_in_step and is_abrupt and overlaps and leads)


def with_lifted_parts(
    signals: Mapping[str, Signal], working: Mapping[str, Sensor], params: ContactParams
) -> dict[str, Sensor]:
    """A foot's working sensors. One that bears little takes the scale of the most loaded one.

    It is left out if it cannot be told from a dead sensor.
    """
    sensors = dict(working)
    # Unlike the span, this is small for a sensor that is loaded only in standing.
    activity = {role: _mean_deviation(x.bridged.signal.values) for role, x in sensors.items()}
    by_activity = sorted(activity, key=activity.__getitem__, reverse=True)
    if not sensors or sensors[by_activity[0]].is_switch:
        return sensors
    saturated = {role for role, sensor in sensors.items() if _saturates_in_steps(sensor)}
    least = _LIGHT_IF_SATURATED if saturated else params.peak_pct / 100

    def light_beside(strong: str, roles: Iterable[str]) -> dict[str, _Beside]:
        # One that reaches its own limit is fully loaded, whatever it reads.
        weak = (x for x in roles if activity.get(x, 0) < _FULL * activity[strong])
        chosen = {role: signals[role] for role in weak if role not in saturated}
        return _light(chosen, sensors[strong], least, params) if chosen else {}

    others = [role for role in signals if (role == "heel") != (by_activity[0] == "heel")]
    if (light := light_beside(by_activity[0], others)) and len(light) == len(others):
        is_alone = any(_bears_stance(x, params) for role, x in working.items() if role not in light)
        most_lead = _MOST_LEAD if is_alone else _LEAST_ALONE
        if all(
            x.has_borne_more or not x.rolls_over(r == "heel", most_lead) for r, x in light.items()
        ):
            believed = is_alone and not ("heel" in light and params.silent_heel == "dead")
            sensors = {role: x for role, x in sensors.items() if role not in light}
            sensors |= {role: x.sensor for role, x in light.items() if believed and x.is_alive}
    # Someone who walks on one edge of the foot hardly loads the other.
    edges = [x for x in by_activity if x != "heel" and x in sensors and not sensors[x].is_lifted]
    light = light_beside(edges[0], edges[1:]) if edges else {}
    return sensors | {role: x.sensor for role, x in light.items() if not x.is_in_step}


def _mean_deviation(values: Floats) -> float:
    return float(np.nanmean(np.abs(values - np.nanmean(values))))


def _saturates_in_steps(sensor: Sensor) -> bool:
    return sensor.saturates and int(np.sum(sensor.runs.states == ON)) > _FEWEST_STRIDES


def _bears_stance(sensor: Sensor, params: ContactParams) -> bool:
    runs = at_half_load(sensor, params)
    on_s, off_s = (runs.durations_s[runs.states == state] for state in (ON, OFF))
    if not (len(on_s) and len(off_s)):
        return False
    return median(on_s) > _LEAST_ALONE * (median(on_s) + median(off_s))


def _light(
    signals: Mapping[str, Signal], strong: Sensor, least: float, params: ContactParams
) -> dict[str, _Beside]:
    """Those that seldom bear `least` of the strong sensor's span."""
    runs = at_half_load(strong, params)
    landings_s = runs.edges_s[1:-1][runs.states[1:] == ON]
    if len(landings_s) <= _FEWEST_STRIDES:
        return {}
    strides_s = np.diff(landings_s)
    times_s = landings_s[:-1, None] + strides_s[:, None] * np.arange(_POINTS) / _POINTS
    times_s = times_s[strides_s < _ONE_STRIDE * median(strides_s)]
    found = {}
    for role, signal in signals.items():
        if sensor := on_scale_of(strong, signal, least, params):
            rows = [np.interp(times_s, x.load.time_s, x.load.values) for x in (sensor, strong)]
            known = np.isfinite(rows).all(axis=(0, 2))
            if np.count_nonzero(known) >= _FEWEST_STRIDES:
                found[role] = _Beside(sensor, *(each[known] for each in rows))
    return {role: x for role, x in found.items() if x.is_light}


def _rises_at(load: Floats, share: float) -> float:
    """When in the stride the load passes this share of its range, on the way to its peak."""
    peak = int(load.argmax())
    is_low = np.roll(load, -peak)[::-1] <= load.min() + share * np.ptp(load)
    return (peak - int(is_low.argmax())) / len(load)
