"""The ten steps of Khan and Badii 2019, for all of a leg's strides at once.

The paper starts from a zero crossing and looks for the minima between crossings. Here the minima
are found first and each crossing is sought beside its minimum. On a clean curve that is the same,
and noise near zero cannot make a cycle. The angle is never shifted, only the level that it is
compared with, so step 10 has nothing to undo.
"""

import numpy as np

from gaitmill.methods.cycles.hips.strides import Strides
from gaitmill.methods.cycles.hips.troughs import Troughs
from gaitmill.methods.series.sampling import crossing_s, has_gap, maximum_s, sample
from gaitmill.signals import Bools, Floats, Signal

OFFSET_MINIMUM_DEG = -5.0  # where step 2 puts the minimum

# Ours. A hip that still flexes at the other's minimum would leave TSw and LR empty.
_LEAST_TSW_AND_LR = 0.02
# Ours. A level that a stride only grazes would leave sub-phases empty.
_CLEARS_ZERO_DEG, _CLEARS_DEG = 0.1, 1.0
_PEAK_WITHIN = 0.25  # of a stride before the start of MSt


def boundaries(
    hip: Signal, own: Troughs, strides: Strides, walking: Bools
) -> tuple[Floats, Floats]:
    """Each stride's seven starts and its end (step 9), and the offset that it needed."""
    mid_stance = strides.edges_s  # step 6: the other hip's minimum
    pre_swing = own.time_s[strides.trough]  # step 4: this hip's minimum
    terminal_swing = terminal_swing_start(own, strides)
    loading_response = loading_response_start(hip, strides, terminal_swing, walking)

    top_deg = np.minimum(sample(own.angle, mid_stance[:-1]), sample(own.angle, terminal_swing[1:]))
    offset_deg = offset(own.depth_deg[strides.trough], top_deg, walking)
    # Steps 1, 3 and 5: the crossing downwards, and the one upwards.
    terminal_stance = crossing_s(own.angle, mid_stance[:-1], pre_swing, -offset_deg, rising=False)
    initial_swing = crossing_s(own.angle, pre_swing, terminal_swing[1:], -offset_deg, rising=True)
    mid_swing = (initial_swing + terminal_swing[1:]) / 2  # step 8

    stance = [loading_response[:-1], mid_stance[:-1], terminal_stance, pre_swing]
    swing = [initial_swing, mid_swing, terminal_swing[1:], loading_response[1:]]
    return np.column_stack([*stance, *swing]), offset_deg


def offset(minimum_deg: Floats, top_deg: Floats, walking: Bools) -> Floats:
    """Step 2: 0 for a stride that crosses zero, else −5 − min(x) over the walk.

    Ours: a stride that even then does not cross, as under drift, takes its own minimum.
    """

    def crosses(offset_deg: float, by_deg: float) -> Bools:
        return (minimum_deg + offset_deg < -by_deg) & (top_deg + offset_deg > _CLEARS_DEG)

    of_walk = OFFSET_MINIMUM_DEG - minimum_deg.min(initial=np.inf, where=walking)
    return np.select(
        [crosses(0.0, _CLEARS_ZERO_DEG), crosses(of_walk, _CLEARS_DEG)],
        [0.0, of_walk],
        OFFSET_MINIMUM_DEG - minimum_deg,
    )


def terminal_swing_start(own: Troughs, strides: Strides) -> Floats:
    """Step 7: the maximum in the swing before each start of MSt."""
    mid_stance, stride_s = strides.edges_s, strides.usual_s
    peak_s = maximum_s(own.angle, mid_stance - stride_s / 2, mid_stance)
    return np.minimum(peak_s, mid_stance - _LEAST_TSW_AND_LR * stride_s)


def loading_response_start(
    hip: Signal, strides: Strides, terminal_swing: Floats, walking: Bools
) -> Floats:
    """Ours, as the paper has no step for it: halfway from the start of TSw to that of MSt.

    Where the peak before it was not recorded, or not in walking, LR lasts as long as elsewhere.
    """
    mid_stance = strides.edges_s
    lengths_s = (mid_stance - terminal_swing) / 2
    from_s = mid_stance[:1] - _PEAK_WITHIN * strides.usual_s[:1]
    known = np.append((from_s >= hip.start_s) & ~has_gap(hip, from_s, mid_stance[:1]), walking)
    if known.any():
        lengths_s[~known] = np.median(lengths_s[known])
    return np.maximum(mid_stance - lengths_s, hip.start_s)
