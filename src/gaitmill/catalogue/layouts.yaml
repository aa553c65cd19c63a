# Giving a file's channels their meaning and their clock.

legs_identical:
  kind: action
  title: Left and right are the same signal
  text: >-
    Both legs have exactly the same samples for {roles}, so double support and asymmetry mean
    nothing.
  advice: >-
    Check that the layout gives each leg its own channel. If the file itself holds a copy, name
    only the leg that was measured.

layout_ambiguous:
  kind: action
  title: A file fits more than one layout
  text: >-
    The file was read as {used}, which picks columns by their position, but it also fits {other}.
  advice: >-
    If it is from another device, limit the layout {used} to its own files with `files`, `columns`
    or `requires`.

# Each case is named after the statement of the rate that was overruled.
rate_mismatch:
  kind: action
  title: The sampling rate is in doubt
  text:
    header: >-
      The file's header gives a sampling rate of {stated_hz:.6g} Hz, but its times give
      {used_hz:.6g} Hz, which was used. Every duration depends on this rate.
    title: >-
      The lines above the data give a sampling rate of {stated_hz:.6g} Hz, but {source} gives
      {used_hz:.6g} Hz, which was used. Every duration depends on this rate.
    layout: >-
      A sampling rate of {stated_hz:.6g} Hz was expected for this device, but {source} gives
      {used_hz:.6g} Hz, which was used. Every duration depends on this rate.
    time_channel: >-
      The file's time channel gives a sampling rate of {stated_hz:.6g} Hz, but {source} gives
      {used_hz:.6g} Hz, which was used. Every duration depends on this rate.
  advice:
    header: &wrong_rate >-
      Check the rate in the lab's notes. If the rate that was used is wrong, leave the file out
      with `input.exclude`.
    title: >-
      Check the rate in the lab's notes. If the rate that was used is wrong, give the right
      `rate_hz` and no `time` in a layout.
    layout: >-
      Check the rate in the lab's notes. If the rate that was used is right, give it as `rate_hz`
      in your layout.
    time_channel: *wrong_rate

time_unit_assumed:
  kind: action
  title: The unit of time was assumed
  text: The time in {time} has no unit. It was read as seconds, since no other unit suits its steps.
  advice: To confirm this, give the `unit` under `time` in a layout.

layout_assumption:
  kind: action
  title: Something was assumed about the device
  text: "{assumption}"

side_assumed:
  kind: action
  title: Left or right was assumed
  text: The file does not say which foot wore the sensor. It is listed as the {side} foot.
  advice: "To set the side, write a layout with `extends: {layout}` and your `side`."

unit_mismatch:
  kind: action
  title: A signal's unit is in doubt
  text: >-
    The file gives {channel} in {stated}, but {expected} was expected for this device. It was read
    as {used}.
  advice: If that is wrong, give the channel's `unit`, and any `scale`, in a layout.

acceleration_unit:
  kind: action
  title: An accelerometer's unit looks wrong
  text:
    in_g: The acceleration at rest is about {resting:.3g}, not 9.8 m/s², so it seems to be in g.
    other: >-
      The acceleration at rest is about {resting:.3g}, not 9.8 m/s². It is in another unit, or
      gravity was removed from it.
  advice:
    in_g: "Give `acc_ms2` the setting `unit: g` in a layout."
    other: Name the raw acceleration as `acc_ms2` in a layout, with its `unit` and `scale`.

radians_suspected:
  kind: action
  title: An angle seems to be in radians
  text: >-
    The {joint} angle was read in degrees, but it stays between {low:.2f} and {high:.2f}, as an
    angle in radians would.
  advice: "If it is in radians, give it `unit: rad` in a layout."

angle_inverted:
  kind: action
  title: An angle seems to be upside down
  text:
    inner_angle: The knee angle is near 180° when the leg is straight, where flexion would be near 0°.
    negative: The knee angle falls to {low:.0f}°, so flexion may be counted as negative.
    dips: >-
      The knee angle dips briefly in each stride, where it should peak, so flexion may be counted
      as negative.
    hip: >-
      The hip angle falls faster than it rises, although a hip flexes faster than it extends, so
      flexion may be counted as negative.
  advice: >-
    If the angle falls as the joint flexes, give it `sign: -1` in a layout, with an `offset` that
    makes a straight leg 0°.

unusable_channel:
  kind: action
  title: A signal could not be used
  text:
    text: The signal {role} was not read, because {channel} holds text instead of numbers.
    no_phases: >-
      The contact phases were not read, because {channel} holds other values than the letters H,
      F, P and S.
    one_axis: The signal {role} was not read, because it needs three axes and {channel} has one.
    three_axes: The signal {role} was not read, because it needs one axis and {channel} has three.
    clocks_differ: >-
      The signal {role} was not read, because {channel} and the channels that go with it differ in
      rate or length.
    incomplete: The signal {role} was not read, because the file lacks {channel}.
  advice:
    text: If another column holds the signal as plain numbers, name that one in a layout.
    no_phases: If it is a foot-switch signal with 4 or 8 levels, name it as `baso` in a layout.
    one_axis: Name the three channels under `xyz` in a layout.
    three_axes: Pick one axis with `component` in a layout.
    clocks_differ: In a layout, combine only channels that were sampled together.
    incomplete: If that channel has another name in the file, give the name in a layout.

unknown_unit:
  kind: action
  title: A signal's unit is unknown
  text: >-
    The signal {role} was not read, because {channel} is in `{stated}`, which is not a known unit
    of {quantity}.
  advice: Give the channel's `unit`, and any `scale`, in a layout.

ambiguous_channel:
  kind: action
  title: Two channels have the same name
  text: >-
    Channels {first} and {second} both match {channel} and hold different values, so neither was
    read.
  advice: Pick one of them by its position in a layout.

markers_unused:
  kind: action
  title: Markers with unknown names were not used
  text: >-
    No marker was recognised on the {parts}. These markers in the file were not used: {names}.
  advice: If the right markers are among them, name them as {roles} in a layout.

angles_unused:
  kind: action
  title: Angles with unknown names were not used
  text: >-
    No angle was recognised for the {parts}. These angles in the file were not used: {names}.
  advice: If the right angles are among them, name them as {roles} in a layout.

clipped_sensor:
  kind: limit
  title: A sensor reached the end of its range
  limits: [spatiotemporal]
  text: >-
    The sensor in {channel} ({role}) stays at the end of its range for {share:.0%} of the time, so
    its peaks are cut off.

uneven_time:
  kind: limit
  title: The recording's clock is uneven
  limits: [spatiotemporal]
  text:
    rounded: >-
      The time steps alternate regularly between {short_ms:g} and {long_ms:g} ms. They were read as
      rounded times at {rate_hz:.5g} Hz, with no sample lost.
    resampled: >-
      The time steps vary from {short_ms:.3g} to {long_ms:.3g} ms. The signals were resampled at
      {rate_hz:.4g} Hz, which may move a gait event by half of the longest step.

one_leg_only:
  kind: limit
  title: Only one leg was recorded
  limits: [spatiotemporal]
  text:
    no_file: No file was found for the other leg.
    no_rows: No row of the file has {rows}, so that sensor is missing.
  advice:
    no_file: If there is one, check that the two files' names differ only in the side.
    no_rows: If that sensor was worn, correct its value in the layout.

zones_not_found:
  kind: limit
  title: An insole's heel and forefoot could not be told apart
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]
  text: >-
    The insole's cells under the {role} could not be found, because the load does not roll from
    one group of cells to another.
  advice: If you know where the cells lie, name them in a layout.

lost_samples:
  kind: note
  title: Some samples were lost
  text: >-
    The recording's clock skips {n_lost:,} of {n_samples:,} samples, which count as missing. The
    longest gap is {longest_s:.3g} s.

repeated_time:
  kind: note
  title: Some time stamps repeat
  text:
    dropped: >-
      Some rows share a time stamp. The first row at each time was kept, and {n_rows:row|rows}
      {n_rows:?was|were} left out.
    spread: Some rows share a time stamp. They were spread evenly between the stamps.

states_held:
  kind: note
  title: Only changes were stored
  text: >-
    The file has a row only where a switch or phase changes. Each state was held until the next
    row and sampled at {rate_hz:g} Hz, so a lost row would go unnoticed.

fill_values:
  kind: note
  title: A placeholder was read as a missing value
  text: >-
    The value {value:g} in {channel} ({role}) seems to stand for a lost sample, so
    {n_samples:sample|samples} {n_samples:?counts|count} as missing.

blanks_unloaded:
  kind: note
  title: Empty cells were read as no load
  text: The cells of {channel} ({role}) are empty between foot contacts. They were read as no load.
  advice: "To confirm this, give the channel `blank: 0` in a layout."

held_values:
  kind: note
  title: A repeated value was read as missing
  text: >-
    The signal {role} repeats its last value for {held_s:.2f} s in all while it should be changing,
    as happens when samples are lost. Those samples count as missing.

rate_supplied:
  kind: note
  title: The device's usual sampling rate was assumed
  text: The file holds no sampling rate, so the usual rate of this device, {rate_hz:g} Hz, was used.
  advice: "If yours differs, write a layout with `extends: {layout}` and your `rate_hz`."

sign_turned:
  kind: note
  title: The knee angle's sign was reversed
  text: The file counts knee flexion as negative, so the angle's sign was reversed.
