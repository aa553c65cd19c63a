"""Table 2 of Khan and Badii 2019: how well found sub-phases agree with labelled ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.cycles.hips.types import SUBPHASES, Steps
from gaitmill.signals import Bools, Floats, Ints

TOLERANCES_PCT = (3, 4, 5, 6)
BY_THE_FEET = ("LR", "MSt", "PSw", "ISw")  # the sub-phases that start at a contact or a toe-off

_SAME_STRIDE_PCT = 35.0  # a label further than this from every found start was not found


@dataclass(frozen=True)
class Labels:
    """Starts of sub-phases in one leg's walk. They may be of some strides or sub-phases only."""

    subphase: Ints  # an index into SUBPHASES
    start_s: Floats
    abnormal: Floats  # 1, 0, or NaN where it is not labelled


@dataclass(frozen=True)
class Agreement:
    errors_pct: Mapping[str, Floats]  # found minus labelled, in % of the cycle
    n_labelled: int  # strides
    n_found: int  # of those
    n_extra: int  # found cycles, between the first label and the last, that have none
    same_verdict: Bools  # for each found cycle with a labelled verdict

    def accuracy_pct(self, subphase: str, tolerance_pct: float) -> float | None:
        """The share of a sub-phase's starts that are within the tolerance, in strides found."""
        errors = self.errors_pct[subphase]
        return float(100 * np.mean(np.abs(errors) <= tolerance_pct)) if len(errors) else None


def labels_from_feet(start_s: Floats, end_s: Floats, toe_offs_s: Floats, other: Steps) -> Labels:
    """The four starts that Perry defines by the feet, within a leg's measured strides."""
    events = dict(
        zip(BY_THE_FEET, (start_s, other.toe_offs_s, other.contacts_s, toe_offs_s), strict=True)
    )
    starts_s = [
        times[np.searchsorted(start_s, times, "right") > np.searchsorted(end_s, times, "right")]
        for times in events.values()
    ]
    subphase = np.repeat([SUBPHASES.index(name) for name in events], list(map(len, starts_s)))
    return Labels(subphase, np.concatenate(starts_s), np.full(len(subphase), np.nan))


def compare(boundaries_s: Floats, abnormal: Bools, labels: Labels) -> Agreement:
    """One leg's walk. `boundaries_s` has the eight boundaries of each cycle that counts."""
    cycle = np.zeros(len(labels.start_s), np.int64)
    errors_pct = np.full(len(cycle), np.inf)
    if len(boundaries_s):
        for k in range(len(SUBPHASES)):
            these, starts_s = labels.subphase == k, boundaries_s[:, k]
            cycle[these] = np.searchsorted(
                (starts_s[:-1] + starts_s[1:]) / 2, labels.start_s[these]
            )
        duration_s = boundaries_s[cycle, -1] - boundaries_s[cycle, 0]
        errors_pct = 100 * (boundaries_s[cycle, labels.subphase] - labels.start_s) / duration_s
    found = np.abs(errors_pct) < _SAME_STRIDE_PCT

    # Strides are counted by the sub-phase that has the most labels.
    counts = labels.subphase == np.bincount(labels.subphase, minlength=1).argmax()
    matched = np.unique(cycle[found])
    judged = found & np.isfinite(labels.abnormal)
    labelled_abnormal = np.bincount(cycle[judged], labels.abnormal[judged], len(abnormal)) > 0
    return Agreement(
        {name: errors_pct[found & (labels.subphase == k)] for k, name in enumerate(SUBPHASES)},
        int(counts.sum()),
        len(np.unique(cycle[found & counts])),
        int(np.ptp(matched)) + 1 - len(matched) if len(matched) else 0,
        (labelled_abnormal == abnormal)[np.unique(cycle[judged])],
    )


def joined(parts: Sequence[Agreement]) -> Agreement:
    return Agreement(
        {name: np.concatenate([part.errors_pct[name] for part in parts]) for name in SUBPHASES},
        sum(part.n_labelled for part in parts),
        sum(part.n_found for part in parts),
        sum(part.n_extra for part in parts),
        np.concatenate([part.same_verdict for part in parts]),
    )


def table_2(agreement: Agreement, subphases: Sequence[str] = SUBPHASES) -> list[list[str]]:
    """A row for each tolerance, then the median error and the number of starts compared."""

    def cell(value: float | None, form: str = ".1f") -> str:
        return "–" if value is None else format(value, form)

    errors = [agreement.errors_pct[name] for name in subphases]
    return [
        *(
            [f"within ±{pct} %", *(cell(agreement.accuracy_pct(name, pct)) for name in subphases)]
            for pct in TOLERANCES_PCT
        ),
        ["median error", *(cell(float(np.median(e)) if len(e) else None, "+.1f") for e in errors)],
        ["starts", *(str(len(e)) for e in errors)],
    ]
