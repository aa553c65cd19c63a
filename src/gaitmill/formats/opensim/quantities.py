"""Telling a model's angles from its speeds, accelerations and forces, which share their names."""

import re
from collections.abc import Mapping

import numpy as np

from gaitmill.errors import NotARecordingError, OtherResultError
from gaitmill.signals import Floats

# The titles that OpenSim's tools give. Any other may be the user's name for a trial.
_OTHER_RESULTS = re.compile(
    r"(coordinate|actuator|generalized|joint|muscle|model)?\s?"
    r"(speeds?|velocit(y|ies)|accelerations?|forces?|moments?|torques?|powers?|controls"
    r"|activations?|excitations?)"
    r"|static optimization|inverse dynamics.*|position\s?errors?|model marker (errors|locations).*"
    r"|joint reaction loads|positions|(ik)?\s?marker\s?errors?",
    re.IGNORECASE,
)
_WIDEST_RANGE_DEG = 180  # no hip or knee turns further
_CENTRED = 0.1  # a mean within this many SDs of zero: a knee's speed has one, its angle has not


def check_title(header: str) -> None:
    if _OTHER_RESULTS.fullmatch(_title(header)):
        raise OtherResultError(
            "It is an OpenSim file whose title announces speeds, accelerations, forces or controls."
            " Only the joint angles from inverse kinematics are read."
        )


def check_values(header: str, angles: Mapping[str, Floats], unit: str | None) -> None:
    """Scripts write these results under any title."""
    if _title(header).lower() == "coordinates":
        return
    known = {name: x[np.isfinite(x)] for name, x in angles.items() if np.isfinite(x).any()}
    joints = [x for name, x in known.items() if name.startswith(("hip_flexion", "knee"))]
    knees = [x for name, x in known.items() if name.startswith("knee")]
    widest = np.radians(_WIDEST_RANGE_DEG) if unit == "rad" else _WIDEST_RANGE_DEG
    too_wide = any(np.ptp(np.percentile(x, [5, 95])) > widest for x in joints)
    if too_wide or (knees and all(abs(x.mean()) < _CENTRED * x.std() for x in knees)):
        raise NotARecordingError(
            "Its columns are named as joint angles, but no hip or knee moves like that. They may"
            " be speeds, accelerations or forces. If they are angles, check `inDegrees` in its"
            " header and give it the title `Coordinates`."
        )


def _title(header: str) -> str:
    named = re.search(r"(?im)^\s*name\s*[= ]\s*(.*)", header)
    return (named[1] if named else header.strip().partition("\n")[0]).strip()
