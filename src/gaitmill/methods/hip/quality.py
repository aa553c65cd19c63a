"""What a user should know about a walk's hip cycles before trusting them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gaitmill.methods.angles.kept import Angles
from gaitmill.methods.curves.reference import ADULT_YEARS, FEWEST_FOR_SD, Reference
from gaitmill.methods.hip.params import Delta
from gaitmill.methods.hip.types import CONTACT, HipCycles, Steps
from gaitmill.methods.series.sampling import sample
from gaitmill.signals import Bools, Finding, Floats, Side

_MANY = 0.25  # of the cycles
_MOST_MEAN_DEG = 75.0
_INVERTED_SKEW = 0.25  # of the hip's speed, below zero: a hip flexes faster than it extends


def check_cycles(
    angles: Angles, steps: Mapping[Side, Steps], legs: Mapping[Side, HipCycles]
) -> Iterator[Finding]:
    if angles.single_cycle_s is not None and any(leg.counted.any() for leg in legs.values()):
        yield Finding(
            "hip_single_cycle",
            "The recording is one cycle that ends as it began, so it was taken to repeat. Hip times"
            " outside the recording stand for the same point one cycle earlier or later",
        )
    for side, cycles in legs.items():
        for code, message in _faults(cycles, steps.get(side)):
            yield Finding(code, message, side)


def check_reference(
    reference: Reference, delta: Delta, age_years: float | None = None
) -> Iterator[Finding]:
    if reference.adults and age_years is not None and age_years < ADULT_YEARS:
        yield Finding(
            "child_against_adults",
            f"The subject is under {ADULT_YEARS} and the hip reference is of adults. Set"
            " hip.reference to children's curves, or fit norms to controls of that age",
        )
    if delta == "controls" and (reference.sd_deg is None or reference.shape_sd_deg is None):
        what = "SD" if reference.sd_deg is None else "SD of shape"
        yield Finding(
            "hip_reference_lacks_sd",
            f"hip.delta_deg is `controls`, but the reference has no {what}, so the paper's 5° is"
            f" used for it. Add it to the table, or fit norms to {FEWEST_FOR_SD} controls or more",
        )


def not_anatomical(sound: Bools, side: Side) -> Finding:
    message = (
        f"In {np.count_nonzero(~sound)} of {len(sound)} cycles an angle is beyond any joint's"
        " range, or the pelvis faces across or against the walk. They are left out of GPS and GDI."
        " Make each pass a trial of its own, and check the model's direction of travel"
    )
    return Finding("angles_not_anatomical", message, side)


def why_no_cycles(legs: Sequence[HipCycles]) -> str:
    if reasons := sorted({reason for leg in legs for reason in leg.excluded if reason}):
        return f"every hip cycle is excluded ({', '.join(reasons)})"
    return "no whole stride in the hip angles"


def _faults(cycles: HipCycles, steps: Steps | None) -> Iterator[tuple[str, str]]:
    counted = cycles.counted
    n_counted, n_apart = int(counted.sum()), cycles.excluded.count("out_of_step")
    if n_apart > _MANY * (n_counted + n_apart):
        yield (
            "hips_out_of_step",
            f"The hips do not alternate in {n_apart} of {len(counted)} cycles, which are excluded."
            " Check that both are on one clock, have flexion positive, and are different legs",
        )
    if not n_counted:
        yield (
            "no_hip_cycles",
            f"There are no hip sub-phases: {why_no_cycles([cycles])}. They need over"
            " one stride of level walking, in degrees, with each hip swinging by hip.min_range_deg",
        )
        return

    mean_curve = sample(cycles.angle, cycles.times_s(21)).mean(axis=0)
    if abs(mean_curve.mean()) > _MOST_MEAN_DEG:
        yield (
            "hip_zero",
            f"The angle swings about {mean_curve.mean():.0f}°, so an upright hip is not 0°, and"
            " only the deviations of shape hold. Give it an `offset` in its layout",
        )
    if _extends_faster_than_it_flexes(mean_curve):
        yield (
            "hip_sign",
            "The angle falls faster than it rises, and a walking hip flexes faster than it extends."
            " If the file has extension positive, reverse the sign in its layout",
        )
    n_shifted = np.count_nonzero(cycles.khan_offset_deg[counted])
    if cycles.method == "khan" and 0 < n_shifted < n_counted:
        yield (
            "hip_grazes_zero",
            f"{n_shifted} of {n_counted} cycles do not cross zero and were cut with the paper's"
            " offset, so TSt and ISw start at two levels. hip.method: anchored needs no zero level",
        )
    if steps is not None:
        starts_s, ends_s = cycles.boundaries_s[counted][:, [0, -1]].T
        seen = np.searchsorted(steps.contacts_s, starts_s) < np.searchsorted(
            steps.contacts_s, ends_s
        )
        unmatched = seen & ~cycles.measured[counted][:, [CONTACT, -1]].any(axis=1)
        if unmatched.sum() > _MANY * seen.sum():
            yield (
                "hip_contacts_disagree",
                f"In {unmatched.sum()} of {seen.sum()} cycles the foot lands far from where the"
                " hips put it, so the hips' timing was used. Check the sides and the clocks",
            )


def _extends_faster_than_it_flexes(curve: Floats) -> bool:
    changes = np.diff(curve)
    return bool(np.mean(changes**3) < -_INVERTED_SKEW * np.mean(changes**2) ** 1.5)
