"""`gaitmill export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from gaitmill.cli.output import say
from gaitmill.cli.status import ResultsFolder
from gaitmill.errors import UsageError
from gaitmill.store.access import keep_as_closed
from gaitmill.store.results import DATABASE


def export(
    folder: ResultsFolder,
    out: Annotated[
        Path, typer.Option(help="A folder for CSV files, or a workbook whose name ends in .xlsx.")
    ],
    table: Annotated[
        list[str] | None, typer.Option(help="A table to write; repeat it for more. Default: all.")
    ] = None,
    wide: Annotated[
        bool,
        typer.Option(
            "--wide",
            help="One table for R, SPSS or Stata, with a row for each leg in each session."
            " --out may then be a .csv file.",
        ),
    ] = False,
    kind: Annotated[
        Literal["csv", "xlsx"] | None,
        typer.Option("--format", help="Default: xlsx if --out ends in .xlsx, else csv."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files that exist.")] = False,
) -> None:
    """Write the tables as CSV files or as an Excel workbook."""
    from gaitmill.cohort.export import (
        WIDE,
        Tables,
        chosen_tables,
        write_csv,
        write_excel,
        write_one_csv,
    )
    from gaitmill.cohort.wide import wide_table
    from gaitmill.store.database import open_results

    is_workbook = out.suffix.lower() == ".xlsx"
    is_file = out.suffix.lower() == ".csv" and wide and not table and kind != "xlsx"
    if (is_workbook and kind == "csv") or (out.suffix.lower() in (".csv", ".xls") and not is_file):
        raise UsageError(f"--out {out}: give a folder for CSV files, or a name that ends in .xlsx")
    with open_results(folder) as db:
        keep_as_closed([folder / DATABASE], out)
        tables: Tables = {WIDE: wide_table(db)} if wide else {}
        if table or not wide:
            tables = {**tables, **chosen_tables(db, table or ())}
        try:
            if is_workbook or kind == "xlsx":
                out = out if is_workbook else out / "tables.xlsx"
                for name, count in write_excel(tables, out, replace=force).items():
                    if count > 1:
                        say(f"{name} has more rows than a sheet holds, and takes {count} sheets.")
            elif is_file:
                write_one_csv(tables, out, replace=force)
            else:
                write_csv(tables, out, replace=force)
        except OSError as error:
            raise UsageError(f"cannot write {out}: {error.strerror}") from None
    say(f"Wrote {len(tables)} table{'s' * (len(tables) != 1)} to {out}")
