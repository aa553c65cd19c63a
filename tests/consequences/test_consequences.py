"""Every warning is provoked, and has the consequence that the catalogue declares."""

import pkgutil
from importlib import import_module

import pytest

import consequences
from gaitmill.catalogue import catalogue
from support.provoked import PROVOKERS, check

for module in pkgutil.iter_modules(consequences.__path__):
    if module.name.startswith("of_"):
        import_module(f"consequences.{module.name}")


def cases_of(entry):
    """A code whose consequence depends on its cause is provoked for each cause."""
    parts = (entry.repairs, entry.excludes, entry.nulls)
    return list(entry.text) if any(isinstance(part, dict) for part in parts) else [""]


WARNINGS = [(code, case) for code, entry in catalogue().items() for case in cases_of(entry)]


@pytest.mark.parametrize(("code", "case"), WARNINGS, ids=lambda word: word or "any")
def test_a_warning_has_its_consequence(code, case, tmp_path):
    assert (code, case) in PROVOKERS, "provoke it in a module `of_…` beside this one"
    for number, provoke in enumerate(PROVOKERS[code, case]):
        (folder := tmp_path / str(number)).mkdir()
        check(code, case, provoke(folder))


def test_nothing_is_provoked_in_vain():
    assert PROVOKERS.keys() - set(WARNINGS) == set()
