"""The tables of the cohort's statistics."""

from pathlib import Path

from gaitmill.store.schema import read_declarations, tables_from

TABLES = tables_from(read_declarations(Path(__file__).with_suffix(".yaml"))["tables"])
