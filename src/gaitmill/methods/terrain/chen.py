"""The fuzzy logic classifier: section IV-C of Chen, Yan and Xu."""

import numpy as np

from gaitmill.methods.fuzzy.engine import infer
from gaitmill.methods.fuzzy.sets import FuzzySet
from gaitmill.methods.fuzzy.system import Clause, Rule, System
from gaitmill.methods.terrain.haar import SELECTED
from gaitmill.methods.terrain.types import CLASSES, Segments
from gaitmill.signals import Floats, Ints

INPUTS = tuple(f"e_{band}_{signal}" for band, signal in SELECTED)

# Table II, as (low, high). It lists input 5's "high" as Z-shaped, but "high" must rise.
_SHAPES = (
    ("gaussian2", "gaussian2"),
    ("z", "gaussian2"),
    ("z", "gaussian2"),
    ("gaussian2", "gaussian2"),
    ("z", "s"),
    ("z", "gaussian2"),
)
# Table III.
_TERMS = {
    "level": ("high", "low", "low", "low", "high", "high"),
    "up": ("low", "low", "high", "high", "low", "low"),
    "down": ("high", "high", "low", "high", "low", "high"),
}
RULES = tuple(Rule(tuple(map(Clause, INPUTS, terms)), pattern) for pattern, terms in _TERMS.items())
_WIDENINGS = (0.35, 0.6, 1.6, 3.0)
_LEAST_GAIN = 1e-9  # in sensitivity; less is rounding


def memberships(segments: Segments, system: System) -> Floats:
    """Each rule's activation, as (segment, class)."""
    return infer(system, dict(zip(INPUTS, segments.energies.T, strict=True))).activations


def fit(energies: Floats, labels: Ints) -> System:
    """The sets' parameters, which the paper does not give.

    A set's plateau is the middle half of the segments whose rule names it. Its flanks start from
    their spread, and are then widened or narrowed in turn while the mean sensitivity rises.
    """
    users = {
        (i, term): [CLASSES.index(name) for name, terms in _TERMS.items() if terms[i] == term]
        for i in range(len(INPUTS))
        for term in ("low", "high")
    }
    quantiles = {
        key: np.quantile(energies[np.isin(labels, classes), key[0]], [0.05, 0.25, 0.75, 0.95])
        for key, classes in users.items()
    }
    flanks = {key: np.ones(2) for key in users}
    weight = 1 / np.bincount(labels)[labels]

    def fuzzy_set(key: tuple[int, str], widths: Floats) -> FuzzySet:
        return _fuzzy_set(_SHAPES[key[0]][key[1] == "high"], quantiles[key], widths)

    degrees = {key: fuzzy_set(key, flanks[key]).membership(energies[:, key[0]]) for key in users}

    def sensitivity(trial: dict[tuple[int, str], Floats]) -> float:
        fired = np.array(
            [np.min([trial[key] for key in enumerate(_TERMS[name])], axis=0) for name in CLASSES]
        )
        return float(weight @ ((fired.argmax(axis=0) == labels) & (fired.max(axis=0) > 0)))

    best = sensitivity(degrees)
    for key, flank in [(key, flank) for key in users for flank in (0, 1)] * 2:
        for widths in [flanks[key] * np.where(np.arange(2) == flank, by, 1) for by in _WIDENINGS]:
            trial = degrees | {key: fuzzy_set(key, widths).membership(energies[:, key[0]])}
            if (score := sensitivity(trial)) > best + _LEAST_GAIN:
                best, degrees, flanks[key] = score, trial, widths
    inputs = {
        name: {term: fuzzy_set((i, term), flanks[i, term]) for term in ("low", "high")}
        for i, name in enumerate(INPUTS)
    }
    return System("chen", inputs, dict.fromkeys(CLASSES), RULES)


def _fuzzy_set(shape: str, quantiles: Floats, widths: Floats) -> FuzzySet:
    _, left, right, _ = quantiles
    below, above = np.maximum(np.diff(quantiles)[::2], 1e-3 * right + 1e-9) * widths
    points = {
        "gaussian2": (below, left, above, right),
        "z": (right, right + 3 * above),
        "s": (left - 3 * below, left),
    }
    return FuzzySet(shape, tuple(float(f"{point:.5g}") for point in points[shape]))
