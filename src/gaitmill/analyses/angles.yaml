# What the analysis `angles` gives. core/declared.py explains the form.

needs: no usable foot-contact signal

metrics:
  angles_estimated:
    doc: Whether any hip or knee angle was estimated from markers, and is not a model's own
    type: bool
