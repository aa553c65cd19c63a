"""Each subject's one value of a metric, from the sessions in which the groups have values."""

from collections import defaultdict
from collections.abc import Collection
from statistics import fmean
from typing import Any

import pyarrow as pa

from gaitmill.cohort.basis import Basis, Key, in_words
from gaitmill.cohort.design import Design
from gaitmill.cohort.labels import Labels


class SubjectValues:
    def __init__(
        self, design: Design, by_session: pa.Table, dated: Collection[str], labels: Labels
    ) -> None:
        self._design, self._dated, self._labels = design, dated, labels
        self._ordered = [
            s for _, s in sorted({(m.session_rank, m.session) for m in design.members})
        ]
        self._group_of = {member.subject: member.subject_group for member in design.included}
        self._cells = defaultdict[str, dict[Key, float]](dict)
        columns = by_session.select(["metric", "subject", "session", "value"]).to_pydict()
        for metric, subject, session, value in zip(*columns.values(), strict=True):
            self._cells[metric][subject, session] = value
        self._bases = {
            metric: design.share(design.basis.sessions.intersection(cells))
            for metric, cells in self._cells.items()
        }
        self.usual = in_words(design.basis, self._ordered, dated, labels)

    def basis(self, metric: str, pair: Collection[str] = ()) -> Basis:
        """That of all groups; or, where they do not all share one, that of this pair."""
        basis = self._bases.get(metric, self._design.basis)
        if not (pair and basis.unlike):
            return basis
        keys = (key for key in self._cells[metric] if self._group_of[key[0]] in pair)
        return self._design.share(frozenset(keys))

    def words(self, basis: Basis) -> str:
        usual = self._design.basis
        if not basis.sessions or (basis.kinds, basis.unlike) == (usual.kinds, usual.unlike):
            return self.usual
        return in_words(basis, self._ordered, self._dated, self._labels)

    def means(self, metric: str, sessions: Collection[Key]) -> dict[str, tuple[float, int]]:
        """By subject, with the number of sessions behind it."""
        found = defaultdict(list)
        for key, value in self._cells[metric].items():
            if key in sessions:
                found[key[0]].append(value)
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
