"""Records what the archive's listing and sheets say."""

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.tables import table_named, tables_of
from gaitmill.archive.discovery import Discovery
from gaitmill.archive.listing import as_text
from gaitmill.pipeline.jobs.job import Job
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    params: Discovery = job.spec.params
    out = Rows()
    for other in params.passed_over:
        out.add("passed_over", path=other.path, reason=as_text(str(other.reason)))
    if params.covariates:
        names = (column.name for column in table_named("covariates").columns)
        columns = dict(zip(names, zip(*params.covariates, strict=True), strict=False))
        columns["condition"] = tuple(each or None for each in columns["condition"])
        identifying = [name in params.identifying for name in columns["name"]]
        out.add("covariates", **columns, identifying=identifying)
    for recording, edit in params.edits:
        out.add_row("edits", {"recording": recording, **vars(edit)})
    out.warn(None, params.warnings)
    job.note("\n".join(params.for_private_log))
    return Manifest(job.put_tables(out.tables(tables_of("discover"))))
