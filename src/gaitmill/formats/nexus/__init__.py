"""Vicon Nexus text exports."""
