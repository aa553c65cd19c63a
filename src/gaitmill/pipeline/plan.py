"""Decides which jobs must run, and why. Making a plan writes nothing."""

from dataclasses import dataclass

from gaitmill.archive.inventory import Inventory, take_inventory
from gaitmill.archive.pseudonyms import Pseudonyms, new_key, read_key
from gaitmill.errors import UsageError
from gaitmill.pipeline.config import Config
from gaitmill.pipeline.tickets import Known, Tickets
from gaitmill.store.results import STAMP, Results
from gaitmill.store.work import Work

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
    tickets: Tickets
    stale: dict[str, list[str]]  # job -> why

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


def make_plan(config: Config, results: Results) -> Plan:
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
    tickets = Tickets(config, inventory, results.folder, names, known)
    stale: dict[str, list[str]] = {}
    digests: dict[str, str] = {}
    for ticket in tickets.all:
        if reasons := work.why_stale(ticket, digests):
            stale[ticket.job] = reasons
        elif receipt := work.receipt(ticket.job):
            digests[ticket.job] = receipt.digest
    return Plan(config, results, work, inventory, names, known, headers, tickets, stale)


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
    if not config.pseudonymise:
        return None
    path = config.pseudonym_key or results.private / KEY_NAME
    if path.is_relative_to(results.folder):
        raise UsageError(
            f"pseudonym_key {path} lies in the results, which are for sharing. Move it"
        )
    had_key = (results.folder / STAMP).exists() and "key_id" in results.stamp()
    return read_key(path) if config.pseudonym_key or had_key or path.exists() else new_key()
