"""Where each stride starts, its class (Agostini et al. 2014) and context, and whether it counts."""
