"""Segments a shard's recordings from what `extract` kept."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from gaitmill.analyses.core.extract import Extracted
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.segment import STATIC_TRIAL, segment
from gaitmill.analyses.core.tables import tables_of
from gaitmill.archive.discovery import Entry
from gaitmill.archive.listing import as_text
from gaitmill.archive.redaction import redact
from gaitmill.errors import DamagedError, RecordingError
from gaitmill.pipeline.jobs.job import Job, internal_error
from gaitmill.pipeline.jobs.params import Outcome, Read, Refusal, SegmentParams
from gaitmill.store import codec
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    params: SegmentParams = job.spec.params
    reads: list[Read] = codec.loads(job.product(f"extract-{job.spec.shard}", "reads"))
    sessions = defaultdict(list)
    for entry, read in zip(params.entries, reads, strict=True):
        sessions[entry.session].append((entry, read))
    out = Rows()
    outcomes = [each for trials in sessions.values() for each in _session(job, trials, out)]
    outcomes.sort(key=lambda outcome: outcome.recording)
    tables = job.put_tables(out.tables(tables_of("segment")))
    return Manifest({"outcomes": job.work.put(codec.dumps(outcomes)), **tables})


def _session(job: Job, trials: list[tuple[Entry, Read]], out: Rows) -> Iterator[Outcome]:
    loaded = {read: _load(job, read) for _, read in trials}
    # By content, so that nothing depends on what the files are called.
    in_order = (loaded[read] for read in sorted(loaded, key=lambda read: read.content_hash or ""))
    static = [found for found in in_order if isinstance(found, Extracted) and found.calibrations]
    for entry, read in trials:
        found = loaded[read]
        if isinstance(found, Extracted) and found.layout in entry.refusals:
            found = Refusal(entry.refusals[found.layout])
        if isinstance(found, Refusal):
            reason = _shareable(job, entry, as_text(found.reason))
            if not found.passed_over:
                yield Outcome(entry.name, read.content_hash, reason)
            elif entry.expected and not found.even_if_listed:
                reason += ". The recordings sheet lists it: export it again, or remove its row"
                yield Outcome(entry.name, read.content_hash, reason)
            else:
                out.add("passed_over", path=entry.name, reason=reason)
        elif found.calibrations:
            out.add("passed_over", path=entry.name, reason=STATIC_TRIAL)
        else:
            yield _segment(job, entry, read, found, static, out)


def _shareable(job: Job, entry: Entry, message: str) -> str:
    """With pseudonyms, the whole message goes only to the log, which is private."""
    if entry.personal_words is None:
        return message
    if (redacted := redact(message, entry.personal_words)) != message:
        job.note(f"{entry.name}: {message}")
    return redacted


def _load(job: Job, read: Read) -> Extracted | Refusal:
    if read.key is None:
        return Refusal(str(read.trouble))
    try:
        return codec.loads(job.work.cache_path(read.key).read_bytes())
    except FileNotFoundError:
        raise DamagedError("a cache entry is gone") from None


def _segment(
    job: Job, entry: Entry, read: Read, found: Extracted, static: list[Extracted], out: Rows
) -> Outcome:
    outcome = Outcome(entry.name, read.content_hash, format=found.format, layout=found.layout)
    findings = [f if entry.personal_words is None else f.hidden() for f in found.findings]
    found = replace(found, findings=tuple(findings))
    edits = [edit.stretch for edit in entry.edits]
    try:
        with out.all_or_nothing():
            walk = segment(entry.name, found, job.spec.params.settings, out, edits, static)
            return replace(outcome, walk=walk)
    except RecordingError as error:
        return replace(outcome, reason=str(error))
    except MemoryError:
        raise
    except Exception as error:
        return replace(outcome, reason=internal_error(job, entry.name, error))
