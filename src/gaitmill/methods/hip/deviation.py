"""How far each sub-phase lies from the reference's: equation 1 of Khan and Badii, in degrees."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, fields

import numpy as np

from gaitmill.brief import brief
from gaitmill.errors import UsageError
from gaitmill.methods.angles.kept import HIP, Angles
from gaitmill.methods.curves.cutting import N_POINTS
from gaitmill.methods.curves.reference import ADULT_YEARS, FEWEST_FOR_SD, Reference
from gaitmill.methods.cycles.hips import anchored
from gaitmill.methods.cycles.hips.segmentation import segment_legs
from gaitmill.methods.cycles.hips.types import CONTACT, NEXT_CONTACT, SUBPHASES, HipCycles, Method
from gaitmill.methods.hip.params import PUBLISHED_DELTA_DEG, Delta, HipParams, SubphaseDeltas
from gaitmill.methods.series.sampling import sample
from gaitmill.signals import Bools, Finding, Floats, Signal

SDS_IN_DELTA = 2.5

_POINTS = (np.arange(10) + 0.5) / 10  # the one length to which a sub-phase is resampled
_REPEATS = 7
_LEAST_DELTA_DEG = 1.0  # no hip is measured more finely, however alike the controls


@dataclass(frozen=True)
class CutReference:
    """A reference, cut by the method that cuts the walks. Its times are in cycles from contact."""

    reference: Reference
    angle: Signal  # its hip, repeated
    boundaries: Floats  # shape (8,), from the hips alone
    events: Floats  # shape (5,), from the hips alone
    delta_deg: Floats  # shape (7,)
    shape_delta_deg: Floats


@brief
@dataclass(frozen=True)
class Deviations:
    """A row for each cycle that counts, and a column for each of the seven sub-phases."""

    deviation_deg: Floats  # RMS difference
    signed_deg: Floats  # mean difference; positive is more flexed
    shape_deg: Floats  # the same two, once the cycle's offset is removed
    signed_shape_deg: Floats
    abnormal: Bools
    abnormal_shape: Bools
    offset_deg: Floats  # one column
    boundaries_pct: Floats  # eight columns, from the cycle's initial contact
    reference_boundaries_pct: Floats

    def over_cycle(self, rms_deg: Floats) -> Floats:
        """Each cycle's RMS, from its sub-phases'."""
        return np.sqrt(np.average(rms_deg**2, axis=1, weights=np.diff(self.boundaries_pct)))


def cut_reference(reference: Reference, method: Method, delta: Delta) -> CutReference:
    """Let the reference walk, with the other leg half a cycle behind, and segment that."""
    n_points = N_POINTS - 1
    hip = np.tile(reference.mean_deg[HIP][:-1], _REPEATS)
    angle, other = (Signal(np.roll(hip, lag), n_points, -3.0) for lag in (0, n_points // 2))
    walk = Angles({"left": {HIP: angle}, "right": {HIP: other}}, None)
    cycles = segment_legs(walk, {}, method, HipParams.min_range_deg)["left"]
    middle = np.flatnonzero(cycles.counted & (np.abs(cycles.start_s) < 0.5))
    if len(middle) != 1:
        raise UsageError(
            f"the hip curve of {reference.name} cannot be cut into sub-phases. Give one cycle of"
            " walking, from one initial contact to the next"
        )
    boundaries, events = cycles.boundaries_s[middle[0]], cycles.events_s[middle[0]]
    deltas = (_deltas(delta, sd, boundaries) for sd in (reference.sd_deg, reference.shape_sd_deg))
    return CutReference(reference, angle, boundaries, events, *deltas)


def check_reference(
    reference: Reference, delta: Delta, age_years: float | None = None
) -> Iterator[Finding]:
    if reference.adults and age_years is not None and age_years < ADULT_YEARS:
        yield Finding("child_against_adults", {"adult_years": ADULT_YEARS})
    if delta == "controls" and (reference.sd_deg is None or reference.shape_sd_deg is None):
        case = "sd" if reference.sd_deg is None else "shape"
        yield Finding("hip_reference_lacks_sd", {"fewest": FEWEST_FOR_SD}, case=case)


def deviations(cycles: HipCycles, cut: CutReference) -> Deviations:
    """The total is the paper's: each sub-phase against the reference's, at one length.

    The shape is ours. Zero crossings move with the offset, and stretching each sub-phase hides
    faults of timing, so it holds each moment against the same moment of the reference's cycle.
    """
    counted = cycles.counted
    boundaries_s, events_s = cycles.boundaries_s[counted], cycles.events_s[counted]
    their_events = _reference_events(events_s, cycles.measured[counted], cut)
    if cycles.method == "anchored":
        their_boundaries = anchored.boundaries(their_events)
    else:
        their_boundaries = np.tile(cut.boundaries, (len(events_s), 1))
    place = _between_contacts(boundaries_s, events_s)
    same_moments = their_events[:, [CONTACT]] + place * _cycle_length(their_events)

    angle_deg = sample(cycles.angle, _resampled(boundaries_s))
    difference = angle_deg - sample(cut.angle, _resampled(their_boundaries))
    shape = angle_deg - sample(cut.angle, _resampled(same_moments))
    offset_deg = np.average(shape.mean(axis=2), axis=1, weights=np.diff(place))
    shape -= offset_deg[:, None, None]

    deviation_deg, shape_deg = (np.sqrt(np.mean(each**2, axis=2)) for each in (difference, shape))
    return Deviations(
        deviation_deg,
        difference.mean(axis=2),
        shape_deg,
        shape.mean(axis=2),
        deviation_deg > cut.delta_deg,
        shape_deg > cut.shape_delta_deg,
        offset_deg,
        100 * place,
        100 * their_boundaries,
    )


def pooled(parts: Sequence[Deviations]) -> Deviations:
    columns = ([getattr(part, field.name) for part in parts] for field in fields(Deviations))
    return Deviations(*map(np.concatenate, columns))


def _reference_events(events_s: Floats, measured: Bools, cut: CutReference) -> Floats:
    """For each cycle, the reference's events, found as that cycle's were.

    The reference's own contacts are at 0 and 1. It has no measured toe-offs, and sensors differ in
    them by several % of the cycle, so where a cycle's are measured it is cut at the same places.
    """
    ends = np.where(
        measured[:, [CONTACT, NEXT_CONTACT]], [0, 1], cut.events[[CONTACT, NEXT_CONTACT]]
    )
    same_places = ends[:, :1] + _between_contacts(events_s, events_s) * np.diff(ends)
    return np.where(measured.any(axis=1, keepdims=True), same_places, cut.events)


def _deltas(delta: Delta, sd_deg: Floats | None, boundaries: Floats) -> Floats:
    if isinstance(delta, SubphaseDeltas):
        return np.array(astuple(delta), float)
    if delta != "controls":
        return np.full(len(SUBPHASES), delta, float)
    if sd_deg is None:
        return np.full(len(SUBPHASES), PUBLISHED_DELTA_DEG)
    sds = np.interp(_resampled(boundaries) % 1, np.linspace(0, 1, N_POINTS), sd_deg)
    return np.maximum(SDS_IN_DELTA * np.sqrt(np.mean(sds**2, axis=1)), _LEAST_DELTA_DEG)


def _resampled(boundaries: Floats) -> Floats:
    return boundaries[..., :-1, None] + np.diff(boundaries)[..., None] * _POINTS


def _cycle_length(events: Floats) -> Floats:
    return events[:, [NEXT_CONTACT]] - events[:, [CONTACT]]


def _between_contacts(times: Floats, events: Floats) -> Floats:
    return (times - events[:, [CONTACT]]) / _cycle_length(events)
