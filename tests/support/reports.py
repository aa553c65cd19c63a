"""A report from a small cohort, and its text."""

import re
from html import unescape

from gaitmill.pipeline.config import Config
from gaitmill.report.site import write_site
from support.cohorts import database, statistics_in, store


def site(folder, sessions, config=None, threads=1, **more):
    config = config or Config()
    folder.mkdir(exist_ok=True)
    with database(sessions, threads, **more) as db:
        for name, table in statistics_in(db, config.cohort).items():
            store(db, name, table)
        shard_of = {row["subject"]: "0" for row in sessions}
        provenance = {"versions": {"gaitmill": "9.9"}, "simulated": False, "id": "1d", "code": "c0"}
        write_site(db, folder, shard_of=shard_of, config=config, provenance=provenance)
    return text_of(folder)


def text_of(folder):
    html = (folder / "index.html").read_text(encoding="utf-8")
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())
