"""A hip's sagittal angle for a leg whose initial contacts are known."""

import numpy as np

from gaitmill.errors import UsageError
from gaitmill.signals import Floats

# A style is its angle when standing, its mean in walking, and the first three harmonics of its
# cycle, in degrees. `normal` follows the shipped adult reference; the others are made up.
STYLES: dict[str, tuple[float, float, tuple[complex, complex, complex]]] = {
    "normal": (5.0, 13.3, (19.3 + 5.0j, -3.2 + 1.3j, -1.9j)),
    "stiff": (8.0, 15.0, (9.4 + 2.0j, -1.7 + 0.8j, -0.9j)),
    "crouch": (32.0, 37.0, (14.6 + 3.4j, -2.7 + 1.2j, -1.4j)),
}
_PAUSE_STRIDES = 1.8  # a longer time between contacts is spent standing


def hip_angle(time_s: Floats, contacts_s: Floats, style: str, rng: np.random.Generator) -> Floats:
    """Flexion in degrees, with no sensor noise. It varies between walks and between strides.

    The leg stands in a pause, and where more than a stride lies before the first contact or
    after the last. What is drawn from `rng` does not depend on `time_s`.
    """
    if style not in STYLES:
        raise UsageError(f"no hip style {style!r}; choose from {', '.join(STYLES)}")
    standing_deg, mean_deg, harmonics = STYLES[style]

    def varied(centre: float, walk_sd: float, stride_sd: float) -> Floats:
        by_stride = rng.normal(rng.normal(centre, walk_sd), stride_sd, len(contacts_s))
        return np.interp(time_s, contacts_s, by_stride)

    phase, walking = _phase(time_s, contacts_s)
    turn = np.exp(2j * np.pi * phase)
    swing = sum((harmonic * turn**k).real for k, harmonic in enumerate(harmonics, 1))
    angle = varied(mean_deg, 1.0, 0.5) + varied(1.0, 0.03, 0.02) * swing
    return standing_deg + walking * (angle - standing_deg)


def _phase(time_s: Floats, contacts_s: Floats) -> tuple[Floats, Floats]:
    """Cycles since the nearest contact, and a weight that is 1 in walking and 0 in standing."""
    stride_s = float(np.median(np.diff(contacts_s)))
    lengths_s = np.diff(contacts_s, prepend=time_s[0], append=time_s[-1])
    stands = lengths_s > _PAUSE_STRIDES * stride_s
    stands[[0, -1]] = lengths_s[[0, -1]] > 1.2 * stride_s
    lengths_s[[0, -1]] = stride_s
    lengths_s[stands] = stride_s

    following = np.searchsorted(contacts_s, time_s, side="right")
    since_s = time_s - np.append(-np.inf, contacts_s)[following]
    until_s = np.append(contacts_s, np.inf)[following] - time_s
    phase = np.where(since_s < until_s, since_s, -until_s) / lengths_s[following]
    fade = np.clip((np.abs(phase) - 0.1) / 0.4, 0, 1)
    return phase, np.where(stands[following], (1 + np.cos(np.pi * fade)) / 2, 1.0)
