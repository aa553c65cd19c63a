"""The Gait Impairment Score in the workflow."""
