# What the analysis `knee` gives. core/declared.py explains the form.

needs: no usable knee angle
sensors: [angles]

metrics:
  k1_deg:
    label: Knee flexion at contact, K1
    unit: °
    outcome: true
    compared: legs
    healthy: {least_sd: 1, two_sided: true, signed: true, legs_only: true, strides: n_knee_cycles}
  k2_deg:
    label: Peak knee flexion in loading, K2
    unit: °
    outcome: true
    healthy: {least_sd: 1, two_sided: true, signed: true, legs_only: true, strides: n_knee_cycles}
  k3_deg:
    label: Least knee flexion in stance, K3
    unit: °
    outcome: true
    compared: legs
    healthy: {least_sd: 1, two_sided: true, signed: true, legs_only: true, strides: n_knee_cycles}
  k5_deg:
    label: Peak knee flexion in swing, K5
    unit: °
    worse: lower
    outcome: true
    compared: legs
    healthy: {least_sd: 1, two_sided: true, legs_only: true, strides: n_knee_cycles}
  k6_deg:
    label: Knee range of motion, K6
    unit: °
    worse: lower
    outcome: true
    healthy: {least_sd: 1, two_sided: true, legs_only: true, strides: n_knee_cycles}
  tk5_pct:
    label: Time of peak knee flexion, tK5
    unit: "% of cycle"
    healthy: {least_sd: 1, two_sided: true, legs_only: true, strides: n_knee_cycles}
  k2_k1_deg:
    label: Knee yield, K2 − K1
    unit: °
    healthy: {least_sd: 1, two_sided: true, signed: true, legs_only: true, strides: n_knee_cycles}
  k2_k3_deg:
    label: Knee re-extension, K2 − K3
    unit: °
    healthy: {least_sd: 1, two_sided: true, legs_only: true, strides: n_knee_cycles}
  k1_sd_deg:
    label: Variability of K1
    unit: SD, °
    doc: "σK1: the SD between cycles at K1"
    healthy: {least_sd: 0.1, scale: root, legs_only: true, strides: n_knee_cycles}
  k5_sd_deg:
    label: Variability of K5
    unit: SD, °
    doc: "σK5: the SD between cycles at tK5"
    healthy: {least_sd: 0.1, scale: root, legs_only: true, strides: n_knee_cycles}
  n_knee_legs:
    label: Legs with a knee angle
    unit: count
    doc: Legs in the knee parameters' mean
    type: int
    only: subject
  n_knee_cycles:
    label: Knee cycles analysed
    unit: count
    doc: Cycles of `knee_class` with a curve
    type: int
    only: leg
  knee_class:
    doc: >-
      The class whose mean curve gives the knee parameters: `reference_class`, unless the knee angle
      covers none of its cycles
    type: text
    only: leg

tables:
  knee_parameters:
    step: score
    row: The landmarks of a knee's mean curve for one class, in one leg's walk or session
    columns:
      subject:
      session:
      condition:
      recording: text, NULL where the session's recordings are pooled
      whole_session:
      side:
      class: text, The cycles' class; NULL with one sensor a foot
      is_reference: bool, Whether the leg's knee parameters are this curve's
      n_cycles: int, Cycles in the mean
      k1_deg: float, Knee flexion at contact, K1 (°)
      k2_deg: float, Peak knee flexion in loading, K2 (°)
      k3_deg: float, Least knee flexion in stance, K3 (°)
      k5_deg: float, Peak knee flexion in swing, K5 (°)
      k6_deg: float, Knee range of motion, K6 (°)
      tk5_pct: float, Time of peak knee flexion, tK5 (% of cycle)
      tk2_pct: float, The time of K2, in % of the cycle
      tk3_pct: float, The time of K3, in % of the cycle
      has_loading_peak: bool, If not, K2 lies at an end of its window
