"""Gait events and phases from motion capture."""
