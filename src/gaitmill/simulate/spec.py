"""What to simulate."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from gaitmill.errors import UsageError
from gaitmill.signals import SIDES, Side
from gaitmill.simulate.knee import KneeStyle

SignalKind = Literal["switches", "force", "analogue4", "analogue8", "letters", "one_sensor"]

# Agostini, Balestra and Knaflitz 2014, Table I: each subject's classes, as the algorithm counted.
TABLE_I: tuple[Mapping[str, int], ...] = (
    {"HFPS": 118, "HS": 1, "HFHS": 1, "HFHFPS": 1},
    {"HFPS": 145, "PFPS": 2},
    {"HFPS": 152, "HFHFPS": 3},
    {"HFPS": 131, "HFHFPS": 2, "FPS": 1, "PFPS": 1},
    {"HFPS": 106, "PFPS": 7, "PFHS": 2, "FPS": 1},
    {"HFPS": 63, "PFPS": 18, "HFHS": 4, "PFHS": 2, "PFPSPS": 1, "HFHFHS": 1, "FPS": 1},
    {"PFPS": 88, "PFPSPS": 38, "PS": 9, "PFPSPSPS": 6, "PFPFPS": 3, "PSPS": 3, "FPS": 3, "PFP": 2},
    {"HFPS": 81, "HFPSPS": 43, "PFPS": 11, "FPS": 9, "PFP": 7, "HFP": 3, "FP": 2}
    | {"HFPSPSPS": 1, "HFPFHFPS": 1, "FPSPS": 1},
    {"HFPS": 70, "HFHFPS": 17, "HFHS": 1, "HFPSPS": 1},
    {"HFPS": 139, "PFPS": 16, "PFPFPS": 1},
)


@dataclass(frozen=True)
class Faults:
    """What real recordings suffer from. Amplitudes are in % of the signal's range."""

    bounce_ms: float = 0.0  # switches chatter for up to this long after each edge
    ringing_pct: float = 0.0  # overshoot of an analogue signal's edges
    noise_pct: float = 0.0  # standard deviation; not on switches or letters
    drift_pct: float = 0.0  # of a force sensor's baseline, from the start to the end
    pauses: int = 0
    pause_s: float = 5.0
    gaps: int = 0  # stretches of missing samples in the contact signals
    gap_s: float = 1.5

    def __post_init__(self) -> None:
        if negative := [name for name, value in vars(self).items() if not value >= 0]:
            raise UsageError(f"{negative[0]} must be 0 or more")


@dataclass(frozen=True)
class WalkSpec:
    """One walk. `classes` holds shares or, where `duration_s` is None, exact counts."""

    classes: Mapping[str, float] = field(default_factory=lambda: {"HFPS": 1})
    right_classes: Mapping[str, float] | None = None  # where the right leg's differ
    duration_s: float | None = 60.0
    signal: SignalKind = "switches"
    rate_hz: float = 100.0
    sides: tuple[Side, ...] = SIDES
    stride_s: float = 1.1
    other_stride_s: float | None = None  # the stride time moves to this and back
    stride_cv_pct: float = 2.0
    stance_pct: float = 58.0
    faults: Faults = field(default_factory=Faults)
    knee: KneeStyle | Mapping[Side, KneeStyle] | None = None  # a style, or one for each leg
    hip: str | Mapping[Side, str] | None = None
    imu: tuple[str, ...] | None = None  # `level`, `up` or `down` for each stride, repeated
    turn_every: int | None = None  # straight strides between two U-turns, each of three strides
    turn_slowing_pct: float = 30.0  # how much longer a turn's middle stride lasts
    standing_s: float = 0.0  # the walker stands for about this long at both ends
    markers: bool = False  # on the feet, legs and pelvis
    stride_length_m: float | None = None  # for markers and IMUs; a healthy adult's if not given

    def __post_init__(self) -> None:
        if self.signal not in get_args(SignalKind):
            raise UsageError(f"signal must be one of {', '.join(get_args(SignalKind))}")
        if not self.sides or set(self.sides) - set(SIDES):
            raise UsageError("sides must be left, right or both")
        if self.imu is not None and (not self.imu or set(self.imu) - {"level", "up", "down"}):
            raise UsageError("imu must be a course of strides, each of them level, up or down")
        for name, low, high in (
            ("duration_s", 1, 7 * 86_400),
            ("rate_hz", 10, 20_000),
            ("stride_s", 0.4, 5),
            ("other_stride_s", 0.4, 5),
            ("stride_cv_pct", 0, 25),
            ("stance_pct", 50, 80),
            ("turn_every", 4, 10_000),
            ("turn_slowing_pct", 0, 60),
            ("standing_s", 0, 600),
            ("stride_length_m", 0.1, 1.8),
        ):
            value = getattr(self, name)
            if value is not None and not low <= value <= high:
                raise UsageError(f"{name} must be from {low} to {high}, not {value:g}")
        for side in SIDES:
            _check_classes(self.classes_of(side), exact=self.duration_s is None)
        if self.standing_s and self.duration_s is None:
            raise UsageError("standing_s needs a duration_s: give classes as shares, not counts")
        totals = {sum(self.classes_of(side).values()) for side in SIDES}
        if self.duration_s is None and len(totals) > 1:
            raise UsageError("both legs' counts must add up to the same number of cycles")

    def classes_of(self, side: Side) -> Mapping[str, float]:
        return self.right_classes if side == "right" and self.right_classes else self.classes


def _check_classes(classes: Mapping[str, float], exact: bool) -> None:
    for name, amount in classes.items():
        if not re.fullmatch("[HFP][HFPS]*[PS]", name) or re.search(r"(.)\1", name):
            raise UsageError(
                f"{name!r} is no class: write phases from H, F, P and S, starting with a contact,"
                " ending with S or P, and with no letter twice in a row"
            )
        if not 0 <= amount < 1e9 or (exact and amount % 1):
            raise UsageError(f"{name} needs a {'whole count' if exact else 'share'} of 0 or more")
    if not any(amount for name, amount in classes.items() if name.endswith("S")):
        raise UsageError("give at least one class that ends with a swing, such as HFPS")
