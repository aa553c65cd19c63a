"""The one walker among a motion-capture file's subjects, with the name taken off the labels."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.mocap import METRES, StoredEvent
from gaitmill.formats.raw import Channel
from gaitmill.signals import Finding

_LEG_LABEL = re.compile(
    r"(l|r|lt|rt|left|right)?[ ._-]?(hee|toe|cal(?!ib)|fcc|mt\d|ank|kne|hip|mall)|[lr]ca$",
    re.IGNORECASE,
)
_HEEL = re.compile(
    r"(?P<prefix>.+_)??(l|r|left|right)[._]?(hee|heel|heelback|fcc|calc?)", re.IGNORECASE
)
_LONGEST_INITIALS = 2  # letters; so short a name may also be part of a marker's label
_SAME_COORDINATE = 0.05  # two copies of a trajectory differ by less than this share
_MOST_APART = 0.25  # of the coordinates; where more differ, it is another person's marker
_LONGEST_FOOT_M = 0.3  # namesakes that stay closer than this are on one leg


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
        unprefixed = channel if label == channel.name else replace(channel, name=label)
        by_subject.setdefault(subject, []).append(unprefixed)
    named = {subject: channels for subject, channels in by_subject.items() if subject}
    people = [subject for subject, channels in named.items() if any(map(_is_of_a_leg, channels))]
    if len(people) > 1:
        with_events = {event.subject for event in events} & set(people)
        if len(with_events) != 1:
            raise _several_subjects(len(people))
        findings.append(Finding("several_subjects", {"n": len(people)}))
        people = list(with_events)
    bare = by_subject.get("", [])
    if not people and not any(map(_is_of_a_leg, bare)) and named:
        people = [max(named, key=lambda subject: len(named[subject]))]
    channels = [_unnamed(channel, named) for name in people for channel in named[name]] + bare
    return _without_repeats(channels, findings), set(named) - set(people)


def split_prefix(label: str, prefixes: Sequence[str] = ()) -> tuple[str, str]:
    """`Subject:LHEE` as the subject and the label; also by the prefixes that a file declares."""
    subject, colon, rest = label.rpartition(":")
    if colon:
        return subject.strip(), rest.strip()
    longest = ""
    for prefix in prefixes:
        if len(prefix) > len(longest) and label.startswith(prefix):
            longest = prefix
    return longest.rstrip("_-. "), label.removeprefix(longest)


def subjects_of(labels: Sequence[str], declared: Sequence[str]) -> set[str]:
    prefixes = _undeclared_prefixes(labels, declared) or declared
    return {split_prefix(label, prefixes)[0] for label in labels} - {""}


def _undeclared_prefixes(labels: Sequence[str], declared: Sequence[str]) -> list[str]:
    """Such as `Skeleton_001_` before `LHEE`, where no heel marker goes without one."""
    heels = [
        found for label in labels if (found := _HEEL.fullmatch(split_prefix(label, declared)[1]))
    ]
    prefixes = {found["prefix"] for found in heels}
    return [] if None in prefixes else sorted(prefixes)


def _several_subjects(count: int) -> RecordingError:
    return RecordingError(
        "It holds the legs of {n} subjects, and nothing shows which one to analyse. Save it with"
        " one subject, or list it under `input.exclude`.",
        n=count,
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


def _without_repeats(channels: Sequence[Channel], findings: list[Finding]) -> list[Channel]:
    """A repeated label is a trajectory in pieces, a copy, a label cut short, or a second person."""
    by_name: dict[str, Channel] = {}
    namesakes: list[tuple[Channel, Channel]] = []
    for channel in channels:
        first = by_name.setdefault(channel.name, channel)
        if first is channel or first.values.shape != channel.values.shape:
            continue
        apart = np.abs(first.values - channel.values) > _SAME_COORDINATE * np.abs(first.values)
        if first.kind != channel.kind or (channel.kind == "marker" and apart.mean() > _MOST_APART):
            namesakes.append((first, channel))
        else:
            joined = np.where(np.isnan(first.values), channel.values, first.values)
            by_name[channel.name] = replace(first, values=joined)
    of_legs = [pair for pair in namesakes if _is_of_a_leg(pair[0])]
    n_far = len({first.name for first, second in of_legs if _are_far_apart(first, second)})
    if n_far and 2 * n_far >= sum(map(_is_of_a_leg, by_name.values())):
        raise _several_subjects(2)
    if of_legs:
        names = list(dict.fromkeys(first.name for first, _ in of_legs))
        findings.append(Finding("label_repeated", {"names": names}))
    later = [replace(each, name=f"{each.name} (again)") for _, each in namesakes]
    return [*by_name.values(), *later]


def _are_far_apart(first: Channel, second: Channel) -> bool:
    distances = np.linalg.norm(first.values - second.values, axis=1)
    distances = distances[np.isfinite(distances)] * METRES.get(first.unit or "", 1.0)
    return first.kind == second.kind and bool(np.median(distances) > _LONGEST_FOOT_M)
