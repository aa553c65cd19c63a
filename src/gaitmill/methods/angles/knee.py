"""A knee angle, filtered as in Rosati et al. 2017."""

from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
from annotated_types import Ge, Gt, Le

from gaitmill.errors import RecordingError
from gaitmill.methods.series.filters import filtered, sinc_taps
from gaitmill.methods.series.gaps import filled, long_gaps
from gaitmill.signals import Floats, Signal

_PAPER = {"published": "Rosati et al. 2017"}
_KEPT_RATE_HZ = 100.0  # at least; far above what the filter passes
_MIN_RATE_HZ = 20.0
_MIN_RANGE_DEG = 2.0


@dataclass(frozen=True)
class KneeFilter:
    cutoff_hz: Annotated[float, Gt(0)] = field(default=15.0, metadata=_PAPER)
    # 100 taps at 2 kHz
    length_ms: Annotated[float, Ge(0), Le(1000)] = field(default=50.0, metadata=_PAPER)
    max_gap_ms: Annotated[float, Ge(0), Le(200)] = 50.0


def low_pass(angle: Signal, params: KneeFilter) -> Signal:
    """With no delay, under 200 Hz and in single precision. Gaps that were not bridged are NaN."""
    missing = ~np.isfinite(angle.values)
    _check(angle.values[~missing], angle.rate_hz)
    taps = sinc_taps(params.cutoff_hz, angle.rate_hz, params.length_ms / 2000)
    step = max(1, int(angle.rate_hz / _KEPT_RATE_HZ))
    smooth = filtered(filled(angle.values), taps, step)
    if missing.any():
        unbridged = long_gaps(missing, params.max_gap_ms / 1000 * angle.rate_hz)
        smooth[np.logical_or.reduceat(unbridged, np.arange(0, len(missing), step))] = np.nan
    return Signal(smooth.astype("f4"), angle.rate_hz / step, angle.start_s)


def _check(known: Floats, rate_hz: float) -> None:
    if rate_hz < _MIN_RATE_HZ:
        raise RecordingError(
            "the knee angle has {rate_hz:g} samples a second, and its peaks need {least:g}",
            rate_hz=rate_hz,
            least=_MIN_RATE_HZ,
        )
    if len(known) < 2:
        raise RecordingError("the knee angle has no samples")
    if np.ptp(known) < _MIN_RANGE_DEG:
        raise RecordingError("the knee angle moves by under {least:g}°", least=_MIN_RANGE_DEG)
