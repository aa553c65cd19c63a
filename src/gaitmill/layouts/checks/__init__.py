"""Whether a channel's values are sound."""
