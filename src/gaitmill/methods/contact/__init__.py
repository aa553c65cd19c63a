"""Foot contact: phases, cycles and classes (Agostini, Balestra and Knaflitz 2014)."""
