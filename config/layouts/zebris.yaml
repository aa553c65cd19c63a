description: zebris FDM's force curves; the vertical force of each foot, in a file of its own
files:
  regex: '[^/]*force[_ -]curve-(?P<side>[LR])\.csv'
  required: false
  pass_over:
    parameters.csv: zebris' own summary of a walk
title: '^\W?type\W+name\W+time_units'
time: {channel: time, unit: s}
shared_clock: true
optional: true
sides: {left: LT, right: RT}
both_legs:
  contact: {pattern: '{side} (Butterfly|Force)\b.*', blank: 0}  # the swing is left empty
