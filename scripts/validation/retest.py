"""The retest and the recovery of `felius`, and the day-to-day limits that are fitted to them."""

from collections import defaultdict
from collections.abc import Collection
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gaitmill.analyses.core.affected import differs_by_leg
from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import sessions_of, tables_for
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.archive.identities import identify
from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.cohort import day_to_day
from gaitmill.cohort.metrics import metrics
from validation.archives import read_archive

Limits = dict[tuple[str, bool], day_to_day.Limit]

_FEWEST_PEOPLE = 8


@cache
def felius(data: Path) -> dict[str, pa.Table]:
    """The tables of a run with no config."""
    inventory = take_inventory(data / "felius", InputParams())
    identities = identify(inventory, inventory.sources).by_recording
    rows, config, sessions = Rows(), AnalysisConfig(), []
    for name, recording in read_archive(data / "felius"):
        who = identities[name].who
        (own,) = sessions_of({name: recording}, config, rows)
        more = {"condition": who.condition or None, "has_others": True}
        sessions.append(Session(who.subject, who.session, who.group, own.walks, **more))
    return tables_for(sessions, rows, config, {}, subject_from="layout")


def fit_limits(tables: dict[str, pa.Table], without: Collection[str] = ()) -> Limits:
    """For each outcome that foot IMUs give, and each measure that a person's page compares.

    They are the patients', since the healthy people's steadier days would make them too narrow.
    """
    limits = {}
    for of_leg, name in enumerate(("subject_metrics", "session_legs")):
        days = defaultdict(lambda: defaultdict(list))
        for row in tables[name].filter(pc.field("study_group") == "Stroke").to_pylist():
            days[row["subject"]][row["session"]].append(row)
        people = [own for who, own in days.items() if "Test" in own and who not in without]
        for metric in metrics("leg" if of_leg else "subject").values():
            before, after = (
                np.array([[row[metric.name] for row in own[day]] for own in people], float)
                for day in ("Test", "Hertest")
            )
            is_wanted = (metric.outcome or metric.compared) and (
                differs_by_leg(metric) or not of_leg
            )
            if is_wanted and np.isfinite(after - before).any(axis=1).sum() >= _FEWEST_PEOPLE:
                limits[metric.name, bool(of_leg)] = day_to_day.fitted(metric, before, after)
    return limits


def as_yaml(limits: Limits) -> str:
    lines = [
        "# What 95 % of retests with foot IMUs stay within, and the people behind each limit.",
        "# For a CV and a turn it is the logarithm of a ratio. scripts/make-norms fits them to",
        "# the walks after stroke of Felius et al., doi:10.5281/zenodo.11044903.",
    ]
    for of_leg, title in enumerate(("both_legs", "one_leg")):
        lines += ["", f"{title}:"]
        lines += [
            f"  {name}: [{limit.size:.4g}, {limit.n_people}]"
            for (name, is_leg), limit in limits.items()
            if is_leg == of_leg
        ]
    return "\n".join(lines) + "\n"
