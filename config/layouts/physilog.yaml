description: Gait Up Physilog's CSV export; one file a foot, with LF or RF in its name
files:
  regex: '(?:[^/]*[_ -])?(?P<side>lf|rf)(?:[_ -][^/]*)?\.csv'
time: {channel: Time, unit: s}
one_leg:
  acc_ms2: {xyz: [Accel X, Accel Y, Accel Z], unit: g}
  gyro_dps: {xyz: [Gyro X, Gyro Y, Gyro Z], unit: deg/s}
