import shutil

import pytest

from support.archives import write_archive
from support.runs import run


@pytest.fixture(scope="session")
def archive(once):
    """Not to be changed."""
    return once("archive", write_archive)


@pytest.fixture(scope="session")
def undisturbed(once, archive):
    """The results of one cold run of `archive`, through Snakemake. Not to be changed."""
    return once("undisturbed", lambda out: run(archive, out, "--cores", 2, launched=True))


@pytest.fixture
def own_archive(archive, tmp_path):
    return shutil.copytree(archive, tmp_path / "archive")


@pytest.fixture
def own_results(undisturbed, tmp_path):
    return shutil.copytree(undisturbed, tmp_path / "results")
