# JK-FIS: impairment of one knee's kinematics.
#
# The names of the sets are those of Table I in Rosati et al. 2017, but for K3's `highly` sets,
# `small` and `absent`. THOSE, THE RULES, AND WHERE "HIGHLY" STARTS, ARE GAITMILL'S RECONSTRUCTION:
# the authors' were not published, and no clinician has validated these. To change them, copy this
# file and name the copy in the config.
#
# A, B, C and D are the parameter's normal trapezoid: from the shipped norms, or your controls'.
# Graded sets are nested, so "increased" also holds for what is highly increased.
# With `overrule`, a rule gives way as far as a more severe one holds. The score then cannot fall as
# a parameter worsens, provided that each severe rule implies a moderate one, and that a mild one.

name: gaitmill's reconstruction 2 (not the authors' rules)
overrule: true

inputs:
  k1_deg:
    decreased: {falling: [A, B]}
    normal: {trapezoid: [A, B, C, D]}
    increased: {rising: [C, D]}
    highly_increased: {rising: [D, D + 10]}
  k2_deg: &either_side
    decreased: {falling: [A, B]}
    normal: {trapezoid: [A, B, C, D]}
    increased: {rising: [C, D]}
  k3_deg:
    highly_decreased: {falling: [A - 10, A]}
    decreased: {falling: [A, B]}
    normal: {trapezoid: [A, B, C, D]}
    increased: {rising: [C, D]}
    highly_increased: {rising: [D, D + 10]}
  k5_deg: &too_little
    highly_decreased: {falling: [A - 20, A - 10]}
    decreased: {falling: [A - 10, A]}
    slightly_decreased: {falling: [A, B]}
    normal: {rising: [A, B]}
  k6_deg: *too_little
  k2_k1_deg: &difference # with fitted norms, "negative" is less than in the controls
    positive: {rising: [A, B]}
    negative: {complement: positive}
    # In degrees on any norms, as a healthy difference can be near 0 and nothing lies beyond that.
    small: {falling: [2, 5]}
    absent: {falling: [1, 3]}
  k2_k3_deg: *difference
  tk5_pct: *either_side
  k1_sd_deg: &spread
    normal: {falling: [C, D]}
    increased: {complement: normal}
    highly_increased: {rising: [D, D + 3]}
  k5_sd_deg: *spread

output:
  none: {triangle: [-1/3, 0, 1/3]}
  mild: {triangle: [0, 1/3, 2/3]}
  moderate: {triangle: [1/3, 2/3, 1]}
  severe: {triangle: [2/3, 1, 4/3]}

groups:
  - reason: The knee's curve, and its spread between cycles, are those of healthy walking.
    rules:
      - if k1_deg is normal and k2_deg is normal and k3_deg is normal and k5_deg is normal
        and k6_deg is normal and k2_k1_deg is positive and k2_k3_deg is positive
        and tk5_pct is normal and k1_sd_deg is normal and k5_sd_deg is normal then none

  - reason: The knee is straighter or more flexed in stance than in healthy walking. Alone, that
      is mild.
    rules:
      - if k1_deg is decreased then mild
      - if k1_deg is increased then mild
      - if k2_deg is decreased then mild
      - if k2_deg is increased then mild
      - if k3_deg is decreased then mild
      - if k3_deg is increased then mild

  - reason: The knee yields too little under load, or extends too little after it. Alone, that is
      mild.
    rules:
      - if k2_k1_deg is negative then mild
      - if k2_k3_deg is negative then mild

  - reason: Flexion in swing is a little low, early or late. Alone, that is mild.
    rules:
      - if k5_deg is slightly_decreased then mild
      - if k6_deg is slightly_decreased then mild
      - if tk5_pct is decreased then mild
      - if tk5_pct is increased then mild

  - reason: The knee varies more from cycle to cycle than in healthy walking. At one point alone
      that is mild, as a few cycles or uncertain contact times can cause it.
    rules:
      - if k1_sd_deg is increased then mild
      - if k5_sd_deg is increased then mild
      - if k1_sd_deg is highly_increased and k5_sd_deg is increased then moderate
      - if k5_sd_deg is highly_increased and k1_sd_deg is increased then moderate

  - reason: Flexed-knee gait. The knee lands bent, or stays bent through stance, beyond any
      healthy knee. Within their range, markers that sit a little apart raise both angles alike.
    rules:
      - if k1_deg is highly_increased then moderate
      - if k3_deg is highly_increased then moderate

  - reason: The flexion wave that absorbs the load is lost, as when the knee is held straight to
      keep it from buckling. A wave that is merely shallow is common in health.
    rules:
      - if k2_k1_deg is negative and k2_k1_deg is small and k2_k3_deg is negative then moderate
      - if k2_k3_deg is negative and k2_k3_deg is small and k2_k1_deg is negative then moderate
      - if k2_deg is decreased and k2_k1_deg is negative and k2_k1_deg is small then moderate
      - if k2_deg is decreased and k2_k3_deg is negative and k2_k3_deg is small then moderate

  - reason: Recurvatum. The knee is overextended through stance.
    rules:
      - if k3_deg is highly_decreased then moderate
      - if k3_deg is decreased and k2_k1_deg is negative and k2_k1_deg is small then moderate

  - reason: Stiff-knee gait. Flexion in swing is clearly low, or both low and late, which makes it
      hard to clear the ground.
    rules:
      - if k5_deg is decreased then moderate
      - if k6_deg is decreased then moderate
      - if k5_deg is slightly_decreased and tk5_pct is increased then moderate

  - reason: Crouch. The knee stays bent through stance, and lands far bent or moves little.
    rules:
      - if k3_deg is increased and k1_deg is highly_increased then severe
      - if k3_deg is increased and k6_deg is decreased then severe

  - reason: The knee hardly bends in swing, or is stiff in both stance and swing.
    rules:
      - if k5_deg is highly_decreased then severe
      - if k6_deg is highly_decreased then severe
      - if k5_deg is decreased and k2_k1_deg is negative and k2_k1_deg is small then severe

  - reason: The knee is locked from contact through stance. It neither yields nor extends again, or
      it stays overextended.
    rules:
      - if k2_k1_deg is negative and k2_k1_deg is absent and k2_k3_deg is negative
        and k2_k3_deg is absent then severe
      - if k2_deg is decreased and k3_deg is decreased and k2_k1_deg is negative
        and k2_k1_deg is absent then severe
