# Every warning's code, with a title for someone who has not read the manual.
# A code that is not here counts as needing action. Within `action`, the gravest come first.

action:  # The results may be wrong, or lack someone, until the user does something.
  duplicate_content: The same recording is counted twice
  subject_is_file_name: Each file counts as a person of its own
  not_in_sheet: A recording has no subject in the sheet
  subject_shared: Different people may share one ID
  similar_subjects: One person may have two IDs
  name_ambiguous: A file's name can be read in two ways
  several_subjects: A file holds several people
  legs_identical: Left and right are the same signal
  covariates_kept: Check what stays beside the pseudonyms
  edit_unmatched: An edit removes nothing
  exclude_unmatched: A file that was to be left out was not found
  path_unmatched: The sheet lists a file that is not there
  listed_but_passed_over: The sheet lists a file that could not be read
  subject_unmatched: The sheet lists someone who has no recording
  covariate_mixed: The sheets give one session two values
  covariate_not_number: A column of numbers holds words
  length_impossible: A height or leg length is impossible
  layout_ambiguous: A file fits several devices
  nothing_to_analyse: A recording holds nothing to analyse
  checksum_mismatch: A file was changed or damaged
  rows_missing: A file may have been cut off
  rate_mismatch: The sampling rate is in doubt
  matlab_rate_unclear: A file's sampling rate is unclear
  wfdb_default_rate: The sampling rate was assumed
  time_unit_assumed: The unit of time was assumed
  layout_assumption: Something was assumed about the device
  side_assumed: Left or right was assumed
  unit_mismatch: A signal's unit is in doubt
  acceleration_unit: An accelerometer's unit looks wrong
  radians_suspected: An angle looks to be in radians
  angle_inverted: An angle looks upside down
  unusable_channel: A signal could not be used
  markers_unused: Markers with unknown names were not used
  angles_unused: Angles with unknown names were not used
  trial_file_unused: One of a trial's files was not used
  channel_unscaled: A signal has no scale
  dead_sensor: A sensor shows no steps
  stuck_sensor: A sensor is stuck
  contact_inverted: Stance and swing look swapped
  steps_too_fast: A foot's steps are too fast for walking
  stance_too_long: A sensor stays loaded in the air
  stance_too_short: A foot's contacts are too short for walking
  heel_forefoot_swapped: Heel and forefoot look swapped
  heel_forefoot_same: Heel and forefoot are the same signal
  levels_ambiguous: The foot-switch levels are unclear
  levels_not_as_set: The foot-switch levels are not as stated
  implausible_stride: The stride time is not that of walking
  no_cycles: No gait cycle was found
  sources_disagree: Two sensors disagree on when the foot lands
  markers_unusable: A foot's markers could not be used
  events_incomplete: The stored events hold no whole stride
  forces_without_side: Forces belong to no foot
  markers_mirrored: The left markers are on the right
  knee_crosstalk: The knee's axis looks misplaced
  knee_unusable: A knee angle could not be used
  knee_impossible: A knee angle is beyond the joint's range
  hip_sign: A hip angle looks upside down
  hips_out_of_step: The hips do not alternate
  hip_contacts_disagree: Hip and foot disagree on timing
  imu_not_on_foot: An inertial sensor is not on a foot
  imu_rate_wrong: An inertial sensor's sampling rate looks wrong
  imu_unusable: An inertial sensor could not be used
  gis_no_rule: No scoring rule covers a walk

limit:  # It stands beside the numbers that it limits: those of an analysis, or one metric's.
  contact:
    contact_gaps: Foot contact is unknown for part of the walk
    both_feet_off: Both feet read as off the ground at times
    mode_mismatch: Strides may be split or joined wrongly
    clipped_sensor: A sensor reached the end of its range
    uneven_time: The recording's clock is uneven
    damaged_rows: Damaged rows were left out
    one_leg_only: Only one leg was recorded
    only_turning: The walk is all turning
    no_steady_walking: The walk has no steady stretch
    markers_noisy: The feet's markers slide, so phases are rough
    running: Running was left out
    not_walking: Movement that is not walking was left out
    label_repeated: Two markers share a label
    stored_events_rejected: Some stored gait events were not believed
  atypical_pct steady_atypical_pct h_pct f_pct p_pct forefoot_pct:
    baseline_unsteady: A foot sensor drifts
    class_uncertain: The order of heel and forefoot contact is uncertain
    toe_walking_assumed: A silent heel sensor was read as toe walking
    heel_never_down: A raised heel was read as toe walking
    zones_not_found: An insole's heel and forefoot could not be told apart
    levels_assumed: The foot-switch levels were assumed
  stance_pct double_support_pct s_pct:
    part_of_foot: Only part of the foot has a sensor
  knee:
    knee_barely_moves: A knee barely moves
    knee_gaps: A knee angle has gaps
    knee_spikes: A knee angle has spikes
    knee_without_contact: A knee has no foot contacts to time it
  k2_deg k2_k1_deg k2_k3_deg:
    knee_no_loading_peak: A knee has no peak in loading
  k5_deg k6_deg tk5_pct:
    knee_no_swing_peak: A knee has no peak in swing
  gis:
    gis_few_cycles: The score rests on few strides
    gis_other_sensors: The score's norms come from other sensors
    gis_assumed_normal: Part of the score was not measured
  gis hip:
    scored_on_own_norms: Controls are scored against themselves
  hip:
    one_hip: Only one hip was recorded
    hip_too_few_samples: The hip angle has too few samples
    no_hip_cycles: No hip cycle was found
    hip_zero: An upright hip does not read 0°
    child_against_adults: A child is compared with adults
    hip_reference_lacks_sd: The hip's reference has no spread
  hip_deviation_deg hip_shape_deg hip_worst_deviation_deg hip_abnormal_pct hip_abnormal_shape_pct:
    hip_grazes_zero: Some hip sub-phases are placed roughly
  gps_deg gdi:
    turn_off_axis: Strides after a turn were left out
    angles_not_anatomical: Some angles are beyond any joint's range
  terrain speed_mps stride_length_m strike_angle_deg:
    imu_low_rate: An inertial sensor samples slowly
    imu_lost_samples: An inertial sensor lost samples
    imu_clipped: An inertial sensor reached the end of its range
    imu_no_strides: An inertial sensor shows no strides
    imu_never_at_rest: An inertial sensor never comes to rest
    gyro_gain: A gyroscope's scale was corrected

note:  # How a file was read. Nothing needs doing.
  stairs: Stairs were left out
  lost_samples: Some samples were lost
  repeated_time: Some time stamps repeat
  states_held: Only changes were stored
  fill_values: A code was read as a missing value
  blanks_unloaded: Blanks were read as no load
  held_values: A repeated value was read as missing
  unreadable_cells: Some cells hold no number
  rate_supplied: The sampling rate came from the settings
  sign_turned: A signal's sign was turned
  length_unit_assumed: The unit of length was told from the sizes
  angle_unit_assumed: The unit of the angles was told from their size
  side_from_forces: Left and right were told from the forces
  time_normalised: A stride has no time in seconds
  hip_single_cycle: One stride was taken to repeat
  ros_unstamped: Times of arrival were used
  recording_not_closed: The recorder did not close its file
  frame_count_from_length: The frames were counted from the file's length
  force_plate_unread: A force plate was not used
  force_plate_hits_rejected: Some steps on force plates were not used
  force_plate_lag: The force plates lag the markers
  events_without_side: Stored events with no side were not used
  matlab_objects_skipped: MATLAB objects were skipped
  sheets_not_read: Some worksheets were not read
  code_page_guessed: A sheet's character set was guessed
  covariate_dropped: Columns that identify people were left out
