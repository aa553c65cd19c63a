"""How each group changes over its visits, and whether groups change differently."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from gaitmill.cohort import mixed_model
from gaitmill.cohort.basis import Basis, Key
from gaitmill.cohort.contrasts import Pairs, Row, corrected
from gaitmill.cohort.design import Design
from gaitmill.cohort.fairness import Fairness
from gaitmill.cohort.mixed_model import Effect, Fit
from gaitmill.cohort.occasions import occasion
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.values import SubjectValues
from gaitmill.signals import Bools, Floats

FEWEST_FOR_ROBUST = 6  # people at a visit; fewer cannot show their own spread
FEWEST_AT_A_VISIT = 3  # One or two people's change is no group's.
_FEWEST_DEGREES_OF_FREEDOM = 3
_NOT_CONVERGED = "The mixed model did not converge, so there is no estimate."
_NO_VARIATION = "Every subject changed by exactly the same amount, so there is no model."
_THIN = "A change that rests on one or two subjects at a visit says little about the group."
_ADJUSTED = "The change allows for subjects whose condition changed between visits."
_CONFOUNDED = "The condition changed together with the visit, so the change includes its effect."


@dataclass(frozen=True)
class _Series:
    """The sessions of one group that one model is fitted to."""

    group: str | None
    condition: str | None  # None if each subject counts in their usual one
    sessions: Mapping[str, Mapping[str, Key]]  # by visit and subject


@dataclass(frozen=True)
class _Model:
    series: _Series
    counts: dict[str, int]  # the subjects at each of its visits
    n_subjects: int
    fit: Fit | None
    note: str | None
    unlike: dict[str, str]  # why a visit cannot be compared with the first

    def mean(self, visit: str) -> float | None:
        return float(self.fit.coefficients[list(self.counts).index(visit)]) if self.fit else None

    def is_thin(self, *visits: str) -> bool:
        return min(self.counts[visit] for visit in visits) < FEWEST_AT_A_VISIT

    def change(self, earlier: str, later: str) -> Effect | None:
        if self.fit is None or {earlier, later} & self.unlike.keys():
            return None
        weights = np.zeros(len(self.fit.coefficients))
        weights[[list(self.counts).index(visit) for visit in (earlier, later)]] = -1, 1
        fewest = min(self.counts[earlier], self.counts[later])
        return self.fit.effect(weights, robust=fewest >= FEWEST_FOR_ROBUST)


class VisitEffects:
    def __init__(
        self, design: Design, params: CohortParams, values: SubjectValues, fair: Fairness
    ) -> None:
        self._design, self._params, self._values, self._fair = design, params, values, fair

    def tables(self, tested: Sequence[str], groups: Pairs) -> dict[str, list[Row]]:
        changes: list[Row] = []
        differences: list[Row] = []
        all_series = list(self._series())
        for metric in tested:
            models = defaultdict[str | None, list[_Model]](list)
            for series in all_series:
                models[series.group] += self._models(metric, series)
            changes += [
                {"metric": metric} | row for own in models.values() for m in own for row in _rows(m)
            ]
            differences += [
                {"metric": metric} | row
                for reference, group in groups
                for pair in product(models[group], models[reference])
                for row in self._differences(metric, *pair)
            ]
        return {
            "visit_effects": corrected(changes, self._params, "study_group"),
            "visit_effect_comparisons": corrected(differences, self._params),
        }

    def _series(self) -> Iterator[_Series]:
        design, visits = self._design, self._design.visits
        summarised, dated = {visit for visit, _ in design.occasions.values()}, design.timeline.dated
        found = defaultdict[tuple[str | None, str | None], dict[str, dict[str, Key]]](dict)
        members = {member.key: member for member in design.included}
        for key in visits.in_order(visits.followed):
            member, (visit, condition) = members[key], visits.occasion_of(key)
            # One who changes group with the session would be followed in neither.
            group, is_crossed = member.subject_group, member.subject_group in visits.crossed
            if member.is_named and visit in summarised and (is_crossed or key in visits.main):
                own = found[group, condition if is_crossed else None]
                own.setdefault(visit, {})[member.subject] = key
        for group in (*design.groups, None):
            for condition in dict.fromkeys((None, *visits.conditions)):
                # A date is a visit only if many share it.
                sessions = {
                    visit: keys
                    for visit, keys in found[group, condition].items()
                    if len(keys) >= self._params.min_subjects or visit not in dated
                }
                if len(sessions) > 1:
                    yield _Series(group, condition, sessions)

    def _models(self, metric: str, series: _Series) -> Iterator[_Model]:
        cells, visits = self._values.of(metric), np.array(list(series.sessions), object)
        subjects = list({subject: None for own in series.sessions.values() for subject in own})
        keys = [[own.get(subject) for own in series.sessions.values()] for subject in subjects]
        values = np.array(
            [[cells.get(key, np.nan) if key else np.nan for key in own] for own in keys]
        )
        for linked in _linked(~np.isnan(values)):
            people = ~np.isnan(values[:, linked]).all(axis=1)
            own = [
                [key for key, is_linked in zip(row, linked, strict=True) if is_linked]
                for row, counts in zip(keys, people, strict=True)
                if counts
            ]
            yield self._model(
                metric, series, visits[linked].tolist(), values[people][:, linked], own
            )

    def _model(
        self,
        metric: str,
        series: _Series,
        visits: list[str],
        values: Floats,
        keys: Sequence[Sequence[Key | None]],
    ) -> _Model:
        seen, least = ~np.isnan(values), self._params.min_subjects
        counts = dict(zip(visits, seen.sum(axis=0).tolist(), strict=True))
        terms, note = self._terms(values, keys)
        spare = int(seen.sum()) - len(values) - terms.shape[-1] + 1
        fit = None
        if len(values) < least:
            note = f"Too few subjects for a model: {len(values)}, where {least} are needed."
        elif spare < _FEWEST_DEGREES_OF_FREEDOM:
            note = "Too few subjects came to several visits for a model."
        elif not mixed_model.within_people(values, terms)[1]:
            is_constant = (np.nanmax(values, axis=1) == np.nanmin(values, axis=1)).all()
            note = "No subject's value changed." if is_constant else _NO_VARIATION
        elif (fit := mixed_model.fit(values, terms)) is None:
            note = _NOT_CONVERGED
        first, *later = (self._at(metric, series, visit) for visit in visits)
        unlike = {
            visit: why
            for visit, own in zip(visits[1:], later, strict=True)
            if (why := self._fair.unlike(metric, {visits[0]: first, visit: own}, "sessions"))
        }
        return _Model(series, counts, len(values), fit, note, unlike)

    def _terms(
        self, values: Floats, keys: Sequence[Sequence[Key | None]]
    ) -> tuple[Floats, str | None]:
        """A mean for each visit, and the conditions too if anyone's changes."""
        seen, recorded = ~np.isnan(values), self._design.visits.recorded
        means = np.tile(np.eye(values.shape[1]), (len(values), 1, 1))
        place = {condition: i for i, condition in enumerate(self._design.visits.conditions)}
        if len(place) < 2:
            return means, None
        codes = np.array([[place[recorded[k].condition] if k else -1 for k in own] for own in keys])
        codes = np.where(seen, codes, np.nan)
        if (np.nanmin(codes, axis=1) == np.nanmax(codes, axis=1)).all():
            return means, None
        # Centred, so that the visits' means are those of the study's own mix of conditions.
        others = np.stack([codes == code for code in np.unique(codes[seen])[1:]], axis=-1)
        terms = np.concatenate([means, others - others[seen].mean(axis=0)], axis=-1)
        if np.linalg.matrix_rank(terms[seen]) < terms.shape[-1] or (
            mixed_model.within_people(values, terms)[0] < values.shape[1]
        ):
            return means, _CONFOUNDED
        return terms, _ADJUSTED

    def _at(self, metric: str, series: _Series, visit: str) -> Basis:
        cells = self._values.of(metric)
        return Basis(frozenset(key for key in series.sessions[visit].values() if key in cells))

    def _differences(self, metric: str, one: _Model, other: _Model) -> Iterator[Row]:
        conditions = {one.series.condition, other.series.condition} - {None}
        shared = [visit for visit in one.counts if visit in other.counts]
        if len(conditions) > 1:
            return
        condition = min(filter(None, conditions), default=None)
        for visit in shared[1:]:
            row: Row = _two_visits(shared[0], visit, condition)
            row |= {"study_group": one.series.group, "reference_group": other.series.group}
            row |= {"n": one.n_subjects, "n_reference": other.n_subjects}
            own, reference = (model.change(shared[0], visit) for model in (one, other))
            sides = {str(m.series.group): self._at(metric, m.series, visit) for m in (one, other)}
            if not (own and reference):
                lacking = other if own else one
                yield row | {"note": next(iter(lacking.unlike.values()), lacking.note)}
            elif why := self._fair.unlike(metric, sides, "groups"):
                yield row | {"note": why}
            else:
                changes = {"change": own.value, "change_reference": reference.value}
                if one.is_thin(shared[0], visit) or other.is_thin(shared[0], visit):
                    row["note"] = _THIN
                yield row | changes | (own - reference).tested("difference")


def _linked(seen: Bools) -> Iterator[Bools]:
    """Each set of visits that people tie together. Between two sets, no change was observed."""
    from scipy.sparse.csgraph import connected_components

    n, labels = connected_components(seen.T @ seen)
    yield from (labels == label for label in range(n) if (labels == label).sum() > 1)


def _two_visits(earlier: str, later: str, condition: str | None) -> Row:
    return {
        "session": occasion(later, condition),
        "reference_session": occasion(earlier, condition),
    }


def _rows(model: _Model) -> Iterator[Row]:
    first, *later = model.counts
    for visit in later:
        row = _two_visits(first, visit, model.series.condition)
        row |= {"study_group": model.series.group, "n_subjects": model.n_subjects}
        row |= {"n": model.counts[visit], "note": model.unlike.get(visit, model.note)}
        if change := model.change(first, visit):
            if model.is_thin(first, visit):
                row["note"] = " ".join(filter(None, (model.note, _THIN)))
            row |= {"mean": model.mean(visit), "mean_reference": model.mean(first)}
            row |= change.tested("change")
        yield row
