"""A copied file counts once, in whichever shards it lies."""

import shutil

from gaitmill.analyses.core.norms_file import read_norms
from gaitmill.pipeline.shards import shard_of
from support.runs import gaitmill, jobs_run, query, run

COPIES = "SELECT recording, copy_of FROM recordings WHERE copy_of IS NOT NULL ORDER BY 1"
POOLED = "SELECT study_group, n_recordings, n_cycles, stride_s FROM subject_metrics ORDER BY ALL"


def copy(archive, source, to):
    """The first walk of subject `source` becomes a third of `to`. Odd subjects are controls."""
    shutil.copy(archive / f"person{source}/walk0.csv", archive / f"person{to}/walk2.csv")
    with (archive / "recordings.csv").open("a") as sheet:
        sheet.write(f"person{to}/walk2.csv,ID{to:03d},\n")


def elsewhere(subject, among):
    return next(i for i in among if shard_of(f"ID{i:03d}", 2) != shard_of(f"ID{subject:03d}", 2))


def test_copies_count_once_or_in_neither_group(own_archive, own_results, undisturbed, tmp_path):
    control, across = elsewhere(1, (3, 5, 7, 9)), elsewhere(0, (9, 7, 5, 3))
    copy(own_archive, 1, control)
    run(own_archive, own_results)
    assert query(own_results, COPIES) == [(f"person{control}/walk2.csv", "person1/walk0.csv")]
    assert query(own_results, POOLED) == query(undisturbed, POOLED)
    assert sum(job.startswith("segment") for job in jobs_run(own_results)) == 1
    assert "Nothing to do" in gaitmill("status", own_results).stdout

    copy(own_archive, 0, across)
    fit = "--set", "norms.group=control"
    run(own_archive, own_results, *fit)
    pair = "person0/walk0.csv", f"person{across}/walk2.csv"
    assert {pair, pair[::-1]} < set(query(own_results, COPIES))
    assert query(own_results, "SELECT sum(n_recordings) FROM subject_metrics") == [(19,)]
    (fitted,) = own_results.glob("*norms*.yaml")
    assert len(read_norms(fitted).fitted_from) == 10

    run(own_archive, tmp_path / "shared", *fit, "--set", "pseudonymise=true")
    for numbers in (POOLED, "FROM group_comparisons ORDER BY metric"):
        assert query(tmp_path / "shared", numbers) == query(own_results, numbers)
