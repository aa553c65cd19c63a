"""The `robust` classifier: a fitted model of the stride's shape, and its height where known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.terrain.flights import FootAlone, with_other_foot
from gaitmill.methods.terrain.types import CLASSES, UNKNOWN, Segments
from gaitmill.signals import Floats, Ints

# Between level and the lowest usual riser; a long stride may also climb a 1:12 ramp.
_LOWEST_STAIR_M = 0.095
_STEEPEST_RAMP = 1 / 12
_GENTLEST_STAIRS = 1 / 4  # a slower stride's height is less sure, so it must be up to this steep
_HEIGHT_SCALE_M = 0.01  # each one beyond the boundary adds 1 to the log odds
_SHAPE_BESIDE_HEIGHT = 2.0  # the most log odds that shape may add to a sound height
_STAY = 0.6  # the chance that the next stride has the same pattern
_FAMILIAR_SD = 4.0
# The shape of a slower or shorter stride tells of the walker more than of the ground.
_SLOWEST_FAMILIAR_S, _SHORTEST_FAMILIAR_M = 1.6, 0.3
_RIDGE = 3e-3
_MISLABELLED = 0.1
_CONVERGED = 1e-5  # a step in the weights below the five digits that a model file keeps


@dataclass(frozen=True)
class ShapeModel:
    """Multinomial logistic regression on standardised features."""

    mean: Floats
    sd: Floats
    weights: Floats  # (feature, class)
    intercept: Floats

    def log_odds(self, shape: Floats) -> Floats:
        """Against the likeliest class. They fade for a stride unlike any that was fitted."""
        standard = (shape - self.mean) / self.sd
        scores = standard @ self.weights + self.intercept
        strangeness = np.mean(standard**2, axis=1, keepdims=True) / _FAMILIAR_SD**2
        return (scores - scores.max(axis=1, keepdims=True)) / np.maximum(strangeness, 1) ** 3


def memberships(feet: Sequence[Segments], model: ShapeModel) -> list[Floats]:
    """For each foot of a recording, each pattern's probability, as (segment, class)."""
    alone = []
    for segments in feet:
        evidence = _evidence(segments, model)
        pattern = _with_neighbours(evidence, segments).argmax(axis=1)
        pattern[segments.reason_code != 0] = UNKNOWN
        alone.append(FootAlone(segments, evidence, pattern))
    return [
        _with_neighbours(with_other_foot(foot, alone[:i] + alone[i + 1 :]), foot.segments)
        for i, foot in enumerate(alone)
    ]


def _evidence(segments: Segments, model: ShapeModel) -> Floats:
    pace = _SLOWEST_FAMILIAR_S / segments.duration_s
    reach = np.hypot(segments.length_m, np.nan_to_num(segments.height_m)) / _SHORTEST_FAMILIAR_M
    evidence = model.log_odds(segments.shape) * np.minimum(pace, reach).clip(max=1)[:, None] ** 2
    known = np.isfinite(segments.height_m)
    height = segments.height_m[known]
    slope = np.clip(_STEEPEST_RAMP / pace[known], _STEEPEST_RAMP, _GENTLEST_STAIRS)
    boundary = np.maximum(_LOWEST_STAIR_M, slope * segments.length_m[known])
    beyond = np.column_stack([np.zeros_like(height), height - boundary, -height - boundary])
    noise = segments.height_noise[known, None]
    evidence[known] = np.maximum(evidence[known], -_SHAPE_BESIDE_HEIGHT * noise)
    evidence[known] += beyond / (_HEIGHT_SCALE_M * noise)
    return evidence * segments.belief[:, None]  # which leaves a damaged stride to its neighbours


def _with_neighbours(evidence: Floats, segments: Segments) -> Floats:
    """Forward-backward smoothing, cut off at three strides, beyond which it changes nothing."""
    alone, walking = _softmax(evidence), segments.reason_code == 0
    joined = segments.joined & walking[1:] & walking[:-1]
    change = (1 - _STAY) / 2
    ahead, behind = np.ones_like(alone), np.ones_like(alone)

    def passed_on(belief: Floats) -> Floats:
        return np.where(joined[:, None], change + (_STAY - change) * _normalised(belief), 1.0)

    for _ in range(3):
        ahead[1:] = passed_on((alone * ahead)[:-1])
        behind[:-1] = passed_on((alone * behind)[1:])
    return _normalised(alone * ahead * behind)


def fit(shape: Floats, labels: Ints) -> ShapeModel:
    """Fit twice, the second time without the strides whose label the first fit finds unlikely."""
    first = _logistic_regression(shape, labels)
    likely = _softmax(first.log_odds(shape))[np.arange(len(labels)), labels] > _MISLABELLED
    return _logistic_regression(shape[likely], labels[likely])


def _logistic_regression(shape: Floats, labels: Ints) -> ShapeModel:
    """By Newton's method, with a ridge, and with each class weighing the same."""
    mean, sd = shape.mean(axis=0), np.maximum(shape.std(axis=0), 1e-3)
    inputs = np.column_stack([(shape - mean) / sd, np.ones(len(shape))])
    classes = range(len(CLASSES))
    targets = np.eye(len(classes))[labels]
    weight = 1 / (len(classes) * np.bincount(labels)[labels])[:, None]
    weights = np.zeros((len(classes), inputs.shape[1]))
    for _ in range(30):
        p = _softmax(inputs @ weights.T)
        gradient = ((p - targets) * weight).T @ inputs + _RIDGE * weights
        hessian = np.block(
            [
                [
                    (inputs * (weight * p[:, [i]] * ((i == j) - p[:, [j]]))).T @ inputs
                    for j in classes
                ]
                for i in classes
            ]
        )
        step = np.linalg.solve(hessian + _RIDGE * np.eye(weights.size), gradient.ravel())
        weights -= step.reshape(weights.shape)
        if np.abs(step).max() < _CONVERGED:
            break
    return ShapeModel(mean, sd, weights[:, :-1].T, weights[:, -1])


def _softmax(scores: Floats) -> Floats:
    return _normalised(np.exp(scores - scores.max(axis=1, keepdims=True)))


def _normalised(values: Floats) -> Floats:
    return values / values.sum(axis=1, keepdims=True)
