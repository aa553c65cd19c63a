"""Prepares the report's data on a shard's subjects."""

import tempfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from gaitmill.analyses.core.tables import tables_of
from gaitmill.pipeline.jobs.job import Job
from gaitmill.report.subjects import write_subjects
from gaitmill.store import codec
from gaitmill.store.rows import arrow_schema
from gaitmill.store.schema import Table
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    tables = {t.name: _read(job, t) for t in (*tables_of("segment"), *tables_of("score"))}
    with tempfile.TemporaryDirectory(dir=job.work.folder / "scratch") as scratch:
        folder = Path(scratch) / "data"
        write_subjects(tables, folder)
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
        files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
    subjects = sorted(set(tables["recordings"]["subject"].to_pylist()))
    return Manifest({"pages": job.work.put(codec.dumps((subjects, files)))})


def _read(job: Job, table: Table) -> pa.Table:
    schema = arrow_schema(table)
    parts = [
        pq.ParquetFile(pa.BufferReader(job.work.get(address))).read(use_threads=False).cast(schema)
        for address in job.table_addresses(table.name).values()
    ]
    return pa.concat_tables(parts) if parts else pa.Table.from_batches([], schema)
