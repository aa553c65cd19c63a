# Joint angles, scores and a user's own analyses.

nothing_to_analyse:
  kind: action
  title: A recording holds nothing to analyse
  text: The file holds no foot contact, markers, foot IMU or joint angles that could be used.
  advice: "`gaitmill inspect` lists its channels. If they show a walk, name them in a layout."

analysis_failed:
  kind: action
  title: Your own analysis failed
  text: "Your analysis failed in {place}, with {kind}: {cause}."
  advice: Correct that line and run again. Only your own metrics are affected.

knee_unusable:
  kind: action
  title: A knee angle could not be used
  text: The knee was not analysed, because {cause}.
  advice: Check the angle's unit and sampling rate, and state the right ones in a layout.

knee_impossible:
  kind: action
  title: A knee angle is beyond the joint's range
  text:
    range: The knee angle runs from {low:.0f}° to {high:.0f}° in a stride, which no knee can do.
    timing: >-
      The knee flexes to {stance:.0f}° in stance but only to {swing:.0f}° in swing, so the angle does
      not belong to these foot contacts.
  advice:
    range: Give the angle its sign, unit and zero in a layout. Flexion is positive, and a straight knee is 0°.
    timing: Check in the layout that it is this leg's knee, and that both signals have the same clock.

hip_sign:
  kind: action
  title: A hip angle looks upside down
  text: The hip angle falls faster than it rises, whereas a walking hip flexes faster than it extends.
  advice: If the file counts extension as positive, reverse the angle's sign in a layout.

hips_out_of_step:
  kind: action
  title: The hips do not alternate
  text: The two hips do not alternate in {n} of {total:stride|strides}, which were left out.
  advice: Check in the layout that the angles are of different legs, and that flexion is positive in both.

hip_contacts_disagree:
  kind: action
  title: Hip and foot disagree on timing
  text: >-
    In {n} of {total:stride|strides} the foot lands far from where the hip angles put the contact,
    so the hip's sub-phases were timed by the hips alone.
  advice: Check in the layout that left and right are not swapped, and that the signals have the same clock.

gis_no_rule:
  kind: action
  title: No scoring rule covers a walk
  text: None of the rules for the {part} applies to this leg, so it has no score for that part.
  advice: Add rules that cover its values in the table `gis_parameters` to your rule base.

knee_barely_moves:
  kind: limit
  title: A knee barely moves
  text: The knee moves by only {range_deg:.1f}° in a stride. Unless it is braced or fused, the angle is not in degrees.
  advice: Give the angle's scale in a layout.
  limits: [knee]

knee_gaps:
  kind: limit
  title: A knee angle has gaps
  text: The knee angle has gaps in {n} of {total:stride|strides}. The knee's parameters come from the others.
  advice: To bridge longer gaps, raise knee.filter.max_gap_ms.
  limits: [knee]

knee_spikes:
  kind: limit
  title: A knee angle has spikes
  text: >-
    The knee angle leaves the joint's range in {n} of {total:stride|strides}. The knee's parameters
    come from the others.
  limits: [knee]

knee_without_contact:
  kind: limit
  title: A knee has no foot contacts to time it
  text:
    contact: The knee angle cannot be cut into strides, because this foot's contacts were not recorded.
    heel: The knee angle cannot be cut into strides, because the heel's sensor does not show initial contact.
  advice:
    contact: If the file has foot switches, insoles or foot markers, name them in a layout.
  limits: [knee]

knee_no_loading_peak:
  kind: limit
  title: A knee has no peak in loading
  text: >-
    The knee shows no flexion peak in loading response, as is usual for a stiff or crouched knee. K2
    is therefore the angle at {at_pct:.0f} % of the cycle.
  advice: If the peak comes later, raise knee.windows.loading_end_pct.
  limits: [k2_deg, k2_k1_deg, k2_k3_deg]

knee_no_swing_peak:
  kind: limit
  title: A knee has no peak in swing
  text: The knee shows no flexion peak in swing, so K5 is the angle at the start or the end of swing.
  advice: Check the angle's sign and side in the layout, and that it has the same clock as the foot contact.
  limits: [k5_deg, k6_deg, tk5_pct]

gis_few_cycles:
  kind: limit
  title: The score is based on few strides
  text: This score is based on only {n:stride|strides}, so it is imprecise. Its authors used {usual}.
  advice: If this person has more trials from that day, give them one session in the recordings sheet.
  limits: [gis]

gis_other_sensors:
  kind: limit
  title: The score's norms come from other sensors
  text: >-
    This walk was recorded with {sensors}, and is scored against {norms}. Healthy people may then
    score as impaired.
  advice: If the archive has healthy people who were recorded in the same way, name them in norms.group.
  limits: [gis]

gis_assumed_normal:
  kind: limit
  title: Part of the score was not measured
  text:
    gp: Double support cannot be measured without both feet's contacts, so the score takes it as normal.
    jk: Knee variability cannot be measured from one stride, so the score takes it as normal.
  limits: [gis]

scored_on_own_norms:
  kind: limit
  title: Controls are scored against themselves
  text: >-
    The norms were fitted to this recording among others, so it scores as more normal than another
    healthy person would. Differences from its group are overstated.
  advice: Use norms.group in place of norms.file. It scores each control on norms fitted without them.
  limits: [gis, hip, profile]

one_hip:
  kind: limit
  title: Only one hip was recorded
  text: The {side} hip's angle is missing. Each leg's sub-phases are timed by the other hip, so neither has any.
  advice: If the file has that angle, name its channel in a layout.
  limits: [hip, profile]

hip_too_few_samples:
  kind: limit
  title: The hip angle has too few samples
  text: The hip angles are shorter than a stride, or have fewer than {least_hz:g} samples a second, so they were not analysed.
  advice: Check the sampling rate, and state the right one in a layout.
  limits: [hip, profile]

no_hip_cycles:
  kind: limit
  title: No hip cycle was found
  text: "The hip has no sub-phases: {why}."
  advice: Check that the angle is in degrees. For a hip that moves very little, lower hip.min_range_deg.
  limits: [hip, profile]

hip_zero:
  kind: limit
  title: An upright hip does not read 0°
  text: >-
    The hip angle swings about {mean_deg:.0f}°, so an upright hip does not read 0°. Only the
    deviations of its shape are meaningful.
  advice: Give the angle an `offset` in a layout.
  limits: [hip, profile]

child_against_adults:
  kind: limit
  title: A child is compared with adults
  text: This person is under {adult_years}, and the healthy curves are those of adults.
  advice: Name children's curves in hip.reference, or healthy children in norms.group.
  limits: [hip, profile]

hip_reference_lacks_sd:
  kind: limit
  title: The healthy hip curve has no spread
  text:
    sd: The healthy hip curve has no standard deviation, so the published limit of 5° is used.
    shape: The healthy hip curve has no standard deviation of its shape, so the published limit of 5° is used for that.
  advice: Add the SD to the table in hip.reference, or fit norms to at least {fewest} controls.
  limits: [hip]

hip_grazes_zero:
  kind: limit
  title: Some hip sub-phases are placed roughly
  text: >-
    In {n} of {total:stride|strides} the hip does not cross 0°. Khan and Badii's method then shifts
    the angle, so terminal stance and initial swing do not start alike in all strides.
  advice: Set hip.method to `anchored`, which needs no zero level.
  limits: [hip_deviation_deg, hip_shape_deg, hip_worst_deviation_deg, hip_abnormal_pct, hip_abnormal_shape_pct]

turn_off_axis:
  kind: limit
  title: Strides after a turn were left out
  text: >-
    The walk has a turn, and {n} of {total:straight stride|straight strides} {n:?does|do} not follow
    the direction from which the model measures rotations. The Gait Profile Score and the Gait
    Deviation Index come from the others.
  limits: [profile]

angles_not_anatomical:
  kind: limit
  title: Some angles are beyond any joint's range
  text: >-
    In {n} of {total:stride|strides} an angle is beyond the joint's range, or the pelvis does not face
    the model's direction of travel. The Gait Profile Score and the Gait Deviation Index come from
    the others.
  limits: [profile]

hip_single_cycle:
  kind: note
  title: One stride was taken to repeat
  text: >-
    The recording is a single stride that ends as it began, so it was treated as repeating. The
    times of its sub-phases may lie outside the recording.
