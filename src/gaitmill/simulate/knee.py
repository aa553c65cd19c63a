"""Simulated knee angles, whose landmarks are known."""

from typing import Literal

import numpy as np

from gaitmill.signals import Floats

KneeStyle = Literal["normal", "mild", "stiff", "crouch"]

# (% of the cycle, degrees) at contact (K1), the loading peak (K2), the most extension in stance
# (K3) and the swing peak (K5). Ours: `normal` lies in the middle of the trapezoids of Rosati et
# al. 2017, and the others follow the usual clinical descriptions.
LANDMARKS: dict[str, tuple[tuple[float, float], ...]] = {
    "normal": ((0, 8), (14, 18), (40, 4), (70, 60)),
    "mild": ((0, 8), (14, 15), (40, 5), (70, 48)),
    "stiff": ((0, 8), (14, 10), (40, 5), (73, 33)),
    "crouch": ((0, 40), (14, 46), (42, 36), (77, 62)),
}
_STRIDE_SD_DEG = {"normal": 1.0, "mild": 1.2, "stiff": 1.5, "crouch": 2.5}
_STRIDE_SD_PCT = 0.7
_PAUSE_STRIDES = 2.0  # a longer time between contacts is spent standing


def knee_angle(
    time_s: Floats, contacts_s: Floats, style: KneeStyle, rng: np.random.Generator
) -> Floats:
    """Knee flexion in degrees at `time_s`, for one leg's initial contacts.

    Each stride's landmarks vary about the style's. The leg swings into its first contact, and
    stands after its last one. In a pause it stands, and swings just before the next contact.
    """
    at_pct, angle_deg = np.array(LANDMARKS[style], dtype=np.float64).T
    usual_s = np.median(np.diff(contacts_s))
    starts_s = np.r_[contacts_s[0] - usual_s, contacts_s]
    ends_s = np.r_[contacts_s, contacts_s[-1] + usual_s]
    paused = ends_s - starts_s > _PAUSE_STRIDES * usual_s
    stride_s = np.where(paused, usual_s, ends_s - starts_s)[:, None]

    shape = (len(starts_s), len(at_pct))
    share = (at_pct + rng.normal(0, _STRIDE_SD_PCT, shape) * (at_pct > 0)) / 100
    angles = angle_deg + rng.normal(0, _STRIDE_SD_DEG[style], shape)
    # The landmarks of stance follow a contact; K3 again and K5 lead up to the next one.
    stance_s = starts_s[:, None] + share[:, :3] * stride_s
    swing_s = ends_s[:, None] - (1 - share[:, 2:]) * stride_s
    swing_s[:, 0] = np.where(paused, swing_s[:, 0], stance_s[:, 2])
    knots_s = np.hstack([stance_s, swing_s]).ravel()[2:-2]
    knots_deg = np.hstack([angles[:, :3], angles[:, 2:]]).ravel()[2:-2]

    # Half a cosine from each landmark to the next makes every landmark a true extreme.
    position = np.interp(time_s, knots_s, np.arange(len(knots_s)))
    knot = np.minimum(position.astype(np.int64), len(knots_s) - 2)
    eased = (1 - np.cos(np.pi * (position - knot))) / 2
    return knots_deg[knot] + eased * np.diff(knots_deg)[knot]
