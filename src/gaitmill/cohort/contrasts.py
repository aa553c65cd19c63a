"""One row of a contrast or a correlation. No value that is given is missing."""

from collections import defaultdict
from typing import Any

import numpy as np

from gaitmill.cohort import effects, rank_tests
from gaitmill.cohort.params import CohortParams
from gaitmill.signals import Floats, Ints

Row = dict[str, Any]
Columns = dict[str, Floats]  # by name, a value for each subject; NaN where there is none
Pairs = list[tuple[str, str]]  # each reference, and what is compared with it

_CORRECTIONS = {"holm": rank_tests.holm, "benjamini_hochberg": rank_tests.benjamini_hochberg}
_NO_INTERVAL = "With so few subjects this test cannot reach p < 0.05, whatever the values."
_ROUGH_P = "With so few subjects there is no interval, and ties make the p-value inexact."


def _columns(name: str, estimate: effects.Estimate) -> Row:
    return dict(zip((name, f"{name}_low", f"{name}_high"), estimate, strict=True))


def _medians(values: Floats, reference: Floats) -> Row:
    both = {"median": values, "median_reference": reference}
    return {name: float(np.median(one)) for name, one in both.items() if len(one)}


def _effects(shift: effects.Estimate, g: effects.Estimate) -> Row:
    note = _NO_INTERVAL if shift.low is None else None
    return {**_columns("shift", shift), **_columns("hedges_g", g), "note": note}


def between_groups(
    values: Floats, reference: Floats, least: int, why_not: str | None = None
) -> Row:
    # Sorted, so that no sum depends on the subjects' names.
    x, y = np.sort(values), np.sort(reference)
    row = {"n": len(x), "n_reference": len(y), **_medians(x, y)}
    if why_not:
        return {**row, "note": why_not}
    if min(len(x), len(y)) < least:
        need = f"{len(x)} and {len(y)}, where each group needs {least}"
        return {**row, "note": f"Too few subjects to test: {need}."}
    if np.ptp(np.concatenate([x, y])) == 0:
        return {**row, "note": "Every subject has the same value."}
    u, p = rank_tests.mann_whitney(x, y)
    sizes = _effects(effects.shift(x, y), effects.hedges_g(x, y))
    if sizes["note"] and len(np.union1d(x, y)) < len(x) + len(y):
        sizes["note"] = _ROUGH_P  # With ties p is approximated, and may fall below 0.05.
    return {**row, **sizes, "u_statistic": u, "p_value": p}


def between_sessions(later: Floats, earlier: Floats, least: int, why_not: str | None = None) -> Row:
    changes = np.sort(later - earlier)
    row = {"n": len(changes), **_medians(later, earlier)}
    if why_not:
        return {**row, "note": why_not}
    if len(changes) < least:
        need = f"{len(changes)} with both sessions, where {least} are needed"
        return {**row, "note": f"Too few subjects to test: {need}."}
    if not changes.any():
        return {**row, "note": "No subject's value changed."}
    w, p = rank_tests.wilcoxon(changes)
    sizes = _effects(effects.paired_shift(changes), effects.paired_hedges_g(changes))
    return {**row, **sizes, "w_statistic": w, "p_value": p}


def correlation(metric_codes: Ints, scale_codes: Ints, least: int) -> Row:
    n = len(metric_codes)
    if n < least:
        need = f"{n} with both values, where {least} are needed"
        return {"n": n, "note": f"Too few subjects to test: {need}."}
    for name, codes in (("value", metric_codes), ("score on the scale", scale_codes)):
        if np.ptp(codes) == 0:
            return {"n": n, "note": f"Every subject has the same {name}."}
    rho, p = rank_tests.spearman(metric_codes, scale_codes)
    note = _NO_INTERVAL if n <= 4 else None
    return {"n": n, **_columns("rho", effects.rho_interval(rho, n)), "p_value": p, "note": note}


def corrected(rows: list[Row], params: CohortParams, within: str | None = None) -> list[Row]:
    """Add the adjusted p-values: over all rows, or over those that agree in the column `within`."""
    families = defaultdict(list)
    for row in rows:
        if "p_value" in row:
            families[row[within] if within else None].append(row)
    for family in families.values():
        adjusted = _CORRECTIONS[params.correction](np.array([row["p_value"] for row in family]))
        for row, p in zip(family, adjusted.tolist(), strict=True):
            row.update(p_adjusted=p, n_tests=len(family))
    return rows
