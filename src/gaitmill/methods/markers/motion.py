"""All that markers, force plates and stored events tell of a walk."""

from gaitmill.methods.markers.activity import find_not_walking
from gaitmill.methods.markers.crosstalk import check_crosstalk
from gaitmill.methods.markers.events import weigh_evidence
from gaitmill.methods.markers.legs import Legs, body_of, find_legs, gather_tracks
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.markers.pelvis import find_pelvis
from gaitmill.methods.markers.phases import phases_of
from gaitmill.methods.markers.rockers import flat_pitches_deg
from gaitmill.methods.markers.strides import measure_strides
from gaitmill.methods.walking.types import Motion
from gaitmill.signals import Finding, Recording, Signal, Stretch


def track_body(recording: Recording, params: MarkerParams) -> tuple[Legs | None, Signal | None]:
    """The legs' joints, and the way that the pelvis faces."""
    # A model whose knee axis is misplaced has misplaced the centres below the hip too.
    distrusted = {
        (found.side, role)
        for found in check_crosstalk(recording)
        for role in ("knee_centre_m", "ankle_centre_m")
    }
    sound = {
        side: {role: signal for role, signal in leg.items() if (side, role) not in distrusted}
        for side, leg in recording.legs.items()
    }
    if (tracks := gather_tracks(sound, params.fill_gaps_ms)) is None:
        return None, None
    pelvis = find_pelvis(tracks.markers)
    facing = None if pelvis is None else Signal(pelvis.forward, tracks.rate_hz, tracks.start_s)
    return find_legs(tracks, pelvis), facing


def measure_motion(
    recording: Recording, params: MarkerParams, findings: list[Finding]
) -> tuple[Motion, Legs | None]:
    noted: list[Finding] = []
    evidence = weigh_evidence(recording, params, noted)
    feet, stances = evidence.feet, evidence.stances
    flat_deg = flat_pitches_deg(feet, stances, noted)
    phases = phases_of(evidence, flat_deg, recording.duration_s, noted)
    legs, facing = track_body(recording, params)
    not_walking: tuple[Stretch, ...] = ()
    if params.level_walking_only:
        on_pelvis = (leg.get("pelvis_marker_m") for leg in recording.legs.values())
        pelvis_m = next(filter(None, on_pelvis), None)
        not_walking = find_not_walking(feet, stances, pelvis_m, recording.duration_s, findings)
    if any(each.to_s - each.from_s >= recording.duration_s for each in not_walking):
        noted = []  # they speak of a walk, such as of toe walking to a runner
    if not phases:
        findings += noted
        noted = []
    strides = measure_strides(feet, stances, flat_deg, facing)
    return Motion("markers", phases, tuple(noted), strides, not_walking, body_of(legs)), legs
