"""One step on one recording, with gaitmill's own functions: a job of the usual layout."""

import sys
from pathlib import Path

from gaitmill.analyses.core.registry import settings_for
from gaitmill.pipeline.config import Config
from gaitmill.store import codec


def extract(source: Path, target: Path) -> None:
    from gaitmill.analyses.core.extract import extract
    from gaitmill.layouts.read import load

    target.write_bytes(codec.dumps(extract(load(source), settings_for("extract", Config()))))


def segment(source: Path, target: Path) -> None:
    from gaitmill.analyses.core.rows import Rows
    from gaitmill.analyses.core.segment import segment

    out = Rows()
    extracted = codec.loads(source.read_bytes())
    walk = segment(source.name, extracted, settings_for("segment", Config()), out)
    _write_tables(out, "segment", target)
    target.write_bytes(codec.dumps(walk))


def score(source: Path, target: Path) -> None:
    from gaitmill.analyses.core.score import score
    from gaitmill.analyses.core.walks import Session

    session = Session(source.name, "1", None, (codec.loads(source.read_bytes()),))
    _write_tables(score([session], settings_for("score", Config()), {}), "score", target)
    target.touch()


def _write_tables(out, step, target):
    from gaitmill.analyses.core.tables import tables_of
    from gaitmill.pipeline.jobs.job import parquet

    for name, table in out.tables(tables_of(step)).items():
        if len(table):
            Path(f"{target}.{name}.parquet").write_bytes(parquet(table))


if __name__ == "__main__":
    steps = {"extract": extract, "segment": segment, "score": score}
    steps[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
