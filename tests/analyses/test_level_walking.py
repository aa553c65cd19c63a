"""`cycles.level_walking_only` holds for every sensor."""

import numpy as np
import pytest

from gaitmill import WalkSpec, simulate_walk
from gaitmill.signals import Recording, Signal, Stretch
from support import terrain
from support.hip import mean_hips, recording, tables, where
from support.imu import leg
from support.markers import body_walk

ANY_GROUND = "cycles.level_walking_only=false"


def running_on_switches():
    """Ten whole strides of 0.7 s on each foot, which is down for 35 % of them."""
    legs = {}
    for side, first in (("left", 10), ("right", 45)):
        place = (np.arange(770) - first) % 70
        on = {"heel": place < 14, "forefoot": (place >= 5) & (place < 25)}
        legs[side] = {role: Signal(1.0 * each, 100.0) for role, each in on.items()}
    return Recording(legs, 7.7)


def stairs_by_markers():
    return body_walk("PS", stride_m=0.56, rises_m=(-0.34,))[0]


def stairs_by_an_imu():
    route = ["level"] * 6 + ["up"] * 4 + ["level"] * 5
    return Recording({"left": leg(*terrain.walk(route)[:2])}, 21.0)


@pytest.mark.parametrize(
    ("make", "reason", "n_level", "n_other", "stride_s"),
    [
        (running_on_switches, "running", 0, 10, 0.7),
        (stairs_by_markers, "stairs", 0, 6, 1.1),
        (stairs_by_an_imu, "stairs", 6, 4, 1.1),
    ],
)
def test_other_movement_counts_only_if_asked_for(make, reason, n_level, n_other, stride_s):
    usual, asked = tables({"a": make()}), tables({"a": make()}, ANY_GROUND)
    assert len(where(usual["cycles"], side="left", excluded=reason)) == n_other
    assert usual["leg_metrics"][0]["n_cycles"] == n_level
    assert {row["excluded"] for row in asked["cycles"]} == {None}
    assert asked["leg_metrics"][0]["n_cycles"] == len(where(usual["cycles"], side="left"))
    assert asked["leg_metrics"][0]["stride_s"] == pytest.approx(stride_s, abs=0.02)
    assert not where(asked["warnings"], code=reason)
    assert asked["terrain"] == usual["terrain"]


def test_the_hips_cycles_on_stairs_count_too():
    walk = simulate_walk(WalkSpec(duration_s=30, hip="normal", imu=("level",) * 12 + ("up",) * 8))
    usual, asked = (
        [row["excluded"] for row in tables({"a": walk.recording}, *config)["hip_cycles"]]
        for config in ([], [ANY_GROUND])
    )
    assert usual.count("stairs") == pytest.approx(16, abs=2)
    assert asked == [None] * len(usual)


def test_an_edit_holds_on_any_ground():
    walks = {"feet": running_on_switches(), "hips": recording(mean_hips())}
    found = tables(walks, ANY_GROUND, edits=dict.fromkeys(walks, (Stretch(0, 2, "edited"),)))
    assert len(where(found["cycles"], side="left", excluded="edited")) == 3
    assert len(where(found["hip_cycles"], side="left", excluded="edited")) == 2
