"""`gaitmill sql`."""

import csv
import sys
from typing import Annotated

import typer

from gaitmill.cli.output import print_table, say
from gaitmill.cli.status import ResultsFolder
from gaitmill.errors import UsageError
from gaitmill.store.access import keep_as_closed
from gaitmill.store.results import Results

_ROWS_SHOWN = 1000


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
    from gaitmill.store.querying import answer

    keep_as_closed([Results(folder).database], None)
    try:
        with answer(folder, query) as cursor:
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
