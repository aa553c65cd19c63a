"""Phases from switches and insoles (Agostini, Balestra and Knaflitz 2014)."""
