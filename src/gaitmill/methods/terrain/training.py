"""Fitting to labelled recordings, and the paper's Table IV with one subject left out at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from gaitmill.checking import about
from gaitmill.errors import UsageError
from gaitmill.methods.terrain import chen, robust
from gaitmill.methods.terrain.classify import classify
from gaitmill.methods.terrain.models import Model
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.types import CLASSES, PATTERNS, UNKNOWN, Segments
from gaitmill.signals import Bools, Floats, Ints, Signal

_UNLABELLED = len(PATTERNS)
_FEWEST_TO_FIT = 10


@dataclass(frozen=True)
class Example:
    """One foot's segments in one recording, with their labels."""

    subject: str
    recording: str
    segments: Segments
    label: Ints  # the commonest in each segment: an index into PATTERNS, or beyond for none
    single: Bools  # whether it is the only one
    labelled_s: Floats  # the recording's time in each class
    covered_s: Floats  # how much of that lies in a segment


@dataclass(frozen=True)
class Agreement:
    """Counts of segments. Rows are labels and columns are answers, both in PATTERNS' order."""

    counts: Ints

    @property
    def n_segments(self) -> Ints:
        return self.counts[:UNKNOWN].sum(axis=1)

    @property
    def sensitivity_pct(self) -> Floats:
        """Equation 14. `unknown` is a miss."""
        return percent(np.diag(self.counts)[:UNKNOWN], self.n_segments)

    @property
    def specificity_pct(self) -> Floats:
        """Equation 15, over the segments of the other two classes."""
        walking = self.counts[:UNKNOWN, :UNKNOWN]
        others = self.n_segments.sum() - self.n_segments
        return percent(others - (walking.sum(axis=0) - np.diag(walking)), others)


def percent(part: Floats | Ints, whole: Floats | Ints) -> Floats:
    return np.divide(100 * part, whole, out=np.full(len(whole), np.nan), where=whole > 0)


def label_segments(subject: str, recording: str, segments: Segments, labels: Signal) -> Example:
    """`labels` holds 0 level, 1 up, 2 down, 3 anything else, and NaN for no label."""
    known = np.isin(labels.values, range(_UNLABELLED))
    codes = np.where(known, labels.values, _UNLABELLED).astype(np.int64)
    first, last = (
        np.round((time_s - labels.start_s) * labels.rate_hz).astype(np.int64)
        for time_s in (segments.start_s, segments.end_s)
    )
    places = [np.flatnonzero(codes == code) for code in range(_UNLABELLED)]
    counts = np.column_stack(
        [np.searchsorted(at, last) - np.searchsorted(at, first) for at in places]
    )
    counts = np.column_stack([counts, last - first - counts.sum(axis=1)])
    return Example(
        subject,
        recording,
        segments,
        counts.argmax(axis=1),
        counts.max(axis=1) == last - first,
        np.array([len(at) for at in places[:UNKNOWN]]) / labels.rate_hz,
        counts[:, :UNKNOWN].sum(axis=0) / labels.rate_hz,
    )


def training_set(examples: Sequence[Example], method: Method) -> tuple[Floats, Ints]:
    """The features and labels of the walking strides that have one label."""
    features, labels = [], []
    for one in examples:
        used = one.single & (one.label < UNKNOWN) & (one.segments.reason_code == 0)
        features.append((one.segments.energies if method == "chen" else one.segments.shape)[used])
        labels.append(one.label[used])
    return np.concatenate(features), np.concatenate(labels)


def fit_model(examples: Sequence[Example], method: Method) -> Model:
    features, labels = training_set(examples, method)
    counts = np.bincount(labels, minlength=len(CLASSES))
    if counts.min() < _FEWEST_TO_FIT:
        have = ", ".join(f"{n} {name}" for n, name in zip(counts, CLASSES, strict=True))
        raise UsageError(
            f"a model needs {_FEWEST_TO_FIT} segments of each pattern, and there are {have};"
            " label more recordings"
        )
    return chen.fit(features, labels) if method == "chen" else robust.fit(features, labels)


def leave_one_subject_out(examples: Sequence[Example], method: Method) -> list[Ints]:
    """Each example's patterns, from a model fitted on the other subjects alone."""
    subjects = sorted({one.subject for one in examples})
    if len(subjects) < 2:
        raise UsageError(
            "leaving one subject out needs two or more; name them in recordings.csv, or test a"
            " fitted model with --no-refit"
        )
    models = {}
    for subject in subjects:
        with about(f"without subject {subject}"):
            models[subject] = fit_model([e for e in examples if e.subject != subject], method)
    return patterns_of(examples, models)


def patterns_of(examples: Sequence[Example], models: Mapping[str, Model]) -> list[Ints]:
    """By each subject's model. A recording's feet must follow one another."""
    return [
        found.pattern
        for (subject, _), feet in groupby(examples, lambda one: (one.subject, one.recording))
        for found in classify([one.segments for one in feet], models[subject])
    ]


def agreement(
    examples: Sequence[Example], patterns: Sequence[Ints], *, mixed: bool = False
) -> Agreement:
    """Over the segments with one label, or with `mixed` over all, by their commonest label."""
    counts = np.zeros((len(PATTERNS), len(PATTERNS)), dtype=np.int64)
    for one, answer in zip(examples, patterns, strict=True):
        used = (one.single | mixed) & (one.label < _UNLABELLED)
        np.add.at(counts, (one.label[used], answer[used]), 1)
    return Agreement(counts)


def coverage_pct(examples: Sequence[Example]) -> Floats:
    """The share of each class's labelled time that lies in a segment."""
    covered = np.sum([one.covered_s for one in examples], axis=0)
    return percent(covered, np.sum([one.labelled_s for one in examples], axis=0))
