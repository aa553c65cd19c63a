"""The method that docs/architecture.md adds, as one module."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest

from support.runs import CHECKOUT

_ANALYSE = """
import json, gaitmill.analyses
gaitmill.analyses.__path__.append(".")
import numpy as np
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.signals import Recording, Signal

legs = {"left": {"gyro_dps": Signal(np.load("gyro.npy"), 100.0)}, "right": {}}
tables = analyse({"walk": Recording(legs, 10.0)})
print(json.dumps([tables[name].to_pylist() for name in ("leg_metrics", "not_computed")]))
"""


def test_one_module_adds_a_metric(tmp_path):
    page = (CHECKOUT / "docs" / "architecture.md").read_text()
    (code,) = re.findall(r'foot_rotation\.py"\n(.*?)```', page, re.S)
    (tmp_path / "foot_rotation.py").write_text(code)
    gyro = np.zeros((1000, 3))
    gyro[500] = 300, 0, 400
    np.save(tmp_path / "gyro.npy", gyro)

    printed = subprocess.check_output([sys.executable, "-c", _ANALYSE], cwd=tmp_path)

    legs, reasons = json.loads(printed)
    assert [leg["peak_rotation_dps"] for leg in legs] == [pytest.approx(500), None]
    assert ("right", "no foot gyroscope") in [
        (row["side"], row["reason"]) for row in reasons if row["metrics"] == "peak_rotation_dps"
    ]
