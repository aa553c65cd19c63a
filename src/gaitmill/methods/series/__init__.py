"""Filters, gap filling, resampling and running statistics, which know nothing of gait."""
