"""The Gait Impairment Score (Rosati et al. 2017)."""
