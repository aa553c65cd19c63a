"""The Gait Profile Score (Baker et al. 2009) and the Gait Deviation Index (Schwartz and
Rozumalski 2008). A cycle is an array of shape (9, 51): ANGLE_ROLES at 0, 2, … 100 %.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gaitmill.brief import brief
from gaitmill.errors import UsageError
from gaitmill.signals import ANGLE_ROLES, Floats

N_POINTS = 51
VECTOR_LENGTH = len(ANGLE_ROLES) * N_POINTS

_N_PELVIC = 3
_ORTHONORMAL_TOLERANCE = 0.01  # a table holds the features to a few digits
_FEWEST_CONTROLS = 3  # two are equally far from their mean, which leaves no SD


@brief
@dataclass(frozen=True)
class GdiBasis:
    features: Floats  # shape (459, m), orthonormal
    control_mean: Floats  # the controls' mean component of each feature
    log_distance_mean: float  # of the controls' own distances from that
    log_distance_sd: float


def gdi_basis(features: Floats, controls: Floats) -> GdiBasis:
    """From the gait features and the controls' gait vectors, each as a column of 459 numbers."""
    if len(features) != VECTOR_LENGTH or len(controls) != VECTOR_LENGTH:
        raise UsageError(f"it needs {VECTOR_LENGTH} rows: 51 points of each of the nine angles")
    if not np.allclose(
        features.T @ features, np.eye(features.shape[1]), atol=_ORTHONORMAL_TOLERANCE
    ):
        raise UsageError("its features are not orthonormal. Give them unscaled, as published")
    if not np.isfinite(controls).all() or np.unique(controls, axis=1).shape[1] < _FEWEST_CONTROLS:
        raise UsageError("it needs the whole gait vectors of three different controls at least")
    components = controls.T @ features
    mean = components.mean(axis=0)
    log_distances = np.log(np.linalg.norm(components - mean, axis=1))
    return GdiBasis(features, mean, float(log_distances.mean()), float(log_distances.std(ddof=1)))


def gait_deviation_index(cycles_deg: ArrayLike, basis: GdiBasis) -> Floats:
    """For cycles of shape (..., 9, 51). 100 is the controls' mean, and 10 less is one SD away."""
    cycles = _checked(cycles_deg)
    vectors = cycles.reshape(*cycles.shape[:-2], VECTOR_LENGTH)
    # Not a matrix product, whose rounding depends on the number of threads.
    components = np.einsum("...i,ij->...j", vectors, basis.features)
    log_distance = np.log(np.linalg.norm(components - basis.control_mean, axis=-1))
    return 100 - 10 * (log_distance - basis.log_distance_mean) / basis.log_distance_sd


def gait_variable_scores(cycles_deg: ArrayLike, reference_deg: ArrayLike) -> Floats:
    """The Movement Analysis Profile: each angle's RMS difference from a reference cycle."""
    return np.sqrt(np.mean((_checked(cycles_deg) - _checked(reference_deg)) ** 2, axis=-1))


def gait_profile_score(cycles_deg: ArrayLike, reference_deg: ArrayLike) -> Floats:
    """For cycles of shape (..., 9, 51): the RMS of the nine Gait Variable Scores, in degrees."""
    return np.sqrt(np.mean(gait_variable_scores(cycles_deg, reference_deg) ** 2, axis=-1))


def overall_gait_profile_score(left_scores: Floats, right_scores: Floats) -> float:
    """The RMS of 15 Gait Variable Scores: the pelvis is counted once, from the left."""
    return float(np.sqrt(np.mean(np.append(left_scores, right_scores[_N_PELVIC:]) ** 2)))


def _checked(cycles_deg: ArrayLike) -> Floats:
    cycles = np.asarray(cycles_deg, float)
    if cycles.shape[-2:] != (len(ANGLE_ROLES), N_POINTS) or not np.isfinite(cycles).all():
        raise UsageError(
            f"a cycle is {N_POINTS} numbers for each of {', '.join(ANGLE_ROLES)}, with none"
            f" missing; this has the shape {cycles.shape}"
        )
    return cycles
