"""Finds out whether an upgrade changed numbers, and if so keeps the database from before it."""

import json
import shutil
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb

from gaitmill.cohort.differences import Database, differences, places_in
from gaitmill.errors import UsageError
from gaitmill.store.database import open_results
from gaitmill.store.files import remove
from gaitmill.store.results import DATABASE, DICTIONARY, PROVENANCE, STAMP, Results

_NUMBERS_SHOWN = 8
_ROUNDING = 1e-9  # Another version of a library may add in another order.
_OF_THE_REPORT = ("pages", "report")
_WORDS_ALONE = ("warnings", "not_computed", "passed_over", "review", "cohort_notes")
_CHANGED = "The upgrade of gaitmill changed numbers of recordings that have not changed."
_POOLED_OTHERWISE = (
    "The upgrade of gaitmill changed which session a recording belongs to, so the numbers of"
    " subjects and groups may have changed."
)
_SHEET_OR_UPGRADE = (
    "The upgrade of gaitmill, or the change to a sheet, changed numbers of recordings that have not"
    " changed."
)
_STATISTICS_UNKNOWN = (
    "gaitmill was upgraded, and each unchanged recording's numbers are the same. The group"
    " statistics cannot be compared, because other recordings changed too."
)
_SHEETS_COLUMNS = "SELECT DISTINCT name FROM covariates"


def is_upgrade(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    """Whether the code or the libraries behind the tables differ between two provenances."""
    return bool(old) and _code(old) != _code(new)


def _code(provenance: Mapping[str, Any]) -> dict[str, str]:
    steps = provenance.get("digests", {}).items()
    digests = {step: parts["the code"] for step, parts in steps if step not in _OF_THE_REPORT}
    # The sheets are read, and the shipped layouts and defaults applied, before any step.
    version = provenance.get("versions", {}).get("gaitmill")
    return digests | {"gaitmill": f"{version} {provenance.get('code')}"}


def keep_if_changed(results: Results, new: Database, later: Mapping[str, Any]) -> dict[str, Any]:
    """What the history is to say of it: nothing where no number changed.

    `later` is the new provenance. The database is kept as a results folder of its own, so that
    `gaitmill sql` and `gaitmill diff` open it.
    """
    provenance, private = results.provenance(), later["config"]["pseudonymise"]
    same_statistics = _code(provenance).get("cohort") == _code(later)["cohort"]
    finished = datetime.fromisoformat(provenance.get("finished") or datetime.now(UTC).isoformat())
    kept = f"{finished.astimezone():%Y-%m-%d-%H%M%S}"
    draft = (results.private if private else results.staging) / ".earlier"
    remove(draft)
    draft.mkdir()
    try:
        for name in (DATABASE, PROVENANCE, DICTIONARY):
            with suppress(FileNotFoundError):
                shutil.copy(results.folder / name, draft)
        (draft / STAMP).write_text(json.dumps({"format_version": provenance["format_version"]}))
        if not (draft / DATABASE).exists() or not (found := _compared(draft, new, same_statistics)):
            return {}
        if "numbers" in found and provenance.get("sheets", later["sheets"]) != later["sheets"]:
            found["upgrade"] = _SHEET_OR_UPGRADE
        if private := private or _may_hold_names(draft, new):
            results.make_private()
        results.earlier(private).mkdir(exist_ok=True)
        # It is there already where an earlier try failed after this step.
        if not (results.earlier(private) / kept).exists():
            shutil.move(draft, results.earlier(private) / kept)
    finally:
        remove(draft)
    return found | {"kept": kept, "kept_privately": private}


def _may_hold_names(folder: Path, new: Database) -> bool:
    """Earlier releases stored every column of the sheets."""
    with suppress(UsageError, duckdb.Error), open_results(folder) as old:
        before, now = (set(db.sql(_SHEETS_COLUMNS).fetchall()) for db in (old, new))
        return not before <= now
    return True


def _compared(folder: Path, new: Database, same_statistics: bool) -> dict[str, Any]:
    unknown = "gaitmill was upgraded, and whether that changed numbers cannot be told, because {}."
    try:
        with open_results(folder) as old:
            before, now = places_in(old), places_in(new)
            if not (same := before.keys() & now.keys()):
                return {"upgrade": unknown.format("every recording's name or content changed too")}
            found = differences(old, new, same_recordings_only=True, tolerance=_ROUNDING)
    except (UsageError, duckdb.IOException, duckdb.SerializationException):
        return {"upgrade": unknown.format("the earlier database is damaged")}
    lines = [str(change) for change in found.numbers if change.table not in _WORDS_ALONE]
    for table, (n_old, n_new) in found.rows.items():
        if table not in _WORDS_ALONE:
            lines.append(f"{table}: {n_old:,} rows are gone, and {n_new:,} are new")
    lines += [f"{name} is gone" for name in found.only_old]
    if len(lines) > _NUMBERS_SHOWN:
        lines[_NUMBERS_SHOWN:] = [f"and {len(lines) - _NUMBERS_SHOWN:,} more columns or tables"]
    if n := sum(before[recording] != now[recording] for recording in same):
        other = f"recordings: {n:,} of {len(same):,} have another subject, session or condition"
        return {"upgrade": _CHANGED if lines else _POOLED_OTHERWISE, "numbers": [other, *lines]}
    if lines:
        return {"upgrade": _CHANGED, "numbers": lines}
    return {} if same_statistics or before == now else {"upgrade": _STATISTICS_UNKNOWN}
