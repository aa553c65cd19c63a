"""Each foot IMU's segments alone, for fitting. In a run they come from the analysis `imu`."""

from gaitmill.analyses.imu import extract
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import Finding, Recording, Side


def run(recording: Recording, method: Method, findings: list[Finding]) -> dict[Side, Segments]:
    feet = extract.run(recording, method, findings) or {}
    return {side: foot.segments for side, foot in feet.items() if foot.segments}
