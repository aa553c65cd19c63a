description: Novel loadsol's text export; force in one to three areas, and an IMU in some models
requires:
  - pattern: 'Time ?\[secs?\]'
  - pattern: '\w+-[LR](::.+)?'
time: {pattern: 'Time ?\[secs?\]', unit: s}
optional: true
sides: {left: L, right: R}
both_legs:
  heel: {pattern: '\w+-{side}::(heel|hindfoot|rearfoot)', missing: -1}
  forefoot:
    any:
      - pattern: '\w+-{side}::(forefoot|front)'
      - [{pattern: '\w+-{side}::medial'}, {pattern: '\w+-{side}::lateral'}]
    missing: -1
  # Where a packet is lost, the areas are -1 but the total is not. So it serves only alone.
  contact:
    any:
      - [{pattern: '\w+-{side}::heel'}, {pattern: '\w+-{side}::medial'}, {pattern: '\w+-{side}::lateral'}]
      - [{pattern: '\w+-{side}::heel'}, {pattern: '\w+-{side}::midfoot'}, {pattern: '\w+-{side}::(forefoot|front)'}]
      - [{pattern: '\w+-{side}::(heel|hindfoot|rearfoot)'}, {pattern: '\w+-{side}::(forefoot|front)'}]
      - pattern: '\w+-{side}'
    missing: -1
  acc_ms2:
    xyz: [{pattern: '\w+-{side}::xAcc'}, {pattern: '\w+-{side}::yAcc'}, {pattern: '\w+-{side}::zAcc'}]
    unit: g
  gyro_dps:
    xyz: [{pattern: '\w+-{side}::xGyro'}, {pattern: '\w+-{side}::yGyro'}, {pattern: '\w+-{side}::zGyro'}]
    unit: rad/s
