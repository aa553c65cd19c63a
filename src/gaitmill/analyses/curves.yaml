# What the analysis `curves` gives. core/declared.py explains the form.

tables:
  curves:
    step: score
    pooled: true
    row: The mean curve of one variable over one leg's cycles of one class
    columns:
      side:
      affected:
      class: text, The cycles' class; NULL for all cycles, of any class or none
      is_reference: >-
        bool, Whether it is the one row that stands for this leg and variable: for the knee that of
        `knee_class`, and for the other angles that of all cycles
      variable: text, A joint angle, such as `pelvis_tilt`, `hip`, `knee` or `ankle`
      unit: text, `deg`
      computed: bool, Whether it is estimated from markers, not stored in the file
      n_cycles: int, Cycles in the mean
      mean: floats, The mean at 0, 1, … 100 % from contact to contact
      sd: floats, The SD between those cycles; NULL for one cycle
      healthy_mean: floats, The mean of healthy people at the same points
      healthy_sd: floats, Their SD; NULL where the norms have none
      norms: text, Who those healthy people are
