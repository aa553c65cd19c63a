"""Gait events, phases, distances and angles from motion capture."""
