"""What motion-capture formats share: subjects' prefixes, event names, gaps and force plates."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.raw import Channel
from gaitmill.signals import Event, Finding, Floats, ForcePlate, Side, Signal

METRES = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "in": 0.0254}

_LEG_LABEL = re.compile(
    r"(l|r|lt|rt|left|right)?[ ._-]?(hee|toe|cal(?!ib)|fcc|mt\d|ank|kne|hip)|[lr]ca$", re.IGNORECASE
)
_HEEL = re.compile(r"(?P<prefix>.+_)??(l|r|left|right)[._]?(hee|heel|fcc|cal)", re.IGNORECASE)
_KINDS: dict[Literal["contact", "toe_off"], str] = {
    "contact": "(?:foot|heel)(?:strike|contact|down|on)|initialcontact|touchdown|strike|contact"
    "|hs|fs|hc|ic|on",
    "toe_off": "(?:foot|toe|lift)off|to|fo|off",
}
_SIDES: dict[Side | None, str] = {None: "", "left": "left|l", "right": "right|r"}
_EVENT_NAMES = [
    (re.compile(f"(?:{side_name})?(?:{side_name})(?:{name})|(?:{name})(?:{side_name})"), kind, side)
    for kind, name in _KINDS.items()
    for side, side_name in _SIDES.items()
]
# Under this load, a centre of pressure is a ratio of two noises.
_CENTRE_OF_PRESSURE_FROM_N = 10.0
# How Windows programs and spreadsheets write a missing number.
_NO_NUMBER = re.compile(r"|-?nan\(\w+\)|-?1[.,]#\w+|#?n/?a", re.IGNORECASE)
_LARGEST_NUMBER = 1e30

_EVENT_ROUNDING_S = 1e-4  # an event on the first frame may be stored as just before it
_LONGEST_INITIALS = 2  # letters; so short a name may also be part of a marker's label
_SAME_COORDINATE = 0.05  # two copies of a trajectory differ by less than this share
_MOST_APART = 0.25  # of the coordinates; where more differ, it is another person's marker
_NEAR_ZERO_DEG = 3  # an angle this small on both sides of a zero passes through it


class StoredEvent(NamedTuple):
    subject: str
    context: str
    label: str
    time_s: float  # from the first sample


def gait_events(
    stored: Iterable[StoredEvent], others: Collection[str], duration_s: float
) -> tuple[Event, ...]:
    """Contacts and toe-offs inside the recording, but for those of the subjects in `others`."""
    events = set()
    for subject, context, label, time_s in stored:
        meaning = _event_meaning(context + label) or _event_meaning(label)
        if meaning and subject not in others and -_EVENT_ROUNDING_S <= time_s <= duration_s:
            events.add(Event(meaning[0], max(round(float(time_s), 6), 0.0), meaning[1]))
    return tuple(sorted(events, key=lambda event: (event.time_s, event.kind, event.side or "")))


def _event_meaning(name: str) -> tuple[Literal["contact", "toe_off"], Side | None] | None:
    letters = re.sub("[^a-z]", "", name.lower())
    return next(
        ((kind, side) for form, kind, side in _EVENT_NAMES if form.fullmatch(letters)), None
    )


def one_subject(
    points: Sequence[Channel],
    events: Sequence[StoredEvent],
    findings: list[Finding],
    prefixes: Sequence[str] = (),
) -> tuple[list[Channel], set[str]]:
    """The walker's channels with no prefix, and the names of the subjects left out.

    Capture software calls a walking frame or a stair a subject too. A person has legs.
    """
    by_subject: dict[str, list[Channel]] = {}
    prefixes = _undeclared_prefixes([channel.name for channel in points], prefixes) or prefixes
    for channel in points:
        subject, label = split_prefix(channel.name, prefixes)
        by_subject.setdefault(subject, []).append(replace(channel, name=label))
    named = {subject: channels for subject, channels in by_subject.items() if subject}
    people = [subject for subject, channels in named.items() if any(map(_is_of_a_leg, channels))]
    if len(people) > 1:
        with_events = {event.subject for event in events} & set(people)
        if len(with_events) != 1:
            raise _several_subjects(len(people))
        findings.append(
            Finding(
                "several_subjects",
                f"The file holds {len(people)} subjects. Only the one that has stored events was"
                " read. If that is the wrong one, export the trial with one subject.",
            )
        )
        people = list(with_events)
    bare = by_subject.get("", [])
    if not people and not any(map(_is_of_a_leg, bare)) and named:
        people = [max(named, key=lambda subject: len(named[subject]))]
    channels = [_unnamed(channel, named) for name in people for channel in named[name]] + bare
    return _without_repeats(channels), set(named) - set(people)


def split_prefix(label: str, prefixes: Sequence[str] = ()) -> tuple[str, str]:
    """`Subject:LHEE` as the subject and the label; also by the prefixes that a file declares."""
    subject, colon, rest = label.rpartition(":")
    if colon:
        return subject.strip(), rest.strip()
    for prefix in sorted(filter(None, prefixes), key=len, reverse=True):
        if label.startswith(prefix):
            return prefix.rstrip("_-. "), label.removeprefix(prefix)
    return "", label


def _undeclared_prefixes(labels: Sequence[str], declared: Sequence[str]) -> list[str]:
    """Such as `Skeleton_001_` before `LHEE`, where no heel marker goes without one."""
    heels = [
        found for label in labels if (found := _HEEL.fullmatch(split_prefix(label, declared)[1]))
    ]
    prefixes = {found["prefix"] for found in heels}
    return [] if None in prefixes else sorted(prefixes)


def _several_subjects(count: int) -> RecordingError:
    return RecordingError(
        f"it holds the legs of {count} subjects, and nothing says which one to analyse. Export the"
        " trial with one subject, or store gait events for that subject only"
    )


def _is_of_a_leg(channel: Channel) -> bool:
    return bool(_LEG_LABEL.match(channel.name)) and not np.isnan(channel.values).all()


def _unnamed(channel: Channel, subjects: Iterable[str]) -> Channel:
    """Segments and rigid bodies are often named after their subject."""
    name = channel.name
    for subject in subjects:
        if len(subject) > _LONGEST_INITIALS:
            name = re.sub(rf"(?<![A-Za-z]){re.escape(subject)}(?![A-Za-z])", "subject", name)
    return replace(channel, name=name)


def _without_repeats(channels: Sequence[Channel]) -> list[Channel]:
    """A repeated label is one trajectory in pieces, a copy, or a second person with no prefix."""
    by_name: dict[str, Channel] = {}
    for channel in channels:
        first = by_name.setdefault(channel.name, channel)
        if first is channel or first.values.shape != channel.values.shape:
            continue
        apart = np.abs(first.values - channel.values) > _SAME_COORDINATE * np.abs(first.values)
        if channel.kind == "marker" and _is_of_a_leg(channel) and apart.mean() > _MOST_APART:
            raise _several_subjects(2)
        joined = np.where(np.isnan(first.values), channel.values, first.values)
        by_name[channel.name] = replace(first, values=joined)
    return list(by_name.values())


def zeros_as_gaps(values: Floats, *, angle: bool) -> Floats:
    """Many writers store a lost point as (0, 0, 0), with nothing to mark it invalid."""
    lost = np.abs(values).sum(axis=1) == 0
    if not lost.any():
        return values
    if angle:
        # An angle of one degree of freedom may truly pass through zero.
        near_zero = ~lost & (np.abs(values).max(axis=1) < _NEAR_ZERO_DEG)
        lost[1:-1] &= ~(near_zero[:-2] & near_zero[2:])
    return np.where(lost[:, None], np.nan, values)


def force_plate(
    normal_n: Floats,
    centre_of_pressure_m: Floats | None,
    corners_m: Floats | None,
    rate_hz: float,
    start_s: float = 0.0,
) -> ForcePlate:
    """Makers store the action or the reaction, with z up or down. A foot can only push."""
    known = np.where(np.isfinite(normal_n), normal_n, 0)
    vertical_n = np.where(np.isfinite(normal_n), normal_n, np.nan)
    if np.sum(np.sign(known) * known**2) < 0:
        vertical_n = -vertical_n
    centre = None
    if centre_of_pressure_m is not None:
        loaded = (vertical_n > _CENTRE_OF_PRESSURE_FROM_N)[:, None]
        centre = Signal(np.where(loaded, centre_of_pressure_m, np.nan), rate_hz, start_s)
    return ForcePlate(Signal(vertical_n, rate_hz, start_s), centre, corners_m)


def parse_numbers(rows: Sequence[Sequence[str]], width: int, where: str) -> Floats:
    """Rows of up to `width` cells, with a decimal point or comma. An empty cell is NaN."""
    table = np.full((len(rows), width), np.nan)
    for index, row in enumerate(rows):
        try:
            table[index, : len(row)] = [float(x.replace(",", ".") or "nan") for x in row]
        except ValueError:
            table[index, : len(row)] = [_odd_number(cell, index, where) for cell in row]
    table[~(np.abs(table) < _LARGEST_NUMBER)] = np.nan
    return table


def _odd_number(cell: str, index: int, where: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        if _NO_NUMBER.fullmatch(cell):
            return np.nan
    # The cell is not quoted: it may be a name.
    raise RecordingError(
        f"data row {index + 1} of {where} has text where a number should be. Correct that row, or"
        " export the file again"
    )
