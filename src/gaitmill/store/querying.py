"""Runs a user's SQL so that it cannot change the results.

A read-only database does not keep DuckDB from the files beside it. So DuckDB is barred from every
file. It takes a list of exceptions but no list of what to bar, so when it refuses a path outside
the results, that path is allowed and the query starts again.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from gaitmill.errors import UsageError
from gaitmill.store.database import open_results
from gaitmill.store.results import Results

_REFUSED = re.compile(r'Cannot access \w+ "(.*)" - file system operations', re.DOTALL)
_ATTACHED = "SELECT database_oid FROM duckdb_databases() WHERE path IS NOT NULL"


@contextmanager
def answer(folder: Path, query: str) -> Iterator[duckdb.DuckDBPyConnection]:
    """A cursor on the rows of the query's last statement."""
    results = Results(folder.resolve())
    allowed: set[Path] = set()
    while True:
        with TemporaryDirectory() as spill, open_results(folder) as db:
            for setting in ("allowed_directories", "allowed_paths"):
                db.execute(f"SET {setting} = ?", [list(map(str, allowed))])
            db.execute("SET temp_directory = ?", [spill])
            db.execute("SET enable_external_access = false")
            try:
                _execute(db, query, folder)
            except duckdb.PermissionException as error:
                if (path := _to_allow(str(error), results)) is None or path in allowed:
                    raise
                allowed.add(path)
            else:
                yield db
                return


def _execute(db: duckdb.DuckDBPyConnection, query: str, folder: Path) -> None:
    if not (statements := db.extract_statements(query)):
        raise UsageError("the query is empty. Try: SHOW TABLES")
    watcher = db.cursor()
    (ours,) = watcher.execute(_ATTACHED).fetchall()
    for statement in statements:
        # DuckDB always allows its own database's file, which could be attached again for writing.
        if ours not in watcher.execute(_ATTACHED).fetchall():
            raise UsageError(f"a query may not change {folder}, or detach its database")
        db.execute(statement)


def _to_allow(refusal: str, results: Results) -> Path | None:
    """The widest folder round the refused path that does not hold the results, or else the path."""
    if not (refused := _REFUSED.search(refusal)) or "://" in refused[1]:
        return None
    path = Path(refused[1]).expanduser().resolve()
    if _holds(path, results) or any(map(path.is_relative_to, (results.folder, results.private))):
        raise UsageError(
            f"a query may not change {results.folder}, so it cannot use {refused[1]}. Name a file"
            " elsewhere. To read a table, give its name, as in `FROM cycles`"
        )
    return next(each for each in (*reversed(path.parents), path) if not _holds(each, results))


def _holds(path: Path, results: Results) -> bool:
    return results.folder.is_relative_to(path)
