"""Publishes the report, once it is whole."""

from gaitmill.pipeline.jobs.job import Job
from gaitmill.pipeline.jobs.params import PublishParams
from gaitmill.pipeline.jobs.provenance import write_provenance
from gaitmill.report.site import write_site
from gaitmill.store import codec
from gaitmill.store.database import open_results
from gaitmill.store.files import fingerprint, remove, replace_folder
from gaitmill.store.results import PROVENANCE, REPORT, Results
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    params: PublishParams = job.spec.params
    results = Results(job.spec.results)
    staged = results.new_staging()
    shard_of: dict[str, str] = {}
    for earlier in job.before:
        step, _, shard = earlier.partition("-")
        if step == "pages":
            subjects, files = codec.loads(job.product(earlier, "pages"))
            shard_of |= dict.fromkeys(subjects, shard)
            for name, data in files.items():
                path = staged / "data" / shard / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
    with open_results(results.folder) as db:
        write_site(
            db, staged, shard_of=shard_of, config=params.config, provenance=params.provenance
        )
    job.require_current()
    replace_folder(staged, results.folder / REPORT)
    remove(results.staging)
    write_provenance(results, params, complete=True)
    published = (REPORT, PROVENANCE)
    return Manifest(published={name: fingerprint(results.folder / name) for name in published})
