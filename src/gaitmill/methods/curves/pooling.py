"""One leg's knee curves over any number of walks, and the class that gives its parameters."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress

import numpy as np

from gaitmill.methods.angles.knee import N_POINTS, Curves
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.knee.parameters import KneeSummary, summarise_curves
from gaitmill.methods.knee.params import Windows
from gaitmill.methods.spatiotemporal.metrics import reference_class, why_untimed
from gaitmill.signals import Bools, Missing

NO_ANGLE = Missing("no usable knee angle")

# No knee gets here in walking; an angle with the wrong sign or zero does.
_POSSIBLE_DEG = (-35.0, 140.0)
# Even a crouched knee bends about as far in swing as in stance. The other leg's does not.
_MID_CYCLE, _MOST_STANCE_EXCESS_DEG = N_POINTS // 2, 15.0


@dataclass(frozen=True)
class KneeCycles:
    """Curves carry their windows, so that parameters, scores and norms all use the same."""

    curves: Curves  # a row for each of the leg's cycles
    windows: Windows


@dataclass(frozen=True)
class LegWalk:
    contact: Leg
    knee: KneeCycles | Missing = NO_ANGLE


@dataclass(frozen=True)
class PooledKnee:
    """A row for each timed cycle, walk after walk."""

    curves: Curves
    windows: Windows
    classes: tuple[str | None, ...]
    reference: str | None  # None with one sensor a foot

    @property
    def whole(self) -> Bools:
        return ~np.isnan(self.curves[:, 0])

    def rows(self, name: str | None) -> Bools:
        return self.whole & np.array([one == name for one in self.classes], dtype=bool)

    def summary(self, name: str | None) -> KneeSummary:
        return summarise_curves(self.curves[self.rows(name)], self.windows)


def pool_knee(walks: Sequence[LegWalk]) -> PooledKnee | Missing:
    """The reference is foot contact's, or if that has no whole curve the most frequent that has."""
    knees = [walk.knee for walk in walks if isinstance(walk.knee, KneeCycles)]
    if not knees:
        reasons = (walk.knee for walk in walks if isinstance(walk.knee, Missing))
        return next((reason for reason in reasons if reason != NO_ANGLE), NO_ANGLE)
    legs = [walk.contact for walk in walks]
    curves = np.concatenate([_timed_curves(walk) for walk in walks])
    classes = tuple(chain.from_iterable(compress(leg.cycles.classes, leg.timed) for leg in legs))
    counts = Counter(compress(classes, ~np.isnan(curves[:, 0])))
    if not counts:
        covers_none = Missing("the knee angle covers no whole cycle of walking")
        return covers_none if classes else why_untimed(legs)
    if (reference := reference_class(legs)) not in counts:
        reference = min(counts, key=lambda name: (-counts[name], name or ""))
    return PooledKnee(curves, knees[0].windows, classes, reference)


def check_possible(curves: Curves) -> Missing | None:
    """Why one walk's curves cannot be those of a knee, if they cannot."""
    whole = curves[~np.isnan(curves[:, 0])]
    if not len(whole):
        return None
    low, high = np.median(whole.min(axis=1)), np.median(whole.max(axis=1))
    if low < _POSSIBLE_DEG[0] or high > _POSSIBLE_DEG[1]:
        return Missing(
            f"the knee angle runs from {low:.0f}° to {high:.0f}° in a cycle; flexion must be"
            " positive and a straight knee 0°, so check its sign, unit and zero in the layout"
        )
    mean = whole.mean(axis=0)
    stance, swing = mean[:_MID_CYCLE].max(), mean[_MID_CYCLE:].max()
    if stance > swing + _MOST_STANCE_EXCESS_DEG:
        return Missing(
            f"the knee bends to {stance:.0f}° in stance but to {swing:.0f}° in swing; check that it"
            " is this leg's and not the other's, and on the same clock as the foot contact"
        )
    return None


def impossible_cycles(curves: Curves) -> Bools:
    return (curves.min(axis=1) < _POSSIBLE_DEG[0]) | (curves.max(axis=1) > _POSSIBLE_DEG[1])


def _timed_curves(walk: LegWalk) -> Curves:
    if isinstance(walk.knee, Missing):
        return np.full((np.count_nonzero(walk.contact.timed), N_POINTS), np.nan, np.float32)
    return walk.knee.curves[walk.contact.timed]
