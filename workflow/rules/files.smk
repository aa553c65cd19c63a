# The files that gaitmill's jobs share with a user's rules.
#
# Snakemake deletes a job's outputs before the job, and again if it fails. So `report` replaces the
# results itself, all together, and the rules that declare them have no action.


checkpoint gaitmill_inputs:
    """Put off the plan until other rules have made the archive, or a file that the config names."""
    input:
        GAITMILL.made_by_other_rules,
    output:
        touch(GAITMILL.inputs_made),


rule gaitmill_tables:
    """What `cohort` made. It is published with the report, and is no newer for a new report."""
    input:
        GAITMILL.receipt("cohort"),
        ancient(GAITMILL.receipt("report")),
    output:
        database=GAITMILL.result("cohort.duckdb"),
        tables=[directory(table) for table in GAITMILL.tables],
        dictionary=report(GAITMILL.result("tables.md"), category="gaitmill"),
        norms=GAITMILL.fitted_norms,


rule gaitmill_report:
    """What `report` made."""
    input:
        GAITMILL.receipt("report"),
    output:
        site=directory(GAITMILL.result("report")),
        provenance=report(GAITMILL.result("provenance.json"), category="gaitmill"),
