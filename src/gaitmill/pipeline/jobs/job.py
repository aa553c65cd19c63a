"""Runs one job in a worker, unless what it made before still stands."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from gaitmill.errors import DamagedError
from gaitmill.store import codec
from gaitmill.store.work import Receipt, Ticket, Work

TABLE = "table:"


@dataclass(frozen=True)
class Job:
    work: Work
    ticket: Ticket
    before: dict[str, Receipt]  # of the jobs that it follows
    log: Path
    threads: int = 1
    # Recordings that ended an earlier attempt's worker: the reason, and whether it may pass.
    casualties: Mapping[int, tuple[str, bool]] | None = None

    def product(self, job: str, name: str) -> bytes:
        return self.work.get(self.before[job].products[name])

    def put_tables(self, tables: Mapping[str, pa.Table]) -> dict[str, str]:
        return {TABLE + name: self.work.put(parquet(t)) for name, t in tables.items() if len(t)}

    def table_addresses(self, name: str) -> dict[str, str]:
        """Where the jobs before this one stored their rows of a table."""
        found = ((job, receipt.products.get(TABLE + name)) for job, receipt in self.before.items())
        return {job: address for job, address in found if address}

    def note(self, text: str) -> None:
        with self.log.open("a", errors="backslashreplace") as file:
            print(text, file=file)


def parquet(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    texts = [field.name for field in table.schema if field.type == pa.string()]
    pq.write_table(table, sink, use_dictionary=texts, write_statistics=False)
    return sink.getvalue().to_pybytes()


def receipts_before(work: Work, ticket: Ticket) -> dict[str, Receipt]:
    found = {job: receipt for job in ticket.after if (receipt := work.receipt(job))}
    if len(found) < len(ticket.after):
        raise DamagedError("the record of an earlier step is gone")
    return found


def run(folder: str, name: str, log: str, threads: int, casualties: Any) -> None:
    work = Work(Path(folder))
    ticket: Ticket = codec.loads(work.ticket_path(name).read_bytes())
    job = Job(work, ticket, receipts_before(work, ticket), Path(log), threads, casualties)
    digests = {earlier: receipt.digest for earlier, receipt in job.before.items()}
    reasons = work.why_stale(ticket, digests) or (["forced"] if ticket.fresh else [])
    job.note(
        f"{name}: {'; '.join(reasons) or 'nothing to do: the steps before gave what they had'}"
    )
    if reasons:
        receipt = import_module(f"{__package__}.{ticket.step}").run(job)
        work.write_receipt(name, replace(receipt, parts=ticket.parts, after=digests))


def internal_error(job: Job, recording: str, error: Exception) -> str:
    """Log a fault of ours, and give the reason for the recording's `failed` row."""
    import traceback

    job.note(f"{recording}:\n{traceback.format_exc()}")
    return (
        f"gaitmill's {job.ticket.step} step broke on it ({type(error).__name__}). Please report"
        f" this, with logs/{job.log.name} from the work folder"
    )
