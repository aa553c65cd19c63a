"""What a user should know about a leg's cycles before trusting its numbers."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gaitmill.methods.contact.runs import from_phases
from gaitmill.methods.contact.strides import find_strides
from gaitmill.methods.contact.types import PART_OF_FOOT, TYPICAL
from gaitmill.methods.cycles.types import FEWEST_STEADY, STEADY, Leg
from gaitmill.methods.motion import Motion
from gaitmill.methods.series.rolling import median
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Side

# Of the cycles: as far as from a healthy adult's atypical share to Table II's plateau (13 %).
_MANY_UNCERTAIN = 0.1
_UNKNOWN_PCT, _ALIKE_PCT = 50, 10  # of the cycles
_FEWEST_LOST, _ATYPICAL_ERROR_PCT = 3, 5  # fewer strides show no habit
_LONGEST_LOSS = 5  # strides: a longer gap, as in sitting, is not the doing of its first stride
_SOURCES_APART = 0.1  # of the stride time; two sensors on one foot agree to about 1 %
_SOURCES = {"markers": ours("motion capture"), "imu": ours("the inertial sensor")}
_UNDER_FOOT = ours("the sensor under the foot")


def check_leg(leg: Leg, side: Side) -> Iterator[Finding]:
    n_counted = int(np.count_nonzero(leg.counted))
    if not n_counted:
        return
    if leg.source in PART_OF_FOOT:
        yield Finding("part_of_foot", side=side, case=leg.source)
    if not leg.timed.any() and not leg.half_strides:
        yield Finding("only_turning", side=side)
    elif leg.timing == "steady" and leg.contexts.count(STEADY) < min(
        FEWEST_STEADY, leg.timed.sum()
    ):
        yield Finding("no_steady_walking", side=side)
    uncertain = [index for index in leg.uncertain if leg.counted[index]]
    if len(uncertain) > _MANY_UNCERTAIN * n_counted:
        classes = leg.classes
        atypical = leg.counted & np.array([name != TYPICAL for name in classes])
        sure = int(atypical.sum() - atypical[uncertain].sum())
        low, high = (100 * n / n_counted for n in (sure, sure + len(uncertain)))
        values = {"n": len(uncertain), "total": n_counted, "low": low, "high": high}
        share = 100 * atypical.sum() / n_counted
        # Uncertain cycles that nearly all come out alike bear each other out.
        is_unknown = high - low > _UNKNOWN_PCT and min(share - low, high - share) > _ALIKE_PCT
        yield Finding("class_uncertain", values, side, "unknown" if is_unknown else "range")
    if "gap" in leg.excluded:
        yield from _check_gaps(leg, side)


def _check_gaps(leg: Leg, side: Side) -> Iterator[Finding]:
    """Leaving out strides with a gap is fair unless they are the atypical ones."""
    classes = [name for name, counts in zip(leg.classes, leg.counted, strict=True) if counts]
    if None in classes:
        return
    is_brief = leg.duration_s < _LONGEST_LOSS * median(leg.duration_s[leg.counted])
    lost = (np.array(leg.excluded) == "gap") & is_brief
    firsts = leg.phases.edges_s.searchsorted(leg.start_s[lost])
    n_lost = sum(leg.phases.letters[first - 1 : first + 1] in ("SF", "SP") for first in firsts)
    n_atypical = len(classes) - classes.count(TYPICAL)
    least = 100 * (n_atypical + n_lost) / (len(classes) + len(firsts))
    if n_lost >= _FEWEST_LOST and least - 100 * n_atypical / len(classes) > _ATYPICAL_ERROR_PCT:
        yield Finding("atypical_strides_lost", {"n": n_lost, "total": len(firsts)}, side)


def check_sources(legs: Mapping[Side, Leg], motions: Sequence[Motion]) -> Iterator[Finding]:
    """Holds the stride time of each leg's cycles against that of its other sensors."""
    for side, leg in legs.items():
        for motion in motions:
            if motion.source == leg.source or side not in motion.phases:
                continue
            strides = find_strides(from_phases(motion.phases[side]))
            if strides is None or not leg.counted.any():
                continue
            used_s, other_s = median(leg.duration_s[leg.counted]), median(strides.duration_s)
            if abs(used_s / other_s - 1) > _SOURCES_APART:
                used = _SOURCES.get(leg.source, _UNDER_FOOT)
                values = {"used": used, "used_s": used_s, "other_s": other_s}
                yield Finding("sources_disagree", values, side, motion.source)
