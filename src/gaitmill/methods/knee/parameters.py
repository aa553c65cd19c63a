"""The ten joint-kinematics (JK) parameters of Rosati et al. 2017."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gaitmill.brief import brief
from gaitmill.errors import RecordingError
from gaitmill.methods.curves.cutting import N_POINTS
from gaitmill.methods.knee.params import KneeParams, Windows
from gaitmill.methods.series.spread import Spread, of_mean
from gaitmill.signals import Floats, Ints, Missing

JK_PARAMETERS = (
    "k1_deg",
    "k2_deg",
    "k3_deg",
    "k5_deg",
    "k6_deg",
    "k2_k1_deg",
    "k2_k3_deg",
    "tk5_pct",
    "k1_sd_deg",
    "k5_sd_deg",
)

_ONE_CYCLE = Missing("one cycle has no standard deviation")
_DEFAULTS = KneeParams()


@brief
@dataclass(frozen=True)
class KneeSummary:
    """The mean of some cycles, at 0, 1, ... 100 % of the cycle, and its parameters."""

    n_cycles: int
    mean_deg: Floats
    sd_deg: Floats | None  # None for one cycle
    parameters: dict[str, float | Missing]  # by the names of `JK_PARAMETERS`
    tk2_pct: float
    tk3_pct: float
    has_loading_peak: bool  # if not, K2 is the angle at an end of its window


def summarise_curves(curves_deg: ArrayLike, windows: Windows = _DEFAULTS.windows) -> KneeSummary:
    """Of cycles that are normalised to 101 points, a row for each."""
    curves = np.atleast_2d(np.asarray(curves_deg, dtype=np.float64))
    if curves.shape[1:] != (N_POINTS,) or not curves.size or not np.isfinite(curves).all():
        raise RecordingError("give one or more rows of {n} knee angles, with no gaps", n=N_POINTS)
    mean = curves.mean(axis=0, keepdims=True)
    single = len(curves) == 1
    sd = np.full_like(mean, np.nan) if single else curves.std(axis=0, ddof=1, keepdims=True)
    k2_at, k3_at, _ = (int(at[0]) for at in landmarks(mean, windows))
    values = {name: float(value[0]) for name, value in jk_parameters(mean, sd, windows).items()}
    return KneeSummary(
        len(curves),
        mean[0],
        None if single else sd[0],
        {name: _ONE_CYCLE if np.isnan(value) else value for name, value in values.items()},
        float(k2_at),
        float(k3_at),
        has_loading_peak=0 < k2_at < windows.loading_end_pct,
    )


def landmarks(mean: Floats, windows: Windows) -> tuple[Ints, Ints, Ints]:
    """Where K2, K3 and K5 lie on each row. Extremes of windows exist on a curve of any shape."""
    k2_at = mean[:, : windows.loading_end_pct + 1].argmax(axis=1)
    stance = mean[:, : windows.stance_end_pct + 1]
    k3_at = np.where(np.arange(stance.shape[1]) >= k2_at[:, None], stance, np.inf).argmin(axis=1)
    k5_at = windows.swing_start_pct + mean[:, windows.swing_start_pct :].argmax(axis=1)
    return k2_at, k3_at, k5_at


def landmark_spreads(curves: Floats, windows: Windows) -> dict[str, Spread | None]:
    """Between the cycles, at the mean curve's landmarks."""
    mean = curves.mean(axis=0, keepdims=True)
    k2_at, k3_at, k5_at = (int(at[0]) for at in landmarks(mean, windows))
    points = {"k1_deg": 0, "k2_deg": k2_at, "k3_deg": k3_at, "k5_deg": k5_at}
    ranges = curves[:, mean.argmax()] - curves[:, mean.argmin()]
    return {name: of_mean(curves[:, at]) for name, at in points.items()} | {
        "k6_deg": of_mean(ranges)
    }


def jk_parameters(mean: Floats, sd: Floats, windows: Windows) -> dict[str, Floats]:
    """The parameters of each row of mean and SD curves."""
    rows = np.arange(len(mean))
    k2_at, k3_at, k5_at = landmarks(mean, windows)
    k1, k2, k3, k5 = mean[:, 0], mean[rows, k2_at], mean[rows, k3_at], mean[rows, k5_at]
    k6, tk5 = np.ptp(mean, axis=1), _peak_time(mean, k5_at)
    values = (k1, k2, k3, k5, k6, k2 - k1, k2 - k3, tk5, sd[:, 0], sd[rows, k5_at])
    return dict(zip(JK_PARAMETERS, values, strict=True))


def _peak_time(mean: Floats, at: Ints) -> Floats:
    """The vertex of a parabola through the peak: whole percents would make the score jump."""
    rows = np.arange(len(mean))
    rise = mean[rows, at] - mean[rows, at - 1]
    fall = mean[rows, at] - mean[rows, np.minimum(at + 1, N_POINTS - 1)]
    is_peak = (rise > 0) & (fall >= 0) & (at < N_POINTS - 1)
    shift = np.divide(rise - fall, 2 * (rise + fall), out=np.zeros(len(mean)), where=is_peak)
    return at.astype(np.float64) + shift
