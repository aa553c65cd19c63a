"""The work folder: specs that say what a job is to do, manifests that say what it made.

All of it can be rebuilt from the archive, so its layout is no part of the results format.
"""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import xxhash

from gaitmill.errors import DamagedError
from gaitmill.store.files import write_atomically
from gaitmill.store.publishing import fingerprint

DAMAGED = "damaged"  # a marker: check the whole folder before the next plan
ALTERED = "is damaged, changed or missing"


@dataclass(frozen=True)
class JobSpec:
    job: str  # the step, or step-shard
    results: Path
    parts: dict[str, str]  # a digest of each thing that the outcome depends on, by its name
    after: tuple[str, ...]  # the jobs whose products it reads
    params: Any  # what the step's `run` takes
    # A digest of `parts` and of the earlier jobs' signatures: all that the outcome is made from.
    signature: str = ""
    expects: tuple[str, ...] = ()  # the signature of each job in `after`
    own_metrics: tuple[Any, ...] = ()  # those of the user's own analyses

    @property
    def step(self) -> str:
        return self.job.partition("-")[0]

    @property
    def shard(self) -> str:
        return self.job.partition("-")[2]


@dataclass(frozen=True)
class Manifest:
    products: dict[str, str] = field(default_factory=dict)  # name -> address in the store
    published: dict[str, str] = field(default_factory=dict)  # path in the results -> fingerprint
    retry: bool = False  # a read failed for a cause that may pass
    parts: dict[str, str] = field(default_factory=dict)
    after: dict[str, str] = field(default_factory=dict)  # job -> the digest of its manifest
    signature: str = ""  # of the spec that it answers
    staged: str = ""  # the folder in which `cohort` left its files, for `report` to publish
    n_failed: int = 0  # recordings, in `cohort`'s
    failures: Sequence[str] = ()  # the first of them, each with its reason

    @property
    def digest(self) -> str:
        made = json.dumps([self.products, self.published, self.staged], sort_keys=True)
        return xxhash.xxh3_128_hexdigest(made.encode())


@dataclass(frozen=True)
class Work:
    folder: Path

    def spec_path(self, job: str) -> Path:
        return self.folder / "specs" / job

    def manifest_path(self, job: str) -> Path:
        return self.folder / "manifests" / f"{job}.json"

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

    def manifest(self, job: str) -> Manifest | None:
        try:
            return Manifest(**note) if (note := self.read(f"manifests/{job}")) else None
        except TypeError:  # another release's
            return None

    def write_manifest(self, job: str, manifest: Manifest) -> None:
        self.write(f"manifests/{job}", asdict(manifest))

    def is_made_from(self, job: str, signature: str) -> bool:
        manifest = self.manifest(job)
        return manifest is not None and manifest.signature == signature

    def why_stale(self, spec: JobSpec, digests: dict[str, str]) -> list[str]:
        """Why the job's manifest does not stand, given the digests of the jobs before it."""
        manifest = self.manifest(spec.job)
        if manifest is None:
            return ["not done yet"]
        reasons = [
            f"{name} changed"
            for name in sorted(manifest.parts.keys() | spec.parts.keys())
            if manifest.parts.get(name) != spec.parts.get(name)
        ]
        if manifest.after != {job: digests.get(job) for job in spec.after}:
            reasons.append("follows an earlier step")
        if manifest.retry:
            reasons.append("a read failed for a cause that may have passed")
        if not all(self.product_path(address).exists() for address in manifest.products.values()):
            reasons.append("a stored result is gone")
        if manifest.staged and not reasons and not self._was_published(manifest):
            return ["not published yet"]
        changed = {
            name.partition("/")[0]
            for name, expected in manifest.published.items()
            if not reasons and fingerprint(spec.results, name) != expected
        }
        return reasons + [f"{name} {ALTERED}" for name in sorted(changed)]

    def _was_published(self, cohort: Manifest) -> bool:
        report = self.manifest("report")
        return report is not None and report.after.get("cohort") == cohort.digest
