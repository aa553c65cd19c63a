# The cohort's design and statistics. These are rows of `cohort_notes`.

{}
