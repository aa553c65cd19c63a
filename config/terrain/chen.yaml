method: chen
version: 1
credit: HuGaDB v2 (Chereshnev and Kertesz-Farkas 2017), subjects 1-4, 7-9, 11 and 12
command: gaitmill fit terrain hugadb --method chen --out chen.yaml --credit 'HuGaDB v2 (Chereshnev and
  Kertesz-Farkas 2017), subjects 1-4, 7-9, 11 and 12'
fitted_on:
  subjects: 9
  recordings: 85
  segments:
    level: 2950
    up: 1335
    down: 1582
model:
  name: chen
  inputs:
    e_a6_forward:
      low:
        gaussian2: [74.099, 209.85, 1895.2, 585.17]
      high:
        gaussian2: [328.59, 323.12, 2273.4, 840.55]
    e_d6_forward:
      low:
        z: [1202.4, 2992.8]
      high:
        gaussian2: [506.83, 1666.9, 2395.2, 3490.0]
    e_d6_vertical:
      low:
        z: [68.095, 2230.9]
      high:
        gaussian2: [72.448, 163.58, 589.66, 532.22]
    e_a6_sagittal:
      low:
        gaussian2: [11832.0, 13521.0, 91420.0, 62456.0]
      high:
        gaussian2: [3845.5, 2560.7, 80302.0, 25204.0]
    e_d5_sagittal:
      low:
        z: [646240.0, 1774800.0]
      high:
        s: [304540.0, 863150.0]
    e_d2_sagittal:
      low:
        z: [3833.8, 12486.0]
      high:
        gaussian2: [5371.3, 4439.3, 50555.0, 9099.9]
  output: [level, up, down]
  groups:
  - reason: Table III.
    rules:
    - {rule: if e_a6_forward is high and e_d6_forward is low and e_d6_vertical is low and e_a6_sagittal is low and e_d5_sagittal is high and e_d2_sagittal is high then level}
    - {rule: if e_a6_forward is low and e_d6_forward is low and e_d6_vertical is high and e_a6_sagittal is high and e_d5_sagittal is low and e_d2_sagittal is low then up}
    - {rule: if e_a6_forward is high and e_d6_forward is high and e_d6_vertical is low and e_a6_sagittal is high and e_d5_sagittal is low and e_d2_sagittal is high then down}
