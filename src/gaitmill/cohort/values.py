"""Each subject's one value of a metric, from the sessions in which the groups have values."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from statistics import fmean
from typing import Any

import pyarrow as pa

from gaitmill.cohort.basis import Basis, Key, in_words
from gaitmill.cohort.design import Design
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.occasions import occasion


class SubjectValues:
    def __init__(self, design: Design, by_session: pa.Table, labels: Labels) -> None:
        self._design, self._labels, visits = design, labels, design.visits
        self._name_of = {key: visits.name_of(key) for key in visits.followed}
        self._ordered = list(dict.fromkeys(occasion(*at) for at in visits.counting))
        self._group_of = {member.subject: member.subject_group for member in design.included}
        self._cells = defaultdict[str, dict[Key, float]](dict)
        columns = by_session.select(["metric", "subject", "session", "value"]).to_pydict()
        for metric, subject, session, value in zip(*columns.values(), strict=True):
            self._cells[metric][subject, session] = value
        self._bases = {
            metric: design.share(design.basis.sessions.intersection(cells))
            for metric, cells in self._cells.items()
        }
        self.usual = self._in_words(design.basis)

    def of(self, metric: str) -> Mapping[Key, float]:
        return self._cells.get(metric, {})

    def basis(self, metric: str, pair: Collection[str] = ()) -> Basis:
        """That of all groups; or, where they do not all share one, that of this pair."""
        basis = self._bases.get(metric, self._design.basis)
        if not (pair and basis.unlike):
            return basis
        having = self._design.candidates.intersection(self.of(metric))
        keys = (key for key in having if self._group_of[key[0]] in pair)
        return self._design.share(frozenset(keys))

    def words(self, basis: Basis) -> str:
        usual = self._design.basis
        if not basis.sessions or (basis.kinds, basis.unlike) == (usual.kinds, usual.unlike):
            return self.usual
        return self._in_words(basis)

    def _in_words(self, basis: Basis) -> str:
        dated = set(self._design.timeline.dated)
        return in_words(basis, self._name_of, self._ordered, dated, self._labels)

    def means(self, metric: str, sessions: Collection[Key]) -> dict[str, tuple[float, int]]:
        """By subject, with the number of sessions behind it."""
        found, cells = defaultdict(list), self.of(metric)
        for key in sessions:
            if key in cells:
                found[key[0]].append(cells[key])
        # The mean of equal values is that value, and must stay tied with it.
        return {s: (x[0] if min(x) == max(x) else fmean(x), len(x)) for s, x in found.items()}

    def rows(self) -> list[dict[str, Any]]:
        """Those of `subject_values`."""
        rows = [
            {"subject": subject, "study_group": self._group_of[subject], "metric": metric}
            | {"value": value, "n_sessions": n}
            for metric, basis in sorted(self._bases.items())
            for subject, (value, n) in self.means(metric, basis.sessions).items()
        ]
        return sorted(rows, key=lambda row: str(row["subject"]))
