method: robust
version: 1
credit: HuGaDB v2 (Chereshnev and Kertesz-Farkas 2017), subjects 1-4, 7-9, 11 and 12
command: gaitmill fit terrain hugadb --method robust --out robust.yaml --credit 'HuGaDB v2 (Chereshnev
  and Kertesz-Farkas 2017), subjects 1-4, 7-9, 11 and 12'
fitted_on:
  subjects: 9
  recordings: 85
  segments:
    level: 3008
    up: 1412
    down: 1721
model:
  intercept: {level: 0.76372, up: -0.61065, down: -0.15307}
  features:
    pitch_deg_1: {mean: 1.1983, sd: 1.1697, level: -0.35487, up: 0.28987, down: 0.064992}
    pitch_deg_2: {mean: 9.2875, sd: 4.5439, level: -0.013549, up: -0.061705, down: 0.075255}
    pitch_deg_3: {mean: 38.097, sd: 10.419, level: 0.11271, up: -0.029517, down: -0.08319}
    pitch_deg_4: {mean: 35.018, sd: 9.8843, level: 0.27444, up: -0.051339, down: -0.2231}
    pitch_deg_5: {mean: 11.389, sd: 13.283, level: -0.46798, up: 0.046393, down: 0.42158}
    pitch_deg_6: {mean: -5.4586, sd: 18.761, level: -0.73572, up: -0.025894, down: 0.76161}
    pitch_deg_7: {mean: -4.6258, sd: 10.993, level: 0.1513, up: -0.13505, down: -0.01625}
    pitch_deg_8: {mean: -3.406, sd: 9.5848, level: 0.21978, up: -0.078435, down: -0.14135}
    rise_ms_1: {mean: 0.0044982, sd: 0.013348, level: -0.027486, up: -0.09372, down: 0.12121}
    rise_ms_2: {mean: 0.078103, sd: 0.058195, level: -0.11724, up: 0.16288, down: -0.045642}
    rise_ms_3: {mean: 0.41986, sd: 0.26454, level: -0.1231, up: 0.34306, down: -0.21995}
    rise_ms_4: {mean: 0.078773, sd: 0.71863, level: -0.24557, up: 0.88627, down: -0.6407}
    rise_ms_5: {mean: -0.081431, sd: 0.43485, level: -0.19702, up: 0.10282, down: 0.094196}
    rise_ms_6: {mean: -0.19332, sd: 0.32495, level: 0.32077, up: -0.56269, down: 0.24193}
    rise_ms_7: {mean: -0.12606, sd: 0.082932, level: -0.0078762, up: 0.03772, down: -0.029844}
    rise_ms_8: {mean: -0.0079487, sd: 0.013375, level: 0.13643, up: -0.064551, down: -0.071883}
    advance_ms_1: {mean: 0.026081, sd: 0.023866, level: -0.078717, up: -0.023414, down: 0.10213}
    advance_ms_2: {mean: 0.15903, sd: 0.11217, level: 0.072892, up: -0.036362, down: -0.03653}
    advance_ms_3: {mean: 0.89036, sd: 0.4096, level: 0.1172, up: -0.25554, down: 0.13834}
    advance_ms_4: {mean: 1.9524, sd: 0.69995, level: 0.27526, up: -0.42517, down: 0.14991}
    advance_ms_5: {mean: 2.1486, sd: 0.6807, level: 0.24566, up: -0.05853, down: -0.18713}
    advance_ms_6: {mean: 0.99479, sd: 0.46816, level: 0.27913, up: 0.17766, down: -0.45679}
    advance_ms_7: {mean: 0.16044, sd: 0.11959, level: 0.034211, up: -0.017593, down: -0.016618}
    advance_ms_8: {mean: 0.019938, sd: 0.017162, level: -0.073089, up: 0.025954, down: 0.047135}
    push_off_deg: {mean: 47.604, sd: 11.237, level: 0.1653, up: -0.23392, down: 0.068616}
    landing_deg: {mean: -12.937, sd: 14.695, level: -0.44246, up: 0.099475, down: 0.34299}
    fastest_rise_ms: {mean: 0.79689, sd: 0.44032, level: -0.37002, up: 0.50601, down: -0.136}
    fastest_fall_ms: {mean: -0.61991, sd: 0.29486, level: 0.72001, up: -0.41766, down: -0.30234}
    fastest_advance_ms: {mean: 2.3928, sd: 0.61026, level: 0.08868, up: -0.2834, down: 0.19472}
    height_m: {mean: 0.028508, sd: 0.15733, level: -0.29613, up: 0.50458, down: -0.20844}
    length_m: {mean: 0.68566, sd: 0.26724, level: 0.21236, up: 0.31304, down: -0.5254}
    slope_rad: {mean: 0.032528, sd: 0.30187, level: 0.076534, up: 0.44411, down: -0.52065}
    turn_deg: {mean: 15.651, sd: 15.894, level: 0.85988, up: -0.35164, down: -0.50824}
