name: ngimu-named
description: x-io NGIMU's or x-IMU3's files, with the side and "foot" in their names
extends: ngimu
files:
  regex: '(?:[^/]*[_ -])?(?P<side>left|right|l|r)[_ -]?(?:foot|shoe)(?:[_ -][^/]*)?\.csv'
---
name: ngimu
description: x-io NGIMU's sensors.csv, or x-IMU3's Inertial.csv; one sensor a file
requires: [{any: [Time (s), Timestamp (us)]}, Gyroscope X (deg/s), Accelerometer X (g)]
asks: >
  It is an NGIMU or x-IMU3 export, which does not say that it is of a foot, or of which. If it is,
  put left_foot or right_foot in its name, or write the layout `{extends: ngimu, side: …}` with
  left or right, and list that under input.layouts.
time: {any: [Time (s), Timestamp (us)]}
one_leg:
  acc_ms2: [Accelerometer X (g), Accelerometer Y (g), Accelerometer Z (g)]
  gyro_dps: [Gyroscope X (deg/s), Gyroscope Y (deg/s), Gyroscope Z (deg/s)]
