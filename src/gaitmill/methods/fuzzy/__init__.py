"""The Mamdani engine that the Gait Impairment Score and the terrain classifier share."""
