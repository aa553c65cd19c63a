# Giving a file's channels their meaning and their clock.

legs_identical:
  kind: action
  title: Left and right are the same signal

layout_ambiguous:
  kind: action
  title: A file fits several devices

rate_mismatch:
  kind: action
  title: The sampling rate is in doubt

time_unit_assumed:
  kind: action
  title: The unit of time was assumed

layout_assumption:
  kind: action
  title: Something was assumed about the device

side_assumed:
  kind: action
  title: Left or right was assumed

unit_mismatch:
  kind: action
  title: A signal's unit is in doubt

acceleration_unit:
  kind: action
  title: An accelerometer's unit looks wrong

radians_suspected:
  kind: action
  title: An angle looks to be in radians

angle_inverted:
  kind: action
  title: An angle looks upside down

unusable_channel:
  kind: action
  title: A signal could not be used

markers_unused:
  kind: action
  title: Markers with unknown names were not used

angles_unused:
  kind: action
  title: Angles with unknown names were not used

clipped_sensor:
  kind: limit
  title: A sensor reached the end of its range
  limits: [contact]

uneven_time:
  kind: limit
  title: The recording's clock is uneven
  limits: [contact]

one_leg_only:
  kind: limit
  title: Only one leg was recorded
  limits: [contact]

zones_not_found:
  kind: limit
  title: An insole's heel and forefoot could not be told apart
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

lost_samples:
  kind: note
  title: Some samples were lost

repeated_time:
  kind: note
  title: Some time stamps repeat

states_held:
  kind: note
  title: Only changes were stored

fill_values:
  kind: note
  title: A code was read as a missing value

blanks_unloaded:
  kind: note
  title: Blanks were read as no load

held_values:
  kind: note
  title: A repeated value was read as missing

rate_supplied:
  kind: note
  title: The sampling rate came from the settings

sign_turned:
  kind: note
  title: A signal's sign was turned
