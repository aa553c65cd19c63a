"""The foot's path through each move, by integration between two instants of zero velocity."""

from dataclasses import dataclass, replace

import numpy as np

from gaitmill.methods.imu.foot_flat import GRAVITY_MS2, Moves
from gaitmill.methods.imu.windows import (
    POINTS,
    angle_deg,
    bin_means,
    dot,
    moving_median,
    norm,
    unit,
)
from gaitmill.methods.short_arrays import cross
from gaitmill.signals import Floats, Ints

_REST_S = 0.04  # on either side of a move's end, for the direction of gravity
_SENSOR_HEIGHT_M = 0.08  # above the sole, on the instep or the shoe's side
# What velocity is lost to: an error of tilt, which is at least this, and this share of each jolt.
_LEAST_TILT_ERROR_DEG, _JOLT_ERROR = 0.1, 0.2


@dataclass(frozen=True)
class Binned:
    """Moves in the sensor's axes, as (move, point, axis), and gravity at their ends."""

    acc_ms2: Floats
    gyro_dps: Floats
    step_s: Floats
    rest_before_ms2: Floats
    rest_after_ms2: Floats

    @property
    def gravity_ms2(self) -> Floats:
        """As this accelerometer reads it. Taking 9.81 turns a 4 % error into 7 cm a stride."""
        return moving_median(norm(self.rest_before_ms2), 61)

    @property
    def tilt_deg(self) -> Floats:
        """Between the rests at either end, in both of which a walking foot lies flat."""
        return angle_deg(self.rest_before_ms2, self.rest_after_ms2)

    def weightless(self) -> "Binned":
        """For an acceleration from which gravity was removed: what it reads at rest is noise."""
        none = np.zeros_like(self.rest_before_ms2)
        return replace(self, rest_before_ms2=none, rest_after_ms2=none)

    def __getitem__(self, which: Ints) -> "Binned":
        return Binned(*(part[which] for part in vars(self).values()))


@dataclass(frozen=True)
class Paths:
    """Vectors are in the axes that the sensor had at the move's start."""

    up: Floats  # (move, 3)
    velocity_ms: Floats  # (move, point, 3)
    travel_m: Floats  # (move, 3)
    length_m: Floats  # level, and more exact than `travel_m`: see `integrate`
    drift_ms: Floats  # the speed left at the end, where there should be none
    rotation_deg: Floats  # (move, 3): from start to end, as an axis times its angle
    orientation: tuple[np.ndarray, np.ndarray]  # at each bin's edge; see `_orientations`

    @property
    def height_m(self) -> Floats:
        return dot(self.travel_m, self.up)

    def turned(self, axis: Floats) -> Floats:
        """Where one of the sensor's axes points at each bin's edge, as (move, point + 1, 3)."""
        return _rotate(*self.orientation, axis[:, None])


def bin_moves(acc_ms2: Floats, gyro_dps: Floats, rate_hz: float, moves: Moves) -> Binned:
    ends, half = np.concatenate([moves.start, moves.stop]), _REST_S * rate_hz
    before, after = np.split(bin_means(acc_ms2, ends - half, ends + half, 1)[:, 0], 2)
    return Binned(
        bin_means(acc_ms2, moves.start, moves.stop),
        bin_means(gyro_dps, moves.start, moves.stop),
        (moves.stop - moves.start) / rate_hz / POINTS,
        before,
        after,
    )


def _levelled(
    binned: Binned, gain: Floats | float
) -> tuple[tuple[np.ndarray, np.ndarray], Floats, Floats, Floats]:
    """The orientations; and in the start's axes the force, and which way is up at either end."""
    a, b = _orientations(np.radians(binned.gyro_dps) * (binned.step_s / gain)[:, None, None])
    force = _rotate(*_halfway(a, b), binned.acc_ms2)
    last = unit(_rotate(a[:, -1], b[:, -1], binned.rest_after_ms2))
    return (a, b), force, unit(binned.rest_before_ms2), last


def drift_ms(binned: Binned, gain: Floats | float) -> Floats:
    """`Paths.drift_ms` without the rest, for a search over many gains."""
    _, force, first, last = _levelled(binned, gain)
    gravity = binned.gravity_ms2[:, None] * unit(first + last)
    return norm(np.einsum("ijk->ik", force) - POINTS * gravity) * binned.step_s


def integrate(binned: Binned, gain: Floats | float = 1.0) -> Paths:
    """`gain` is what the gyroscope reads for a true 1 deg/s, for all moves or for each."""
    step_s = binned.step_s[:, None, None]
    (a, b), force, first, last = _levelled(binned, gain)
    up = unit(first + last)

    kicks = (force - (binned.gravity_ms2[:, None] * up)[:, None]) * step_s
    drift = np.einsum("ijk->ik", kicks)
    # Velocity is lost mostly in the jolts, which sampling and clipping cut: put it back there.
    jolts = np.diff(binned.acc_ms2, axis=1, prepend=binned.acc_ms2[:, :1])
    jolts = dot(jolts, jolts)  # squared
    blame = 4.0 + jolts
    blame /= blame.sum(axis=1, keepdims=True)
    kicks -= drift[:, None] * blame[..., None]
    velocity = np.cumsum(kicks, axis=1)
    travel = np.einsum("ijk->ik", velocity) * step_s[:, 0]

    # Two more errors spare the height, but not the length. A brisk foot is still rolling at its
    # stillest, which carries the sensor forward; and a wrong tilt drifts evenly, not in jolts.
    rates = np.radians(binned.gyro_dps[:, [0, -1]])
    rolling = cross(rates[:, 0], first) * _SENSOR_HEIGHT_M
    rolled = cross(_rotate(a[:, -1], b[:, -1], rates[:, 1]), last) * _SENSOR_HEIGHT_M
    duration_s = step_s[:, 0] * POINTS
    tilt_rad = np.radians(_LEAST_TILT_ERROR_DEG + angle_deg(first, last) / 2)[:, None]
    by_tilt = (GRAVITY_MS2 * tilt_rad * duration_s) ** 2
    by_jolts = (_JOLT_ERROR * step_s[:, 0]) ** 2 * jolts.sum(axis=1, keepdims=True)
    since_jolts_s = (blame @ np.arange(POINTS, 0, -1.0))[:, None] * step_s[:, 0]
    since_s = (by_jolts * since_jolts_s + by_tilt * duration_s / 2) / (by_jolts + by_tilt)
    stride = travel + drift * since_jolts_s + rolling * duration_s
    stride -= (drift + rolling - rolled) * since_s
    length = norm(stride - dot(stride, up)[:, None] * up)
    rotation = _rotation_deg(a[:, -1], b[:, -1])
    return Paths(up, velocity, travel, length, norm(drift), rotation, (a, b))


def restore_rotation(binned: Binned, cut: Floats) -> Binned:
    """Give a clipped gyroscope back the rotation that the foot needs to land as it did.

    `cut` is each bin's share of clipped samples.
    """
    step_s = binned.step_s[:, None, None]
    a, b = _orientations(np.radians(binned.gyro_dps) * step_s)
    landed = _rotate(a[:, -1], b[:, -1], binned.rest_after_ms2)
    lacking_deg = angle_deg(landed, binned.rest_before_ms2)
    axis = unit(cross(landed, binned.rest_before_ms2))[:, None]
    blame = cut * np.maximum(dot(unit(binned.gyro_dps), axis), 0)
    # Under one bin's worth, the clipping is too slight to have caused it all.
    blame *= (lacking_deg / np.maximum(blame.sum(axis=1), 1))[:, None]
    return replace(binned, gyro_dps=binned.gyro_dps + blame[..., None] * axis / step_s)


# A rotation is a unit quaternion held as two complex numbers, w + xi and y + zi: NumPy
# then composes two in four products.


def _orientations(turns_rad: Floats) -> tuple[np.ndarray, np.ndarray]:
    """The orientation at each bin's edge, as (move, point + 1)."""
    angle = norm(turns_rad).T
    scale = np.sin(angle / 2) / np.maximum(angle, 1e-12)
    x, y, z = (axis * scale for axis in turns_rad.T)
    # Each step (c, d) as the matrix [[c, d], [-d*, c*]], by which (a, b) is multiplied.
    steps = np.empty((len(angle), 2, 2, len(turns_rad)), complex)
    steps[:, 0, 0], steps[:, 0, 1] = _complex(np.cos(angle / 2), x), _complex(y, z)
    steps[:, 1, 0], steps[:, 1, 1] = _complex(-y, z), steps[:, 0, 0].conj()
    both = np.zeros((len(steps) + 1, 2, len(turns_rad)), complex)
    both[0, 0] = 1
    for step, before, after in zip(steps, both, both[1:], strict=False):
        products = before[:, None] * step
        np.add(products[0], products[1], out=after)
    return np.ascontiguousarray(both[:, 0].T), np.ascontiguousarray(both[:, 1].T)


def _complex(real: Floats | float, imaginary: Floats) -> np.ndarray:
    """Several times as fast as `real + 1j * imaginary`."""
    joined = np.empty(imaginary.shape, complex)
    joined.real, joined.imag = real, imaginary
    return joined


def _rotation_deg(a: np.ndarray, b: np.ndarray) -> Floats:
    axis = np.column_stack([a.imag, b.real, b.imag])
    return unit(axis) * np.degrees(2 * np.arctan2(norm(axis), a.real))[:, None]


def _halfway(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    a, b = a[:, 1:] + a[:, :-1], b[:, 1:] + b[:, :-1]
    scale = 1 / np.sqrt(a.real**2 + a.imag**2 + b.real**2 + b.imag**2 + 1e-24)
    return a * scale, b * scale


def _rotate(a: np.ndarray, b: np.ndarray, vectors: Floats) -> Floats:
    c, d = _complex(0, vectors[..., 0]), _complex(vectors[..., 1], vectors[..., 2])
    left_a, left_b = a * c - b * d.conj(), a * d - b * c
    x, yz = left_a * a.conj() + left_b * b.conj(), left_b * a - left_a * b
    return np.stack([x.imag, yz.real, yz.imag], axis=-1)
