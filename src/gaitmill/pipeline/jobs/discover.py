"""Records what the archive's listing and sheets say."""

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.tables import COVARIATES, tables_of
from gaitmill.archive.discovery import Discovery
from gaitmill.pipeline.jobs.job import Job
from gaitmill.store.work import Receipt


def run(job: Job) -> Receipt:
    order: Discovery = job.ticket.order
    out = Rows()
    for other in order.passed_over:
        out.add_row("passed_over", vars(other))
    if order.covariates:
        columns = zip(COVARIATES.columns, zip(*order.covariates, strict=True), strict=True)
        out.add("covariates", **{column.name: values for column, values in columns})
    for code, message in order.warnings:
        out.add("warnings", code=code, message=message)
    return Receipt(job.put_tables(out.tables(tables_of("discover"))))
