"""Simulated walks with a signal changed, and their tables beside those of the sound walk."""

from dataclasses import replace
from functools import cache

import numpy as np

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.signals import CONTACT_ROLES, SIDES, Signal
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk
from support.provoked import Provoked


def simulated(**spec):
    return simulate_walk(WalkSpec(**{"duration_s": 40, "stride_cv_pct": 1} | spec), 1)


@cache
def walk(**spec):
    return simulated(**spec).recording


def changed(recording, change, roles=CONTACT_ROLES, sides=SIDES):
    """`change` takes a signal's values, and gives new ones or a whole signal."""

    def one(signal):
        new = change(signal.values.copy())
        return new if isinstance(new, Signal) else replace(signal, values=np.asarray(new, float))

    legs = {
        side: {role: one(x) if role in roles and side in sides else x for role, x in leg.items()}
        for side, leg in recording.legs.items()
    }
    return replace(recording, legs=legs)


def tables(recording, **config):
    return analyse({"walk": recording}, AnalysisConfig(**config))


def compared(faulty, sound, says="", config=None, **more):
    """`says` is a part of the message, which tells the code's cases apart."""
    found = tables(faulty, **config or {})
    assert says in " ".join(found["warnings"]["message"].to_pylist())
    return Provoked(found, tables(sound), **more)


def all_null_in(faulty):
    """The left leg's metrics that a sensor's loss leaves NULL."""
    rows = [faulty[name].to_pylist()[0] for name in ("leg_metrics", "subject_metrics")]
    return tuple(name for row in rows for name, value in row.items() if value is None)
