"""What must run, and where.

`config` and `loading` give the settings. `plan` compares each job's spec (`specs`, `shards`,
`versions`) with its last manifest, and `prepare` writes the specs. `workflow` has Snakemake run the
stale `jobs`, each in one of the `workers`, and `cleanup` follows. `inspection`, `reading` and
`labelled` serve the commands that read recordings without a run.
"""
