"""OpenSim motion and storage files."""
