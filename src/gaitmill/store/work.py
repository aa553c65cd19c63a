"""The work folder: tickets that say what a job is to do, receipts that say what it did.

All of it can be rebuilt from the archive, so its layout is no part of the results format.
"""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import xxhash

from gaitmill.errors import DamagedError
from gaitmill.store.files import fingerprint, write_atomically

DAMAGED = "damaged"  # a marker: check the whole folder before the next plan


@dataclass(frozen=True)
class Ticket:
    job: str  # the step, or step-shard
    results: Path
    parts: dict[str, str]  # a digest of each thing that the outcome depends on, by its name
    after: tuple[str, ...]  # the jobs whose products it reads
    order: Any  # what the step's `run` takes
    fresh: bool = False  # If it is run all the same, the user has forced it.

    @property
    def step(self) -> str:
        return self.job.partition("-")[0]

    @property
    def shard(self) -> str:
        return self.job.partition("-")[2]


@dataclass(frozen=True)
class Receipt:
    products: dict[str, str] = field(default_factory=dict)  # name -> address in the store
    published: dict[str, str] = field(default_factory=dict)  # path in the results -> fingerprint
    retry: bool = False  # a read failed for a cause that may pass
    parts: dict[str, str] = field(default_factory=dict)
    after: dict[str, str] = field(default_factory=dict)  # job -> the digest of its receipt

    @property
    def digest(self) -> str:
        made = json.dumps([self.products, self.published], sort_keys=True)
        return xxhash.xxh3_128_hexdigest(made.encode())


@dataclass(frozen=True)
class Work:
    folder: Path

    def ticket_path(self, job: str) -> Path:
        return self.folder / "tickets" / job

    def cache_path(self, key: str) -> Path:
        """Where `extract` keeps one recording's result."""
        return self.folder / f"cache/{key[:2]}/{key}"

    def product_path(self, address: str) -> Path:
        return self.folder / f"store/{address}"

    def put(self, data: bytes) -> str:
        """Products are named by their content, so a late or repeated job overwrites nothing."""
        address = xxhash.xxh3_128_hexdigest(data)
        write_atomically(self.product_path(address), data)
        return address

    def get(self, address: str) -> bytes:
        try:
            data = self.product_path(address).read_bytes()
        except FileNotFoundError:
            raise DamagedError("a stored result is gone") from None
        if xxhash.xxh3_128_hexdigest(data) != address:
            raise DamagedError("a stored result does not match its checksum")
        return data

    def read(self, name: str) -> dict[str, Any]:
        """A note in JSON. One that is missing or damaged is empty, which costs only time."""
        try:
            checksum, _, text = (self.folder / f"{name}.json").read_bytes().partition(b"\n")
        except OSError:
            return {}
        return json.loads(text) if checksum == xxhash.xxh3_64_hexdigest(text).encode() else {}

    def write(self, name: str, note: dict[str, Any]) -> None:
        text = json.dumps(note).encode()
        checksum = xxhash.xxh3_64_hexdigest(text).encode()
        write_atomically(self.folder / f"{name}.json", checksum + b"\n" + text)

    def notes(self, kind: str) -> dict[str, dict[str, Any]]:
        names = sorted(path.stem for path in (self.folder / kind).glob("*.json"))
        return {name: self.read(f"{kind}/{name}") for name in names}

    def receipt(self, job: str) -> Receipt | None:
        try:
            return Receipt(**note) if (note := self.read(f"receipts/{job}")) else None
        except TypeError:  # another release's
            return None

    def write_receipt(self, job: str, receipt: Receipt) -> None:
        self.write(f"receipts/{job}", asdict(receipt))

    def why_stale(self, ticket: Ticket, digests: dict[str, str]) -> list[str]:
        """Why the job's receipt does not stand, given the digests of the jobs before it."""
        receipt = self.receipt(ticket.job)
        if receipt is None:
            return ["not done yet"]
        reasons = [
            f"{name} changed"
            for name in sorted(receipt.parts.keys() | ticket.parts.keys())
            if receipt.parts.get(name) != ticket.parts.get(name)
        ]
        if receipt.after != {job: digests.get(job) for job in ticket.after}:
            reasons.append("follows an earlier step")
        if receipt.retry:
            reasons.append("a read failed for a cause that may have passed")
        if not all(self.product_path(address).exists() for address in receipt.products.values()):
            reasons.append("a stored result is gone")
        return reasons + [
            f"{name} was changed or deleted"
            for name, expected in receipt.published.items()
            if fingerprint(ticket.results / name) != expected
        ]
