"""Provokes the warnings of switches and insoles."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import load
from gaitmill.methods.contact.params import ContactParams
from gaitmill.signals import SIDES, Recording, Signal
from gaitmill.simulate.spec import Faults, WalkSpec
from gaitmill.simulate.walk import simulate_walk
from support.changed_walks import all_null_in, changed, compared, simulated, walk
from support.contact import TOTAL, repeated
from support.provoked import provokes

LEFT, FOREFOOT = ("left",), ("meta1", "meta5", "forefoot")


def force():
    return walk(signal="force", faults=Faults(noise_pct=0.3))


def during(first, end, value):
    def change(values):
        values[first:end] = value
        return values

    return change


def stride_times_only(faulty, sound, says):
    provoked = compared(faulty, sound, says)
    left = provoked.faulty["leg_metrics"].to_pylist()[0]
    assert (left["stride_s"], left["stance_pct"]) == (pytest.approx(1.1, abs=0.01), None)
    person = provoked.faulty["subject_metrics"].to_pylist()[0]
    assert (person["stance_pct"], person["atypical_pct"]) == (None, None)
    return replace(provoked, lacks=tuple(name for name in person if person[name] is None))


def from_file(folder, name, columns, layouts=None):
    table = np.column_stack(list(columns.values()))
    np.savetxt(folder / name, table, "%.6g", ",", header=",".join(columns), comments="")
    return load(folder / name, layouts)


def with_column(folder, made, name, change, says, **more):
    columns = dict(made.columns)
    faulty = from_file(folder, "faulty.csv", columns | {name: change(columns[name].copy())})
    return compared(faulty, from_file(folder, "sound.csv", columns), says, **more)


def without_knee(folder, fill, says):
    made = simulated(knee="normal", duration_s=20)
    provoked = with_column(folder, made, "left_knee_deg", lambda x: x * 0 + fill, says)
    assert "k5_deg" in all_null_in(provoked.faulty)
    return replace(provoked, lacks=all_null_in(provoked.faulty))


@provokes("dead_sensor", "constant")
def constant_knee(folder):
    return without_knee(folder, 12, "never changes")


@provokes("dead_sensor", "empty")
def empty_knee(folder):
    return without_knee(folder, np.nan, "holds no values")


def summed(folder, second):
    """A walk whose left heel is the sum of two sensors."""
    columns = dict(simulated(signal="force").columns)
    heel = 700 * columns.pop("left_heel") / np.ptp(columns["right_heel"])
    (folder / "cells.yaml").write_text(
        "requires: [a, b]\ntime: time_s\n"
        "left: {heel: {sum: [a, b], unit: N}, forefoot: left_forefoot}\n"
        "right: {heel: right_heel, forefoot: right_forefoot}\n"
    )
    cells = columns | {"a": heel, "b": second(heel.copy())}
    return from_file(folder, "cells.csv", cells, load_layouts([folder / "cells.yaml"]))


@provokes("dead_sensor", "no_weight")
def unworn_insole(folder):
    columns = simulated(signal="one_sensor").columns
    named = {name.replace("contact", "contact [N]"): values for name, values in columns.items()}
    load_n = columns["left_contact"]
    sound, faulty = (
        from_file(folder, f"{peak}.csv", named | {"left_contact [N]": peak * load_n / load_n.max()})
        for peak in (700, 5)
    )
    provoked = compared(faulty, sound, "as if nobody stood")
    assert provoked.faulty["leg_metrics"]["side"].to_pylist() == ["right"]
    return replace(provoked, lacks=all_null_in(provoked.faulty))


@provokes("dead_sensor", "part")
def dead_cell(folder):
    return compared(summed(folder, np.zeros_like), summed(folder, np.copy), "only the others")


@provokes("stuck_sensor", "part")
def stuck_cell(folder):
    faulty = summed(folder, during(1200, None, 0))
    return compared(faulty, summed(folder, np.copy), "only those count")


@provokes("dead_sensor", "axis")
def dead_axis(folder):
    made = simulated(imu=("level",), duration_s=15)
    return with_column(folder, made, "left_acc_x_ms2", np.zeros_like, "That axis")


@provokes("part_of_forefoot")
def dead_metatarsal(folder):
    errors = {
        "f_pct": 4,
        "p_pct": 4,
        "s_pct": 4,
        "stance_pct": 4,
        "double_support_pct": 8,
        "single_support_pct": 4,
    }
    return compared(changed(walk(), np.zeros_like, ["meta1"]), walk(), errors=errors)


@provokes("stuck_sensor", "frozen")
@provokes("contact_gaps")
def frozen_foot(folder):
    sound = walk(signal="one_sensor")
    return compared(changed(sound, during(1000, 3000, 0), sides=LEFT), sound, "`contact` signal")


@provokes("stuck_sensor", "heel")
def broken_heel_wire(folder):
    return compared(changed(walk(), during(2000, None, 0), ["heel"], LEFT), walk(), "heel sensor")


def inverted(sound, says, sides=SIDES):
    return compared(changed(sound, np.negative, sides=sides), sound, says)


@provokes("contact_inverted", "rests_high")
def inverted_force_with_a_dip(folder):
    curve = ((0, 0.04, 0.22, 0.35, 0.48, 0.57, 0.68, 0.88, 1.1), (0, 99, 55, 25, 72, 80, 13, 3, 0))
    legs = {
        side: {"contact": Signal(repeated(curve, first_s=first_s), 100)}
        for side, first_s in zip(SIDES, (0, 0.55), strict=True)
    }
    return inverted(Recording(legs, 22.5), "rests at its highest")


@provokes("contact_inverted", "no_swing")
def inverted_insoles(folder):
    return inverted(force(), "loaded in swing")


@provokes("contact_inverted", "rolls_back")
def inverted_insoles_that_saturate(folder):
    curves = {
        "heel": ((0, 0.03, 0.35, 0.6), (0, 100, 100, 0)),
        "forefoot": ((0.05, 0.22, 0.69, 0.73), (0, 100, 100, 0)),
    }
    legs = {
        side: {role: Signal(repeated(x, first_s=first_s), 100) for role, x in curves.items()}
        for side, first_s in zip(SIDES, (0, 0.55), strict=True)
    }
    return inverted(Recording(legs, 22.5), "the reverse of a step")


@provokes("contact_inverted", "long_swing")
def inverted_whole_foot_switches(folder):
    return inverted(changed(walk(signal="one_sensor"), lambda x: x > 0.1 * x.max()), "swing lasts")


@provokes("contact_inverted", "long_heel")
def inverted_switches(folder):
    return inverted(walk(), "rules out a heel walk")


def switches(heel, forefoot, stride=110, lag=55):
    """Each is loaded from and to these samples of every stride."""
    legs = {}
    for side, first in zip(SIDES, (0, lag), strict=True):
        at = (np.arange(30 * stride) - first) % stride
        legs[side] = {
            role: Signal(1.0 * ((at >= start) & (at < end)), 100)
            for role, (start, end) in (("heel", heel), ("forefoot", forefoot))
        }
    return Recording(legs, 0.3 * stride)


@provokes("contact_inverted", "flight")
def one_inverted_foot_with_a_short_push_off(folder):
    return inverted(switches((0, 48), (13, 70)), "in step with the other", LEFT)


@provokes("contact_inverted", "unclear")
def inverted_switches_of_a_slow_walk(folder):
    return inverted(switches((0, 62), (12, 100), 160, 80), "could not be told")


@provokes("contact_inverted", "no_walk")
def inverted_and_swapped(folder):
    left = force().legs["left"]
    swapped = {"heel": left["forefoot"], "forefoot": left["heel"]}
    faulty = replace(force(), legs={**force().legs, "left": swapped})
    return compared(changed(faulty, np.negative, sides=LEFT), force(), "shows no swing")


@provokes("steps_too_fast")
def rate_five_times_too_high(folder):
    sound = walk(signal="one_sensor")
    return compared(changed(sound, lambda x: Signal(x, 500)), sound)


def left_foot_loaded(curve):
    right = {"contact": Signal(repeated(TOTAL, first_s=1.05), 100)}
    return Recording({"left": {"contact": Signal(repeated(curve), 100)}, "right": right}, 22.5)


@provokes("stance_too_long")
def tight_shoe(folder):
    faulty = left_foot_loaded(((0, 0.005, 0.99, 0.995), (0, 700, 700, 0)))
    return compared(faulty, left_foot_loaded(TOTAL))


@provokes("stance_too_short")
def spike_in_late_stance(folder):
    faulty = left_foot_loaded(((0, 0.28, 0.45, 0.62), (0, 0, 500, 0)))
    return compared(faulty, left_foot_loaded(TOTAL))


@provokes("heel_forefoot_swapped")
def swapped(folder):
    return compared(switches((8, 66), (0, 40)), switches((0, 40), (8, 66)))


@provokes("heel_forefoot_same")
def same_channel(folder):
    return compared(switches((0, 66), (0, 66)), switches((0, 40), (8, 66)))


@provokes("levels_ambiguous")
def toe_walk_on_an_analogue_signal(folder):
    faulty, sound = (simulated(signal=x, classes={"PS": 1}) for x in ("analogue8", "letters"))
    return compared(faulty.recording, sound.recording)


@provokes("levels_not_as_set")
def too_few_letters(folder):
    config = {"contact": ContactParams(levels="FPS")}
    return compared(walk(signal="analogue4"), walk(), config=config)


@provokes("levels_assumed")
def four_levels(folder):
    return compared(walk(signal="analogue4"), walk())


@provokes("both_feet_off", "flight")
def packets_lost_as_zeros(folder):
    kept = np.ones(4000)
    for first in np.random.default_rng(0).integers(0, 3970, 10):
        kept[first : first + 18] = 0
    provoked = compared(changed(walk(), lambda x: x * kept), walk())
    assert provoked.faulty["subject_metrics"]["atypical_pct"].to_pylist() == [0]
    return provoked


@provokes("both_feet_off", "away")
def passes_over_a_walkway(folder):
    sound = faulty = switches((0, 40), (8, 66))
    for side, first in zip(SIDES, (0, 55), strict=True):
        on_mat = (np.arange(3300) - first) // 110 % 10 < 7
        faulty = changed(faulty, partial(np.multiply, on_mat), sides=[side])
    return compared(faulty, sound, "walkway")


def losing_packets(n, sides):
    kept = np.ones(9000)
    for first in np.random.default_rng(0).integers(0, 8970, n):
        kept[first : first + 18] = 0
    slow = walk(duration_s=90, stride_s=2)
    return compared(changed(slow, lambda x: x * kept, sides=sides), slow)


@provokes("both_feet_off", "flight")
def slow_feet_lose_their_landings(folder):
    return losing_packets(20, SIDES)


@provokes("one_foot_drops_out")
def one_foot_loses_packets(folder):
    return losing_packets(30, LEFT)


@provokes("atypical_strides_lost")
def wires_that_open_after_a_forefoot_landing(folder):
    sound = faulty = switches((0, 40), (8, 66))
    for side, first in zip(SIDES, (0, 55), strict=True):
        at = (np.arange(3300) - first - 107) % 440  # from just before every fourth heel strike
        lands, lost = partial(np.maximum, at < 20), partial(np.where, abs(at - 42) < 12, np.nan)
        sound, faulty = (changed(x, lands, ["forefoot"], [side]) for x in (sound, faulty))
        faulty = changed(faulty, lost, sides=[side])
    return compared(faulty, sound)


@provokes("flight_in_most_strides")
def switches_that_open_early(folder):
    errors = {
        "stance_pct": 7,
        "p_pct": 7,
        "s_pct": 7,
        "double_support_pct": 10,
        "single_support_pct": 7,
    }
    return compared(switches((0, 35), (8, 52)), switches((0, 35), (8, 56)), errors=errors)


@provokes("baseline_unsteady", "at_times")
def baseline_jumps(folder):
    faulty = changed(force(), lambda x: x + 0.3 * np.ptp(x) * (np.arange(4000) > 2050), ["heel"])
    return compared(faulty, force(), "jumps or drifts")


@provokes("baseline_unsteady", "throughout")
@provokes("part_of_foot")
def baseline_wanders(folder):
    wander = 0.2 * np.sin(np.arange(4000) * 2 * np.pi / 900)
    faulty = changed(force(), lambda x: x + np.ptp(x) * wander, FOREFOOT)
    return stride_times_only(faulty, force(), "wanders")


@provokes("dead_sensor", "no_steps")
@provokes("part_of_foot")
def unplugged_heels(folder):
    faulty = changed(walk(), np.zeros_like, ["heel"])
    return stride_times_only(faulty, walk(), "contact.silent_heel")


@provokes("dead_sensor", "too_weak")
@provokes("part_of_foot")
def flat_feet_on_weak_heels(folder):
    flat = simulate_walk(WalkSpec({"FPS": 1}, duration_s=40, signal="force")).recording
    return stride_times_only(changed(flat, lambda x: x / 10, ["heel"]), flat, "gain")


@provokes("rate_too_low")
def ten_hertz(folder):
    return compared(walk(rate_hz=10), walk())


def with_leads(*leads):
    """The heel lands so many samples before the forefoot, in turn."""
    sound = switches((0, 40), (3, 66))
    turn = np.arange(3300) // 110 % len(leads)

    def earlier(values):
        rolled = np.array([np.roll(values, lead - 3) for lead in leads])
        return np.maximum(values, rolled[turn, np.arange(3300)])

    return changed(sound, earlier, ["forefoot"]), sound


@provokes("class_uncertain", "unknown")
def heel_leads_by_one_sample_or_two(folder):
    return compared(*with_leads(1, 2), "Anything from")


@provokes("class_uncertain", "range")
def heel_leads_by_two_samples_or_three(folder):
    return compared(*with_leads(2, 3), "Between 0 and")


def on_belts(crossing_share):
    """Every eighth left stance puts this share of its load on the right belt."""
    strides = np.arange(3000) / 110
    shares = (np.minimum((strides - late) % 1 / 0.62, 1) for late in (0, 0.5))
    left, right = (700 * np.minimum(1, 6 * np.minimum(each, 1 - each)) for each in shares)
    crossed = left * crossing_share * (strides.astype(int) % 8 == 4)
    forces = {"left": left - crossed, "right": right + crossed}
    return Recording({side: {"contact": Signal(x, 100.0)} for side, x in forces.items()}, 30.0)


@provokes("belt_crossover")
def steps_partly_on_the_other_belt(folder):
    provoked = compared(on_belts(0.4), on_belts(0), "3 times")
    left, right = provoked.sound["leg_metrics"]["n_cycles"].to_pylist()
    assert provoked.faulty["leg_metrics"]["n_cycles"].to_pylist() == [left, right - 6]
    return provoked


@provokes("belt_crossover")
def steps_wholly_on_the_other_belt(folder):
    return compared(on_belts(1), on_belts(0), "3 times")
