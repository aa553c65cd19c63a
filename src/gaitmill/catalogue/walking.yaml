# Cycles, joint angles and scores.

nothing_to_analyse:
  kind: action
  title: A recording holds nothing to analyse

implausible_stride:
  kind: action
  title: The stride time is not that of walking

no_cycles:
  kind: action
  title: No gait cycle was found

sources_disagree:
  kind: action
  title: Two sensors disagree on when the foot lands

knee_crosstalk:
  kind: action
  title: The knee's axis looks misplaced

knee_unusable:
  kind: action
  title: A knee angle could not be used

knee_impossible:
  kind: action
  title: A knee angle is beyond the joint's range

hip_sign:
  kind: action
  title: A hip angle looks upside down

hips_out_of_step:
  kind: action
  title: The hips do not alternate

hip_contacts_disagree:
  kind: action
  title: Hip and foot disagree on timing

gis_no_rule:
  kind: action
  title: No scoring rule covers a walk

mode_mismatch:
  kind: limit
  title: Strides may be split or joined wrongly
  limits: [contact]

only_turning:
  kind: limit
  title: The walk is all turning
  limits: [contact]

no_steady_walking:
  kind: limit
  title: The walk has no steady stretch
  limits: [contact]

class_uncertain:
  kind: limit
  title: The order of heel and forefoot contact is uncertain
  limits: [atypical_pct, steady_atypical_pct, h_pct, f_pct, p_pct, forefoot_pct]

knee_barely_moves:
  kind: limit
  title: A knee barely moves
  limits: [knee]

knee_gaps:
  kind: limit
  title: A knee angle has gaps
  limits: [knee]

knee_spikes:
  kind: limit
  title: A knee angle has spikes
  limits: [knee]

knee_without_contact:
  kind: limit
  title: A knee has no foot contacts to time it
  limits: [knee]

knee_no_loading_peak:
  kind: limit
  title: A knee has no peak in loading
  limits: [k2_deg, k2_k1_deg, k2_k3_deg]

knee_no_swing_peak:
  kind: limit
  title: A knee has no peak in swing
  limits: [k5_deg, k6_deg, tk5_pct]

gis_few_cycles:
  kind: limit
  title: The score rests on few strides
  limits: [gis]

gis_other_sensors:
  kind: limit
  title: The score's norms come from other sensors
  limits: [gis]

gis_assumed_normal:
  kind: limit
  title: Part of the score was not measured
  limits: [gis]

scored_on_own_norms:
  kind: limit
  title: Controls are scored against themselves
  limits: [gis, hip]

one_hip:
  kind: limit
  title: Only one hip was recorded
  limits: [hip]

hip_too_few_samples:
  kind: limit
  title: The hip angle has too few samples
  limits: [hip]

no_hip_cycles:
  kind: limit
  title: No hip cycle was found
  limits: [hip]

hip_zero:
  kind: limit
  title: An upright hip does not read 0°
  limits: [hip]

child_against_adults:
  kind: limit
  title: A child is compared with adults
  limits: [hip]

hip_reference_lacks_sd:
  kind: limit
  title: The hip's reference has no spread
  limits: [hip]

hip_grazes_zero:
  kind: limit
  title: Some hip sub-phases are placed roughly
  limits: [hip_deviation_deg, hip_shape_deg, hip_worst_deviation_deg, hip_abnormal_pct, hip_abnormal_shape_pct]

turn_off_axis:
  kind: limit
  title: Strides after a turn were left out
  limits: [gps_deg, gdi]

angles_not_anatomical:
  kind: limit
  title: Some angles are beyond any joint's range
  limits: [gps_deg, gdi]

hip_single_cycle:
  kind: note
  title: One stride was taken to repeat
