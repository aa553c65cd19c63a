"""Who is in each group, and how alike the groups are: a paper's Table 1."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gaitmill.cohort.contrasts import Row
from gaitmill.cohort.labels import Labels, in_sentence
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.variables import Variable
from gaitmill.signals import Bools, Finding, Floats

MOST_LEVELS = 12
# Groups differ at Cohen's medium effect, or at his small one where chance would seldom give it.
_MEDIUM_SMD = 0.5
_SMALL_SMD = 0.2
_Z = 1.96

# What moves gait without being the illness. A clinical scale differs between groups by design.
_SIZE = "height|stature|leg.?length"
_CONFOUNDER = re.compile(
    rf"(?<![a-z])(age|sex|gender|{_SIZE}|weight|mass|bmi|site|centre|center|footwear)(?![a-z])"
)


def is_confounder(name: str, params: CohortParams) -> bool:
    return bool(_CONFOUNDER.search(name)) or name in params.adjust_for


def characteristics(
    variables: Sequence[Variable], groups: Mapping[str | None, Bools], least: int
) -> Iterator[Row]:
    """The first of `groups` is the reference."""
    reference = next(iter(groups), None)
    for variable in variables:
        known = ~np.isnan(variable.values)
        if not known.any() or len(variable.levels) > MOST_LEVELS:
            continue
        # Sorted, so that no sum depends on the subjects' names.
        own = {group: np.sort(variable.values[mask & known]) for group, mask in groups.items()}
        for place, level in enumerate(variable.levels or [None]):
            values = {g: x if level is None else (x == place) * 1.0 for g, x in own.items()}
            for group, x in values.items():
                row: Row = {"name": variable.name, "level": level, "study_group": group}
                row |= {"n": len(x), "missing": int(groups[group].sum()) - len(x)}
                if len(x):
                    row |= _numbers(x) if level is None else _share(x)
                if group not in (None, reference) and min(len(x), len(values[reference])) >= least:
                    row |= _balance(x, values[reference], is_share=level is not None)
                yield row


def _numbers(x: Floats) -> Row:
    quartiles = zip(("q1", "median", "q3"), np.percentile(x, [25, 50, 75]).tolist(), strict=True)
    sd = float(x.std(ddof=1)) if len(x) > 1 else None
    return {"mean": float(x.mean()), "sd": sd, **dict(quartiles)}


def _share(x: Floats) -> Row:
    return {"count": int(x.sum()), "share_pct": 100 * float(x.sum()) / len(x)}


def _balance(x: Floats, y: Floats, *, is_share: bool) -> Row:
    if np.ptp(x) == 0 == np.ptp(y):
        return {"smd": 0.0, "differs": False} if x[0] == y[0] else {"differs": True}
    ddof = 0 if is_share else 1
    smd = float(x.mean() - y.mean()) / math.sqrt((x.var(ddof=ddof) + y.var(ddof=ddof)) / 2)
    by_chance = _Z * math.sqrt(1 / len(x) + 1 / len(y))
    return {"smd": smd, "differs": abs(smd) >= min(_MEDIUM_SMD, max(_SMALL_SMD, by_chance))}


def balance_notes(rows: Sequence[Row], params: CohortParams) -> Iterator[Finding]:
    labels = Labels(params)
    by_name: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        by_name[row["name"]].append(row)
    uneven = [name for name, own in by_name.items() if any(row.get("differs") for row in own)]
    label = {name: in_sentence(labels.column(name)) for name in uneven}
    if confounders := [name for name in uneven if is_confounder(name, params)]:
        first = confounders[0]  # by name, so age leads
        left = [name for name in confounders if name not in params.adjust_for]
        about: Row = {"columns": [label[name] for name in confounders], "unadjusted": left}
        about |= {"first": label[first], "figures": _figures(by_name[first], labels)}
        yield Finding("uneven_covariate", about, case="unadjusted" if left else "adjusted")
    if scales := [label[name] for name in uneven if name not in confounders]:
        yield Finding("uneven_scales", {"columns": scales})


def _figures(rows: Sequence[Row], labels: Labels) -> str:
    differing = [row for row in rows if row.get("differs")]
    level = max(differing, key=lambda row: round(abs(row.get("smd", math.inf)), 9))["level"]
    reference, *others = (row for row in rows if row["level"] == level)
    shown = [reference, *(row for row in others if row.get("differs"))]
    key, form = ("median", "{:.4g}") if level is None else ("share_pct", "{:.0f} %")
    listed = ", ".join(f"{form.format(r[key])} in {labels.group(r['study_group'])}" for r in shown)
    if level is None:
        return f"the median is {listed}"
    return f"“{labels.value(reference['name'], level)}” makes up {listed}"
