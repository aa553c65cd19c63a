# One job for each shard of subjects.


rule extract:
    """Read the raw files, and keep a small result for each."""
    input:
        GAITMILL.before("extract"),
    output:
        touch(GAITMILL.receipt("extract-{shard}")),
    log:
        GAITMILL.log("extract-{shard}"),
    wildcard_constraints:
        shard=r"\d+",
    params:
        archive=GAITMILL.archive,
    priority: 1  # The long jobs go first, so that no core waits for one at the end.
    resources:
        mem_mb=GAITMILL.needs("extract", "mem_mb"),
        runtime=GAITMILL.needs("extract", "runtime"),
        attempt=lambda wildcards, attempt: attempt,
    run:
        GAITMILL.run(output[0], log[0], attempt=resources.attempt)


rule segment:
    """Phases, cycles, classes and terrain segments."""
    input:
        GAITMILL.before("segment"),
    output:
        touch(GAITMILL.receipt("segment-{shard}")),
    log:
        GAITMILL.log("segment-{shard}"),
    wildcard_constraints:
        shard=r"\d+",
    resources:
        mem_mb=GAITMILL.needs("segment", "mem_mb"),
        runtime=GAITMILL.needs("segment", "runtime"),
    run:
        GAITMILL.run(output[0], log[0])


rule score:
    """Metrics, impairment scores and deviations, for legs and sessions."""
    input:
        GAITMILL.before("score"),
    output:
        touch(GAITMILL.receipt("score-{shard}")),
    log:
        GAITMILL.log("score-{shard}"),
    wildcard_constraints:
        shard=r"\d+",
    resources:
        mem_mb=GAITMILL.needs("score", "mem_mb"),
        runtime=GAITMILL.needs("score", "runtime"),
    run:
        GAITMILL.run(output[0], log[0])


rule pages:
    """The report's data on each subject."""
    input:
        GAITMILL.before("pages"),
    output:
        touch(GAITMILL.receipt("pages-{shard}")),
    log:
        GAITMILL.log("pages-{shard}"),
    wildcard_constraints:
        shard=r"\d+",
    resources:
        mem_mb=GAITMILL.needs("pages", "mem_mb"),
        runtime=GAITMILL.needs("pages", "runtime"),
    run:
        GAITMILL.run(output[0], log[0])
