# One job for the whole archive. The manifest is each rule's last output: one that is newer than it
# counts as changed by someone else.


rule discover:
    """Record the sheets' covariates, and the files that are no recordings."""
    output:
        manifest=update(GAITMILL.manifest("discover")),
    log:
        GAITMILL.log("discover"),
    params:
        archive=GAITMILL.archive,
    localrule: True
    run:
        GAITMILL.run(output.manifest, log[0])


rule norms:
    """Fit norms from the group that `norms.group` names."""
    input:
        segment=GAITMILL.manifests("norms", of="segment"),
    output:
        manifest=update(GAITMILL.manifest("norms")),
    log:
        GAITMILL.log("norms"),
    resources:
        mem_mb=GAITMILL.needs("norms", "mem_mb"),
        runtime=GAITMILL.needs("norms", "runtime"),
    run:
        GAITMILL.run(output.manifest, log[0])


rule cohort:
    """The Parquet tables, the statistics and the database."""
    input:
        discover=GAITMILL.manifests("cohort", of="discover"),
        segment=GAITMILL.manifests("cohort", of="segment"),
        norms=GAITMILL.manifests("cohort", of="norms"),
        score=GAITMILL.manifests("cohort", of="score"),
    output:
        database=update(GAITMILL.result("cohort.duckdb")),
        tables=[update(directory(table)) for table in GAITMILL.tables],
        dictionary=report(update(GAITMILL.result("tables.md")), category="gaitmill"),
        norms=[update(file) for file in GAITMILL.fitted_norms],
        manifest=update(GAITMILL.manifest("cohort")),
    log:
        GAITMILL.log("cohort"),
    threads: 4
    resources:
        mem_mb=GAITMILL.needs("cohort", "mem_mb"),
        runtime=GAITMILL.needs("cohort", "runtime"),
    run:
        GAITMILL.run(output.manifest, log[0], threads)


rule report:
    """The HTML report."""
    input:
        database=GAITMILL.result("cohort.duckdb"),
        cohort=GAITMILL.manifests("report", of="cohort"),
        pages=GAITMILL.manifests("report", of="pages"),
    output:
        site=update(directory(GAITMILL.result("report"))),
        provenance=report(update(GAITMILL.result("provenance.json")), category="gaitmill"),
        manifest=update(GAITMILL.manifest("report")),
    log:
        GAITMILL.log("report"),
    localrule: True
    run:
        GAITMILL.run(output.manifest, log[0])
