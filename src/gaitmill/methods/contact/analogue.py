"""Phases from a 4- or 8-level signal, whose gain, offset and levels in use are unknown.

Swing is the highest level. Below it, an 8-level signal drops by 4 units for the heel, and by 2
and 1 for the metatarsals. An evenly spaced 4-level signal is the same ladder, with 2, 4 and 6.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import (
    LETTERS,
    MISSING,
    ROUNDING_S,
    Runs,
    States,
    from_samples,
    joined,
)
from gaitmill.methods.contact.types import STANCE
from gaitmill.phrases import Phrase, ours
from gaitmill.signals import PHASE_LEVELS, Bools, Finding, Floats, Side, Signal

_PHASE_OF_RUNG = "SPPPHFFF"
# A 4-level signal need not be evenly spaced. With three plateaus, the one that is rare is H.
_UNEVEN = {3: (0, 2, 6), 4: (0, 2, 4, 6)}
_UNEVEN_PENALTY = 1.6  # such a reading fits anything, so one that fits the ladder goes first
_TOLERANCE = 0.033  # of the range; the switches of a STEP32 are up to 0.024 off 4:2:1
_MARGIN = 1.15  # a reading that needs this many more changes of switch than another is no rival
_FLAT_S = 0.01  # longer than an edge rings, and shorter than any phase
_PASSING_SAMPLES = 3  # the most that a ramp spends nearest to a level on its way
_BINS = 200  # over the signal's range
_APART = 11  # bins; rungs are at least 25 apart
_MOST_NOISE = 0.035  # a quarter of a rung
_UNSETTLED = -1
_FIRST = MISSING + 1  # the highest plateau's state, so that none is taken for a gap

_FEWEST_SAMPLES = 8  # fewer cannot rest twice at each of four levels
_SMOOTHED_NOISE = 0.015  # of the range: noise above it blurs neighbouring levels, so it is averaged
_HALF_SMOOTHING_S = 0.0015  # far shorter than any phase
_EDGES_SEEN_HZ = 75  # at lower rates a whole phase may be a single sample
_CHATTER_DIVISOR = 3000  # from the anti-bounce time in ms to a third of it in seconds
_WIDE_BLOCK = 4  # samples: a narrower block is more often flat by chance
_WIDE_TOLERANCE = 1.6  # noise spans more over more samples
_HISTOGRAM_REACH = 2  # ranges either side of the middle; what lies beyond is an artefact
_LEVEL_HALF_WIDTH = 0.03  # of the range, well under half the step between eight levels
_NARROW_BLOCKS_PER_MEMBER = 2000  # a level needs one in so many flat blocks, to be no chance
_WIDE_BLOCKS_PER_MEMBER = 20_000  # the same for wide blocks
_LEAST_PUSH_OFF = 0.15  # of stance; healthy push-off takes about a third


@dataclass(frozen=True)
class Plateaus:
    """The levels at which a signal rests, from the highest down, and which holds when."""

    depths: Floats  # below the highest, as a share of the lowest's
    runs: Runs  # states index `depths`, offset by _FIRST
    noise: float  # its standard deviation, as a share of the range


def find_plateaus(signal: Signal, anti_bounce_ms: float) -> Plateaus | None:
    """None if the signal rests at fewer than two levels. Edges belong to no plateau."""
    values = signal.values
    present = values[np.isfinite(values)]
    if len(present) < _FEWEST_SAMPLES:
        return None
    low, high = np.quantile(present[:: max(1, len(present) // 20_000)], [0.002, 0.998])
    if high <= low:
        return None
    # Rounded, so that a change of unit decides no comparison.
    scaled = np.round((values - low) / (high - low), 6) + 1e-7
    # The median step between samples is 0.954 SD of the noise.
    noise = float(np.median(np.abs(np.diff(scaled[np.isfinite(scaled)][:200_000])))) / 0.954
    if noise > _SMOOTHED_NOISE and (width := 2 * int(_HALF_SMOOTHING_S * signal.rate_hz) + 1) > 1:
        padded = np.pad(scaled, width // 2, mode="edge")
        scaled, noise = np.convolve(padded, np.full(width, 1 / width), "valid"), noise / width**0.5

    tolerance = max(0.03, 4 * noise) + 1e-7
    levels = _levels(scaled, signal.rate_hz, tolerance)
    if len(levels) < 2:
        return None
    nearest = np.searchsorted((levels[1:] + levels[:-1]) / 2, scaled)
    states = (_FIRST + len(levels) - 1 - nearest).astype(np.int8)
    if signal.rate_hz > _EDGES_SEEN_HZ:
        steady = np.abs(np.diff(scaled)) < tolerance
        steady = np.append(steady, False) | np.append(False, steady)
        states[~(steady | _lasting(states, anti_bounce_ms / 1000 * signal.rate_hz))] = _UNSETTLED
    else:
        states[np.abs(scaled - levels[nearest]) > tolerance] = _UNSETTLED
    states[np.isnan(values)] = MISSING
    runs = from_samples(states, signal)
    # Only the briefest chatter goes here: two plateaus of one phase may each be short. It goes
    # with the edges, or the crest of a ripple would be given their time and pass for a plateau.
    held = runs.durations_s >= anti_bounce_ms / _CHATTER_DIVISOR - ROUNDING_S
    runs = runs.only(held & (runs.states != _UNSETTLED))
    depths = (levels[-1] - levels[::-1]) / (levels[-1] - levels[0])
    return Plateaus(depths, runs, noise)


def _lasting(states: States, least_samples: float) -> Bools:
    """The samples that stay nearest to one level for longer than an edge takes to pass it."""
    bounds = np.concatenate([[0], (states[1:] != states[:-1]).nonzero()[0] + 1, [len(states)]])
    lengths = np.diff(bounds)
    return (lengths >= max(_PASSING_SAMPLES + 1, least_samples)).repeat(lengths)


def _levels(scaled: Floats, rate_hz: float, tolerance: float) -> Floats:
    """The peaks of the histogram of the flat stretches, ascending."""
    width = max(2, round(_FLAT_S * rate_hz))
    blocks = scaled[: len(scaled) // width * width].reshape(-1, width)
    means = blocks.mean(axis=1)
    flat = np.ptp(blocks, axis=1) < tolerance * (1 if width < _WIDE_BLOCK else _WIDE_TOLERANCE)
    means = means[flat & (np.abs(means - 0.5) < _HISTOGRAM_REACH)]
    counts = np.bincount(((means + 1.5) * _BINS).astype(int), minlength=4 * _BINS)
    density = np.convolve(counts, [1, 2, 3, 4, 3, 2, 1], "same")
    around = np.lib.stride_tricks.sliding_window_view(np.pad(density, _APART), 2 * _APART + 1)
    levels = []
    for peak in np.flatnonzero((around.argmax(axis=1) == _APART) & (density > 0)):
        members = means[np.abs(means - ((peak + 0.5) / _BINS - 1.5)) < _LEVEL_HALF_WIDTH]
        # An edge may look flat by chance, above all over few samples and in a long recording.
        if len(members) >= max(
            2,
            len(means)
            / (_NARROW_BLOCKS_PER_MEMBER if width < _WIDE_BLOCK else _WIDE_BLOCKS_PER_MEMBER),
        ):
            levels.append(np.median(members))
    return np.array(levels)


def decode(
    plateaus: Plateaus, params: ContactParams, eight: bool, side: Side, findings: list[Finding]
) -> Runs:
    """Give each plateau its phase. `eight` says that the other leg shows more than four.

    Where no reading stands out, only stance and swing are given.
    """
    n, levels = len(plateaus.depths), params.levels or ""
    if levels.isalpha() and len(levels) == n:
        return _spelled(plateaus, levels[::-1])
    if levels.isalpha():
        findings.append(Finding("levels_not_as_set", {"n": n, "n_stated": len(levels)}, side))
    coding = int(levels) if levels.isdigit() else 8 if eight else None
    if coding == 4 and n == 4:
        return _spelled(plateaus, PHASE_LEVELS[::-1])

    noisy = plateaus.noise > _MOST_NOISE and coding != 4
    fitting = {} if noisy else _readings(plateaus, coding)
    costs = dict(fitting)
    # Evenly spaced levels that lack P are a foot with no push-off, not uneven ones that lack H.
    if n in _UNEVEN and coding != 8 and not noisy and "SHF" not in fitting:
        flips = _flips(plateaus.runs.states, _UNEVEN[n])
        costs.setdefault(_reading(_UNEVEN[n]), _UNEVEN_PENALTY * flips)
    likely = [reading for reading in costs if _is_likely(reading, plateaus)]
    if not likely and len(fitting) == 1 and (coding or n > 4):
        return _spelled(plateaus, *fitting)

    seen = {"n": n, "heights_pct": list(100 * (1 - plateaus.depths[::-1]))}
    if likely:
        best = min(likely, key=costs.__getitem__)
        rivals = [r for r in costs if r != best and costs[r] <= _MARGIN * costs[best]]
        if rivals or best not in fitting:
            values = seen | {"reading": _names([best]), "others": _names(rivals)}
            case = "rivals" if rivals else "uneven"
            findings.append(Finding("levels_assumed", values, side, case))
        return _spelled(plateaus, best)
    case = "noisy" if noisy else "unlikely" if costs else "unfit"
    findings.append(Finding("levels_ambiguous", seen | {"others": _names(costs)}, side, case))
    return _spelled(plateaus, "S" + STANCE * (n - 1))


def _readings(plateaus: Plateaus, coding: int | None) -> dict[str, float]:
    """The ways to put the plateaus on the ladder, each with the changes of switch that it needs.

    A ladder that fits by chance needs several switches to change at the same instant.
    """
    depths, n = plateaus.depths, len(plateaus.depths)
    ladders = [
        (0, *lower)
        for lower in combinations((2, 4, 6) if coding == 4 else range(1, 8), n - 1)
        if np.abs(depths[1:] - np.array(lower) / lower[-1]).max() < _TOLERANCE
    ]
    if coding == 8 and n > 2:  # a loaded forefoot closes both of its switches
        ladders = [rungs for rungs in ladders if {3, 7} & set(rungs)] or ladders
    readings: dict[str, float] = {}
    for rungs in ladders:
        flips = _flips(plateaus.runs.states, rungs)
        readings[_reading(rungs)] = min(flips, readings.get(_reading(rungs), flips))
    if coding == 8 and n > 3:
        return {r: cost for r, cost in readings.items() if cost <= _MARGIN * min(readings.values())}
    return readings


def _reading(rungs: tuple[int, ...]) -> str:
    """Each plateau's phase, from the highest down."""
    return "".join(_PHASE_OF_RUNG[rung] for rung in rungs)


def _names(readings: Iterable[str]) -> Phrase:
    """As `contact.levels` takes them."""
    return ours(" or ".join(reading[::-1] for reading in readings))


def _flips(states: States, rungs: tuple[int, ...]) -> int:
    switches = np.array(rungs)[states[states != MISSING] - _FIRST]
    return int(np.bitwise_count(switches[1:] ^ switches[:-1]).sum())


def _is_likely(reading: str, plateaus: Plateaus) -> bool:
    """Whether the foot comes flat, and then pushes off for longer than it stood on its heel."""
    runs = _spelled(plateaus, reading)
    seconds = np.bincount(runs.states, runs.durations_s, len(LETTERS))
    flat, heel, push = (seconds[LETTERS.index(phase)] for phase in "FHP")
    return bool(flat > 0 and push > max(heel, _LEAST_PUSH_OFF * (flat + heel + push)))


def _spelled(plateaus: Plateaus, reading: str) -> Runs:
    table = np.array([MISSING] * _FIRST + [LETTERS.index(phase) for phase in reading], np.int8)
    return joined(table[plateaus.runs.states], plateaus.runs.edges_s)
