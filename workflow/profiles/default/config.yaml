# Snakemake loads this by itself, for every run.

# The default scheduler solves an integer program for every job, and takes twice as long.
scheduler: greedy
keep-going: true
# gaitmill has its own lock, which a killed run cannot leave in the way.
nolock: true
# What is stale is decided by the jobs' manifests, which hold digests of content, settings and code.
rerun-triggers: mtime
max-checksum-file-size: 0
# A job that was cut short left nothing half written, so there is nothing to delete or to ask about.
keep-incomplete: true
rerun-incomplete: true
# The rules only hand their jobs to gaitmill's workers.
force-use-threads: true
