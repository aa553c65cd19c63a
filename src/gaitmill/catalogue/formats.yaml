# Reading a file.

several_subjects:
  kind: action
  title: A file holds several people

checksum_mismatch:
  kind: action
  title: A file was changed or damaged

rows_missing:
  kind: action
  title: A file may have been cut off

matlab_rate_unclear:
  kind: action
  title: A file's sampling rate is unclear

wfdb_default_rate:
  kind: action
  title: The sampling rate was assumed

trial_file_unused:
  kind: action
  title: One of a trial's files was not used

channel_unscaled:
  kind: action
  title: A signal has no scale

forces_without_side:
  kind: action
  title: Forces belong to no foot

damaged_rows:
  kind: limit
  title: Damaged rows were left out
  limits: [contact]

label_repeated:
  kind: limit
  title: Two markers share a label
  limits: [contact]

unreadable_cells:
  kind: note
  title: Some cells hold no number

length_unit_assumed:
  kind: note
  title: The unit of length was told from the sizes

angle_unit_assumed:
  kind: note
  title: The unit of the angles was told from their size

side_from_forces:
  kind: note
  title: Left and right were told from the forces

time_normalised:
  kind: note
  title: A stride has no time in seconds

ros_unstamped:
  kind: note
  title: Times of arrival were used

recording_not_closed:
  kind: note
  title: The recorder did not close its file

frame_count_from_length:
  kind: note
  title: The frames were counted from the file's length

force_plate_unread:
  kind: note
  title: A force plate was not used

matlab_objects_skipped:
  kind: note
  title: MATLAB objects were skipped

sheets_not_read:
  kind: note
  title: Some worksheets were not read
