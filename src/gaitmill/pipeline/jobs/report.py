"""Publishes the report, once it is whole."""

from gaitmill.pipeline.jobs.job import Job
from gaitmill.pipeline.jobs.provenance import write_provenance
from gaitmill.pipeline.orders import PublishOrder
from gaitmill.report.site import write_site
from gaitmill.store import codec
from gaitmill.store.database import open_results
from gaitmill.store.files import fingerprint, remove, replace_folder
from gaitmill.store.results import PROVENANCE, Results
from gaitmill.store.work import Receipt


def run(job: Job) -> Receipt:
    order: PublishOrder = job.ticket.order
    results = Results(job.ticket.results)
    staged = results.staging / "report"
    remove(staged)
    staged.mkdir(parents=True)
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
        write_site(db, staged, shard_of=shard_of, config=order.config, provenance=order.provenance)
    replace_folder(staged, results.folder / "report")
    remove(results.staging)
    write_provenance(results, order, complete=True)
    published = ("report", PROVENANCE)
    return Receipt(published={name: fingerprint(results.folder / name) for name in published})
