description: stappone's raw export; 12 pressure cells and an IMU, with the insoles in alternate rows
requires: [sole_id, timestamp, pressure_01, pressure_12]
asks: >
  It is a stappone export, which numbers its insoles in `sole_id` and does not say which foot each
  is. Say so in a layout, as `{extends: stappone, side: {channel: sole_id, left: …, right: …}}`
  with their numbers, and list that under input.layouts.
time: {channel: timestamp, unit: ms}
one_leg:
  heel: {heel_of: "pressure_{01..12}"}
  forefoot: {forefoot_of: "pressure_{01..12}"}
  contact: "pressure_{01..12}"
  # The file states no units. At rest the acceleration is 9,900, and the gyroscope moves in steps
  # of 1,221, which as µrad/s are the 0.07 deg/s of a common ±2000 deg/s sensor. The axes are
  # left-handed: only with the rotation turned does the foot's velocity return to 0 in each stance.
  acc_ms2: {xyz: [accel_x, accel_y, accel_z], unit: mm/s2, optional: true}
  gyro_dps: {xyz: [gyro_x, gyro_y, gyro_z], scale: 1e-6, sign: -1, unit: rad/s, optional: true}
