"""Wavelet energies: equations 8 to 10 of Chen, Yan and Xu."""

import warnings

import numpy as np

from gaitmill.signals import Floats

BANDS = ("a6", "d6", "d5", "d4", "d3", "d2", "d1")
SIGNALS = ("forward", "vertical", "sagittal")
# The six that the paper selects, in the order of its Table III.
SELECTED = (
    ("a6", "forward"),
    ("d6", "forward"),
    ("d6", "vertical"),
    ("a6", "sagittal"),
    ("d5", "sagittal"),
    ("d2", "sagittal"),
)


def energies(segments: Floats) -> Floats:
    """The mean square of each band's Haar coefficients. The last axis, time, becomes BANDS."""
    import pywt

    with warnings.catch_warnings():
        # Under 64 samples PyWavelets warns of boundary effects, which the paper accepts.
        warnings.filterwarnings("ignore", "Level value", UserWarning)
        bands = pywt.wavedec(segments, "haar", level=6, axis=-1)
    return np.stack([np.mean(band**2, axis=-1) for band in bands], axis=-1)


def six_features(all_energies: Floats) -> Floats:
    """From (segment, SIGNALS, BANDS) to (segment, SELECTED)."""
    return np.column_stack(
        [all_energies[:, SIGNALS.index(signal), BANDS.index(band)] for band, signal in SELECTED]
    )
