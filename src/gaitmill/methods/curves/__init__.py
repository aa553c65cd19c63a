"""What a signal does over the cycle: cut, pooled by class, and held against healthy people."""
