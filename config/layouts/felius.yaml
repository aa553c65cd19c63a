description: The walks after stroke of Felius et al.; foot IMUs, one file a foot
files:
  # Ja and Nee say whether a visit was walked with an aid. Yes and No in the retest's names are left
  # aside: every patient has Yes on the first day and No on the second, and walks alike on both.
  regex: '(?P<subject>[a-z0-9]+)_(?P<group>[a-z]+)_(?:testretest|longitudinal)_(?P<session>[a-z0-9]+)(?:(?<!test)_(?P<condition>[a-z0-9]+))?(?:_[a-z0-9]*)*_(?P<side>left|right)foot\.csv'
  pass_over:
    "*_*_*_lowback.csv": a walk's lower-back sensor, which no analysis uses
time: {channel: T, unit: ms, scale: 0.1}
shared_clock: false  # `T` counts from each sensor's own start, and at its own pace
one_leg:
  acc_ms2: {xyz: [ax, ay, az], unit: g}
  gyro_dps: [gx, gy, gz]
