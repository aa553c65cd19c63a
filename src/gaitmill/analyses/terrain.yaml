# What the analysis `terrain` gives. core/declared.py explains the form.

needs: no foot IMU

metrics:
  level_strides:
    label: Strides on the level
    unit: count
    doc: Strides on the level, as the mean of the feet
    only: subject
  level_time_s:
    label: Time on the level
    unit: s
    doc: Time spent on the level, as the mean of the feet, in the recordings whose times are given
    only: subject
  level_cadence_cpm:
    label: Cadence on the level
    unit: cycles/min
    doc: Cadence of the cycles on the level that give `cadence_cpm`, as the mean of the legs
    worse: lower
    outcome: true
    only: subject
  up_strides:
    label: Strides going upstairs
    unit: count
    doc: Strides going upstairs, as the mean of the feet
    only: subject
  up_time_s:
    label: Time going upstairs
    unit: s
    doc: Time spent going upstairs, as the mean of the feet, in the recordings whose times are given
    only: subject
  up_cadence_cpm:
    label: Cadence going upstairs
    unit: cycles/min
    worse: lower
    outcome: true
    only: subject
  down_strides:
    label: Strides going downstairs
    unit: count
    doc: Strides going downstairs, as the mean of the feet
    only: subject
  down_time_s:
    label: Time going downstairs
    unit: s
    doc: Time spent going downstairs, as the mean of the feet, in the recordings whose times are given
    only: subject
  down_cadence_cpm:
    label: Cadence going downstairs
    unit: cycles/min
    worse: lower
    outcome: true
    only: subject

tables:
  terrain:
    step: segment
    row: >-
      An IMU segment: one foot's stride, from the middle of a foot-flat period to that of the next
    columns:
      recording:
      side:
      segment: int, Its number on this foot, from 1
      start_s:
      duration_s:
      pattern: text, `level`, `up`, `down` or `unknown`
      reason: text, Why the pattern is `unknown`
      bout: int, Its row of `terrain_bouts`
      method: text, `robust` or `chen`
      level_membership: >-
        float, Support for level walking, 0 to 1: a probability, or `chen`'s rule activation
      up_membership: >-
        float, Support for going up stairs, 0 to 1: a probability, or `chen`'s rule activation
      down_membership: >-
        float, Support for going down stairs, 0 to 1: a probability, or `chen`'s rule activation
      height_change_m: >-
        float, How far the foot rose; NULL where clipping, lost samples or a warning forbid it, and
        for `chen`
      e_a6_forward_m2s4: float, Haar energy E_a6 of anteroposterior acceleration
      e_d6_forward_m2s4: float, Haar energy E_d6 of anteroposterior acceleration
      e_d6_vertical_m2s4: float, Haar energy E_d6 of vertical acceleration
      e_a6_sagittal_dps2: float, Haar energy E_a6 of sagittal angular rate
      e_d5_sagittal_dps2: float, Haar energy E_d5 of sagittal angular rate
      e_d2_sagittal_dps2: float, Haar energy E_d2 of sagittal angular rate

  terrain_bouts:
    step: segment
    row: One foot's unbroken run of segments with one pattern
    columns:
      recording:
      side:
      bout: int, Its number on this foot, from 1
      pattern: text, `level`, `up`, `down` or `unknown`
      start_s:
      duration_s:
      n_strides: int, Its segments
      cadence_cpm: >-
        float, Strides a minute, by their cycles; NULL for `unknown`, with no whole cycle, and where
        a warning withholds times
      height_change_m: float, Sum over its segments; NULL unless each has one
