"""Level walking and stairs in the workflow."""
