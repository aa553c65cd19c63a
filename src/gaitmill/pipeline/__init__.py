"""What must run, and where.

`config` and `loading` give the settings. `plan` compares each job's spec (`specs`, `shards`,
`versions`) with its last manifest, once `losses` has held the archive against the `last_run`.
`prepare` writes the specs. `workflow` has Snakemake run the stale `jobs`, each in one of the
`workers`; `cleanup` follows, and `ending` says what changed. `inspection`, `reading` and `labelled`
serve the commands that read recordings without a run.
"""
