description: The gait data of Truong et al. (IPOL 2019); an IMU on each foot, with gravity removed
files:
  regex: '(?P<subject>\d+)-\d+\.csv'
  required: false
  subjects_sheet:
    name: "[0-9]*-[0-9]*.json"
    id_column: Subject
    columns: {PathologyGroup: group, Age: age, Gender: sex, Height: height_m, Weight: weight_kg}
requires: [LAV, LRV, RAV, RRV]
rate_hz: 100
sides: {left: L, right: R}
both_legs:
  acc_ms2: {xyz: ["{side}AX", "{side}AY", "{side}AZ"], unit: g}
  gyro_dps: {xyz: ["{side}RX", "{side}RY", "{side}RZ"], unit: deg/s}
