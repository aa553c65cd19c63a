"""Knee curves and their parameters (Rosati et al. 2017)."""
