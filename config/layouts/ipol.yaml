description: The gait data of Voisard et al. (IPOL 2023); foot IMUs, one file a foot
files:
  regex: '(?P<subject>\d+)-\d+_(?P<side>lf|rf)\.txt'
  subjects_sheet:
    name: "[0-9]*-[0-9]*.json"
    id_column: Subject
    columns: {Age: age, Gender: sex, Height: height_cm, Weight: weight_kg}
  pass_over:
    "[0-9]*-[0-9]*_lb.txt": a trial's lower-back sensor, which no analysis uses
time: {channel: PacketCounter, unit: samples}
rate_hz: 100
shared_clock: true  # Xsens MTw
one_leg:
  acc_ms2: [Acc_X, Acc_Y, Acc_Z]
  gyro_dps: {xyz: [Gyr_X, Gyr_Y, Gyr_Z], unit: rad/s}
