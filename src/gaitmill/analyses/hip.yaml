# What the analysis `hip` gives. core/declared.py explains the form.

needs: no sagittal angles of both hips
sensors: [angles]

metrics:
  hip_deviation_deg:
    label: Hip deviation
    unit: °
    doc: The hip's RMS difference from the reference
    worse: higher
    outcome: true
    healthy: {least_sd: 0.1, scale: log, strides: n_hip_cycles}
    beyond: [null, the hip's angle]
  hip_shape_deg:
    label: Hip shape deviation
    unit: °
    doc: That difference without the offset
    worse: higher
    outcome: true
    # An offset is what differs most between ways to measure a hip, and the shape has none.
    healthy: {least_sd: 0.1, scale: log, strides: n_hip_cycles, any_sensor: true}
    beyond: [null, the shape of the hip's curve]
    shown: next
    compared: both
  hip_offset_deg:
    label: Hip offset
    unit: °
    doc: Mean hip flexion minus the reference's
    healthy: {least_sd: 1, two_sided: true, signed: true, legs_only: true, strides: n_hip_cycles}
  hip_worst_deviation_deg:
    label: Hip deviation in the worst sub-phase
    unit: °
  hip_abnormal_pct:
    label: Hip cycles beyond the limit δ
    unit: "% of cycles"
  hip_abnormal_shape_pct:
    label: Hip cycles beyond that limit in shape
    unit: "% of cycles"
  n_hip_cycles:
    label: Hip cycles analysed
    unit: count
    doc: Hip cycles that count
    type: int
  hip_worst_subphase:
    doc: The sub-phase with the largest mean deviation
    type: text
  hip_reference:
    doc: The curves that the hip's deviations and the GPS are from
    type: text
    only: subject

tables:
  subphases:
    step: score
    row: A sub-phase of a hip cycle that counts
    columns:
      recording:
      side:
      cycle: int, The leg's hip cycle, from 1; not the number in `cycles`
      subphase: text, `LR`, `MSt`, `TSt`, `PSw`, `ISw`, `MSw` or `TSw`
      start_s:
      duration_s:
      deviation_deg: float, RMS difference from the reference's same sub-phase
      signed_deg: float, Mean of that difference; positive is more flexed
      shape_deg: float, RMS difference once the cycle's offset is removed
      signed_shape_deg: float, Mean of that difference; positive is more flexed
      abnormal: "bool, `deviation_deg` exceeds δ"
      abnormal_shape: bool, `shape_deg` exceeds δ

  hip_cycles:
    step: score
    row: A hip cycle, from one loading response to the next, or a stretch that is not one
    columns:
      recording:
      side:
      cycle: int, The leg's hip cycle, from 1; not the number in `cycles`
      start_s:
      duration_s:
      excluded: text, Why it has no sub-phases and counts in no metric, or NULL
      contacts: text, `feet` if both its contacts come from `phases`, else `hips`
      khan_offset_deg: float, What `khan` added to find zero crossings; 0 if none
      deviation_deg: float, RMS difference from the reference over the cycle
      offset_deg: float, The cycle's mean angle minus the reference's
      shape_deg: float, RMS difference once that offset is removed
      worst_subphase: text, The sub-phase with the largest `deviation_deg`
      abnormal: "bool, Some sub-phase is `abnormal`"
      abnormal_shape: bool, Some sub-phase is `abnormal_shape`

  hip_deviations:
    step: score
    pooled: true
    row: A sub-phase of one leg
    columns:
      side:
      method: text, `khan` or `anchored`
      subphase: text, `LR`, `MSt`, `TSt`, `PSw`, `ISw`, `MSw` or `TSw`
      position: int, The sub-phase's place in the cycle, 1 to 7
      n_cycles: int, Hip cycles that count
      start_pct: float, Mean start after initial contact, in % of the cycle; may be < 0
      duration_pct: float, Mean duration in % of the cycle
      healthy_start_pct: float, Its start in the reference, by the same method
      deviation_mean_deg: "float, Mean of `deviation_deg`: μ in the paper's Table 3"
      deviation_sd_deg: "float, Its SD over cycles: σ in Table 3; NULL for one cycle"
      signed_mean_deg: float, Mean of `signed_deg`; positive is more flexed
      signed_sd_deg: float, Its SD over cycles
      shape_mean_deg: float, Mean of `shape_deg`
      shape_sd_deg: float, Its SD over cycles
      signed_shape_mean_deg: float, Mean of `signed_shape_deg`
      delta_deg: float, δ for `deviation_deg`
      shape_delta_deg: float, δ for `shape_deg`
      abnormal_pct: float, Cycles in which the sub-phase is `abnormal`
      abnormal_shape_pct: float, Cycles in which it is `abnormal_shape`
