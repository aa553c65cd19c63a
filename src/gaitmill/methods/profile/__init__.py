"""The Gait Profile Score and the Gait Deviation Index."""
