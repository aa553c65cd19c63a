"""A warning goes when edits cover all that it is about."""

import math

import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.signals import Recording, Signal, Stretch
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk


@pytest.mark.parametrize(
    ("fill", "code"), [(math.nan, "contact_gaps"), (0.0, "both_feet_off")], ids=("gap", "flight")
)
def test_only_an_edit_that_covers_the_fault_clears_its_warning(fill, code):
    walk = simulate_walk(WalkSpec(duration_s=20)).recording
    legs = {side: {} for side in walk.legs}
    for side, leg in walk.legs.items():
        for role, signal in leg.items():
            values = signal.values.copy()
            values[1000:1050] = fill
            legs[side][role] = Signal(values, signal.rate_hz)
    edits = {
        "all": [Stretch(9, math.inf, "edited")],
        "half": [Stretch(10.25, math.inf, "edited")],
        "one leg": [Stretch(9, 12, "edited", "left")],
    }
    rows = analyse(dict.fromkeys(edits, Recording(legs, 20)), edits=edits)["warnings"].to_pylist()
    assert {row["recording"] for row in rows if row["code"] == code} == {"half", "one leg"}
