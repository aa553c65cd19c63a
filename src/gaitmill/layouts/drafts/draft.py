"""A draft layout for a file that none fits: guesses marked as such, and gaps left open."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import yaml

from gaitmill.formats.raw import Channel, RawFile
from gaitmill.formats.units import CLOCK, FACTORS, quantity_of
from gaitmill.layouts.drafts import names as draft_names
from gaitmill.layouts.drafts.names import Hint
from gaitmill.signals import IMU_ROLES, SIDES, Floats, Side

OPEN = "FILL_IN"
_ASSUMES = "It was read with a draft layout whose guesses nobody has confirmed"
_LISTED_CHANNELS = 80
_SIDE_IN_NAME = r"(?:.*[_. -])?(?P<side>left|right|lt|rt|lf|rf|l|r)[_. -].*"

_FEWEST_STEPS = 5  # fewer may rise by chance
_MOST_FALLING = 0.01  # of a clock's steps, as where it starts again
_LEAST_RISING = 0.2  # of a clock's steps; a coarse one repeats its stamps
_LOWEST_USUAL_HZ = 10  # gait is sampled between these, which span less than a factor of 1,000
_HIGHEST_USUAL_HZ = 5000


@dataclass(frozen=True)
class Draft:
    text: str  # YAML, with no `name`: a layout is named after its file
    complete: bool  # nothing is left to fill in
    n_roles: int
    base: str | None  # the built-in layout that it extends

    def for_some_files(self) -> "Draft":
        """Where the base reads other files well, which this draft would take over."""
        line = f"files: {{regex: {OPEN}}}  # the names of the files that need this, not the others"
        text = self.text.replace("\nformats:", f"\n{line}\nformats:", 1)
        return replace(self, text=text, complete=False)


def quoted(text: str) -> str:
    """Any text as one line of YAML."""
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=2**30).strip()


def draft_layout(raw: RawFile, file_names: Sequence[str], base: str | None = None) -> Draft:
    """From one file of a family. `base` is a built-in layout that fits, but for the clock."""
    found: dict[Side | None, dict[str, list[tuple[Channel, Hint]]]] = {}
    for channel in raw.channels if raw.named and not base else ():
        if hint := draft_names.hint_of(channel):
            found.setdefault(hint.side, defaultdict(list))[hint.role].append((channel, hint))
    blocks = {
        side: lines
        for side, roles in found.items()
        if (lines := [line for role, each in roles.items() for line in _role(role, each)])
    }
    if blocks.keys() - {None}:
        blocks.pop(None, None)

    body = [f"formats: [{raw.format}]"]
    if base or not raw.named:
        body.append(f"columns: {len(raw.channels)}  # for files with just so many")
    body += _clock(raw)
    if base:
        body.insert(0, f"extends: {base}")
    elif None in blocks:
        body += [*_side(file_names), "one_leg:", *blocks[None]]
    elif blocks:
        for side in filter(blocks.__contains__, SIDES):
            body += [f"{side}:  # GUESS: side and roles, from the channels' names", *blocks[side]]
    else:
        body += ["# Nothing says which channel is what. Give names, or positions from 1."]
        body += [f"{side}: {{heel: {OPEN}, forefoot: {OPEN}}}" for side in SIDES]
    lines = [
        f"# A DRAFT layout. Check each GUESS, replace each {OPEN}, then delete the line `assumes`.",
        "# Roles: heel, meta1, meta5, forefoot, contact, baso, hip_deg, knee_deg, acc_ms2, ...",
        "# All of them are in docs/layouts.md; `gaitmill --help` says where that is.",
        f"assumes: {_ASSUMES}",
        *body,
        "",
        "# The file's channels, by position:",
        *(f"# {at:3}  {_summary(c)}" for at, c in enumerate(raw.channels[:_LISTED_CHANNELS], 1)),
        *(["#   …"] if len(raw.channels) > _LISTED_CHANNELS else []),
    ]
    n_roles = sum(map(len, blocks.values()))
    return Draft("\n".join(lines) + "\n", not any(OPEN in line for line in body), n_roles, base)


def clock_is_stated(raw: RawFile) -> bool:
    return not any(OPEN in line or "GUESS: unit" in line for line in _clock(raw))


def _known(channel: Channel) -> Floats:
    values = channel.values if channel.values.dtype.kind == "f" else np.empty(0)
    return values[np.isfinite(values)]


def _summary(channel: Channel) -> str:
    values = _known(channel)
    unit = f" in {quoted(channel.unit)}" if channel.unit else ""
    if not len(values):
        return f"{quoted(channel.name)}: no numbers"
    shape = (
        "rising"
        if _step(channel)
        else {1: "constant", 2: "two levels, as a switch"}.get(len(np.unique(values[:100_000])), "")
    )
    return f"{quoted(channel.name)}{unit}: {values.min():.5g} to {values.max():.5g}" + (
        f"; {shape}" if shape else ""
    )


def _step(channel: Channel) -> float | None:
    """The usual step of a channel that keeps rising, as time does."""
    steps = np.diff(_known(channel)[:100_000])
    if channel.values.ndim > 1 or len(steps) < _FEWEST_STEPS or (steps < 0).mean() > _MOST_FALLING:
        return None
    return float(np.median(steps[steps > 0])) if (steps > 0).mean() > _LEAST_RISING else None


def _clock(raw: RawFile) -> list[str]:
    if any(channel.rate_hz or channel.time_s is not None for channel in raw.channels):
        return ["# The file states its own rate or times."]
    stated = " or ".join(f"{each:g}" for each in raw.stated_rates_hz)
    said = f"its title gives {stated} Hz" if stated else "the file does not say"
    ask_rate = f"rate_hz: {OPEN}  # samples a second; {said}"
    rate = [f"# Its title gives {stated} Hz." if len(raw.stated_rates_hz) == 1 else ask_rate]
    rising = [(at, each, step) for at, each in enumerate(raw.channels, 1) if (step := _step(each))]
    if not rising:
        return rate
    at, channel, step = max(
        rising, key=lambda found: (draft_names.names_time(found[1]), found[2] != 1)
    )
    line = f"time: {{channel: {quoted(channel.name) if raw.named else at}"
    unit = draft_names.stated_unit(channel)
    if unit == CLOCK:
        return [f"{line}}}  # GUESS: it holds times of day"]
    if unit == "samples" or (step == 1 and draft_names.names_counter(channel)):
        return [f"{line}, unit: samples}}  # GUESS: it counts samples", *rate]
    if unit in FACTORS["time"]:
        return [f"{line}, unit: {unit}}}  # GUESS: it rises, at {_rate(step, unit)}"]
    # Steps of 1 may be milliseconds or a count. Others give a usual rate in one unit at most.
    usual = [
        unit
        for unit in ("s", "ms", "us", "ns")
        if _LOWEST_USUAL_HZ <= 1 / step / FACTORS["time"][unit] <= _HIGHEST_USUAL_HZ
    ]
    if usual and step != 1:
        return [f"{line}, unit: {usual[0]}}}  # GUESS: unit, which gives {_rate(step, usual[0])}"]
    choices = "s, ms or us; or samples, with a line `rate_hz`"
    return [f"{line}, unit: {OPEN}}}  # it rises by {step:g}: {choices}"]


def _rate(step: float, unit: str) -> str:
    return f"{1 / (step * FACTORS['time'][unit]):.4g} Hz"


def _side(file_names: Sequence[str]) -> list[str]:
    if all(re.fullmatch(_SIDE_IN_NAME, name, re.IGNORECASE) for name in file_names):
        return [
            "files:  # GUESS: the side is in the file's name, and two such files are one recording",
            f"  regex: '{_SIDE_IN_NAME}'",
        ]
    return [f"side: {OPEN}  # left or right; the names do not say"]


def _role(role: str, found: Sequence[tuple[Channel, Hint]]) -> Iterator[str]:
    channels = [channel for channel, _ in found]
    names = ", ".join(quoted(channel.name) for channel in channels)
    if role in IMU_ROLES:
        channels = [channel for channel, _ in sorted(found, key=lambda each: each[1].axis or "")]
        if sorted(hint.axis or "" for _, hint in found) == ["x", "y", "z"]:
            unit, why = _unit(role, channels)
            axes = ", ".join(quoted(channel.name) for channel in channels)
            yield f"  {role}: {{xyz: [{axes}], unit: {unit}}}  # GUESS: on the foot; {why}"
        elif len(found) > 3:
            yield f"  {role}: {{xyz: {[OPEN] * 3}, unit: {OPEN}}}  # the foot's, of {names}"
    elif len(channels) > 1 and role in ("heel", "meta1", "meta5", "forefoot", "contact"):
        yield f"  {role}: [{names}]  # GUESS: summed; higher is loaded"
    elif len(channels := [c for c, hint in found if hint.says_flexion] or channels) > 1:
        yield f"  {role}: {OPEN}  # one of {names}"
    elif role.endswith("_deg"):
        yield _angle(role, channels[0])
    else:
        why = "" if role == "baso" or channels[0].kind == "marker" else "; higher is loaded"
        yield f"  {role}: {quoted(channels[0].name)}  # GUESS{why}"


def _angle(role: str, channel: Channel) -> str:
    unit, why = _unit(role, [channel])
    component = ", component: x" if channel.values.ndim == 2 else ""
    sign = "auto" if role == "knee_deg" else 1
    about_sign = "sign from the curve's shape" if role == "knee_deg" else "flexion is positive"
    settings = f"channel: {quoted(channel.name)}{component}, unit: {unit}, sign: {sign}"
    return f"  {role}: {{{settings}}}  # GUESS: {about_sign}; {why}"


def _unit(role: str, channels: Sequence[Channel]) -> tuple[str, str]:
    """The unit, and the ground for it."""
    units = FACTORS[quantity_of(role) or ""]
    if (stated := draft_names.stated_unit(channels[0])) in units:
        return stated, "unit from the file"
    known = [_known(channel) for channel in channels]
    if all(map(len, known)):
        if role == "acc_ms2":  # a foot at rest feels gravity, and rests often
            size = float(np.linalg.norm([np.median(values) for values in known]))
            bounds = {"g": (0.7, 1.6), "m/s2": (7, 16), "mg": (700, 1600)}
        elif role == "gyro_dps":  # a swinging foot turns at some hundred degrees a second
            size = max(float(np.percentile(np.abs(values), 99)) for values in known)
            bounds = {"rad/s": (1.5, 15), "deg/s": (85, 900)}
        else:
            size = float(np.ptp(np.percentile(known[0], [1, 99])))
            bounds = {"rad": (0.1, 2.2), "deg": (8, 125)}
        for unit, (low, high) in bounds.items():
            if low <= size <= high:
                return unit, f"unit from its size, {size:.3g}"
    return OPEN, f"unit is one of {', '.join(units)}; for raw counts add `scale`"
