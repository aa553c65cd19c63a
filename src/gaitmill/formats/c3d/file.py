"""C3D: markers, model angles, analog channels, force plates and events on one clock."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from gaitmill.formats.c3d.body import read_body
from gaitmill.formats.c3d.frames import Frames, read_frames
from gaitmill.formats.c3d.parameters import Parameters
from gaitmill.formats.c3d.plates import read_plates
from gaitmill.formats.limits import Limits
from gaitmill.formats.mocap import (
    METRES,
    StoredEvent,
    gait_events,
    one_subject,
    split_prefix,
    zeros_as_gaps,
)
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.signals import Finding

# A model's other outputs are stored as points too.
_KINETICS = ("FORCES", "MOMENTS", "POWERS", "REACTIONS", "SCALARS")
_KINETIC_LABEL = re.compile(r"(Force|Moment|Power|GRF)$")
_ANGLE_LABEL = re.compile(r"angles?$", re.IGNORECASE)
_SPELLED_OUT = {"mi": "mm", "ce": "cm", "me": "m"}
_LARGEST_LAB_M = 30  # coordinates beyond it are millimetres


def read(path: Path, limits: Limits) -> RawFile:
    n_bytes = path.stat().st_size
    limits.check_file(n_bytes)
    findings: list[Finding] = []
    with path.open("rb") as handle:
        parameters = Parameters(handle, n_bytes)
        frames = read_frames(handle, n_bytes, parameters, limits, findings)
    prefixes = parameters.texts("SUBJECTS:LABEL_PREFIXES")
    stored = _stored_events(parameters, frames)
    points, others = one_subject(_points(parameters, frames, prefixes), stored, findings, prefixes)
    unit = _length_unit(parameters, points, findings)
    points = [replace(point, unit=unit) if point.kind == "marker" else point for point in points]
    return RawFile(
        format="c3d",
        channels=(*points, *_analog(parameters, frames, prefixes, others)),
        events=gait_events(stored, others, frames.duration_s),
        force_plates=read_plates(parameters, frames, METRES[unit], findings),
        findings=tuple(findings),
        body=read_body(parameters),
    )


def _points(parameters: Parameters, frames: Frames, prefixes: list[str]) -> list[Channel]:
    def listed(*groups: str) -> set[str]:
        labels = (label for group in groups for label in parameters.texts(f"POINT:{group}"))
        return {split_prefix(label, prefixes)[1] for label in labels if label}

    angles, kinetics = listed("ANGLES"), listed(*_KINETICS)
    angle_unit = parameters.text("POINT:ANGLE_UNITS") or "deg"
    labels = parameters.texts("POINT:LABELS", len(frames.points))
    channels = []
    for number, (label, stored) in enumerate(zip(labels, frames.points, strict=False), 1):
        bare = split_prefix(label, prefixes)[1]
        if bare in kinetics or _KINETIC_LABEL.search(bare):
            continue
        angle = bare in angles or bool(_ANGLE_LABEL.search(bare))
        channels.append(
            Channel(
                label if bare else f"point {number}",
                zeros_as_gaps(stored, angle=angle),
                frames.rate_hz,
                unit=angle_unit if angle else None,
                kind="angle" if angle else "marker",
            )
        )
    return channels


def _length_unit(parameters: Parameters, points: list[Channel], findings: list[Finding]) -> str:
    declared = parameters.text("POINT:UNITS").lower()
    declared = _SPELLED_OUT.get(declared[:2], declared)
    if declared in METRES:
        return declared
    markers = [point.values for point in points if point.kind == "marker"]
    coordinates = np.abs(np.concatenate([np.empty((0, 3)), *markers]))
    coordinates = coordinates[np.isfinite(coordinates)]
    if not len(coordinates):
        return "mm"
    unit = "mm" if np.percentile(coordinates, 90) > _LARGEST_LAB_M else "m"
    findings.append(
        Finding(
            "length_unit_assumed",
            f"The file gives no known unit of length. By their size, markers are taken to be in"
            f" {unit}. If they are not, set POINT:UNITS and export the trial again.",
        )
    )
    return unit


def _analog(
    parameters: Parameters, frames: Frames, prefixes: list[str], others: set[str]
) -> list[Channel]:
    count = len(frames.analog)
    labels, units = (parameters.texts(f"ANALOG:{key}", count) for key in ("LABELS", "UNITS"))
    points = parameters.texts("POINT:LABELS")
    subjects = {split_prefix(label, prefixes)[0] for label in points}
    subjects.update(parameters.texts("SUBJECTS:NAMES"))
    channels: dict[str, Channel] = {}
    for index, values in enumerate(frames.analog):
        subject, name = split_prefix(labels[index], prefixes)
        if subject in others:
            continue
        # With markers to go by, any other prefix is a device's, and tells its channels apart.
        if subject not in subjects and subjects - {""}:
            name = labels[index]
        if not name or name in channels:
            name = f"{name or 'analog'} {index + 1}"
        channels[name] = Channel(name, values, frames.analog_rate_hz, units[index] or None)
    return list(channels.values())


def _stored_events(parameters: Parameters, frames: Frames) -> list[StoredEvent]:
    first_frame_s = (frames.first_frame - 1) / frames.rate_hz
    times = parameters.rows("EVENT:TIMES")
    if times.shape[1] == 2:
        with np.errstate(invalid="ignore"):
            times_s = 60 * times[:, 0] + times[:, 1]
    else:
        times_s = times.ravel()
    times_s = times_s[: int(parameters.number("EVENT:USED", len(times_s)))]
    texts = (
        parameters.texts(f"EVENT:{key}", len(times_s)) for key in ("SUBJECTS", "CONTEXTS", "LABELS")
    )
    events = [
        StoredEvent(subject, context, label, time_s - first_frame_s)
        for subject, context, label, time_s in zip(*texts, times_s, strict=False)
    ]
    return events + _header_events(parameters, first_frame_s, frames.duration_s)


def _header_events(
    parameters: Parameters, first_frame_s: float, duration_s: float
) -> list[StoredEvent]:
    """The specification counts these from the file's first frame; some writers, from frame 1."""
    events = parameters.header_events()

    def n_inside(zero_s: float) -> int:
        return sum(0 <= time_s - zero_s <= duration_s for _, time_s in events)

    zero_s = max((0.0, first_frame_s), key=n_inside)
    return [StoredEvent("", "", label, time_s - zero_s) for label, time_s in events]
