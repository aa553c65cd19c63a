"""Steps on to the other belt of a split-belt treadmill, which hide that belt's swing. Ours."""

from collections.abc import Iterator

import numpy as np

from gaitmill.methods.contact.runs import MISSING, ON, Runs, S
from gaitmill.methods.contact.strides import loaded
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Finding, Floats, Side, Signal

_FEWEST_STANCES = 5
_NEARBY = 5  # stances on either side
_IN_RHYTHM = 0.1  # of a stride
_MOST_SWINGS = 3  # that are hidden in a row
_RELIEVED = 0.9  # of its usual load: the other belt has given up some of it


def check_crossover(own: Runs, other: Runs, other_load: Signal, side: Side) -> Iterator[Finding]:
    """A load that spans whole strides in the walk's rhythm, while the other foot's is too light.

    A foot that really stays down, as in a turn or a stop, breaks the rhythm.
    """
    stances_s, others_s = _stances_s(own), _stances_s(other)
    if min(len(stances_s), len(others_s)) < _FEWEST_STANCES:
        return
    durations_s = stances_s[:, 1] - stances_s[:, 0]
    hidden: dict[Side | None, list[tuple[float, float]]] = {}
    for at in np.flatnonzero(durations_s > 2 * np.quantile(durations_s, 0.25)):
        start_s, end_s = stances_s[at].tolist()
        stride_s, stance_s = _usual_s(_near(stances_s, start_s))
        n_swings = (durations_s[at] - stance_s) / stride_s
        first, last = others_s[:, 0].searchsorted([start_s, end_s - stance_s])
        # From the other foot's contact before this load to its last within it.
        strides = np.diff(others_s[max(first - 1, 0) : last + 1, 0]) / stride_s
        counts = np.append(strides, n_swings)
        is_in_rhythm = np.abs(counts - counts.round()).max() <= _IN_RHYTHM
        if not (is_in_rhythm and 1 <= round(n_swings) <= _MOST_SWINGS):
            continue
        usual = np.median([_mean(other_load, *each) for each in _near(others_s, start_s)])
        is_light = all(_mean(other_load, *x) < _RELIEVED * usual for x in others_s[first:last])
        # A foot that lands wholly on the other belt leaves its own with no stance.
        is_shared = last - first == round(n_swings)
        if is_light and (is_shared or other.at(np.array([(start_s + end_s) / 2]))[0] == S):
            span_s = (start_s + stance_s, end_s - stance_s)
            hidden.setdefault(side if is_shared else None, []).append(span_s)
    for whose, spans_s in hidden.items():
        yield Finding("belt_crossover", {"n": len(spans_s)}, whose, spans_s=tuple(spans_s))


def _near(stances_s: Floats, time_s: float) -> Floats:
    at = stances_s[:, 0].searchsorted(time_s)
    return stances_s[max(at - _NEARBY, 0) : at + _NEARBY + 1]


def _usual_s(stances_s: Floats) -> tuple[float, float]:
    """Of a stride and of a stance, although many may be lengthened."""
    is_single = np.diff(stances_s)[:, 0] < 2 * np.quantile(np.diff(stances_s), 0.25)
    strides_s = np.diff(stances_s[:, 0])[is_single[:-1]]
    return median(strides_s) if len(strides_s) else np.inf, median(np.diff(stances_s)[is_single, 0])


def _stances_s(phases: Runs) -> Floats:
    contact = loaded(phases)
    states = contact.states
    at = np.flatnonzero((states[1:-1] == ON) & (states[:-2] != MISSING) & (states[2:] != MISSING))
    return np.column_stack([contact.edges_s[at + 1], contact.edges_s[at + 2]])


def _mean(load: Signal, from_s: float, to_s: float) -> float:
    first, last = (round((each - load.start_s) * load.rate_hz) for each in (from_s, to_s))
    return float(np.mean(load.values[max(first, 0) : last + 1]))
