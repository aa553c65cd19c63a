"""`gaitmill sql`."""

import csv
import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from gaitmill.cli.output import print_table, say
from gaitmill.cli.status import ResultsFolder
from gaitmill.errors import UsageError
from gaitmill.store.results import Results

_ROWS_SHOWN = 1000
_LITERAL = r"""'(?:[^']|'')*'|"(?:[^"]|"")*\""""
# Where COPY, EXPORT DATABASE and ATTACH name the file that they write.
_TARGET = re.compile(
    rf"{_LITERAL}|--[^\n]*|\b(?:TO|(?:EXPORT\s+DATABASE|ATTACH(?:\s+DATABASE)?)(?:\s+IF\s+NOT\s+EXISTS)?)\b"
    rf"\s*(?P<target>{_LITERAL}|[^\s;]+)",
    re.IGNORECASE,
)


def sql(
    folder: ResultsFolder,
    query: Annotated[
        str, typer.Argument(help="A query in DuckDB's SQL. It cannot change the results.")
    ],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV, with every digit.")] = False,
) -> None:
    """Query the cohort database."""
    import duckdb

    from gaitmill.formats.sheets.sheet import as_cell
    from gaitmill.store.database import open_results

    with open_results(folder) as db:
        try:
            for statement in db.extract_statements(query):
                if statement.type != duckdb.StatementType.SELECT:
                    _refuse_writing_into(folder, statement.query)
            cursor = db.execute(query)
            if cursor is None or not cursor.description:
                raise UsageError("the query is empty. Try: SHOW TABLES")
            header = [column[0] for column in cursor.description]
            if not as_csv:
                print_table(header, cursor.fetchmany(_ROWS_SHOWN))
                if cursor.fetchone():
                    say(f"These are the first {_ROWS_SHOWN:,} rows; --csv prints all.")
                return
            writer = csv.writer(sys.stdout, lineterminator="\n")
            writer.writerow(map(as_cell, header))
            while rows := cursor.fetchmany(10_000):
                writer.writerows(
                    [as_cell(v) if isinstance(v, str) else v for v in row] for row in rows
                )
        except duckdb.Error as error:
            raise UsageError(f"the query failed. {error}") from None


def _refuse_writing_into(folder: Path, statement: str) -> None:
    """The database is read-only, but that does not keep DuckDB from the Parquet files beside it."""

    results = Results(folder.resolve())
    for target in filter(None, (found["target"] for found in _TARGET.finditer(statement))):
        quote = target[0] if target[0] in "'\"" else ""
        name = target[1:-1].replace(2 * quote, quote) if quote else target
        path = Path(name.removeprefix("file://")).expanduser().resolve()
        is_ours = any(path.is_relative_to(own) for own in (results.folder, results.private))
        # With OVERWRITE, a folder that is written to is emptied first.
        holds_ours = results.folder.is_relative_to(path)
        if is_ours or holds_ours or not (quote or name.replace(".", "").isidentifier()):
            raise UsageError(
                f"the query would write to {target}, and may not change {folder}. Name a file"
                " outside it, in quotes"
            )
