"""Decides which jobs must run, and why. Making a plan writes nothing."""

from dataclasses import dataclass, replace

from gaitmill.analyses.own.loading import without_loading
from gaitmill.archive.inventory import Inventory, take_inventory
from gaitmill.archive.lookalikes import lookalike_sets
from gaitmill.archive.pseudonyms import Pseudonyms, new_key, read_key
from gaitmill.errors import UsageError
from gaitmill.pipeline.config import Config
from gaitmill.pipeline.last_run import last_history, real_names, under
from gaitmill.pipeline.losses import Losses
from gaitmill.pipeline.specs import FILE_MARKS, STEPS, JobSpecs, Known
from gaitmill.store import codec
from gaitmill.store.codec import digest
from gaitmill.store.files import hash_file
from gaitmill.store.history import History
from gaitmill.store.results import STAMP, Results
from gaitmill.store.work import JobSpec, Work

OWN_ANALYSES = "own-analyses"  # in the work folder
KEY_NAME = "pseudonym.key"
_FILES_SHOWN = 5


@dataclass(frozen=True)
class Plan:
    config: Config
    results: Results
    work: Work
    inventory: Inventory
    names: Pseudonyms
    known: Known  # the files as the last run saw them
    headers: dict[str, object]
    samples: dict[str, object]
    specs: JobSpecs
    stale: dict[str, list[str]]  # job -> why
    history: History | None  # before this run, and under its names

    def stale_steps(self) -> dict[str, tuple[int, int, str]]:
        """For each step with work to do: its stale jobs, all its jobs, and why."""
        found = {}
        for step in STEPS:
            jobs = [spec.job for spec in self.specs.all if spec.step == step]
            if stale := [self.stale[job] for job in jobs if job in self.stale]:
                reasons = dict.fromkeys(reason for reasons in stale for reason in reasons)
                found[step] = len(stale), len(jobs), "; ".join(reasons)
        return found

    def file_changes(self) -> dict[str, list[str]]:
        marks = self.inventory.listing.files
        now = [name for source in self.inventory.sources for name in source.files if name in marks]
        return {
            "new": [name for name in now if name not in self.known],
            "changed or touched": [
                name for name in now if name in self.known and self.known[name][0] != marks[name]
            ],
            "gone": sorted(self.known.keys() - set(now)),
        }


def plan_of_results(
    config: Config, results: Results, *, see_edits: bool, rehash: bool = False
) -> Plan:
    """With the user's own analyses as the last run found them, and without running their code."""
    work, own = results.existing_work(), []
    if work and (work / OWN_ANALYSES).exists():
        own = codec.loads((work / OWN_ANALYSES).read_bytes())
    with without_loading([each.as_it_is_now() for each in own] if see_edits else own):
        return make_plan(config, results, rehash=rehash)


def make_plan(config: Config, results: Results, *, rehash: bool = False) -> Plan:
    """With `rehash`, a file that was only touched or copied makes no job stale.

    Otherwise `extract` finds that out, in parallel; but Snakemake runs all that follows a job.
    """
    assert config.archive is not None
    results.check_usable()
    if any(
        config.archive.resolve().is_relative_to(results.folder / n) for n in ("tables", "report")
    ):
        raise UsageError(f"{config.archive} lies where the results are written. Give another --out")
    work = Work(results.existing_work() or results.work(config.pseudonymise))
    headers = work.read("headers")
    inventory = take_inventory(config.archive, config.input, headers)
    _require_recordings(inventory, results)
    names = Pseudonyms(_key(config, results))
    known = {
        name: (tuple(mark), content)
        for seen in work.notes("seen").values()
        for name, (mark, content) in seen.get("files", {}).items()
    }
    if history := last_history(results, inventory):
        real = real_names(results) if history.origin.key_id else {}
        Losses(config, inventory, known, history, real).require_none(results)
        history = under(names, history, real)
    samples = work.read("samples")
    alike = lookalike_sets(inventory, samples)
    specs = JobSpecs(config, inventory, results.folder, names, known, alike)
    stale: dict[str, list[str]] = {}
    digests: dict[str, str] = {}
    signatures: dict[str, str] = {}
    for index, spec in enumerate(specs.all):
        if rehash and spec.step == "extract":
            spec = _unless_only_touched(spec, work, inventory)
        expects = tuple(signatures[job] for job in spec.after)
        signature = signatures[spec.job] = digest((spec.parts, expects))
        spec = specs.all[index] = replace(spec, signature=signature, expects=expects)
        reasons = work.why_stale(spec, digests)
        if reasons or not work.is_made_from(spec.job, signature):
            reasons = reasons or ["follows an earlier step"]
            stale[spec.job] = reasons
        elif manifest := work.manifest(spec.job):
            digests[spec.job] = manifest.digest
    return Plan(
        config, results, work, inventory, names, known, headers, samples, specs, stale, history
    )


def _unless_only_touched(spec: JobSpec, work: Work, inventory: Inventory) -> JobSpec:
    """The spec as it was last done, if its files hold the bytes that they held then."""
    manifest = work.manifest(spec.job)
    if manifest is None or work.why_stale(spec, {}) != [f"{FILE_MARKS} changed"]:
        return spec
    seen = work.read(f"seen/{spec.job}")
    if seen.get("signature") != manifest.signature:  # A later job was stopped between the two.
        return spec
    known = seen["files"]

    def is_same(name: str) -> bool:
        mark = inventory.listing.files.get(name)
        if mark is None or name not in known:
            return mark is None and name not in known
        old_mark, content = known[name]
        try:
            return mark == tuple(old_mark) or (
                mark[0] == old_mark[0] and hash_file(inventory.root / name) == content
            )
        except OSError:
            return False

    names = (name for source in spec.params.sources for name in source.files)
    return replace(spec, parts=manifest.parts) if all(map(is_same, names)) else spec


def _require_recordings(inventory: Inventory, results: Results) -> None:
    if inventory.sources:
        return
    kept = " The earlier results are left as they were." if results.database.exists() else ""
    others = [f"\n  {o.path}: {o.reason}" for o in inventory.passed_over[:_FILES_SHOWN]]
    raise UsageError(
        f"no recording was found in {inventory.root}. Check the path, and that its drive or share"
        f" is mounted.{kept}{''.join(others)}"
    )


def _key(config: Config, results: Results) -> bytes | None:
    had_key = (results.folder / STAMP).exists() and "key_id" in results.stamp()
    if not config.pseudonymise:
        if had_key and not config.reveal_names:
            raise UsageError(
                f"{results.folder} holds results with pseudonyms, and this run would write real"
                " names into it. Set pseudonymise=true, or give another folder. To replace them"
                " on purpose, set reveal_names=true"
            )
        return None
    path = config.pseudonym_key or results.private / KEY_NAME
    if path.is_relative_to(results.folder):
        raise UsageError(
            f"pseudonym_key {path} lies in the results, which are for sharing. Move it"
        )
    return read_key(path) if config.pseudonym_key or had_key or path.exists() else new_key()
