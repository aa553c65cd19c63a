"""A look at files before a run: `inspect` and `init`."""
