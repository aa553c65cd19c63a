"""The floor: a library reads an archive's files, one process a core, and does nothing else.

It is ezc3d for C3D, and PyArrow for the rest. Each is imported only for its own files.
"""

import sys
from multiprocessing import get_context
from pathlib import Path

_HUGADB_COMMENT_LINES = 3


def recordings_in(archive: Path) -> list[Path]:
    return [path for path in archive.iterdir() if path.name != "recordings.csv"]


def parse(path: Path) -> int:
    if path.suffix == ".c3d":
        import ezc3d

        return ezc3d.c3d(str(path))["data"]["points"].shape[2]
    import pyarrow.csv
    import pyarrow.parquet

    if path.suffix == ".parquet":
        return pyarrow.parquet.ParquetFile(path).read(use_threads=False).num_rows
    is_hugadb = path.name.startswith("HuGaDB")
    return pyarrow.csv.read_csv(
        path,
        pyarrow.csv.ReadOptions(
            use_threads=False,
            skip_rows=_HUGADB_COMMENT_LINES * is_hugadb,
            autogenerate_column_names=path.suffix == ".txt" and not is_hugadb,
        ),
        pyarrow.csv.ParseOptions(delimiter="\t" if path.suffix == ".txt" else ","),
    ).num_rows


if __name__ == "__main__":
    with get_context("fork").Pool(int(sys.argv[2])) as pool:
        assert all(pool.map(parse, recordings_in(Path(sys.argv[1]))))
