"""Segments a shard's recordings from what `extract` kept."""

from dataclasses import replace

from gaitmill.analyses.core.extract import Extracted
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.segment import segment
from gaitmill.analyses.core.tables import tables_of
from gaitmill.archive.listing import as_text
from gaitmill.archive.pseudonyms import scrub
from gaitmill.errors import DamagedError, RecordingError
from gaitmill.pipeline.jobs.job import Job, internal_error
from gaitmill.pipeline.jobs.params import Outcome, Read, Refusal, SegmentParams
from gaitmill.store import codec
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    params: SegmentParams = job.spec.params
    reads: list[Read] = codec.loads(job.product(f"extract-{job.spec.shard}", "reads"))
    out = Rows()
    outcomes = []
    for entry, read in zip(params.entries, reads, strict=True):
        found = _load(job, read)
        if isinstance(found, Extracted) and found.layout in entry.refusals:
            found = Refusal(entry.refusals[found.layout])
        if isinstance(found, Extracted):
            findings = [replace(f, message=scrub(f.message, entry.hidden)) for f in found.findings]
            found = replace(found, findings=tuple(findings))
            outcomes.append(_segment(job, entry.name, read, found, out))
            continue
        reason = as_text(scrub(found.reason, entry.hidden))
        if not found.passed_over:
            outcomes.append(Outcome(entry.name, read.content_hash, reason))
        elif entry.expected:
            reason += ". The recordings sheet lists it: export it again, or remove its row"
            outcomes.append(Outcome(entry.name, read.content_hash, reason))
        else:
            out.add("passed_over", path=entry.name, reason=reason)
    tables = job.put_tables(out.tables(tables_of("segment")))
    return Manifest({"outcomes": job.work.put(codec.dumps(outcomes)), **tables})


def _load(job: Job, read: Read) -> Extracted | Refusal:
    if read.key is None:
        return Refusal(str(read.trouble))
    try:
        return codec.loads(job.work.cache_path(read.key).read_bytes())
    except FileNotFoundError:
        raise DamagedError("a cache entry is gone") from None


def _segment(job: Job, name: str, read: Read, found: Extracted, out: Rows) -> Outcome:
    outcome = Outcome(name, read.content_hash, format=found.format, layout=found.layout)
    try:
        with out.all_or_nothing():
            return replace(outcome, walk=segment(name, found, job.spec.params.settings, out))
    except RecordingError as error:
        return replace(outcome, reason=str(error))
    except MemoryError:
        raise
    except Exception as error:
        return replace(outcome, reason=internal_error(job, name, error))
