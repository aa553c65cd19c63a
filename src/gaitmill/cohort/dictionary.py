"""The data dictionary, made from the tables' declarations."""

from gaitmill.analyses.core.tables import all_tables
from gaitmill.cohort import tables as statistics

_HEAD = """\
# Tables

Each table is a folder of Parquet files in `tables/`, and a table of `cohort.duckdb`. Times are
seconds from a recording's first sample, and units are in the columns' names. What could not be
computed is NULL; for the three tables of metrics, `not_computed` gives the reason.

gaitmill writes this page from the tables' schemas, into every results folder as `tables.md`.
"""
_TYPES = {"text": "text", "int": "integer", "float": "number", "bool": "boolean", "floats": "list"}


def data_dictionary() -> str:
    tables = (*all_tables(), *statistics.TABLES)
    lines = [_HEAD, "| Table | A row is |", "| --- | --- |"]
    lines += [f"| [`{table.name}`](#{table.name}) | {_cell(table.doc)} |" for table in tables]
    for table in tables:
        lines += ["", f"## {table.name}", "", "| Column | Type | Meaning |", "| --- | --- | --- |"]
        lines += [f"| `{c.name}` | {_TYPES[c.type]} | {_cell(c.doc)} |" for c in table.columns]
    return "\n".join(lines) + "\n"


def _cell(text: str) -> str:
    return text.replace("|", "\\|")
