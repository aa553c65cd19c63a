description: The PyShoe data of Wagstaff et al.; one IMU on the right foot
formats: [matlab]
time: {channel: ts, unit: s}
side: right
one_leg:
  acc_ms2: [imu.1, imu.2, imu.3]
  gyro_dps: {xyz: [imu.4, imu.5, imu.6], unit: rad/s}
