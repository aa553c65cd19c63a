"""Provokes the warnings of markers, force plates and foot IMUs."""

import numpy as np

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.signals import Signal
from support.markers import body_walk, without
from support.provoked import Provoked, provokes


def compared(faulty, sound, settings=None, **more):
    config = AnalysisConfig(markers=MarkerParams(**settings or {}))
    return Provoked(*(analyse({"walk": each}, config) for each in (faulty, sound)), **more)


def modelled(turned_deg):
    """A body whose model has its knee axes turned by this much."""
    recording, truth = body_walk()
    turned = np.radians(turned_deg)
    for side, leg in recording.legs.items():
        leg["knee_deg"] = Signal(truth[side].knee_deg * np.cos(turned), 100.0)
        leg["knee_adduction_deg"] = Signal(truth[side].knee_deg * np.sin(turned), 100.0)
        leg["hip_deg"] = Signal(truth[side].hip_deg - turned_deg / 4, 100.0)
    return recording


@provokes("knee_crosstalk", "estimated")
def crosstalk_with_markers(folder):
    provoked = compared(modelled(50), modelled(0))
    assert provoked.faulty["subject_metrics"]["k5_deg"][0].is_valid
    return provoked


@provokes("knee_crosstalk", "model")
def crosstalk_with_the_feet_alone(folder):
    return compared(without(modelled(50), "knee_marker", "asis"), modelled(0))
