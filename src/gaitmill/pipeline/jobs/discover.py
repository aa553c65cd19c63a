"""Records what the archive's listing and sheets say."""

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.tables import COVARIATES, tables_of
from gaitmill.archive.discovery import Discovery
from gaitmill.pipeline.jobs.job import Job
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    params: Discovery = job.spec.params
    out = Rows()
    for other in params.passed_over:
        out.add_row("passed_over", vars(other))
    if params.covariates:
        columns = zip(COVARIATES.columns, zip(*params.covariates, strict=True), strict=True)
        out.add("covariates", **{column.name: values for column, values in columns})
    for code, message in params.warnings:
        out.add("warnings", code=code, message=message)
    return Manifest(job.put_tables(out.tables(tables_of("discover"))))
