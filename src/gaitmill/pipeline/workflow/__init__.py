"""Where gaitmill meets Snakemake."""
