# Whose recordings these are, and the sheets.

duplicate_content:
  kind: action
  title: The same recording is counted twice

subject_is_file_name:
  kind: action
  title: Each file counts as a person of its own

not_in_sheet:
  kind: action
  title: A recording has no subject in the sheet

subject_shared:
  kind: action
  title: Different people may share one ID

similar_subjects:
  kind: action
  title: One person may have two IDs

name_ambiguous:
  kind: action
  title: A file's name can be read in two ways

covariates_kept:
  kind: action
  title: Check what stays beside the pseudonyms

edit_unmatched:
  kind: action
  title: An edit removes nothing

exclude_unmatched:
  kind: action
  title: A file that was to be left out was not found

path_unmatched:
  kind: action
  title: The sheet lists a file that is not there

listed_but_passed_over:
  kind: action
  title: The sheet lists a file that could not be read

subject_unmatched:
  kind: action
  title: The sheet lists someone who has no recording

covariate_mixed:
  kind: action
  title: The sheets give one session two values

covariate_not_number:
  kind: action
  title: A column of numbers holds words

length_impossible:
  kind: action
  title: A height or leg length is impossible

code_page_guessed:
  kind: note
  title: A sheet's character set was guessed

covariate_dropped:
  kind: note
  title: Columns that identify people were left out
