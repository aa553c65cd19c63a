"""Cycles from the two hips' angles, with or without the feet's events. All of it is ours."""
