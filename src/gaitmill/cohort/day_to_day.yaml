# What 95 % of retests with foot IMUs stay within, and the people behind each limit.
# For a CV and a turn it is the logarithm of a ratio. scripts/make-norms fits them to
# the walks after stroke of Felius et al., doi:10.5281/zenodo.11044903.

both_legs:
  speed_mps: [0.1771, 14]
  stride_length_m: [0.164, 14]
  cadence_cpm: [8.074, 14]
  stride_cv_pct: [0.7989, 14]
  swing_cv_pct: [0.9046, 14]
  steady_pct: [15.23, 14]
  atypical_pct: [31.37, 14]
  stance_pct: [5.032, 14]
  double_support_pct: [10.05, 14]
  h_pct: [2.413, 14]
  f_pct: [7.036, 14]
  p_pct: [1.445, 14]
  swing_asymmetry_pct: [18.67, 14]
  strike_angle_deg: [3.225, 14]
  level_cadence_cpm: [8.044, 14]
  turn_s: [0.3995, 9]
  gis_gp: [0.2297, 14]

one_leg:
  swing_cv_pct: [0.745, 14]
  atypical_pct: [37.46, 14]
  stance_pct: [5.562, 14]
  h_pct: [3.605, 14]
  f_pct: [8.556, 14]
  p_pct: [2.848, 14]
  strike_angle_deg: [3.846, 14]
  gis_gp: [0.2653, 14]
