"""What a weak force sensor feels in the strides of a strong one under the same foot. Ours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.methods.contact.loads import Sensor
from gaitmill.methods.contact.plausibility import FEW_CONTACTS
from gaitmill.methods.contact.runs import ON, Runs
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Floats

_POINTS, FEWEST_STRIDES = 100, 3
_ONE_STRIDE = 1.5  # times the usual: a longer one holds a pause
_SCUFF = 0.4  # times the usual contact: a briefer one starts no stride
# Shares of the strong sensor's scale.
FULL = 0.7  # no shoe presses so hard
_FLAT = 1e-6
_LEAST_FELT = 0.005  # less is crosstalk between channels
# Shares of the stride. A heel strikes abruptly, just before the forefoot lands. The shoe presses on
# it slowly, or for a whole swing.
_LEAST_LEAD, _LONGEST_RISE = 0.035, 0.085
_JOLT, _LONGEST_JOLT = 0.18, 0.24  # the sole bends so briefly as the forefoot lands
_LEAST_PUSH_OFF = 0.08
# Shares of a sensor's own range.
_ONSET, _HALF, _BORNE = 0.2, 0.5, 0.6
_RELIEVED = 0.88  # a forefoot bears less while the heel shares the weight
# Shares of a sensor's variance that repeat in each stride, beyond what chance gives.
_IN_STEP, AS_CONTACTS = 0.1, 0.5
_COPY = 0.97  # a correlation: an open input echoes its neighbour
_SHORTEST_STAND_S = 0.2
_SELDOM, _MOSTLY = 0.2, 0.7  # of the time
_FAR_MORE = 3  # times its range in a stride


@dataclass(frozen=True)
class Beside:
    """A signal over the strides of a more loaded sensor, and on that sensor's scale."""

    sensor: Sensor
    own: Floats  # a row for each stride
    strong: Floats
    is_heel: bool

    @cached_property
    def ranges(self) -> Floats:
        return np.asarray(np.ptp(self.own, axis=1))

    def stays_under(self, share: float) -> bool:
        is_seldom_full = np.count_nonzero(self.ranges > FULL) < FEW_CONTACTS
        return bool(np.quantile(self.ranges, 0.75) < share and is_seldom_full)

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
        return self.bears_weight and bool(peak > _FAR_MORE * median(self.ranges))

    @cached_property
    def changes(self) -> Floats:
        """Within each stride, without its level and its drift."""
        changes = self.own - np.linspace(self.own[:, 0], self.own[:, -1], _POINTS, axis=1)
        return np.asarray(changes - changes.mean(axis=1, keepdims=True))

    @cached_property
    def repeats(self) -> float:
        shapes = self.changes / np.maximum(self.changes.std(axis=1, keepdims=True), _FLAT)
        return float((len(shapes) * shapes.mean(axis=0).var() - 1) / (len(shapes) - 1))

    @property
    def feels_the_sole(self) -> bool:
        is_in_step = self.repeats > _IN_STEP + 1 / len(self.own)
        if not (is_in_step and np.ptp(self.changes.mean(axis=0)) > _LEAST_FELT):
            return False
        return bool(np.corrcoef(self.own.ravel(), self.strong.ravel())[0, 1] < _COPY)

    @cached_property
    def mean_strides(self) -> tuple[Floats, Floats]:
        """Its own and the strong one's, from 0 to 1. A forefoot's run backwards, like a heel's."""
        own, strong = (
            x.mean(axis=0)[:: 1 if self.is_heel else -1] for x in (self.own, self.strong)
        )
        own, strong = ((x - x.min()) / max(np.ptp(x), _FLAT) for x in (own, strong))
        return own, strong

    def rolls_over(self, most_lead: float) -> bool:
        """Whether it strikes as a heel or pushes off as a forefoot does."""
        own, strong = self.mean_strides
        starts, joins = _rises_at(own, _ONSET), _rises_at(strong, _ONSET)
        is_abrupt = (_rises_at(own, _BORNE) - starts) % 1 < _LONGEST_RISE
        overlaps = own[round(joins * _POINTS)] > _ONSET
        leads = _LEAST_LEAD < (joins - starts) % 1 < most_lead
        is_contact = self.repeats > AS_CONTACTS and not self.is_pressed_in_swing
        return bool(is_contact and is_abrupt and overlaps and leads)

    def comes_flat(self, saturates: bool) -> bool:
        """Whether this heel shares the weight, and lifts before push-off, where it is loaded."""
        loaded = self.ranges > _HALF * np.quantile(self.ranges, 0.75)
        if not (self.repeats > _IN_STEP and loaded.any()):
            return False
        own, strong = self.own[loaded], self.strong[loaded]
        down = own > own.min(axis=1, keepdims=True) + _HALF * self.ranges[loaded, None]
        stance = strong > _HALF
        push_off = stance & ~np.roll(stance, -round(_LEAST_PUSH_OFF * _POINTS), axis=1)
        flat = down & stance
        if flat.sum() < _MOSTLY * down.sum() or (down & push_off).sum() > _SELDOM * push_off.sum():
            return False
        is_relieved = median(strong[down]) < _RELIEVED * median(strong.max(axis=1))
        return saturates or bool(down.mean() > (_JOLT if is_relieved else _LONGEST_JOLT))

    @property
    def is_pressed_in_swing(self) -> bool:
        own, strong = self.mean_strides
        return bool(np.mean(own[strong < _HALF] > _HALF) > _MOSTLY)


def beside(weak: Sensor, strong: Sensor, contacts: Runs, is_heel: bool) -> Beside | None:
    """`contacts` are the strong sensor's. None if too few of its strides are known."""
    lands = np.flatnonzero(contacts.states[1:] == ON) + 1
    if len(lands) <= FEWEST_STRIDES:
        return None
    down_s = contacts.durations_s[lands]
    landings_s = contacts.edges_s[lands[down_s > _SCUFF * np.quantile(down_s, 0.75)]]
    if len(landings_s) <= FEWEST_STRIDES:
        return None
    strides_s = np.diff(landings_s)
    times_s = landings_s[:-1, None] + strides_s[:, None] * np.arange(_POINTS) / _POINTS
    times_s = times_s[strides_s < _ONE_STRIDE * median(strides_s)]
    own, other = (np.interp(times_s, x.load.time_s, x.load.values) for x in (weak, strong))
    known = np.isfinite(own + other).all(axis=1)
    if np.count_nonzero(known) < FEWEST_STRIDES:
        return None
    return Beside(weak, own[known], other[known], is_heel)


def _rises_at(load: Floats, share: float) -> float:
    """When in the stride the load passes this share of its range, on the way to its peak."""
    peak = int(load.argmax())
    is_low = np.roll(load, -peak)[::-1] <= share
    return (peak - int(is_low.argmax())) / len(load)
