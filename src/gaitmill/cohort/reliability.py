"""How well a metric repeats between the two sessions of a retest."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from gaitmill.cohort import names
from gaitmill.cohort.basis import Basis, Key
from gaitmill.cohort.contrasts import Row
from gaitmill.cohort.design import Design
from gaitmill.cohort.fairness import Fairness
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.values import SubjectValues
from gaitmill.signals import Floats

_Z = 1.96
Scope = tuple[str | None, str | None]  # a group, and a condition if the study has several
Retests = dict[Scope, list[tuple[Key, Key]]]


def retests(design: Design, params: CohortParams) -> Retests:
    """Each subject's two sessions, in one condition."""
    if not params.retest:
        return {}
    visits, found = design.visits, defaultdict(list)
    first, second = (names.matching(name, visits.names) for name in params.retest)
    followed = (member for member in design.included if member.key in visits.followed)
    members = {(m.subject, *visits.occasion_of(m.key)): m for m in followed if m.is_named}
    for (subject, visit, condition), member in members.items():
        if visit in first and second and (again := members.get((subject, second[0], condition))):
            found[member.subject_group, condition].append((member.key, again.key))
    conditions = dict.fromkeys((None, *visits.conditions))
    scopes = ((group, condition) for group in (*design.groups, None) for condition in conditions)
    return {scope: found[scope] for scope in scopes if scope in found}


def reliability(
    pairs: Retests, values: SubjectValues, fair: Fairness, params: CohortParams
) -> Iterator[Row]:
    for name in (name for name, metric in metrics().items() if metric.type == "float"):
        cells = values.of(name)
        for (group, condition), own in pairs.items():
            if not (both := [pair for pair in own if pair[0] in cells and pair[1] in cells]):
                continue
            row: Row = {"metric": name, "study_group": group, "condition": condition}
            sides = (Basis(frozenset(keys)) for keys in zip(*both, strict=True))
            why_not = fair.unlike(name, dict(zip(params.retest, sides, strict=True)), "sessions")
            if len(both) < params.min_subjects:
                need = f"{len(both)} with both sessions, where {params.min_subjects} are needed"
                why_not = f"Too few subjects: {need}."
            # Sorted, so that no sum depends on the subjects' names.
            scores = np.array(sorted((cells[a], cells[b]) for a, b in both))
            yield row | {"n": len(both)} | ({"note": why_not} if why_not else agreement(scores))


def agreement(scores: Floats) -> Row:
    """Of two measurements of each subject: the ICC, the error, and Bland and Altman's limits."""
    from scipy.special import stdtrit

    differences, n = scores[:, 1] - scores[:, 0], len(scores)
    bias, sd = float(differences.mean()), float(differences.std(ddof=1))
    # That of absolute agreement, like the ICC, so a shift between the days counts as error.
    sem = math.sqrt(float(np.square(differences).mean()) / 2)
    margin = float(stdtrit(n - 1, 0.975)) * sd / math.sqrt(n)
    return icc(scores) | {
        "sem": sem,
        "mdc95": _Z * math.sqrt(2) * sem,
        **{"bias": bias, "bias_low": bias - margin, "bias_high": bias + margin},
        **{"agreement_low": bias - _Z * sd, "agreement_high": bias + _Z * sd},
    }


def icc(scores: Floats) -> Row:
    """ICC(2,1) and its interval, after Shrout and Fleiss 1979. A row holds one subject's scores."""
    from scipy.special import fdtri

    if not np.ptp(scores, axis=0).any():
        return {"note": "Every subject has the same value, so there is no ICC."}
    if not np.ptp(scores, axis=1).any():
        return {"icc": 1.0, "note": "Every value repeats exactly, so the ICC has no interval."}
    n, k = scores.shape
    of_subject, of_session = scores.mean(axis=1, keepdims=True), scores.mean(axis=0)
    between, sessions = k * of_subject.var(ddof=1), n * of_session.var(ddof=1)
    residuals = scores - of_subject - of_session + scores.mean()
    error = np.square(residuals).sum() / ((n - 1) * (k - 1))
    value = (between - error) / (between + (k - 1) * error + k * (sessions - error) / n)
    a, b = k * value * sessions, (n * (1 + (k - 1) * value) - k * value) * error
    degrees = (k - 1) * (n - 1) * (a + b) ** 2 / ((n - 1) * a**2 + b**2)
    rest = k * sessions + (k * n - k - n) * error
    f_low, f_high = fdtri(n - 1, degrees, 0.975), fdtri(degrees, n - 1, 0.975)
    return {
        "icc": float(value),
        "icc_low": float(n * (between - f_low * error) / (f_low * rest + n * between)),
        "icc_high": float(n * (f_high * between - error) / (rest + n * f_high * between)),
    }
