"""The analysing steps on recordings in memory. `jobs` gives them files and shards."""
