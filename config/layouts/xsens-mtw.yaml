description: Xsens MT Manager's text export; one file a foot, with the side and "foot" in its name
extends: xsens-mtw-unnamed
files:
  regex: '(?:(?P<subject>[^/_ ]+)[_ ](?:[^/]*[_ -])?|[^/]*-)?(?P<side>left|right|l|r)[_ -]?(?:foot|shoe|f)(?:[_ -][^/]*)?\.(?:txt|csv|tsv)'
---
name: xsens-mtw-unnamed
description: Xsens MT Manager's text export; one sensor a file
title: '^\s*//'
requires: [PacketCounter, {any: [Acc_X, VelInc_X]}, {any: [Gyr_X, OriInc_q1]}]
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
  acc_ms2: {any: [[Acc_X, Acc_Y, Acc_Z], {xyz: [VelInc_X, VelInc_Y, VelInc_Z], increment: true}]}
  gyro_dps:
    any: [[Gyr_X, Gyr_Y, Gyr_Z], {xyz: [OriInc_q1, OriInc_q2, OriInc_q3], scale: 2, increment: true}]
    unit: rad/s
