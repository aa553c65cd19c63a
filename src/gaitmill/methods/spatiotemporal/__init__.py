"""Timing, distances, variability and asymmetry."""
