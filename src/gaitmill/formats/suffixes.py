"""A file's format, by its suffix."""

from gaitmill.formats.text.cells import WORKBOOK_SUFFIXES

FORMAT_OF_SUFFIX = {
    **dict.fromkeys((".csv", ".tsv", ".txt", ".tab", ".dat", ".asc", ".prn"), "text"),
    **dict.fromkeys(WORKBOOK_SUFFIXES, "excel"),
    **dict.fromkeys((".parquet", ".pq"), "parquet"),
    ".hea": "wfdb",
    **dict.fromkeys((".edf", ".bdf"), "edf"),
    ".mat": "matlab",
    **dict.fromkeys((".bag", ".db3", ".mcap"), "ros"),
    ".c3d": "c3d",
    **dict.fromkeys((".mot", ".sto"), "opensim"),
}


def without_gz(path: str) -> str:
    return path[:-3] if path[-3:].lower() == ".gz" else path


def suffix_of(path: str) -> str:
    """In lower case. That of gzipped text is the text's own."""
    stem, dot, suffix = without_gz(path).rpartition("/")[2].lower().rpartition(".")
    suffix = dot + suffix if stem else ""
    zipped = path != without_gz(path)
    if zipped and FORMAT_OF_SUFFIX.get(suffix, "text") not in ("text", "opensim"):
        return f"{suffix}.gz"
    return suffix or (".txt" if zipped else "")
