"""What is level, steady walking, and what is measured in it, whichever sensor saw it."""
