# What switches, insoles, markers and IMUs saw.

dead_sensor:
  kind: action
  title: A sensor shows no steps
  text:
    constant: The signal in {channel} never changes, so it was not used as `{role}`.
    empty: The signal in {channel} holds no values, so it was not used as `{role}`.
    no_weight: >-
      The force in {channel} never exceeds {peak_n:.0f} N, as if nobody stood on it, so it was not
      used.
    part: >-
      The signal in {channel} never changes. It is one of several sensors that are summed as
      `{role}`, so only the others count.
    axis: >-
      The signal in {channel} never changes, although another axis of `{role}` does. That axis of the
      sensor is probably dead.
    no_steps: The `{role}` signal shows no steps, so it was not used.
    heel: The heel sensor shows no steps, although the forefoot does, so it was not used.
  advice:
    constant: &right_channel Check that the layout names the right channel.
    empty: *right_channel
    no_weight: If someone did, correct the channel's unit or scale in the layout.
    part: *right_channel
    axis: Check that the layout names the right three channels. If it does, exclude the file.
    no_steps: If the subject did walk, check that the layout names the right channel.
    heel: &toe_walking >-
      If the subject walks on the toes of this foot, set `contact.silent_heel` to `toe_walking`.

stuck_sensor:
  kind: action
  title: A sensor is stuck
  text:
    part: >-
      The signal in {channel}, one of the sensors that are summed as `{role}`, does not change for
      {seconds:.0f} s while the others show steps.
    frozen: >-
      The `{role}` signal does not change for {seconds:.0f} s while the walk goes on, so it counts
      as missing there.
    heel: >-
      The heel sensor does not change for {seconds:.0f} s while the walk goes on, so it counts as
      missing there.
  advice:
    part: If the foot's phases look wrong in the report, leave that time out in the edits sheet.
    heel: *toe_walking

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
  text: "The inertial sensor was not used: {cause}."

contact_gaps:
  kind: limit
  title: Foot contact is unknown for part of the walk
  limits: [contact]

both_feet_off:
  kind: limit
  title: Both feet read as off the ground at times
  text:
    flight: >-
      Both feet read as off the ground {n:time|times}, for {seconds:.2f} s in all. Unless the
      subject ran, hopped or sat, a sensor missed contacts, or lost samples were stored as 0.
    never_flat: >-
      Both feet read as off the ground {n:time|times}, for {seconds:.2f} s in all, and they are
      never both flat on it. Unless the subject ran or hopped, the sensors may be inverted, or have
      missed contacts.
    clocks: >-
      In most strides both feet read as off the ground, and yet double support is long. The two feet
      seem to have been recorded on different clocks, so double support and step time are not given.
  advice:
    flight: If the phases look wrong in the report, leave those times out in the edits sheet.
    never_flat: If they are inverted, set the channels' `sign` in the layout.
  limits: [contact]

markers_noisy:
  kind: limit
  title: The feet's markers slide, so phases are rough
  limits: [contact]

running:
  kind: limit
  title: Running was left out
  text:
    contact: >-
      {n} of {total:stride|strides} {n:?was|were} left out as running, because the foot is on the
      ground for less than 45 % of a quick stride.
    markers: &markers_show >-
      The markers show {activity} for {seconds:.1f} of {total_s:.1f} s. Strides in that time were
      left out, because only level walking is measured.
  advice:
    contact: &contact_walked >-
      If the subject was walking, check the sampling rate, and that the layout gives each foot its
      own sensors. To keep such strides, set `cycles.level_walking_only` to false.
    markers: &markers_walked >-
      If the subject was walking on the level, check that the layout names the right foot markers,
      or set `cycles.level_walking_only` to false.
  limits: [contact]

not_walking:
  kind: limit
  title: Movement that is not walking was left out
  text:
    contact: >-
      {n} of {total:stride|strides} {n:?was|were} left out, because both feet lift together, as in a
      jump, or neither foot swings.
    knees: >-
      For {seconds:.1f} s the knees stay deeply flexed for much of each stride, as on stairs or in
      running. Those strides were left out.
    markers: *markers_show
  advice:
    contact: *contact_walked
    knees: >-
      If the subject was walking on the level, check the unit and scale of the knee angles in the
      layout, or set `cycles.level_walking_only` to false.
    markers: *markers_walked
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
  text:
    markers: *markers_show
  advice:
    markers: *markers_walked

force_plate_hits_rejected:
  kind: note
  title: Some steps on force plates were not used

force_plate_lag:
  kind: note
  title: The force plates lag the markers

events_without_side:
  kind: note
  title: Stored events with no side were not used
