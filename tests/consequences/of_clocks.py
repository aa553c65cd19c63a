"""Provokes the warnings of two legs that are timed separately."""

from support.clocks import SHARED, SWITCHES, in_two_files
from support.files_of_walks import columns_of, of_text, reason
from support.provoked import Provoked, provokes


def apart(folder, says, layout=SWITCHES, kind="feet", metric="step_s", **fault):
    found = in_two_files(folder, columns_of(kind), layout, **fault)
    assert says in reason(found, metric, "left")
    return Provoked(found, of_text(folder, columns_of(kind)))


@provokes("separate_clocks", "unknown")
def files_that_each_start_at_zero(folder):
    return apart(folder, "`shared_clock: true`", late_rows=6)


@provokes("separate_clocks", "stated")
def sensors_with_their_own_clocks(folder):
    return apart(folder, "its own clock", f"{SWITCHES}shared_clock: false", late_rows=55)


@provokes("separate_clocks", "drift")
def a_fast_clock(folder):
    return apart(folder, "drift steadily", SWITCHES + SHARED, pace=1.012)


@provokes("separate_clocks", "flight")
def a_late_foot(folder):
    return apart(folder, "off the ground", SWITCHES + SHARED, late_rows=30)


@provokes("separate_clocks", "hips")
def a_file_for_each_hip(folder):
    layout = SWITCHES.replace("}", ", hip_deg: hip_deg}")
    return apart(folder, "two hips", layout, "joints", "hip_shape_deg", late_rows=12)


@provokes("strides_differ")
def one_foot_at_another_rate(folder):
    return apart(folder, "s on the right", metric="stride_s", pace=1.28)
