"""Normal curves: checking them, storing them as plain data, and fitting them to controls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any

import numpy as np

from gaitmill.brief import brief
from gaitmill.checking import Strict, about, checked
from gaitmill.errors import UsageError
from gaitmill.methods.angles.kept import HIP
from gaitmill.methods.curves.cutting import N_POINTS
from gaitmill.signals import ANGLE_ROLES, Floats

ADULT_YEARS = 18
FEWEST_FOR_SD = 5  # subjects

_HIP_RANGE_DEG = (10.0, 90.0)
_TROUGH_PCT = (40, 70)


@brief
@dataclass(frozen=True)
class Reference:
    """Each curve has a value at 0, 1, … 100 % of the cycle, from initial contact."""

    name: str
    mean_deg: Mapping[str, Floats]  # by role: the hip, and any of the other eight
    sd_deg: Floats | None = None  # the hip's
    shape_sd_deg: Floats | None = None  # the same, with each cycle's mean removed
    adults: bool = False  # known to be of adults alone
    angle_sd_deg: Mapping[str, Floats] = field(default_factory=dict)  # between limbs, by role

    def __post_init__(self) -> None:
        if unknown := {*self.mean_deg, *self.angle_sd_deg} - set(ANGLE_ROLES):
            raise UsageError(f"`{min(unknown)}` is no angle; there are {', '.join(ANGLE_ROLES)}")
        if HIP not in self.mean_deg:
            raise UsageError(f"it has no `{HIP}` curve. Add the hip's sagittal angle")
        spreads = [sd for sd in (self.sd_deg, self.shape_sd_deg) if sd is not None]
        spreads += self.angle_sd_deg.values()
        for curve in (*self.mean_deg.values(), *spreads):
            if np.shape(curve) != (N_POINTS,) or not np.isfinite(curve).all():
                raise UsageError(f"each curve needs {N_POINTS} numbers, for 0 to 100 %")
        if any((sd < 0).any() for sd in spreads):
            raise UsageError("an SD is below 0. In a band, give the lower edge first")
        hip = self.mean_deg[HIP]
        if not _HIP_RANGE_DEG[0] <= np.ptp(hip) <= _HIP_RANGE_DEG[1]:
            raise UsageError(
                f"its hip moves through {np.ptp(hip):.3g}°, and a walking hip through about 40°."
                " Give the sagittal angle in degrees"
            )
        if not _TROUGH_PCT[0] <= hip.argmin() <= _TROUGH_PCT[1]:
            raise UsageError(
                f"its hip is lowest at {hip.argmin()} % of the cycle, and a walking hip near 50 %."
                " Give flexion as positive, from one initial contact to the next"
            )

    def band(self, role: str) -> tuple[Floats | None, Floats | None]:
        """An angle's mean and SD. The hip's SD is the one that its δ can rest on."""
        own = self.sd_deg if role == HIP else None
        return self.mean_deg.get(role), self.angle_sd_deg.get(role) if own is None else own

    @property
    def has_nine(self) -> bool:
        return len(self.mean_deg) == len(ANGLE_ROLES)


def to_plain(reference: Reference) -> dict[str, Any]:
    def rounded(values: Floats | None) -> Any:
        return None if values is None else (np.round(values, 3) + 0.0).tolist()

    return {
        "name": reference.name,
        "adults": reference.adults,
        "mean_deg": {role: rounded(curve) for role, curve in reference.mean_deg.items()},
        "sd_deg": rounded(reference.sd_deg),
        "shape_sd_deg": rounded(reference.shape_sd_deg),
        "angle_sd_deg": {role: rounded(sd) for role, sd in reference.angle_sd_deg.items()},
    }


@dataclass
class _Keys:
    name: str
    mean_deg: dict[str, list[float]]
    sd_deg: list[float] | None = None
    shape_sd_deg: list[float] | None = None
    adults: Annotated[bool, Strict()] = False
    angle_sd_deg: dict[str, list[float]] = field(default_factory=dict)


def from_plain(plain: Any) -> Reference:
    def with_arrays(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: with_arrays(each) for key, each in value.items()}
        return np.array(value) if isinstance(value, list) else value

    with about("its curves", "Make them again with `gaitmill fit norms`"):
        given = checked(_Keys, plain)
    return Reference(**with_arrays(vars(given)))


@dataclass(frozen=True)
class ControlLimb:
    """What a reference needs of one leg's cycles."""

    subject: str
    mean_deg: Mapping[str, Floats]  # by role
    variance: Floats  # of the hip, between its cycles
    shape_variance: Floats

    @classmethod
    def of(cls, subject: str, cycles_deg: Mapping[str, Floats]) -> "ControlLimb":
        """From each angle's cycles, as rows of 101 points."""
        means = {role: cycles.mean(axis=0) for role, cycles in cycles_deg.items()}
        hip = cycles_deg[HIP]
        return cls(subject, means, hip.var(axis=0), _centred(hip).var(axis=0))


def fit_reference(limbs: Sequence[ControlLimb], name: str, adults: bool) -> Reference:
    """Each subject weighs the same. The SDs are those of one cycle of any of them."""
    means, sds = {}, {}
    for role in ANGLE_ROLES:
        if having := [limb for limb in limbs if role in limb.mean_deg]:
            curves = np.array([limb.mean_deg[role] for limb in having])
            means[role] = _mean_of_subjects(having, curves)
            if (n := len({limb.subject for limb in having})) >= FEWEST_FOR_SD:
                variance = _mean_of_subjects(having, (curves - means[role]) ** 2)
                sds[role] = np.sqrt(variance * n / (n - 1))
    n_subjects = len({limb.subject for limb in limbs})

    def sd(apart: Floats, within: list[Floats]) -> Floats | None:
        if n_subjects < FEWEST_FOR_SD:
            return None
        variances = apart**2 * n_subjects / (n_subjects - 1) + within
        return np.sqrt(_mean_of_subjects(limbs, variances))

    apart = np.array([limb.mean_deg[HIP] for limb in limbs]) - means[HIP]
    return Reference(
        name,
        means,
        sd(apart, [limb.variance for limb in limbs]),
        sd(_centred(apart), [limb.shape_variance for limb in limbs]),
        adults,
        sds,
    )


def _mean_of_subjects(limbs: Sequence[ControlLimb], values: Any) -> Floats:
    subjects = [limb.subject for limb in limbs]
    _, subject, n_limbs = np.unique(subjects, return_inverse=True, return_counts=True)
    return np.average(values, axis=0, weights=1 / n_limbs[subject])


def _centred(cycles: Floats) -> Floats:
    return cycles - cycles[:, :-1].mean(axis=1, keepdims=True)
