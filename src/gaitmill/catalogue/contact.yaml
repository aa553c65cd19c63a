# What switches and insoles saw, and the cycles of any sensor.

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
  text:
    rests_high: >-
      The contact signal seems to be inverted. The force of {roles} rests at its highest value, and
      with the opposite sign it shows a plausible walk.
    long_swing: >-
      The contact signal seems to be inverted. Swing lasts longer than stance, and with the opposite
      sign it shows a plausible walk.
    long_heel: >-
      The contact signal seems to be inverted. Heel contact lasts more than twice as long as
      push-off, and with the opposite sign it shows a plausible walk.
    flight: >-
      The contact signal seems to be inverted. Both feet are off the ground in most strides, and
      with the opposite sign it shows a plausible walk.
  advice: >-
    Reverse the channel's `sign` in the layout. A sensor must read higher under load, and a
    multilevel foot-switch signal must be highest in swing.

steps_too_fast:
  kind: action
  title: A foot's steps are too fast for walking
  text: >-
    This foot makes contact every {stride_s:.2f} s, which is faster than anyone steps. Either the
    sampling rate is wrong, or the sensor bore no weight and this is its noise.
  advice: Check the rate, and state it as `rate_hz` in the layout. If it is right, exclude the file.

stance_too_long:
  kind: action
  title: A sensor stays loaded in the air
  text: >-
    Stance lasts {stance_pct:.0f} % of the stride, which leaves no time for a step. A sensor
    probably stays loaded in swing, as it does in a tight shoe.
  advice: Try higher values of `contact.on_pct` and `contact.off_pct`.

stance_too_short:
  kind: action
  title: A foot's contacts are too short for walking
  text: >-
    Stance lasts only {stance_pct:.0f} % of the stride, which fits neither walking nor running. This
    foot's sensors probably miss a part of each stance.
  advice: Check that the layout names all of this foot's sensors.

heel_forefoot_swapped:
  kind: action
  title: Heel and forefoot look swapped
  text: >-
    In most strides the foot lands on the forefoot and leaves from the heel. Unless the subject
    walked backwards, the heel and forefoot channels are swapped, or one of them is inverted.
  advice: >-
    Correct the channels in the layout. To keep a backward walk, set `contact.implausible` to
    `keep`.

heel_forefoot_same:
  kind: action
  title: Heel and forefoot are the same signal
  text: The heel and the forefoot always land and lift at the same instant.
  advice: Check that the layout does not name the same channel for both.

levels_ambiguous:
  kind: action
  title: The foot-switch levels are unclear
  text:
    noisy: >-
      The foot-switch signal has {n} levels, at {heights_pct:.0f} % of its range, which are too
      noisy to tell apart. Only stance and swing are given, with the highest level as swing.
    unfit: >-
      The foot-switch signal has {n} levels, at {heights_pct:.0f} % of its range, which fit no
      4-level or 8-level coding. Only stance and swing are given, with the highest level as swing.
    unlikely: >-
      The foot-switch signal has {n} levels, at {heights_pct:.0f} % of its range. From the lowest
      up they could be the phases {others}, but that is no usual walk. Only stance and swing are
      given, with the highest level as swing.
  advice: &set_levels >-
    Set `contact.levels` to 4 or 8, or to the phase of each level from the lowest to the highest,
    such as FHPS (flat foot, heel contact, push-off, swing).

levels_not_as_set:
  kind: action
  title: The foot-switch levels are not as stated
  text: >-
    The foot-switch signal has {n} levels, but phases were stated for {n_stated}. The levels were
    read from the signal instead.
  advice: >-
    Give `contact.levels` one letter for each level, or set it to 4 or 8 if not every walk shows
    all the levels.

contact_gaps:
  kind: limit
  title: Foot contact is unknown for part of the walk
  text: >-
    Foot contact is unknown for {seconds:.2f} s, in {n:gap|gaps}. Strides with a gap were left out.
  limits: [spatiotemporal]

both_feet_off:
  kind: limit
  nulls: {clocks: [between_feet]}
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
  limits: [spatiotemporal]

baseline_unsteady:
  kind: limit
  title: A foot sensor drifts
  text: >-
    The unloaded level of {roles} jumps or drifts quickly, so strides near the change may have the
    wrong sequence of foot contacts.
  advice: If the phases look wrong in the report, leave those times out in the edits sheet.
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

toe_walking_assumed:
  kind: limit
  title: A silent heel sensor was read as toe walking
  text: >-
    No heel switch ever closes, so the subject was taken to walk on the toes. Dead heel switches
    would look the same.
  advice: Set `contact.silent_heel` to `toe_walking` or `dead`, whichever is true.
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

levels_assumed:
  kind: limit
  title: The foot-switch levels were assumed
  text:
    rivals: >-
      The foot-switch signal has {n} levels, at {heights_pct:.0f} % of its range. From the lowest
      up they were read as the phases {reading}, but {others} would fit too.
    uneven: >-
      The foot-switch signal has {n} levels, at {heights_pct:.0f} % of its range. From the lowest
      up they were read as the phases {reading}, although they are unevenly spaced.
  advice: *set_levels
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

part_of_foot:
  kind: limit
  title: Only part of the foot has a sensor
  text: >-
    Only the {part} has a working sensor. That gives stride times, but not stance, swing or the
    sequence of foot contacts.
  advice: If the sensor covers the whole foot, give it the role `contact` in the layout.
  limits: [stance_pct, double_support_pct, s_pct]

implausible_stride:
  kind: action
  title: The stride time is not that of walking
  text: A stride usually lasts {stride_s:.2f} s in this recording, which is outside the range of walking.
  advice: Check the sampling rate and the unit of time, and state the right ones in a layout.

no_cycles:
  kind: action
  title: No gait cycle was found
  text: The foot's signal holds no whole stride, from one initial contact to the next.

sources_disagree:
  kind: action
  title: Two sensors disagree on the stride time
  text: >-
    A stride lasts {used_s:.2f} s according to {used}, which was used, but {other_s:.2f} s according
    to {other}.
  advice: Check each sensor's sampling rate, and leave the wrong one out of the layout.

mode_mismatch:
  kind: limit
  title: Strides may be split or joined wrongly
  text: >-
    The published method takes a stride to last {mode_s:.2f} s, but the signal repeats every
    {stride_s:.2f} s (mostly {low_s:.2f} to {high_s:.2f} s). Some strides may be split or joined.
  advice: Set cycles.method to `adaptive`.
  limits: [spatiotemporal]

only_turning:
  kind: limit
  title: The walk is all turning
  text: Every stride is part of a turn, so there are no timings, curves or scores of straight walking.
  advice: To measure the turn itself, set cycles.timing to `whole_walk`.
  limits: [spatiotemporal]

no_steady_walking:
  kind: limit
  title: The walk has no steady stretch
  text: >-
    The walk has too few strides at a steady pace, so its timings and curves include the strides of
    starting and stopping.
  limits: [spatiotemporal]

class_uncertain:
  kind: limit
  title: The order of heel and forefoot contact is uncertain
  text: >-
    In {n} of {total:stride|strides} the heel and the forefoot land or lift too close together to
    tell which was first. Between {low:.0f} and {high:.0f} % of the strides are atypical.
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]
