"""Faults of the joint angles, and walks that the scores cannot take whole."""

from dataclasses import replace

import numpy as np
import yaml

import gaitmill
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.analyses.curves.files import adult_reference
from gaitmill.pipeline.loading import load_config
from gaitmill.signals import Body, Recording, Signal
from support.hip import mean_hips, recording, repeated
from support.provoked import Provoked, provokes
from support.runs import CHECKOUT, query, run
from support.runs import gaitmill as command

HIP = ("hip_deviation_deg", "hip_shape_deg", "hip_offset_deg", "hip_worst_deviation_deg")
HIP += ("hip_abnormal_pct", "hip_abnormal_shape_pct")


def walk(**spec):
    spec = {"duration_s": 30, "knee": "normal", "hip": "normal"} | spec
    return gaitmill.simulate_walk(gaitmill.WalkSpec(**spec), 1).recording


def tables(walked, *settings, **options):
    return analyse({"walk": walked}, load_config(None, settings), **options)


def changed(walked, role, change, sides=("left", "right")):
    legs = {side: dict(leg) for side, leg in walked.legs.items()}
    for side in sides:
        legs[side][role] = replace(legs[side][role], values=change(legs[side][role].values.copy()))
    return replace(walked, legs=legs)


def only(walked, keep):
    legs = {s: {r: x for r, x in leg.items() if keep(s, r)} for s, leg in walked.legs.items()}
    return replace(walked, legs={side: leg for side, leg in legs.items() if leg})


def against(faulty, sound=None, *settings, **more):
    return Provoked(tables(faulty, *settings), tables(sound or walk(), *settings), **more)


def putting(value, where):
    def change(values):
        values[where] = value
        return values

    return change


def codes_of(found):
    return found["warnings"]["code"].to_pylist()


def value(found, name, table="subject_metrics"):
    return found[table][name][0].as_py()


def nine_angles(n_strides=12):
    curves = adult_reference().mean_deg
    angles = {
        role: np.array([repeated(side, n_strides, curve) for side in ("left", "right")])
        for role, curve in curves.items()
    }
    return recording(angles.pop("hip_deg"), **angles)


@provokes("nothing_to_analyse")
def an_ankle_alone(folder):
    found = tables(Recording({"left": {"ankle_deg": Signal(np.zeros(500), 100.0)}}, 5.0))
    assert value(found, "stride_s") is None
    return lambda: codes_of(found)


@provokes("analysis_failed")
def a_users_mistake(folder):
    (folder / "mine.py").write_text(
        "import gaitmill\nMETRICS = [gaitmill.Metric('x', 'X')]\ndef measure(leg): 1 / 0"
    )
    return Provoked(tables(walk(), f"analyses=[{folder / 'mine.py'}]"), tables(walk()))


@provokes("knee_unusable")
def a_flat_knee(folder):
    return against(changed(walk(), "knee_deg", lambda x: x / 100))


@provokes("knee_impossible")
def a_knee_from_180(folder):
    return against(changed(walk(), "knee_deg", lambda x: x + 120))


@provokes("knee_barely_moves")
def a_knee_in_volts(folder):
    volts = changed(walk(), "knee_deg", lambda x: 2.5 + x / 20)
    assert 5 < value(tables(volts, "knee.implausible=keep"), "k5_deg") < 6
    return against(volts)


@provokes("knee_no_swing_peak")
def an_early_knee(folder):
    return against(changed(walk(), "knee_deg", lambda x: np.roll(x, -22)))


@provokes("knee_no_swing_peak")
def a_late_knee(folder):
    return against(changed(walk(), "knee_deg", lambda x: np.roll(x, 33), ["left"]))


@provokes("knee_gaps")
def a_knee_with_gaps(folder):
    return against(changed(walk(), "knee_deg", putting(np.nan, slice(500, 800))))


@provokes("knee_spikes")
def a_knee_with_a_spike(folder):
    return against(changed(walk(), "knee_deg", putting(400, slice(700, 710))))


@provokes("knee_without_contact")
def a_knee_alone(folder):
    return against(only(walk(), lambda side, role: role == "knee_deg"))


@provokes("knee_no_loading_peak")
def a_knee_that_does_not_yield(folder):
    found = tables(
        changed(walk(), "knee_deg", lambda x: np.maximum(x, 30) - np.arange(len(x)) / 1e4)
    )
    assert abs(value(found, "k2_deg") - 30) < 0.5
    return lambda: codes_of(found)


@provokes("hip_sign")
def hips_upside_down(folder):
    inverted = changed(walk(), "hip_deg", np.negative)
    assert value(tables(inverted, "hip.implausible=keep"), "hip_shape_deg") > 10
    return against(inverted)


@provokes("hip_zero")
def hips_from_180(folder):
    return against(changed(walk(), "hip_deg", lambda x: x + 180))


@provokes("hip_contacts_disagree")
def hips_of_the_other_legs(folder):
    late = changed(walk(), "hip_deg", lambda x: np.roll(x, 55))
    assert value(tables(late, "hip.use_measured_events=false"), "hip_shape_deg") < 2
    return against(late)


for late in (17, -13):

    @provokes("angles_off_clock")
    def angles_on_another_clock(folder, late=late):
        shifted = walk()
        for role in ("hip_deg", "knee_deg"):
            shifted = changed(shifted, role, lambda x: np.roll(x, late))
        return against(shifted)


@provokes("hips_out_of_step")
def hips_that_move_together_for_a_while(folder):
    hips = mean_hips(24)
    hips[1, 1200:] = hips[0, 1200:]
    return against(recording(hips), recording(mean_hips(24)))


@provokes("one_hip")
def one_hip(folder):
    return against(only(walk(), lambda side, role: (side, role) != ("left", "hip_deg")), lacks=HIP)


@provokes("hip_too_few_samples")
def hips_at_5_hz(folder):
    sound = recording(mean_hips())
    legs = {
        s: {"hip_deg": Signal(leg["hip_deg"].values[::20], 5.0)} for s, leg in sound.legs.items()
    }
    return against(replace(sound, legs=legs), sound, lacks=HIP)


@provokes("no_hip_cycles")
def hips_that_hardly_move(folder):
    stiff = changed(walk(), "hip_deg", lambda x: x / 10)
    assert value(tables(stiff, "hip.min_range_deg=2"), "hip_verdict") == "abnormal"
    return against(stiff, lacks=HIP)


@provokes("hip_single_cycle")
def one_closed_cycle(folder):
    return against(recording(mean_hips()[:, 25:126]), recording(mean_hips()))


@provokes("hip_grazes_zero")
def a_hip_that_stops_crossing_zero(folder):
    hips = mean_hips()
    low = hips - hips.min() - 0.5
    drifting = low + np.linspace(0, 1, hips.shape[1])
    return against(recording(drifting), recording(low), "hip.method=khan")


@provokes("hip_reference_lacks_sd")
def a_reference_without_spread(folder):
    rows = (f"{pct},{deg}" for pct, deg in enumerate(adult_reference().mean_deg["hip_deg"]))
    (folder / "hip.csv").write_text("\n".join(["cycle_pct,hip_deg", *rows]))
    found = tables(recording(mean_hips() + 7), f"hip.reference={folder / 'hip.csv'}")
    assert (value(found, "hip_abnormal_pct"), value(found, "hip_verdict")) == (100, None)
    return lambda: codes_of(found)


@provokes("child_against_adults")
def a_child_on_adults_curves(folder):
    found = tables(walk(), "norms.shipped=table-ii", bodies={"walk": Body(age_years=8)})
    assert value(found, "hip_shape_verdict") is None
    return lambda: codes_of(found)


@provokes("angles_not_anatomical")
def an_ankle_that_flips(folder):
    flipped = changed(nine_angles(), "ankle_deg", putting(170, slice(500, 520)))
    return against(flipped, nine_angles())


@provokes("turn_off_axis")
def a_walk_round_a_corner(folder):
    def turned(values):
        return values + np.interp(np.arange(len(values)), [1100, 1300], [0, 45])

    bent = changed(
        changed(nine_angles(24), "pelvis_rotation_deg", turned), "foot_progression_deg", turned
    )
    return against(bent, nine_angles(24))


@provokes("gis_few_cycles")
def a_short_walk(folder):
    return against(walk(duration_s=15), errors={"gis_gp": 0.2})


@provokes("gis_assumed_normal")
def a_knee_that_is_seen_for_one_stride(folder):
    def seen_once(values):
        values[:1000] = values[1200:] = np.nan
        return values

    found = tables(changed(walk(), "knee_deg", seen_once))
    [judged] = [row for row in found["against_norms"].to_pylist() if row["metric"] == "gis_jk"]
    assert (value(found, "k1_sd_deg"), judged["n_strides"], judged["outside"]) == (None, 2, False)
    return lambda: codes_of(found)


@provokes("gis_one_leg")
def the_left_leg_alone(folder):
    both = walk(stance_pct=62, hip=None, knee=None)
    scores = [tables(each) for each in (only(both, lambda side, role: side == "left"), both)]
    one, two = (
        next(r["score"] for r in t["gis"].to_pylist() if (r["side"], r["part"]) == ("left", "gp"))
        for t in scores
    )
    assert two > 0.2
    assert abs(one - two) < 0.03
    return lambda: codes_of(scores[0])


@provokes("gis_other_sensors")
def insoles_on_table_ii(folder):
    found = tables(walk(signal="force"), "norms.shipped=table-ii")
    scores = [row for row in found["against_norms"].to_pylist() if row["metric"].startswith("gis")]
    assert {row["outside"] for row in scores} == {None}
    return lambda: codes_of(found)


@provokes("gis_no_rule")
def rules_with_a_hole(folder):
    text = (CHECKOUT / "config" / "gis" / "jk-rules.yaml").read_text()
    rules = yaml.safe_load(text)
    rules["groups"] = rules["groups"][-1:]
    (folder / "jk.yaml").write_text(yaml.safe_dump(rules, sort_keys=False))
    found = tables(walk(), f"gis.jk_rules={folder / 'jk.yaml'}")
    assert value(found, "gis_jk") is None
    return lambda: codes_of(found)


@provokes("scored_on_own_norms")
def controls_on_their_own_norms_file(folder):
    command("simulate", folder / "walks", "--walks", 3, "--duration-s", 15)
    rows = (f"sim-{n}.csv,S{n},control" for n in (1, 2, 3))
    (folder / "walks" / "recordings.csv").write_text("\n".join(["path,subject,group", *rows]))
    run(folder / "walks", folder / "a")
    command("fit", "norms", folder / "a", "--group", "control", "--out", folder / "norms.yaml")
    run(folder / "walks", folder / "a", "--set", f"norms.file={folder / 'norms.yaml'}")
    assert query(folder / "a", "SELECT count(gis_gp) FROM subject_metrics") == [(3,)]
    return lambda: [code for (code,) in query(folder / "a", "SELECT code FROM warnings")]
