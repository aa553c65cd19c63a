"""Which joint angles count: a model's or a goniometer's, or those estimated from markers."""
