description: Moticon OpenGo's text export; 16 pressure cells, total force and an IMU in each insole
requires:
  - pattern: '(left|right) (pressure \d+ ?\[N/cm.*\]|total force ?\[N\]|angular X ?\[dps\])'
time: {any: [time, "# time"], unit: s}
optional: true  # the user picks the channels, and may wear one insole
both_legs:
  heel: "{side} pressure {1..4}"
  forefoot: "{side} pressure {9..16}"
  contact: "{side} total force"
  acc_ms2:
    xyz: ["{side} acceleration X", "{side} acceleration Y", "{side} acceleration Z"]
    unit: g
  gyro_dps: {xyz: ["{side} angular X", "{side} angular Y", "{side} angular Z"], unit: deg/s}
files:
  pass_over:
    gait_report_*.xlsx: Moticon's own report of a walk; its text export is the recording
