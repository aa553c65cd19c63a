"""How a table is declared. The Arrow schema and the data dictionary both come from this."""

from dataclasses import dataclass
from typing import Literal

ColumnType = Literal["text", "int", "float", "bool", "floats"]  # floats: a list, such as a curve
Step = Literal["discover", "segment", "score", "cohort"]


@dataclass(frozen=True)
class Column:
    name: str
    type: ColumnType
    doc: str


@dataclass(frozen=True)
class Table:
    name: str
    step: Step  # the step that writes it
    doc: str  # what a row is
    columns: tuple[Column, ...]


RECORDING = Column("recording", "text", "The file's path relative to the archive")
SIDE = Column("side", "text", "`left` or `right`")
SUBJECT = Column("subject", "text", "The person")
SESSION = Column("session", "text", "The visit or condition; `1` where none is given")
STUDY_GROUP = Column("study_group", "text", "The subject's group; NULL where none is given")
START = Column("start_s", "float", "Start, in seconds from the recording's first sample")
DURATION = Column("duration_s", "float", "Duration in seconds")
