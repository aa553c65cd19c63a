# What the analysis `own` gives. core/declared.py explains the form.

needs: your analysis gave no value for it
