"""What the last run published, to hold the next one against."""

import csv
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path, PurePosixPath

from gaitmill.archive.inventory import SHEET_NAMES, Inventory
from gaitmill.archive.listing import as_text
from gaitmill.archive.pseudonyms import Pseudonyms
from gaitmill.errors import UsageError
from gaitmill.formats.sheets.sheet import as_cell
from gaitmill.layouts.sources import find_subjects_sheets
from gaitmill.store.files import hash_file, joint_hash
from gaitmill.store.history import OF_A_SET, History, Origin, Sheets, read_history
from gaitmill.store.results import Results
from gaitmill.store.work import Work

PSEUDONYMS = "pseudonyms.csv"  # in the private folder


def origin_of(archive: Path, inventory: Inventory, names: Pseudonyms) -> Origin:
    sheets = {names.path(path): sheet for path, sheet in sheets_of(inventory).items()}
    closed = {
        names.path(folder): f"the folder cannot be listed ({cause})"
        for folder, cause in inventory.listing.closed_folders.items()
    }
    return Origin(names.path(str(archive)), names.key_id, sheets, closed)


def sheets_of(inventory: Inventory) -> Sheets:
    """A data set may have a sheet for each recording. One stands for those of its folder."""
    of_sets = find_subjects_sheets(list(inventory.listing.files), inventory.layouts)
    by_folder = {path.rpartition("/")[0]: path for path, _ in of_sets}
    sheets: Sheets = {}
    with suppress(OSError):  # Their reader explains that.
        content = joint_hash([hash_file(inventory.root / path) for path, _ in of_sets])
        sheets = dict.fromkeys(by_folder.values(), (OF_A_SET, content))
    for role in ("recordings", "subjects", "edits"):
        if path := getattr(inventory, f"{role}_sheet"):
            inside = path.is_relative_to(inventory.root)
            with suppress(OSError):
                name = path.relative_to(inventory.root) if inside else path
                sheets[name.as_posix()] = role, hash_file(path)
    return sheets


def real_names(results: Results) -> dict[str, str]:
    """What each pseudonym of the results and of their history stands for."""
    try:
        with (results.private / PSEUDONYMS).open(encoding="utf-8-sig", newline="") as file:
            rows = [row for row in csv.reader(file) if len(row) == 2]
    except FileNotFoundError:
        return {}
    return {name: real[1:] if as_cell(real[1:]) == real else real for name, real in rows[1:]}


def last_history(results: Results, inventory: Inventory | None = None) -> History | None:
    """Results that have no history, such as an earlier release's, begin one with their tables."""
    if history := read_history(results.folder):
        return history
    if not (tables := _published_tables(results)):
        return None
    recordings, passed_over = tables
    real, provenance = real_names(results), {}
    with suppress(UsageError):
        provenance = results.provenance()
    work = results.existing_work()
    archive = (Work(work).read("request") if work else provenance.get("config", {})).get("archive")
    shown = {real.get(path, path): path for path in passed_over}
    sheets: Sheets = {
        shown[path]: (PurePosixPath(path).stem.lower(), None)
        for path in shown
        if path.lower() in SHEET_NAMES
    }
    if inventory:
        files = [*shown, *(real.get(row[0], row[0]) for row in recordings)]
        of_sets = find_subjects_sheets(files, inventory.layouts)
        sheets |= {shown[path]: (OF_A_SET, None) for path, _ in of_sets if path in shown}
    key_id = results.stamp().get("key_id") if not results.shows_real_names() else None
    # Under pseudonyms the archive's path is left out, and the recordings are known by their bytes.
    origin = Origin(as_text(archive) if archive and not key_id else None, key_id, sheets)
    history = History().after(
        origin,
        {name: (subject, content) for name, subject, content, _ in recordings},
        {name: reason for name, _, _, reason in recordings if reason is not None},
    )
    if finished := provenance.get("finished"):
        time = datetime.fromisoformat(finished).astimezone().isoformat(timespec="seconds")
        history = replace(history, runs=[replace(history.runs[0], time=time)])
    return replace(history, n_told=1)


def under(names: Pseudonyms, history: History, real: dict[str, str]) -> History:
    """The history in the names of this run, which may have another key, or the first, or none."""
    if history.origin.key_id == names.key_id:
        return history
    return history.renamed(
        lambda name: names.path(real.get(name, name)),
        lambda name: names.subject(real.get(name, name)),
        names.key_id,
    )


def _published_tables(results: Results) -> tuple[list[tuple[str, str, str, str]], list[str]] | None:
    """From the database, or where that is damaged or in use, from the Parquet files."""
    if not results.database.exists() and not (results.folder / "tables/recordings").exists():
        return None
    import duckdb
    import pyarrow as pa
    import pyarrow.parquet as pq

    from gaitmill.store.database import open_results

    def from_files(name: str) -> pa.Table:
        files = sorted((results.folder / "tables" / name).glob("*.parquet"))
        return pa.concat_tables([pq.ParquetFile(file).read() for file in files])

    def from_database(name: str) -> pa.Table:
        with open_results(results.folder) as db:
            return db.table(name).to_arrow_table()

    for table in (from_database, from_files):
        with suppress(UsageError, OSError, duckdb.Error, pa.ArrowException):
            rows = table("recordings").to_pylist()
            return [
                (row["recording"], row["subject"], row["content_hash"], row["reason"])
                for row in rows
                if not row["recording"].endswith("/")  # a folder that could not be listed
            ], table("passed_over")["path"].to_pylist()
    return None
