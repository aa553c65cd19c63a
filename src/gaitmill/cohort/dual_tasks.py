"""The cost of a second task."""

import re
from collections.abc import Mapping
from itertools import product

import numpy as np

from gaitmill.cohort import names
from gaitmill.cohort.contrasts import Columns, Pairs
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.visits import Occasion

_DUAL = re.compile(r"(?<![a-z])dual", re.IGNORECASE)
_SIGN = {"higher": 1, "lower": -1, None: 0}


def dual_task_sessions(occasions: Mapping[str, Occasion], params: CohortParams) -> Pairs:
    """The config's pair; or else each that is named `dual`, with the first like it that is not."""
    if params.dual_task:
        visits = {visit for visit, _ in occasions.values()}
        single, dual = (names.matching(name, visits) for name in params.dual_task)
        return [
            (one, other)
            for (one, first), (other, second) in product(occasions.items(), repeat=2)
            if first[0] in single and second[0] in dual and first[1] == second[1]
        ]
    labels = Labels(params)
    duals = [one for one in occasions if _DUAL.search(f"{one} {labels.session(one)}")]
    singles = [one for one in occasions if one not in duals]

    def are_alike(one: str, other: str) -> bool:
        return any(a == b for a, b in zip(occasions[one], occasions[other], strict=True))

    found = ((next((one for one in singles if are_alike(one, dual)), None), dual) for dual in duals)
    return [(single, dual) for single, dual in found if single]


def costs(single: Columns, dual: Columns) -> Columns:
    """In % of the single task's value, and positive where the dual task is worse."""
    signs = {name: _SIGN[each.worse] for name, each in metrics().items() if each.has_cost}
    return {
        metric: signs[metric] * 100 * (dual[metric] - values) / np.where(values > 0, values, np.nan)
        for metric, values in single.items()
        if metric in signs
    }
