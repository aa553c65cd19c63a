"""A difference between two groups, adjusted for covariates by least squares with HC3 errors."""

from collections.abc import Sequence

import numpy as np

from gaitmill.cohort.contrasts import Row
from gaitmill.cohort.variables import Variable
from gaitmill.signals import Bools, Floats

_ROUNDING = 1e-9  # relative; anything smaller is zero but for rounding
_FEWEST_DEGREES_OF_FREEDOM = 3  # Below this Student's t has no variance.


def adjusted_difference(
    values: Floats, group: Bools, reference: Bools, covariates: Sequence[Variable], least: int
) -> Row:
    """Group minus reference, over those of their subjects who have every value."""
    data = np.column_stack([values, group, *(one.values for one in covariates)])[group | reference]
    n_measured = np.count_nonzero(~np.isnan(data[:, 0]))
    data = data[~np.isnan(data).any(axis=1)]
    data = data[np.lexsort(data.T)]  # so that no sum depends on the subjects' names
    y, in_group, columns = data[:, 0], data[:, 1] == 1, list(data[:, 2:].T)
    n, n_group = len(y), int(in_group.sum())
    row: Row = {"n": n, "n_group": n_group, "n_reference": n - n_group}
    if min(n_group, n - n_group) < least:
        need = f"{n_group} and {n - n_group} with every value, where each group needs {least}"
        return {**row, "note": f"Too few subjects to adjust: {need}."}
    if np.ptp(y) == 0:
        return {**row, "note": "Every subject has the same value."}
    fitted = _fit(y, in_group, _basis(columns, covariates))
    if "p_value" not in fitted:
        return row | fitted
    notes = [
        f"The groups do not overlap in {one.name}, so this is an extrapolation."
        for one, column in zip(covariates, columns, strict=True)
        if not one.levels and _are_apart(column[in_group], column[~in_group])
    ]
    if n < n_measured:
        notes.append(
            f"It leaves out {n_measured - n} of {n_measured} subjects for a missing value."
        )
    return row | fitted | {"note": " ".join(notes) or None}


def _are_apart(x: Floats, y: Floats) -> bool:
    return bool(x.min() > y.max() or y.min() > x.max())


def _basis(columns: Sequence[Floats], covariates: Sequence[Variable]) -> Floats:
    """Orthonormal columns that span the intercept and the covariates, less any that repeat."""
    terms = [np.ones(len(columns[0]))]
    for one, column in zip(covariates, columns, strict=True):
        if one.levels:
            terms += [(column == level).astype(float) for level in np.unique(column)[1:]]
        elif np.ptp(column):
            terms.append((column - column.mean()) / column.std())
    return _orthonormal(np.column_stack(terms))


def _orthonormal(terms: Floats) -> Floats:
    vectors, sizes, _ = np.linalg.svd(terms, full_matrices=False)
    return np.asarray(vectors[:, sizes > _ROUNDING * sizes[0]])


def _fit(y: Floats, in_group: Bools, basis: Floats) -> Row:
    from statsmodels.regression.linear_model import OLS

    if (df := len(y) - basis.shape[1] - 1) < _FEWEST_DEGREES_OF_FREEDOM:
        return {"note": f"Too few subjects to adjust: {len(y)}, for {len(y) - df} coefficients."}
    # Someone alone in a category has no say in the difference, and HC3 would divide by 0 for them.
    counts = (basis**2).sum(axis=1) < 1 - _ROUNDING
    others = _orthonormal(basis[counts])
    terms = np.column_stack([in_group[counts], others])
    if (spanned := _orthonormal(terms)).shape[1] == others.shape[1]:
        return {"note": "The covariates alone tell the groups apart, so no adjustment is possible."}
    model = OLS(y[counts], terms)
    if model.fit().resid.std() < _ROUNDING * y.std():
        return {"note": "The group and the covariates give this metric exactly."}
    if ((spanned**2).sum(axis=1) > 1 - _ROUNDING).any():
        return {"note": "The adjusted difference would rest on one subject."}
    fit = model.fit(cov_type="HC3", use_t=True)
    if fit.cov_params()[0, 0] < (_ROUNDING * y.std()) ** 2:
        return {"note": "The subjects who can be compared do not vary."}
    low, high = fit.conf_int()[0].tolist()
    return {
        "difference": float(fit.params[0]),
        "difference_low": low,
        "difference_high": high,
        "standard_error": float(fit.bse[0]),
        "p_value": float(fit.pvalues[0]),
    }
