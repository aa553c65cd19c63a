# What switches, insoles, markers and IMUs saw.

dead_sensor:
  kind: action
  title: A sensor shows no steps

stuck_sensor:
  kind: action
  title: A sensor is stuck

contact_inverted:
  kind: action
  title: Stance and swing look swapped

steps_too_fast:
  kind: action
  title: A foot's steps are too fast for walking

stance_too_long:
  kind: action
  title: A sensor stays loaded in the air

stance_too_short:
  kind: action
  title: A foot's contacts are too short for walking

heel_forefoot_swapped:
  kind: action
  title: Heel and forefoot look swapped

heel_forefoot_same:
  kind: action
  title: Heel and forefoot are the same signal

levels_ambiguous:
  kind: action
  title: The foot-switch levels are unclear

levels_not_as_set:
  kind: action
  title: The foot-switch levels are not as stated

markers_unusable:
  kind: action
  title: A foot's markers could not be used

events_incomplete:
  kind: action
  title: The stored events hold no whole stride

markers_mirrored:
  kind: action
  title: The left markers are on the right

imu_not_on_foot:
  kind: action
  title: An inertial sensor is not on a foot

imu_rate_wrong:
  kind: action
  title: An inertial sensor's sampling rate looks wrong

imu_unusable:
  kind: action
  title: An inertial sensor could not be used

contact_gaps:
  kind: limit
  title: Foot contact is unknown for part of the walk
  limits: [contact]

both_feet_off:
  kind: limit
  title: Both feet read as off the ground at times
  limits: [contact]

markers_noisy:
  kind: limit
  title: The feet's markers slide, so phases are rough
  limits: [contact]

running:
  kind: limit
  title: Running was left out
  limits: [contact]

not_walking:
  kind: limit
  title: Movement that is not walking was left out
  limits: [contact]

stored_events_rejected:
  kind: limit
  title: Some stored gait events were not believed
  limits: [contact]

baseline_unsteady:
  kind: limit
  title: A foot sensor drifts
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

toe_walking_assumed:
  kind: limit
  title: A silent heel sensor was read as toe walking
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

heel_never_down:
  kind: limit
  title: A raised heel was read as toe walking
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

levels_assumed:
  kind: limit
  title: The foot-switch levels were assumed
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

part_of_foot:
  kind: limit
  title: Only part of the foot has a sensor
  limits: [stance_pct, double_support_pct, s_pct]

imu_low_rate:
  kind: limit
  title: An inertial sensor samples slowly
  limits: [terrain, speed_mps, stride_length_m, strike_angle_deg]

imu_lost_samples:
  kind: limit
  title: An inertial sensor lost samples
  limits: [terrain, speed_mps, stride_length_m, strike_angle_deg]

imu_clipped:
  kind: limit
  title: An inertial sensor reached the end of its range
  limits: [terrain, speed_mps, stride_length_m, strike_angle_deg]

imu_no_strides:
  kind: limit
  title: An inertial sensor shows no strides
  limits: [terrain, speed_mps, stride_length_m, strike_angle_deg]

imu_never_at_rest:
  kind: limit
  title: An inertial sensor never comes to rest
  limits: [terrain, speed_mps, stride_length_m, strike_angle_deg]

gyro_gain:
  kind: limit
  title: A gyroscope's scale was corrected
  limits: [terrain, speed_mps, stride_length_m, strike_angle_deg]

stairs:
  kind: note
  title: Stairs were left out

force_plate_hits_rejected:
  kind: note
  title: Some steps on force plates were not used

force_plate_lag:
  kind: note
  title: The force plates lag the markers

events_without_side:
  kind: note
  title: Stored events with no side were not used
