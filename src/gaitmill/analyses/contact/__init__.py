"""Foot contact in the workflow."""
