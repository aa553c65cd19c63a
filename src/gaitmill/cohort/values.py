"""Each subject's one value of a metric, from the sessions in which the groups have values."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from itertools import compress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gaitmill.cohort.basis import Basis, Key, in_words
from gaitmill.cohort.design import Design
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.occasions import occasion
from gaitmill.signals import Floats, Ints


class SubjectValues:
    def __init__(self, design: Design, by_session: pa.Table, labels: Labels) -> None:
        self._design, self._labels, visits = design, labels, design.visits
        self._name_of = {key: visits.name_of(key) for key in visits.followed}
        self._ordered = list(dict.fromkeys(occasion(*at) for at in visits.counting))
        self._group_of = {member.subject: member.subject_group for member in design.included}
        self._keys = [member.key for member in design.included]
        self._values = _wide(by_session, self._keys)
        self._places = cache(self._places_of)
        self.of = cache(self._of)
        self._bases = {
            metric: design.share(
                design.basis.sessions.intersection(compress(self._keys, ~np.isnan(own)))
            )
            for metric, own in self._values.items()
        }
        self.usual = self._in_words(design.basis)

    @property
    def measured(self) -> Collection[str]:
        return self._values.keys()

    def _of(self, metric: str) -> Mapping[Key, float]:
        cells = zip(self._keys, self._values.get(metric, np.empty(0)).tolist(), strict=False)
        return {key: value for key, value in cells if not math.isnan(value)}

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
        name_of, ordered, visits = self._name_of, self._ordered, self._design.visits
        # A note names the conditions, where subjects count in different ones.
        if len({visits.occasion_of(key)[1] for key in basis.sessions & visits.followed}) > 1:
            name_of, ordered = {key: visits.visit_of[key] for key in name_of}, visits.names
        return in_words(basis, name_of, ordered, dated, self._labels)

    def means(self, metric: str, sessions: frozenset[Key]) -> Floats:
        """For each of the design's subjects; NaN where they have none."""
        own = self._by_subject(metric, sessions)
        n, least = (~np.isnan(own)).sum(axis=1), np.fmin.reduce(own, axis=1)
        # The mean of equal values is that value, and must stay tied with it.
        is_one = (n == 0) | (least == np.fmax.reduce(own, axis=1))
        return np.where(is_one, least, np.nansum(np.sort(own), axis=1) / np.maximum(n, 1))

    def _by_subject(self, metric: str, sessions: frozenset[Key]) -> Floats:
        values = self._values.get(metric, np.full(len(self._keys), np.nan))
        return np.asarray(np.append(values, np.nan)[self._places(sessions)])

    def _places_of(self, sessions: frozenset[Key]) -> Ints:
        """A row for each subject, with the places of their sessions and then -1."""
        own: dict[str, list[int]] = {subject: [] for subject in self._group_of}
        for place, key in enumerate(self._keys):
            own[key[0]] += [place] * (key in sessions)
        width = max([1, *map(len, own.values())])
        padded = [places + [-1] * (width - len(places)) for places in own.values()]
        return np.array(padded, np.int64).reshape(-1, width)

    def rows(self) -> list[dict[str, Any]]:
        """Those of `subject_values`."""
        rows = [
            {"subject": subject, "study_group": group, "metric": metric}
            | {"value": value, "n_sessions": n}
            for metric, basis in sorted(self._bases.items())
            for (subject, group), value, n in zip(
                self._group_of.items(),
                self.means(metric, basis.sessions).tolist(),
                (~np.isnan(self._by_subject(metric, basis.sessions))).sum(axis=1).tolist(),
                strict=True,
            )
            if n
        ]
        return sorted(rows, key=lambda row: str(row["subject"]))


def _wide(long: pa.Table, keys: Sequence[Key]) -> dict[str, Floats]:
    """For each metric that anyone has, its value in each of these sessions."""
    places = pa.table(
        {
            "subject": pa.array([key[0] for key in keys], pa.string()),
            "session": pa.array([key[1] for key in keys], pa.string()),
            "place": np.arange(len(keys)),
        }
    )
    long = long.join(places, ["subject", "session"], join_type="inner", use_threads=False)
    names = pc.unique(long["metric"]).sort()
    grid = np.full((len(names), len(keys)), np.nan)
    grid[pc.index_in(long["metric"], names).to_numpy(), long["place"].to_numpy()] = long[
        "value"
    ].to_numpy()
    return dict(zip(names.to_pylist(), grid, strict=True))
