"""Layouts from YAML."""
