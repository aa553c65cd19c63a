"""A file whose own rate is assumed or contradicted, until a lab's layout states the right one."""

from dataclasses import replace
from typing import TypeVar

from gaitmill.formats.raw import Channel, RawFile
from gaitmill.layouts.layout import Layout
from gaitmill.signals import Signal

_Sampled = TypeVar("_Sampled", Channel, Signal)


def at_stated_rate(raw: RawFile, layout: Layout) -> RawFile:
    if raw.doubted_rate is None:
        return raw
    rate_hz, warning = raw.doubted_rate
    if not (layout.states_rate and layout.rate_hz):
        return replace(raw, findings=(*raw.findings, warning))
    faster = layout.rate_hz / rate_hz

    def retimed(each: _Sampled) -> _Sampled:
        return replace(each, rate_hz=(each.rate_hz or 0) * faster, start_s=each.start_s / faster)

    # What a trial's other files hold is on clocks of their own.
    channels = (retimed(each) if each.rate_hz else each for each in raw.channels)
    plates = (
        replace(
            plate,
            vertical_n=retimed(plate.vertical_n),
            centre_of_pressure_m=plate.centre_of_pressure_m and retimed(plate.centre_of_pressure_m),
        )
        if plate.vertical_n.rate_hz == rate_hz
        else plate
        for plate in raw.force_plates
    )
    events = (replace(event, time_s=event.time_s / faster) for event in raw.events)
    return replace(raw, channels=tuple(channels), events=tuple(events), force_plates=tuple(plates))
