"""Where a walk lies among those of healthy people who were recorded alike."""
