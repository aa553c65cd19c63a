"""How pace grows with the length of the legs (Hof 1996)."""

# Sized values are those of a person with legs this long, so that they keep their units.
STANDARD_LEG_M = 0.9
CADENCE = -0.5  # It grows as this power of leg length.


def size_factor(leg_length_m: float, exponent: float) -> float:
    """A person's value, over that of one with standard legs who walks alike."""
    return float((leg_length_m / STANDARD_LEG_M) ** exponent)
