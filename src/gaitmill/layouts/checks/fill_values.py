"""Numbers that a logger writes where it has no sample."""

import re

import numpy as np

from gaitmill.layouts.checks import lost_contact
from gaitmill.layouts.layout import FORCE_ROLES
from gaitmill.phrases import Phrase, ours
from gaitmill.signals import CONTACT_ROLES, Bools, Finding, Floats, Side, spans

_NINES = re.compile(r"-?9{3,}(\.9+)?")
_HUGE = 1e20
_INTEGER_LIMITS = (-32768, 32767, 65535, -(2**31), 2**31 - 1, 2**32 - 1)
_MOST_CODED_SHARE = 0.2  # a highest value that is more common is that of a closed switch
_LEAST_JUMP_DEG = 5.0
_LEAST_STILL_S, _MOST_STILL_SHARE = 0.6, 0.2
_LEAST_SMALL_JUMP_DEG = 1.0
_FINE_DEG = 0.05  # a coarser angle may rest at 0 by chance
_JUMP_TO_USUAL = 3  # times the steps beside the run, the noise and the resolution
_JUMP_TO_FASTEST = 2  # a jump is at least this many of the joint's own fastest steps


def without_fills(
    values: Floats, rate_hz: float, name: Phrase, side: Side, role: str, findings: list[Finding]
) -> Floats:
    """A channel as the file holds it, with its fill values missing."""
    if values.dtype.kind != "f" or values.ndim > 1:
        return values
    fills = []
    about = {"channel": name, "role": ours(role)}
    unloaded = lost_contact.unloaded_blanks(values, rate_hz) if role in FORCE_ROLES else None
    if unloaded is not None:
        values = np.where(unloaded, 0.0, values)
        findings.append(Finding("blanks_unloaded", about, side))
    for extreme in (np.fmax, np.fmin):
        code = float(extreme.reduce(values))
        filled = values == code if _is_code(code, values) else None
        if role in CONTACT_ROLES and extreme is np.fmax:
            filled = filled if filled is not None and filled.mean() < _MOST_CODED_SHARE else None
        elif role in FORCE_ROLES and filled is None:
            filled = lost_contact.lost_as_negative(values, code, rate_hz)
            if role == "contact" and filled is None:
                filled, code = lost_contact.lost_as_zero(values, code, rate_hz), 0.0
        if filled is not None:
            fills.append((code, filled))
            values = np.where(filled, np.nan, values)
    if role in ("knee_deg", "hip_deg") and (zeros := _filled_zeros(values, rate_hz)) is not None:
        fills.append((0, zeros))
        values = np.where(zeros, np.nan, values)
    for code, filled in fills:
        if (n := np.count_nonzero(filled)) > 1 or role not in CONTACT_ROLES:
            findings.append(Finding("fill_values", about | {"value": code, "n_samples": n}, side))
    return values


def _is_code(code: float, values: Floats) -> bool:
    """Such as −9999, if it lies further from the other values than they do from each other."""
    if not (
        _NINES.fullmatch(f"{code:.7g}") or code in _INTEGER_LIMITS or _HUGE < abs(code) < np.inf
    ):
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
    steps = np.nan_to_num(np.abs(np.diff(angle)))
    own_steps = steps[~(zero[1:] | zero[:-1])]
    if own_steps.any():
        fastest = np.quantile(own_steps, 0.99)
        jumps = np.fmax(np.abs(before), np.abs(after))
        filled |= jumps > max(_LEAST_JUMP_DEG, _JUMP_TO_FASTEST * fastest)
        # Near 0 the jumps are small, but an angle that glides into a stop makes none at all.
        beside = np.maximum(steps.take(starts - 2, mode="clip"), steps.take(ends, mode="clip"))
        finest = own_steps[own_steps > 0].min()
        usual = np.maximum(beside, max(finest, np.median(own_steps)))
        filled |= (lengths > 1) & (
            jumps > np.maximum(_LEAST_SMALL_JUMP_DEG, _JUMP_TO_USUAL * usual)
        )
        # A writer that is seen to fill also does so where the angle is near 0, unless 0 is a stop.
        others = angle[~zero & np.isfinite(angle)]
        has_no_stop = (
            others.min() < 0 < others.max() or np.abs(others).min() > _LEAST_SMALL_JUMP_DEG
        )
        filled |= (lengths > 1) & (filled.any() and has_no_stop and finest < _FINE_DEG)
    zero[zero] = np.repeat(filled, lengths)
    return zero if filled.any() else None
