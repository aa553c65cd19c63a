"""A simulated walk in a file for each foot, whose right sensor starts late or runs fast."""

import numpy as np

from support.files_of_walks import of_text
from support.text import columns_text

SWITCHES = "one_leg: {heel: heel, meta1: meta1, meta5: meta5}\n"
IMU = """one_leg:
  acc_ms2: [acc_x_ms2, acc_y_ms2, acc_z_ms2]
  gyro_dps: [gyro_x_dps, gyro_y_dps, gyro_z_dps]
"""
SHARED = "shared_clock: true\n"


def in_two_files(folder, columns, layout, late_rows=0, pace=1.0):
    """The tables. The right file's time passes `pace` times as fast as the left's."""
    texts = {}
    for side, first, own_pace in (("left", 0, 1), ("right", late_rows, pace)):
        own = {
            name.removeprefix(f"{side}_"): values[first:]
            for name, values in columns.items()
            if name.startswith(side)
        }
        time_s = np.arange(len(columns["time_s"]) - first) * own_pace / 100
        texts[side] = columns_text(t=time_s, **own)
    (folder / "a_left.csv").write_text(texts["left"])
    layout = f"files: '{{subject}}_{{side}}.csv'\ntime: {{channel: t, unit: s}}\n{layout}"
    return of_text(folder, texts["right"], layout, "a_right.csv")
