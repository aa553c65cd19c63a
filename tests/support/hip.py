"""Walks made from the shipped reference's own curves, at 100 Hz and one stride a second."""

import numpy as np

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.analyses.curves.files import adult_reference
from gaitmill.methods.cycles.hips.types import Steps
from gaitmill.pipeline.loading import load_config
from gaitmill.signals import ANGLE_ROLES, Recording, Signal

METHODS = ("khan", "anchored")
FIRST_CONTACT = {"left": 25, "right": 75}  # samples


def repeated(side, n_strides=12, curve=None):
    curve = adult_reference().mean_deg["hip_deg"] if curve is None else curve
    return np.roll(np.tile(curve[:-1], n_strides), FIRST_CONTACT[side])


def mean_hips(n_strides=12, curve=None):
    """Shape (2, n). The left leg has `n_strides - 1` whole strides, and so has the right."""
    return np.array([repeated(side, n_strides, curve) for side in FIRST_CONTACT])


def mean_steps(n_strides=12, stance=0.6):
    contacts = {side: np.arange(-1, n_strides) + at / 100 for side, at in FIRST_CONTACT.items()}
    return {side: Steps(times[1:], times + stance) for side, times in contacts.items()}


def recording(hips, **more):
    """`more` gives further roles, each as the left leg's values and the right's."""
    roles = {"hip_deg": hips, **more}
    legs = {
        side: {role: Signal(values[at], 100.0) for role, values in roles.items()}
        for at, side in enumerate(FIRST_CONTACT)
    }
    return Recording(legs, len(hips[0]) / 100)


def nine_angles(**shifts_deg):
    means = adult_reference().mean_deg
    curves = {role: mean_hips(curve=means[role]) + shifts_deg.get(role, 0) for role in ANGLE_ROLES}
    return recording(curves.pop("hip_deg"), **curves)


def tables(recordings, *overrides, **options):
    """Each table as a list of rows."""
    found = analyse(recordings, load_config(None, overrides), **options)
    return {name: table.to_pylist() for name, table in found.items()}


def where(rows, **wanted):
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]
