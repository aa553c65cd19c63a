"""The walker's height and leg length, as a C3D file's parameters state them."""

from statistics import fmean

from gaitmill.formats.c3d.parameters import Parameters
from gaitmill.signals import Body

_GROUPS = ("PROCESSING", "SUBJECT", "SUBJECTS")
# From a toddler to the tallest adults. No unit is stored: Vicon writes millimetres, BTS
# centimetres and Qualisys metres. Each range is under tenfold, so at most one of them fits.
_HEIGHTS_M = (0.6, 2.4)
_LEG_LENGTHS_M = (0.2, 1.4)
_LEG_SHARES = (0.35, 0.65)  # of the height; beyond, one of the two is in inches or mistyped


def read_body(parameters: Parameters) -> Body:
    height_m = _metres(parameters, "HEIGHT", _HEIGHTS_M)
    names = ("LLEGLENGTH", "RLEGLENGTH", "LEFTLEGLENGTH", "RIGHTLEGLENGTH")
    legs_m = [found for name in names if (found := _metres(parameters, name, _LEG_LENGTHS_M))]
    leg_m = round(fmean(legs_m), 4) if legs_m else None
    if height_m and leg_m and not _LEG_SHARES[0] <= leg_m / height_m <= _LEG_SHARES[1]:
        return Body()
    return Body(height_m, leg_m)


def _metres(parameters: Parameters, name: str, range_m: tuple[float, float]) -> float | None:
    for group in _GROUPS:
        stored = parameters.numbers(f"{group}:{name}")
        for per_metre in (1, 100, 1000) if len(stored) == 1 else ():
            if range_m[0] <= stored[0] / per_metre <= range_m[1]:
                return round(float(stored[0]) / per_metre, 4)
    return None
