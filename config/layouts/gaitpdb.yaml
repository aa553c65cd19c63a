description: PhysioNet's Gait in Parkinson's Disease; insoles with 8 sensors a foot
formats: [text, excel, parquet]
files:
  regex: '(?P<subject>(?:Ga|Ju|Si)(?P<group>Co|Pt)\d\d+)_(?P<session>\d\d)\.\w+'
  values:
    group: {Co: control, Pt: parkinson}
  subjects_sheet: {name: demographics.txt, id_column: ID, ignore: [Group, Subjnum]}
  pass_over:
    demographics.*: a copy of the set's table of subjects
columns: 19
totals:
  - {column: 18, of: [2, 3, 4, 5, 6, 7, 8, 9]}
  - {column: 19, of: [10, 11, 12, 13, 14, 15, 16, 17]}
time: {channel: 1, unit: s}
left:
  heel: [2, 3, 4]
  forefoot: [7, 8, 9]
  contact: 18
right:
  heel: [10, 11, 12]
  forefoot: [15, 16, 17]
  contact: 19
