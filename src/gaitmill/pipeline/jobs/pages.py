"""Prepares the report's data on a shard's subjects."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from gaitmill.analyses.core.tables import tables_of
from gaitmill.analyses.core.traces import Trace
from gaitmill.pipeline.jobs.job import Job
from gaitmill.pipeline.jobs.params import PagesParams, Read
from gaitmill.report.signals import write_signals
from gaitmill.report.subjects import write_subjects
from gaitmill.store import codec
from gaitmill.store.rows import arrow_schema
from gaitmill.store.schema import Table
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    params: PagesParams = job.spec.params
    tables = {t.name: _read(job, t) for t in (*tables_of("segment"), *tables_of("score"))}
    with tempfile.TemporaryDirectory(dir=job.work.folder / "scratch") as scratch:
        folder = Path(scratch) / "data"
        write_subjects(tables, folder)
        traces = _traces(job, tables["recordings"]) if params.signal_bytes else ()
        write_signals(traces, tables["cycles"], params.signal_bytes, folder)
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
        files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
    subjects = sorted(set(tables["recordings"]["subject"].to_pylist()))
    return Manifest({"pages": job.work.put(codec.dumps((subjects, files)))})


def _traces(job: Job, recordings: pa.Table) -> Iterator[tuple[str, tuple[Trace, ...]]]:
    """From the cache, so that an edit or a setting opens no raw file."""
    analysed = {row["recording"] for row in recordings.to_pylist() if row["status"] == "ok"}
    reads: list[Read] = codec.loads(job.product(f"extract-{job.spec.shard}", "reads"))
    for name, read in zip(job.spec.params.recordings, reads, strict=True):
        if read.key and name in analysed:
            yield name, job.cached(read.key).traces


def _read(job: Job, table: Table) -> pa.Table:
    schema = arrow_schema(table)
    parts = [
        pq.ParquetFile(pa.BufferReader(job.work.get(address))).read(use_threads=False).cast(schema)
        for address in job.table_addresses(table.name).values()
    ]
    return pa.concat_tables(parts) if parts else pa.Table.from_batches([], schema)
