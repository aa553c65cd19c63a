"""Force plates and stored events: used where sound, and only there."""

from dataclasses import replace

import numpy as np
import pytest

from gaitmill.layouts.read import load
from gaitmill.methods.contact.types import GAP
from gaitmill.methods.markers.events import weigh_evidence
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.signals import OTHER_SIDE, SIDES, Event, Recording
from support.markers import delayed, estimate_phases, marker_walk, plate_under

WALK = marker_walk()
ALONE = MarkerParams(use_force_plates=False, use_stored_events=False)
# The left foot stands from x = 1.6 m between 1.35 and 2.01 s; the right from 2.25 m, 0.55 s later.
CLEAN_M = (1.45, 2.0)


def measure(params=None, **changes):
    findings = []
    recording = replace(WALK.recording, **changes)
    return weigh_evidence(recording, params or MarkerParams(), findings).measured, [
        f.code for f in findings
    ]


def swing_ends_s(phases):
    return np.array([phases.edges_s[i + 1] for i, x in enumerate(phases.letters[:-1]) if x == "S"])


def test_a_clean_hit_goes_to_the_foot_that_made_it():
    events, codes = measure(force_plates=(plate_under(WALK, CLEAN_M),))
    assert (list(events), codes) == (["left"], [])
    np.testing.assert_allclose(events["left"].contacts_s, [1.35], atol=0.003)
    np.testing.assert_allclose(events["left"].toe_offs_s, [2.01], atol=0.003)


def test_a_plate_with_an_offset_noise_and_no_outline_is_used_too():
    plate = plate_under(WALK, CLEAN_M)
    force = plate.vertical_n.values + np.random.default_rng(0).normal(45, 12, 6000)
    plate = replace(plate, vertical_n=replace(plate.vertical_n, values=force), corners_m=None)
    events, _ = measure(force_plates=(plate,))
    np.testing.assert_allclose(events["left"].contacts_s, [1.35], atol=0.008)


@pytest.mark.parametrize("outline", [True, False])
@pytest.mark.parametrize("x_m", [(1.3, 1.76), (1.69, 2.1)], ids=["heel only", "forefoot only"])
def test_a_partial_hit_is_rejected(x_m, outline):
    plate = plate_under(WALK, x_m)
    plate = plate if outline else replace(plate, corners_m=None)
    assert measure(force_plates=(plate,)) == ({}, ["force_plate_hits_rejected"])


def test_a_double_hit_is_not_one_long_stance():
    events, _ = measure(force_plates=(plate_under(WALK, (1.45, 2.6)),))
    assert (len(events["left"].toe_offs_s), len(events["right"].contacts_s)) == (0, 0)
    np.testing.assert_allclose(events["left"].contacts_s, [1.35], atol=0.003)
    np.testing.assert_allclose(events["right"].toe_offs_s, [2.56], atol=0.003)


def early_by_s(recording):
    """For each foot, how far its contacts and toe-offs lie before the markers' own."""
    found, alone = (weigh_evidence(recording, x, []).stances for x in (MarkerParams(), ALONE))
    return {side: (alone[side].times_s - found[side].times_s)[1:-1] for side in SIDES}


def test_one_hit_adds_neither_variability_nor_asymmetry():
    longer = replace(WALK, toe_offs_s={s: own + 0.04 for s, own in WALK.toe_offs_s.items()})
    early_s = early_by_s(replace(WALK.recording, force_plates=(plate_under(longer, CLEAN_M),)))
    assert early_s["left"][0, 1] == pytest.approx(-0.027, abs=0.005)
    assert np.ptp(np.vstack(list(early_s.values())), axis=0) == pytest.approx([0, 0], abs=1e-9)


def test_a_few_stored_events_move_all_the_others():
    stored = (Event("toe_off", 2.05, "left"), Event("toe_off", 2.6, "right"))
    for early_s in early_by_s(replace(WALK.recording, events=stored)).values():
        assert early_s[:, 1] == pytest.approx(-0.028, abs=0.005)


def test_a_heel_strikes_correction_leaves_a_forefoot_strike_alone():
    legs = WALK.recording.legs | {"right": marker_walk("toe").recording.legs["right"]}
    stored = (Event("contact", 1.32, "left"),)
    early_s = early_by_s(replace(WALK.recording, legs=legs, events=stored))
    assert early_s["left"][:, 0] == pytest.approx(0.03, abs=0.01)
    assert not early_s["right"].any()


def test_a_lone_plate_edge_far_from_the_markers_is_not_used():
    longer = replace(WALK, toe_offs_s={s: own + 0.09 for s, own in WALK.toe_offs_s.items()})
    earlier = replace(longer, contacts_s={s: own - 0.02 for s, own in WALK.contacts_s.items()})
    early_s = early_by_s(replace(WALK.recording, force_plates=(plate_under(earlier, CLEAN_M),)))
    assert not early_s["left"][:, 1].any()


def test_sound_stored_events_become_the_phases_edges():
    recording = replace(WALK.recording, events=WALK.events())
    phases = estimate_phases(recording, MarkerParams(), [])
    for side in SIDES:
        np.testing.assert_allclose(swing_ends_s(phases[side]), WALK.contacts_s[side], atol=1e-9)


def test_events_with_no_side_get_it_from_the_markers():
    events, codes = measure(events=tuple(replace(e, side=None) for e in WALK.events()))
    assert codes == []
    for side in SIDES:
        np.testing.assert_allclose(events[side].contacts_s, WALK.contacts_s[side])


def test_a_wrong_event_is_rejected_alone():
    first, second, *rest = WALK.events()
    events, codes = measure(events=(first, replace(second, time_s=1.45), *rest))
    assert codes == ["stored_events_rejected"]
    np.testing.assert_allclose(events["left"].contacts_s, np.delete(WALK.contacts_s["left"], 1))


def test_a_kind_of_event_that_is_mostly_wrong_is_rejected_whole():
    stored = [
        replace(e, time_s=e.time_s + 0.1 * (e.kind == "toe_off" and e.time_s < 4))
        for e in WALK.events()
    ]
    events, codes = measure(events=tuple(stored))
    assert codes == ["stored_events_rejected"]
    assert [len(events["left"].contacts_s), len(events["left"].toe_offs_s)] == [6, 0]


def test_events_of_swapped_sides_are_rejected():
    swapped = tuple(replace(e, side=OTHER_SIDE[e.side]) for e in WALK.events())
    assert measure(events=swapped) == ({}, ["stored_events_rejected"] * 2)


def test_each_source_can_be_turned_off():
    both = {"events": WALK.events(), "force_plates": (plate_under(WALK, CLEAN_M),)}
    assert len(measure(MarkerParams(use_stored_events=False), **both)[0]["left"].contacts_s) == 1
    no_plates = measure(MarkerParams(use_force_plates=False), **both)[0]
    np.testing.assert_array_equal(no_plates["left"].contacts_s, WALK.contacts_s["left"])
    assert measure(MarkerParams(False, False), **both) == ({}, [])


def test_events_with_no_markers_give_stance_and_swing():
    left = estimate_phases(Recording({}, 6.0, WALK.events()), MarkerParams(), [])["left"]
    assert left.letters == "?" + "SC" * 6 + "?"
    np.testing.assert_allclose(left.edges_s[2:5], [0.25, 0.91, 1.35])


@pytest.mark.parametrize("missed", [[2.45], [2.01, 2.45], [2.45, 3.11]])
def test_a_missed_event_is_a_gap_and_not_a_long_stride(missed):
    stored = tuple(e for e in WALK.events() if round(e.time_s, 2) not in missed)
    left = estimate_phases(Recording({}, 6.0, stored), MarkerParams(), [])["left"]
    assert "?" in left.letters[1:-1]
    known_s = np.diff(left.edges_s)[[letter != "?" for letter in left.letters]]
    assert known_s.max() == pytest.approx(0.66)


def test_events_that_give_no_stride_say_why():
    strikes = tuple(e for e in WALK.events() if e.kind == "contact")
    sideless = tuple(replace(e, side=None) for e in WALK.events())
    for stored, code in ((strikes, "events_incomplete"), (sideless, "events_without_side")):
        findings = []
        assert estimate_phases(Recording({}, 6.0, stored), MarkerParams(), findings) == {}
        assert {finding.code for finding in findings} == {code}


@pytest.mark.parametrize(
    "name", ["c3d-plug-in-gait/treadmill_events.c3d", "c3d-markers-only/fukuchi_WBDS19walkT01.c3d"]
)
def test_a_split_belt_gives_sides_with_no_markers(data, name):
    recording = load(data / name)
    events = weigh_evidence(replace(recording, legs={}, events=()), MarkerParams(), []).measured
    for side in SIDES:
        stored_s = [e.time_s for e in recording.events if (e.side, e.kind) == (side, "contact")]
        assert len(events[side].contacts_s) >= 4
        assert max(np.abs(np.subtract(stored_s, t)).min() for t in events[side].contacts_s) < 0.06


def test_loads_that_outlast_a_foot_on_a_split_belt_are_rejected(data):
    """A foot often lands on both belts here, so the other belt unloads up to 0.4 s late."""
    recording = load(data / "c3d-plug-in-gait/treadmill_events.c3d")
    findings = []
    events = weigh_evidence(recording, MarkerParams(), findings).measured
    assert [finding.code for finding in findings] == ["force_plate_hits_rejected"]
    for side in SIDES:
        contacts_s, toe_offs_s = events[side].contacts_s, events[side].toe_offs_s
        stances_s = toe_offs_s[toe_offs_s > contacts_s[0]][:10] - contacts_s[:10]
        assert 0.68 < stances_s.min() < stances_s.max() < 0.77


@pytest.mark.parametrize(("lag_s", "warned"), [(0.04, True), (-0.04, True), (0.005, False)])
def test_a_plate_on_another_clock_is_warned_of(lag_s, warned):
    plate = plate_under(WALK, CLEAN_M)
    plate = replace(plate, vertical_n=replace(plate.vertical_n, start_s=lag_s))
    assert measure(force_plates=(plate,))[1] == ["force_plate_lag"] * warned


def test_a_plate_that_unloads_late_is_on_the_markers_clock():
    plate = plate_under(WALK, CLEAN_M)
    force_n = plate.vertical_n.values.copy()
    last = np.flatnonzero(force_n > 50)[-1]
    force_n[last : last + round(0.06 * plate.vertical_n.rate_hz)] = 50
    plate = delayed(replace(plate, vertical_n=replace(plate.vertical_n, values=force_n)), 0.005)
    assert measure(force_plates=(plate,))[1] == []


@pytest.mark.parametrize("lag_s", [-0.2, 0.04, 0.2])
def test_events_that_were_taken_from_lagging_plates_are_shifted_with_them(lag_s):
    plate = delayed(plate_under(WALK, CLEAN_M), lag_s)
    events = tuple(replace(each, time_s=each.time_s + lag_s) for each in WALK.events())
    measured, codes = measure(force_plates=(plate,), events=events)
    assert codes == ["force_plate_lag"]
    assert measured["right"].contacts_s == pytest.approx(WALK.contacts_s["right"], abs=0.015)


def test_a_cut_between_two_trials_is_a_gap():
    legs = {
        side: {role: replace(s, values=np.tile(s.values, (2, 1))) for role, s in leg.items()}
        for side, leg in WALK.recording.legs.items()
    }
    cut_s = WALK.recording.duration_s
    joined = replace(WALK.recording, legs=legs, duration_s=2 * cut_s)
    once = estimate_phases(WALK.recording, MarkerParams(), [])
    for side, phases in estimate_phases(joined, MarkerParams(), []).items():
        assert phases.letters.strip(GAP).split(GAP) == [once[side].letters.strip(GAP)] * 2
