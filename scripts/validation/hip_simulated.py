"""Simulated hips: boundaries under noise against the methods' definitions, and planted bumps."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gaitmill.analyses.curves.files import adult_reference
from gaitmill.api.hip import analyse_hips
from gaitmill.methods.cycles.hips.types import SUBPHASES, Method, Steps
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.hip.agreement import Agreement, Labels, compare, joined
from gaitmill.methods.hip.params import HipParams
from gaitmill.signals import OTHER_SIDE, Floats, Side
from gaitmill.simulate.hip import hip_angle

EXACT_HZ = 1200  # of the noise-free curves
RATES_HZ = (20, 60, 100)
EVERY_STRIDE = CycleParams(timing="whole_walk")  # An unsteady stride is to be found too.


@dataclass(frozen=True)
class Gait:
    left: str
    right: str
    stride_s: float
    right_lag: float = 0.5  # of a stride


GAITS = {
    "normal": Gait("normal", "normal", 1.1),
    "crouch": Gait("crouch", "crouch", 1.2),
    "stiff": Gait("stiff", "stiff", 1.4),
    "asymmetric": Gait("normal", "stiff", 1.3, 0.44),
}


def exact_walk(gait: Gait, seed: int, n_strides: int = 30) -> dict[Side, tuple[Floats, Floats]]:
    """Each leg's noise-free hip at EXACT_HZ, and its contacts."""
    rng = np.random.default_rng(seed)
    strides_s = gait.stride_s * rng.normal(1, 0.02, n_strides + 3)
    left_s = np.cumsum(strides_s) - strides_s - 0.7 * gait.stride_s
    right_s = left_s + gait.right_lag * strides_s - gait.stride_s
    time_s = np.arange(round((n_strides + 0.6) * gait.stride_s * EXACT_HZ)) / EXACT_HZ
    return {
        "left": (hip_angle(time_s, left_s, gait.left, rng), left_s),
        "right": (hip_angle(time_s, right_s, gait.right, rng), right_s),
    }


def defined_starts(method: Method, x: Floats, other: Floats, contacts_s: Floats) -> Floats:
    """Seven starts for each inner stride, by plain loops that share no code with the product."""
    contacts = np.round(contacts_s * EXACT_HZ).astype(int)
    stride = int(np.median(np.diff(contacts)))
    contacts = contacts[(contacts > 0.7 * stride) & (contacts < len(x) - 0.7 * stride)]
    reach = stride // 4
    theirs = [c - reach + other[c - reach : c + reach].argmin() for c in contacts]
    define = _khan if method == "khan" else _anchored
    return np.array([define(x, other, a, b, stride) for a, b in pairwise(theirs)]) / EXACT_HZ


def _khan(x: Floats, other: Floats, mst: int, next_mst: int, stride: int) -> list[float]:
    if x[mst:next_mst].min() >= 0:
        x = x + (-5 - x.min())
    tst = mst + np.argmax(x[mst:] < 0)
    isw = tst + np.argmax(x[tst:] > 0)
    psw = tst + x[tst:isw].argmin()
    tsw = isw + x[isw:next_mst].argmax()
    last_tsw = mst - stride // 2 + x[mst - stride // 2 : mst].argmax()
    return [(last_tsw + mst) / 2, mst, tst, psw, isw, (isw + tsw) / 2, tsw]


def _anchored(x: Floats, other: Floats, first: int, last: int, stride: int) -> list[float]:
    def landing_and_lift(hip: Floats, trough: int) -> tuple[float, float]:
        around = hip[max(trough - 3 * stride // 4, 0) : trough + 3 * stride // 4]
        risen = (hip[trough:] - hip[trough]) / (around.max() - hip[trough])
        half_up = trough + np.argmax(risen > 0.5)
        landing = (trough - 0.023 * stride + half_up - 0.174 * stride) / 2
        return landing, trough + np.argmax(risen > 0.25)

    lr, mst = landing_and_lift(other, first)
    psw, isw = landing_and_lift(x, first + x[first:last].argmin())
    swing = landing_and_lift(other, last)[0] - isw
    return [lr, mst, (mst + psw) / 2, psw, isw, isw + swing / 3, isw + 2 * swing / 3]


def noisy_agreement(
    method: Method, gait: Gait, rate_hz: int, noise_deg: float, seeds: range
) -> Agreement:
    parts = []
    for seed in seeds:
        legs = exact_walk(gait, seed)
        rng = np.random.default_rng([seed, rate_hz])
        hips = (rng.normal(hip[:: EXACT_HZ // rate_hz], noise_deg) for hip, _ in legs.values())
        found = analyse_hips(*hips, rate_hz, HipParams(method), cycles=EVERY_STRIDE)
        for side, (hip, contacts_s) in legs.items():
            starts_s = defined_starts(method, hip, legs[OTHER_SIDE[side]][0], contacts_s).ravel()
            subphase = np.arange(len(starts_s)) % len(SUBPHASES)
            cycles = found.cycles[side]
            parts.append(
                compare(
                    cycles.boundaries_s[cycles.counted],
                    found.deviations[side].abnormal.any(axis=1),
                    Labels(subphase, starts_s, np.full(len(starts_s), np.nan)),
                )
            )
    return joined(parts)


def within_3_pct(agreement: Agreement) -> float:
    """Of all defined boundaries, so that those of a missed stride count as wrong."""
    errors_pct = np.concatenate(list(agreement.errors_pct.values()))
    return 100 * np.sum(np.abs(errors_pct) <= 3) / (len(SUBPHASES) * agreement.n_labelled)


def bump_found_in(
    method: Method, subphase: str, height_deg: float, measured: bool = False
) -> tuple[str, float]:
    """The worst sub-phase and its signed deviation, after a bump in one of the left hip's.

    The walk is the reference's own curve with 0.5° of noise. The bump is half a sine wave.
    """
    n_strides, rng = 20, np.random.default_rng(0)
    left = np.roll(np.tile(adult_reference().mean_deg["hip_deg"][:-1], n_strides), 25)
    right, time_s = np.roll(left, 50), np.arange(len(left)) / 100
    strides_s = np.arange(n_strides)
    steps = {
        "left": Steps(strides_s + 0.25, strides_s + 0.875),
        "right": Steps(strides_s + 0.75, strides_s + 0.375),
    }
    params = HipParams(method, use_measured_events=measured)
    clean = analyse_hips(left, right, 100, params, steps=steps, cycles=EVERY_STRIDE).cycles["left"]
    k = SUBPHASES.index(subphase)
    start_s, end_s = clean.boundaries_s[1, k : k + 2]
    bump = height_deg * np.sin(np.pi * np.minimum((time_s - start_s) % 1 / (end_s - start_s), 1))
    hips = (rng.normal(hip, 0.5) for hip in (left + bump, right))
    found = analyse_hips(*hips, 100, params, steps=steps, cycles=EVERY_STRIDE).deviations["left"]
    worst = found.deviation_deg.mean(axis=0).argmax()
    return SUBPHASES[worst], float(found.signed_deg[:, worst].mean())
