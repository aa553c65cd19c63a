"""The config as the results may show it, and what it keeps of the sheets."""

from dataclasses import replace
from pathlib import Path

from gaitmill.archive.deidentify import Deidentifier
from gaitmill.cohort import names
from gaitmill.cohort.filters import parse_condition, without_dates
from gaitmill.cohort.params import CohortParams
from gaitmill.pipeline.config import Config, with_paths


def named_in(config: Config) -> set[str]:
    """The columns that the statistics are to use, and the sessions and groups that they name."""
    cohort = config.cohort
    # The timeline has settled those on dates.
    conditions = [each for each in map(parse_condition, cohort.filter) if not each.is_of_dates]
    columns = {cohort.group_by, *cohort.scales, *(condition.column for condition in conditions)}
    columns = {name.lower() for name in (*columns, *cohort.metrics, *cohort.adjust_for)}
    labels = {cohort.session, config.norms.group, *cohort.session_order, *cohort.dual_task}
    labels.update(cohort.retest)
    given = [(condition.column, condition.values) for condition in conditions]
    given += [(column, tuple(values)) for column, values in cohort.labels.items()]
    given.append((cohort.group_by, (cohort.reference_group or "",)))
    for column, values in given:
        labels.update(values if column.lower() in {*names.OWN_COLUMNS} - {"subject"} else ())
    return {*(columns - set(names.OWN_COLUMNS)), *filter(None, labels)}


def shown_config(config: Config, view: Deidentifier) -> Config:
    """It gives the same statistics on the sheets as they are shown."""
    cohort = _in_shown_terms(config.cohort, view)
    if not config.pseudonymise:
        return replace(config, cohort=cohort)
    cohort = replace(cohort, filter=tuple(map(without_dates, cohort.filter)))
    config = with_paths(config, lambda _: Path("hidden"))
    patterns = ("hidden",) * len(config.input.exclude)
    return replace(config, cohort=cohort, input=replace(config.input, exclude=patterns))


def _in_shown_terms(cohort: CohortParams, view: Deidentifier) -> CohortParams:
    def shown(column: str, value: str) -> str:
        labels = view.categories(column.lower())
        return next((labels[real] for real in names.matching(value, labels)), value)

    def condition(text: str) -> str:
        one = parse_condition(text)
        values = tuple(shown(one.column, value) for value in one.values)
        return text if values == one.values else f"{one.column} {one.sign} {' | '.join(values)}"

    reference = cohort.reference_group
    return replace(
        cohort,
        filter=tuple(map(condition, cohort.filter)),
        reference_group=reference and shown(cohort.group_by, reference),
        # A label would tell what a pseudonym stands for.
        labels={
            column: {value: label for value, label in own.items() if shown(column, value) == value}
            for column, own in cohort.labels.items()
            if column.lower() not in view.left_out
        },
        column_labels={
            column: label
            for column, label in cohort.column_labels.items()
            if column.lower() not in view.left_out
        },
    )
