description: Gait Up Physilog's CSV export; one file a foot, with LF, RF or "left foot" in its name
extends: physilog-unnamed
files:
  regex: '(?:[^/]*[_ -])?(?P<side>lf|rf|(?:left|right|l|r)(?=[_ -]?foot))(?:[_ -]?foot)?(?:[_ -][^/]*)?\.csv'
  pass_over:
    "[LR][SLW].csv": a Physilog on the shank, thigh or wrist, which no analysis uses
    "S[AT].csv": a Physilog on the trunk, which no analysis uses
---
name: physilog-unnamed
description: Gait Up Physilog's CSV export; one sensor a file
title: 'Gait ?Up|Physilog'
requires: [Accel X, Gyro X]
asks: >
  It is a Gait Up Physilog export, and its name does not say that it is of a foot, or of which. If
  it is, name the two files alike but for LF and RF, or write a layout that `extends: physilog` with
  your `files`. Leave out other sensors with input.exclude.
time: {channel: Time, unit: s}
shared_clock: true  # the sensors of one set are synchronised by radio
one_leg:
  acc_ms2: {xyz: [Accel X, Accel Y, Accel Z], unit: g}
  gyro_dps: {xyz: [Gyro X, Gyro Y, Gyro Z], unit: deg/s}
