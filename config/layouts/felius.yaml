description: The walks after stroke of Felius et al.; foot IMUs, one file a foot
files:
  # A visit that was walked with and without an aid (Ja, Nee) is two sessions, so that they are not pooled.
  regex: '(?P<subject>[a-z0-9]+)_(?P<group>[a-z]+)_(?:testretest|longitudinal)_(?P<session>(?:her|re)?test|[a-z0-9]+(?:_[a-z0-9]+)?)(?:_[a-z0-9]*)*_(?P<side>left|right)foot\.csv'
  pass_over:
    "*_*_*_lowback.csv": a walk's lower-back sensor, which no analysis uses
time: {channel: T, unit: ms, scale: 0.1}
shared_clock: false  # `T` counts from each sensor's own start, and at its own pace
one_leg:
  acc_ms2: {xyz: [ax, ay, az], unit: g}
  gyro_dps: [gx, gy, gz]
