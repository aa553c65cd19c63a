# The cohort's design and statistics. These are rows of `cohort_notes`.

similar_groups:
  kind: action
  title: One group may have two names
  text: "The names {groups} are nearly the same, but count as different groups."
  advice: If they are one group, give it the same spelling throughout the sheets.

mixed_units:
  kind: action
  title: A column mixes units
  text: >-
    The column “{column}” runs from {min:g} to {max:g}, so it must mix units. Its summary, and every
    test that uses it, is wrong.
  advice: Convert the whole column to one unit in the sheet.

uneven_sessions:
  kind: limit
  title: The groups were not recorded in the same sessions
  text:
    which: >-
      The groups were not recorded in the same sessions: session “{session}” was recorded for
      {shares}. A difference between the groups' means over all sessions may therefore come from the
      sessions.
    how_many: >-
      Subjects have more sessions in some groups than in others. A difference between the groups'
      means over all sessions may therefore come from the sessions.
  advice: Compare the groups within one session, or choose that session with `cohort.session`.

several_groups:
  kind: limit
  title: Some subjects change group between sessions
  text: >-
    The group changes between sessions for {n:subject|subjects}. They are left out when groups are
    compared, except within a single session.
  advice: Use the comparisons between sessions, or choose one session with `cohort.session`.

uneven_sensors:
  kind: limit
  title: The groups were measured with different sensors
  text: >-
    Foot contact was not measured with the same sensors in all groups ({sensors}). A difference in
    gait phases or timing may come from the sensors.

uneven_covariate:
  kind: limit
  title: The groups differ in something else that affects gait
  text:
    unadjusted: The groups differ in {columns}, which may affect their gait. For {first}, {figures}.
    adjusted: >-
      The groups differ in {columns}. For {first}, {figures}. The adjusted comparisons allow for
      this.
  advice:
    unadjusted: To allow for this, add {unadjusted} to `cohort.adjust_for` in the config.

many_groups:
  kind: limit
  title: There are too many groups to compare
  text: "Only {n} of the {total} groups are compared: the reference group and the largest others."
  advice: Merge groups in the sheet, or choose some with `cohort.filter`.

many_sessions:
  kind: limit
  title: There are too many sessions to compare
  text: "Only {n} of the {total} sessions are compared: the first, and those with the most subjects."
  advice: Give the same visit the same name for every subject, or choose some with `cohort.filter`.

filtered:
  kind: note
  title: A filter leaves sessions out
  text: The filter leaves {n} of {total} sessions out of the statistics. They are still in the other tables.

uneven_scales:
  kind: note
  title: The groups differ in other columns of the sheets
  text: The groups differ in {columns}.
