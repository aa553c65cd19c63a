"""How subjects change between sessions, whether groups change alike, and dual-task cost."""

import re
from collections.abc import Sequence
from itertools import product

import numpy as np

from gaitmill.cohort import names
from gaitmill.cohort.contrasts import Columns, Pairs
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.params import CohortParams

_DUAL = re.compile(r"(?<![a-z])dual", re.IGNORECASE)
_SIGN = {"higher": 1, "lower": -1, None: 0}


def dual_task_sessions(sessions: Sequence[str], params: CohortParams) -> Pairs:
    """The config's pair; or else the first session that is not named `dual`, with each that is."""
    if params.dual_task:
        single, dual = (names.matching(name, sessions) for name in params.dual_task)
        return list(zip(single, dual, strict=False))
    labels = Labels(params)
    duals = [one for one in sessions if _DUAL.search(f"{one} {labels.session(one)}")]
    return list(product([one for one in sessions if one not in duals][:1], duals))


def costs(single: Columns, dual: Columns) -> Columns:
    """In % of the single task's value, and positive where the dual task is worse."""
    signs = {name: _SIGN[each.worse] for name, each in metrics().items() if each.has_cost}
    return {
        metric: signs[metric] * 100 * (dual[metric] - values) / np.where(values > 0, values, np.nan)
        for metric, values in single.items()
        if metric in signs
    }
