"""Provokes the warnings of any sensor's cycles."""

from dataclasses import replace

import numpy as np

from gaitmill.methods.cycles.params import CycleParams
from gaitmill.signals import Signal
from support.changed_walks import all_null_in, changed, compared, simulated, tables, walk
from support.provoked import provokes


@provokes("implausible_stride")
def clock_too_fast(folder):
    return compared(changed(walk(), lambda x: Signal(x, 280)), walk())


@provokes("no_cycles")
def one_step(folder):
    def consequence():
        found = tables(changed(walk(), lambda x: x[:110]))
        assert set(found["leg_metrics"]["stride_s"].to_pylist()) == {None}
        return found["warnings"]["code"].to_pylist()

    return consequence


def slow_switches(sound, says):
    slowed = changed(sound, lambda x: x[(0.75 * np.arange(len(x))).astype(int)])
    return compared(slowed, sound, says)


@provokes("sources_disagree", "imu")
def switches_slower_than_imu(folder):
    return slow_switches(walk(imu=("level",), duration_s=20), "inertial")


@provokes("sources_disagree", "markers")
def switches_slower_than_markers(folder):
    return slow_switches(walk(markers=True, duration_s=12), "motion")


@provokes("mode_mismatch")
def mostly_scuffs(folder):
    scuffing = simulated(classes={"HFPS": 3, "HFPSPS": 7}).recording
    return compared(scuffing, scuffing, config={"cycles": CycleParams("agostini")})


def turning(recording):
    """The pelvis goes round and round."""
    rotation = Signal(40 * np.arange(round(100 * recording.duration_s)) / 100, 100)
    legs = {side: {**leg, "pelvis_rotation_deg": rotation} for side, leg in recording.legs.items()}
    return replace(recording, legs=legs)


@provokes("only_turning")
def circling(folder):
    def consequence():
        found = tables(turning(walk(hip="normal", duration_s=10)))
        assert set(found["leg_metrics"]["stride_s"].to_pylist()) == {None}
        return found["warnings"]["code"].to_pylist()

    return consequence


@provokes("no_steady_walking")
def from_standing_to_standing(folder):
    short, long = (walk(standing_s=2, duration_s=each) for each in (12, 40))
    provoked = compared(
        short, long, errors={"stride_s": 0.15, "step_s": 0.1, "cadence_cpm": 6, "cadence_spm": 12}
    )
    return replace(provoked, lacks=all_null_in(provoked.faulty))
