"""The config's names for columns, groups and sessions, against those that the cohort has."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from difflib import get_close_matches

from gaitmill.cohort.filters import as_number, parse_condition
from gaitmill.cohort.metrics import metrics, of_the_sheets
from gaitmill.cohort.params import CohortParams
from gaitmill.errors import UsageError

Real = Callable[[str], str]  # what a label that may be a pseudonym stands for

GROUP_COLUMNS = ("group", "study_group")
OWN_COLUMNS = (*GROUP_COLUMNS, "subject", "session")

_CONTROLS = re.compile(r"(?<![a-z])(controls?|healthy|ctrl)(?![a-z])|^(co|hc|td|placebo|sham)$")
_BASELINE = re.compile(
    r"^(pr[eéä]|before|baseline|usual|single|vor|vorher|voor|avant|prima|antes)(?![a-z])"
    r"|^pr[eéä]-?(op|test|treatment)"
)
_RETEST = re.compile(r"(re|her)[-_ ]?test", re.IGNORECASE)
_DURING = re.compile(r"^(mid|interim|during)")
_AFTER = re.compile(r"^(post|after|discharge|nach|après|dopo)")
_DAYS = {"d|days?": 1, "w|wks?|weeks?": 7, "m|mos?|mths?|months?": 30, "y|yrs?|years?": 365}
_UNITS = "|".join(_DAYS)
_DURATION = re.compile(
    rf"(?<![a-z\d])(?:(\d+(?:\.\d+)?)[-_ ]?({_UNITS})|({_UNITS})[-_ ]?(\d+))(?![a-z\d])"
)
_TIME_POINT = re.compile(r"^(t|v|tp|fu|visit|time)[-_ ]?\d+$|^(follow|fu$|admission)")
_TASKS = re.compile(r"usual|single|dual|fast|slow")
# The conditions that others are compared with, the plainest first.
_PLAIN = (
    re.compile(r"bare.*|bf|none|no|nee|nein|(no|without|ohne|sans|senza|zonder)\b.*|unaided|off"),
    re.compile(r"shod|shoes?|usual.*|single.*|normal|comfortable|self.selected"),
)
_UNIT = re.compile(r"\s*[(\[].*[)\]]$|[ _](years|yrs|kg|cm|mm|m)$")
_SEX = ("sex", "gender")
_SHOWN = 8


def natural(name: str) -> tuple[list[str | int], str]:
    """A sort key by which `visit2` comes before `visit10`."""
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)], name


def matching(name: str, known: Collection[str]) -> list[str]:
    """The name itself; failing that, its other spellings."""
    return [name] if name in known else spellings(name, known)


def spellings(name: str, known: Collection[str]) -> list[str]:
    """What differs from the name at most in case, or as `1` from `01`."""
    number, folded = as_number(name), name.casefold()
    return [
        one
        for one in known
        if one.casefold() == folded or (number is not None and as_number(one) == number)
    ]


def resolve(key: str, name: str, known: Collection[str], kind: str) -> str:
    if len(found := matching(name, known)) == 1:
        return found[0]
    names = sorted(known, key=natural)
    nearest = get_close_matches(name, names, 1) or get_close_matches(name.lower(), names, 1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    listed = ", ".join(names[:_SHOWN]) + (", …" if len(names) > _SHOWN else "")
    raise UsageError(f"cohort.{key}: {name!r} is no {kind}.{hint} There are: {listed or 'none'}.")


def covariate(name: str, columns: Collection[str]) -> str:
    """A column or a metric. `age` also finds `age(yrs)`, and `sex` finds `gender`."""
    known, wanted = {*columns, *metrics()}, name.lower()
    alike = _SEX if wanted in _SEX else (wanted,)
    found = [one for one in columns if _UNIT.sub("", one) in alike]
    if wanted not in known and len(found) == 1:
        return found[0]
    return resolve("adjust_for", name, known, "column of the sheets, and no metric")


def ordered_groups(groups: Collection[str], params: CohortParams, real: Real) -> list[str]:
    """The reference first: the config's, or else one that is named like a control group."""
    reference = matching(params.reference_group, groups) if params.reference_group else []

    def place(group: str) -> tuple[object, ...]:
        name = real(group)
        return group not in reference, not _CONTROLS.search(name.lower()), natural(name)

    return sorted(groups, key=place)


def control_group(groups: Collection[str], params: CohortParams, real: Real) -> str | None:
    first = next(iter(ordered_groups(groups, params, real)), None)
    return first if params.reference_group or _CONTROLS.search(real(first or "").lower()) else None


def ordered_sessions(sessions: Collection[str], params: CohortParams) -> list[str]:
    """Those of `session_order`, a baseline, those that name a time, the rest, and a retest."""
    named = [resolve("session_order", one, sessions, "session") for one in params.session_order]
    rest: Iterable[str] = (one for one in sessions if one not in named)
    later = sorted(rest, key=lambda one: (bool(_RETEST.match(one)), _days_in(one), natural(one)))
    return list(dict.fromkeys([*named, *later]))


def _days_in(session: str) -> float:
    name = session.lower()
    if _BASELINE.search(name) or name == "admission":
        return -math.inf
    if found := _DURATION.search(name):
        unit = found[2] or found[3]
        size = next(days for words, days in _DAYS.items() if re.fullmatch(words, unit))
        return size * float(found[1] or found[4])
    return -1 if _DURING.search(name) else 0 if _AFTER.search(name) else math.inf


def are_visits(sessions: Collection[str]) -> bool:
    """Whether most are named by a time, such as `pre`, `T2` or `6 months`, and none by a task."""
    own = [name for name in map(str.lower, sessions) if not _RETEST.match(name)]
    times = [name for name in own if _days_in(name) < math.inf or _TIME_POINT.search(name)]
    return len(sessions) > 1 and 2 * len(times) > len(own) and not any(map(_TASKS.search, own))


def ordered_conditions(counts: Mapping[str | None, int], real: Real) -> list[str | None]:
    """Such as `barefoot` first, and then the commonest."""

    def place(name: str | None) -> tuple[object, ...]:
        unlike = [not words.fullmatch(real(name or "").lower()) for words in _PLAIN]
        return *unlike, -counts[name], natural(real(name or ""))

    return sorted(counts, key=place)


def check_params(
    params: CohortParams,
    *,
    covariates: Collection[str],
    numbers: Collection[str],
    groups: Collection[str],
    sessions: Collection[str],
) -> None:
    """Raise `UsageError` for a name that the cohort does not have.

    `numbers` are those of the sheets' columns that hold any.
    """
    columns, kind = {*OWN_COLUMNS, *covariates}, "column of the sheets"
    group_by = resolve("group_by", params.group_by, columns, kind)
    if group_by in GROUP_COLUMNS and params.reference_group is not None:
        resolve("reference_group", params.reference_group, groups, "group")
    for condition in map(parse_condition, params.filter):
        if not condition.is_of_dates:  # The timeline has those, and pseudonyms drop their columns.
            resolve("filter", condition.column, columns, kind)
    for scale in params.scales:
        resolve("scales", scale, covariates, kind)
    for metric in params.metrics:
        known = {*metrics()} - {*of_the_sheets()} | {*numbers}
        if metric not in known and metric.lower().partition("affected_")[2] in metrics("leg"):
            raise UsageError(
                f"cohort.metrics: {metric!r} needs each subject's affected side. Add the column"
                " `affected_side` to the subjects sheet"
            )
        resolve("metrics", metric, known, "metric, and no column of numbers in the sheets")
    for name in params.adjust_for:
        covariate(name, covariates)
    for key, labelled in (("labels", params.labels), ("column_labels", params.column_labels)):
        for name in labelled:
            resolve(key, name, columns, kind)
    for key, pair in (("dual_task", params.dual_task), ("retest", params.retest)):
        for session in pair:
            resolve(key, session, sessions, "session")
    if params.session is not None:
        resolve("session", params.session, sessions, "session")
    ordered_sessions(sessions, params)
