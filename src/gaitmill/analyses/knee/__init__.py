"""Knee curves in the workflow."""
