"""Hip sub-phases and gait indices in the workflow."""
