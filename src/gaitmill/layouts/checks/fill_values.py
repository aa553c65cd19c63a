"""Numbers that a logger writes where it has no sample."""

import re

import numpy as np

from gaitmill.signals import CONTACT_ROLES, Bools, Finding, Floats, Side, spans

_NINES = re.compile(r"-?9{3,}(\.9+)?")
_HUGE = 1e20
_LEAST_JUMP_DEG = 5.0
_LEAST_STILL_S, _MOST_STILL_SHARE = 0.6, 0.2
_JUMP_TO_FASTEST = 2  # a jump is at least this many of the joint's own fastest steps


def without_fills(
    values: Floats, rate_hz: float, name: str, side: Side, role: str
) -> tuple[Floats, list[Finding]]:
    """A channel as the file holds it, with its fill values missing."""
    if values.dtype.kind != "f" or values.ndim > 1:
        return values, []
    fills = []
    # A contact sensor's highest value may well be that of a closed switch.
    for extreme in (np.fmin,) if role in CONTACT_ROLES else (np.fmin, np.fmax):
        code = float(extreme.reduce(values))
        if _is_code(code, values):
            fills.append((code, values == code))
            values = np.where(fills[-1][1], np.nan, values)
    if role in ("knee_deg", "hip_deg") and (zeros := _filled_zeros(values, rate_hz)) is not None:
        fills.append((0, zeros))
        values = np.where(zeros, np.nan, values)
    messages = (
        f"{name} ({role}) is {code:g} in {np.count_nonzero(filled):,} samples, which is"
        " taken to stand for no value. They count as missing."
        for code, filled in fills
    )
    return values, [Finding("fill_values", message, side) for message in messages]


def _is_code(code: float, values: Floats) -> bool:
    """Such as −9999, if it lies further from the other values than they do from each other."""
    if not (_NINES.fullmatch(f"{code:.7g}") or _HUGE < abs(code) < np.inf):
        return False
    others = values[np.isfinite(values) & (values != code)]
    return bool(len(others) and 0 < np.ptp(others) < np.abs(others - code).min())


def _filled_zeros(angle: Floats, rate_hz: float) -> Bools | None:
    """Runs of exactly 0 that begin or end with a jump, or are long and not the rule."""
    zero = angle == 0
    if not zero.any():
        return None
    starts, ends = spans(zero).T
    lengths = ends - starts
    filled = lengths >= _LEAST_STILL_S * rate_hz
    # A goniometer that stops at 0 does so in every stride.
    filled &= lengths[filled].sum() < _MOST_STILL_SHARE * len(angle)
    before, after = angle[np.maximum(starts - 1, 0)], angle[np.minimum(ends, len(angle) - 1)]
    jumps = np.fmax(np.abs(before), np.abs(after))
    if (jumps > _LEAST_JUMP_DEG).any():
        steps = np.nan_to_num(np.abs(np.diff(angle)))[~(zero[1:] | zero[:-1])]
        fastest = np.quantile(steps, 0.99) if len(steps) else np.inf
        filled |= jumps > max(_LEAST_JUMP_DEG, _JUMP_TO_FASTEST * fastest)
    zero[zero] = np.repeat(filled, lengths)
    return zero if filled.any() else None
