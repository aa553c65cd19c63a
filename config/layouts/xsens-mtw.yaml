description: Xsens MT Manager's text export; one file a foot, with the side and "foot" in its name
extends: xsens-mtw-unnamed
files:
  regex: '(?:(?P<subject>[^/_ ]+)[_ ](?:[^/]*[_ -])?|[^/]*-)?(?P<side>left|right|l|r)[_ -]?(?:foot|shoe|f)(?:[_ -][^/]*)?\.(?:txt|csv|tsv)'
---
name: xsens-mtw-unnamed
description: Xsens MT Manager's text export; one sensor a file
title: '^\s*//'
requires: [PacketCounter, Acc_X, Gyr_X]
asks: >
  It is an Xsens MT Manager export, and its name does not say that it is of a foot, or of which. If
  it is, name the two files alike but for leftfoot and rightfoot, or write a layout that `extends:
  xsens-mtw` with your `files`. Leave out other sensors with input.exclude.
time:
  any:
    - {channel: SampleTimeFine, scale: 1/10000, unit: s}
    - {channel: PacketCounter, unit: samples}
# The velocity increment is the acceleration times the sample period.
rate_from: {channel: Acc_Z, increment: VelInc_Z}
rate_hz: 100
shared_clock: true  # one station triggers all sensors
one_leg:
  acc_ms2: [Acc_X, Acc_Y, Acc_Z]
  gyro_dps: {xyz: [Gyr_X, Gyr_Y, Gyr_Z], unit: rad/s}
