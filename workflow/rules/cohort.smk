# One job for the whole archive.


rule discover:
    """Record the sheets' covariates, and the files that are no recordings."""
    input:
        GAITMILL.before("discover"),
    output:
        touch(GAITMILL.receipt("discover")),
    log:
        GAITMILL.log("discover"),
    params:
        archive=GAITMILL.archive,
    localrule: True
    run:
        GAITMILL.run(output[0], log[0])


rule norms:
    """Fit norms from the group that `norms.group` names."""
    input:
        GAITMILL.before("norms"),
    output:
        touch(GAITMILL.receipt("norms")),
    log:
        GAITMILL.log("norms"),
    resources:
        mem_mb=GAITMILL.needs("norms", "mem_mb"),
        runtime=GAITMILL.needs("norms", "runtime"),
    run:
        GAITMILL.run(output[0], log[0])


rule cohort:
    """The Parquet tables, the statistics and the database."""
    input:
        GAITMILL.before("cohort"),
    output:
        touch(GAITMILL.receipt("cohort")),
    log:
        GAITMILL.log("cohort"),
    threads: 4
    resources:
        mem_mb=GAITMILL.needs("cohort", "mem_mb"),
        runtime=GAITMILL.needs("cohort", "runtime"),
    run:
        GAITMILL.run(output[0], log[0], threads)


rule report:
    """The HTML report. It publishes all the results."""
    input:
        GAITMILL.before("report"),
    output:
        touch(GAITMILL.receipt("report")),
    log:
        GAITMILL.log("report"),
    localrule: True
    run:
        GAITMILL.run(output[0], log[0])
