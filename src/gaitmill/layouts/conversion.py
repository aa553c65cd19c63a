"""One channel's values in its role's unit and sign."""

from dataclasses import replace
from typing import Any

import numpy as np

from gaitmill.catalogue import catalogue
from gaitmill.errors import RecordingError
from gaitmill.formats.raw import Channel
from gaitmill.formats.text.cell_values import parse_number
from gaitmill.formats.units import FACTORS, is_raw, quantity_of, standard_unit
from gaitmill.layouts.layout import Label, Sensor
from gaitmill.phrases import ours
from gaitmill.signals import PHASE_LEVELS, Finding, Floats, Side

_LEAST_LETTERS = 0.98  # of the filled cells must be phases; the rest may be slips of typing


class UnusableChannelError(RecordingError):
    """A warning that costs one role. Where the recording has no other, it fails in those words."""

    def __init__(self, code: str, case: str = "", **values: Any) -> None:
        self.finding, entry = Finding(code, values, case=case), catalogue()[code]
        parts = (x if isinstance(x, str) else x.get(case, "") for x in (entry.text, entry.advice))
        super().__init__(" ".join(parts).strip(), **values)

    def about(self, side: Side, role: str) -> Finding:
        return replace(self.finding, side=side, values={"role": ours(role), **self.finding.values})


def role_values(channel: Channel, sensor: Sensor, role: str, user_decides: bool) -> Floats:
    values = channel.values
    if role == "phase":
        return _phase_levels(channel, sensor)
    if values.dtype.kind != "f":
        raise UnusableChannelError("unusable_channel", "text", channel=sensor, role=ours(role))
    if sensor.component is not None and values.ndim == 2:
        values = np.ascontiguousarray(values[:, sensor.component])
    factor = _unit_factor(channel, sensor, role, user_decides) * (-1 if sensor.sign == -1 else 1)
    if (sensor.scale * factor, sensor.offset) != (1, 0):
        values = values * (sensor.scale * factor)
        values += sensor.offset * factor
    return values


def _unit_factor(channel: Channel, sensor: Sensor, role: str, user_decides: bool) -> float:
    quantity = quantity_of(role)
    if quantity is None:
        return 1.0
    factors = FACTORS[quantity]
    stated = (channel.unit or "").strip() if sensor.scale == 1 and not sensor.increment else ""
    known = standard_unit(stated) if standard_unit(stated) in factors else None
    if stated and not known and (sensor.unit is None or (is_raw(stated) and not user_decides)):
        about = {"channel": sensor, "role": ours(role), "quantity": ours(quantity)}
        raise UnusableChannelError("unknown_unit", "stated", stated=stated, **about)
    # A lab's own layout may correct a file. A built-in one only knows what is usual.
    unit = (sensor.unit or known) if user_decides else (known or sensor.unit)
    return factors[unit] if unit else 1.0


def overruled_unit(channel: Channel, sensor: Sensor, role: str) -> str | None:
    """The file's unit, if the layout gives another of the same quantity."""
    stated = standard_unit(channel.unit or "")
    differs = sensor.unit not in (None, stated) and sensor.scale == 1
    return stated if differs and stated in FACTORS.get(quantity_of(role) or "", ()) else None


def _phase_levels(channel: Channel, sensor: Sensor) -> Floats:
    values = channel.values
    if values.dtype.kind == "f":
        # Formats that hold only numbers can hold the letters' character codes.
        codes = np.rint(values)
        masks = [codes == ord(letter) for letter in PHASE_LEVELS]
        n_filled = np.isfinite(values).sum()
    else:
        values = values.astype(str, copy=False)
        masks = [(values == letter) | (values == letter.lower()) for letter in PHASE_LEVELS]
        n_filled = (values != "").sum()
    levels = np.select(masks, np.arange(len(PHASE_LEVELS), dtype=float), np.nan)
    if np.isfinite(levels).sum() < _LEAST_LETTERS * n_filled:
        raise UnusableChannelError("unusable_channel", "no_phases", channel=sensor)
    return levels


def label_values(channel: Channel, label: Label) -> Floats:
    distinct, inverse = np.unique(channel.values, return_inverse=True)
    codes = {_label_key(value): code for value, code in label.codes}
    other = np.nan if label.other is None else label.other

    def code_of(key: str | float | None) -> float:
        if key is None:
            return np.nan
        return codes.get(key, other) if codes else key if isinstance(key, float) else np.nan

    return np.array([code_of(_label_key(str(value))) for value in distinct])[inverse]


def _label_key(text: str) -> str | float | None:
    number = parse_number(text)
    return text.casefold() if number is None else None if np.isnan(number) else number
