"""Hip sub-phases and their deviations (Khan and Badii 2019), GPS and GDI."""
