"""The config's names for columns, groups and sessions, against those that the cohort has."""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches

from gaitmill.cohort.conditions import as_number, parse_condition
from gaitmill.cohort.metrics import metrics, of_the_sheets
from gaitmill.cohort.params import CohortParams
from gaitmill.errors import UsageError

GROUP_COLUMNS = ("group", "study_group")
OWN_COLUMNS = (*GROUP_COLUMNS, "subject", "session")

_CONTROLS = re.compile(r"(?<![a-z])(controls?|healthy|ctrl)(?![a-z])|^(co|hc|td|placebo|sham)$")
_BASELINE = re.compile(
    r"^(pr[eéä]|before|baseline|usual|single|vor|vorher|voor|avant|prima|antes)(?![a-z])"
    r"|^pr[eéä]-?(op|test|treatment)"
)
_RETEST = re.compile(r"(re|her)[-_ ]?test", re.IGNORECASE)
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


def ordered_groups(groups: Collection[str], params: CohortParams) -> list[str]:
    """The reference first: the config's, or else one that is named like a control group."""
    reference = matching(params.reference_group, groups) if params.reference_group else []
    return sorted(
        groups,
        key=lambda one: (one not in reference, not _CONTROLS.search(one.lower()), natural(one)),
    )


def ordered_sessions(sessions: Collection[str], params: CohortParams) -> list[str]:
    """Those of `session_order`, then any named like a baseline, the rest by name, and a retest."""
    named = [resolve("session_order", one, sessions, "session") for one in params.session_order]
    rest: Iterable[str] = (one for one in sessions if one not in named)
    later = sorted(
        rest,
        key=lambda one: (not _BASELINE.search(one.lower()), bool(_RETEST.match(one)), natural(one)),
    )
    return list(dict.fromkeys([*named, *later]))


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
    for text in params.filter:
        resolve("filter", parse_condition(text).column, columns, kind)
    for scale in params.scales:
        resolve("scales", scale, covariates, kind)
    for metric in params.metrics:
        known = {*metrics()} - {*of_the_sheets()} | {*numbers}
        resolve("metrics", metric, known, "metric, and no column of numbers in the sheets")
    for name in params.adjust_for:
        covariate(name, covariates)
    for key, labelled in (("labels", params.labels), ("column_labels", params.column_labels)):
        for name in labelled:
            resolve(key, name, columns, kind)
    for session in params.dual_task:
        resolve("dual_task", session, sessions, "session")
    if params.session is not None:
        resolve("session", params.session, sessions, "session")
    ordered_sessions(sessions, params)
