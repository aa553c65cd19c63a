"""Pressure insoles with many cells: Tekscan F-Scan, XSENSOR and Novel pedar."""
