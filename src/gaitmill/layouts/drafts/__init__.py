"""Draft layouts, for files that none fits."""
