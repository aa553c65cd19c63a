# GP-FIS: impairment of one leg's gait phases.
#
# The names of the sets are those of Table I in Rosati et al. 2017, but for a `highly_decreased`
# cadence and `most` atypical cycles. THOSE, THE RULES, AND WHERE "HIGHLY" STARTS, ARE GAITMILL'S
# RECONSTRUCTION: the authors' were not published, and no clinician has validated these. To change
# them, copy this file and name the copy in the config.
#
# A, B, C and D are the parameter's normal trapezoid: from the shipped norms, or your controls'.
# Graded sets are nested, so "increased" also holds for what is highly increased.
# With `overrule`, a rule gives way as far as a more severe one holds. The score then cannot fall as
# a parameter worsens, provided that each severe rule implies a moderate one, and that a mild one.

name: gaitmill's reconstruction 2 (not the authors' rules)
overrule: true

inputs:
  h_pct: &either_side
    decreased: {falling: [A, B]}
    normal: {trapezoid: [A, B, C, D]}
    increased: {rising: [C, D]}
  f_pct: *either_side
  p_pct:
    decreased: {falling: [A, B]}
    normal: {trapezoid: [A, B, C, D]}
    slightly_increased: {rising: [C, D]}
    increased: {rising: [D, D + 10]}
    highly_increased: {rising: [D + 10, D + 20]}
  s_pct: *either_side
  cadence_cpm:
    highly_decreased: {falling: [A - 10, A]}
    decreased: {falling: [A, B]}
    normal: {trapezoid: [A, B, C, D]}
    increased: {rising: [C, D]}
  double_support_pct:
    normal: {falling: [C, D]}
    increased: {complement: normal}
  atypical_pct:
    few: {falling: [A, B]}
    medium: {trapezoid: [A, B, C, D]}
    many: {rising: [C, D]}
    most: {rising: [D, D + 40]}
  forefoot_pct:
    few: {falling: [C, D]}
    many: {complement: few}

output:
  none: {triangle: [-1/3, 0, 1/3]}
  mild: {triangle: [0, 1/3, 2/3]}
  moderate: {triangle: [1/3, 2/3, 1]}
  severe: {triangle: [2/3, 1, 4/3]}

groups:
  - reason: Phases and timing are those of healthy walking. Few atypical cycles are no impairment.
    rules:
      - if h_pct is normal and f_pct is normal and p_pct is normal and s_pct is normal
        and cadence_cpm is normal and double_support_pct is normal and atypical_pct is not many
        then none

  - reason: A phase is shorter or longer than in healthy walking. Alone, that is mild.
    rules:
      - if h_pct is decreased then mild
      - if h_pct is increased then mild
      - if f_pct is decreased then mild
      - if f_pct is increased then mild
      - if p_pct is decreased then mild
      - if p_pct is slightly_increased then mild
      - if s_pct is decreased then mild
      - if s_pct is increased then mild

  - reason: Pace or double support differs from healthy walking. Alone, that is mild.
    rules:
      - if cadence_cpm is decreased then mild
      - if cadence_cpm is increased then mild
      - if double_support_pct is increased then mild

  - reason: The order of the phases often breaks, or the forefoot lands first in more than a stray
      cycle.
    rules:
      - if atypical_pct is many then mild
      - if atypical_pct is not few and forefoot_pct is many then mild

  - reason: The heel lands late or rises early, as with equinus or a dropped foot.
    rules:
      - if p_pct is increased then moderate
      - if h_pct is decreased and p_pct is slightly_increased then moderate
      - if atypical_pct is many and forefoot_pct is many then moderate
      - if atypical_pct is many and h_pct is decreased then moderate

  - reason: Push-off is short and the weight stays back, as with weak plantar flexors.
    rules:
      - if p_pct is decreased and h_pct is increased then moderate
      - if p_pct is decreased and atypical_pct is many then moderate

  - reason: Long double support with slow, hurried or flat-footed steps is cautious or shuffling
      gait.
    rules:
      - if double_support_pct is increased and cadence_cpm is decreased then moderate
      - if double_support_pct is increased and cadence_cpm is increased then moderate
      - if double_support_pct is increased and f_pct is increased and p_pct is decreased
        then moderate

  - reason: Slow walking with a long swing spares this leg, as with pain or paresis.
    rules:
      - if s_pct is increased and cadence_cpm is decreased then moderate

  - reason: Irregular foot contact together with slow or guarded walking suggests poor balance.
    rules:
      - if atypical_pct is many and cadence_cpm is decreased then moderate
      - if atypical_pct is many and double_support_pct is increased then moderate

  - reason: The pace is far below any healthy walker's, or most cycles are atypical. Either alone is
      moderate.
    rules:
      - if cadence_cpm is highly_decreased then moderate
      - if atypical_pct is most then moderate

  - reason: Both pace and foot contact are lost. This holds whatever the phases, which change their
      meaning once another class than HFPS has to stand for the leg.
    rules:
      - if cadence_cpm is highly_decreased and atypical_pct is many then severe
      - if cadence_cpm is decreased and atypical_pct is most then severe
      - if double_support_pct is increased and atypical_pct is most and forefoot_pct is many
        then severe

  - reason: Toe walking. Heel contact is lost, and most of stance is on the forefoot.
    rules:
      - if h_pct is decreased and p_pct is highly_increased then severe
      - if h_pct is decreased and p_pct is increased and atypical_pct is many
        and forefoot_pct is many then severe

  - reason: Walking is slow and guarded, and the foot no longer rolls from heel to toe.
    rules:
      - if cadence_cpm is decreased and double_support_pct is increased and f_pct is increased
        and p_pct is decreased then severe
      - if cadence_cpm is decreased and double_support_pct is increased and atypical_pct is many
        and h_pct is decreased then severe
