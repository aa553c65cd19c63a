import pytest

from gaitmill.errors import UsageError
from gaitmill.pipeline.loading import config_from
from gaitmill.pipeline.plan import make_plan
from gaitmill.store.results import Results


def planned(tmp_path, cohort, **more):
    archive = tmp_path / "archive"
    archive.mkdir(exist_ok=True)
    rows = [f"p{n}.csv,P{n},Qname{'abcdef'[n]},Qsurgeon{'abc'[n % 3]}\n" for n in range(6)]
    for n in range(6):
        (archive / f"p{n}.csv").touch()
    (archive / "recordings.csv").write_text("path,subject,surname,surgeon\n" + "".join(rows))
    config = config_from({"archive": str(archive), "cohort": cohort, **more}, "test")
    return make_plan(config, Results(tmp_path / "out"))


def test_the_statistics_follow_a_category_to_its_pseudonym(tmp_path):
    cohort = {
        "group_by": "surgeon",
        "reference_group": "Qsurgeona",
        "filter": ["surgeon != qsurgeonc"],
        "labels": {"surgeon": {"Qsurgeona": "Qhouse"}, "surname": {"Qnamea": "Qanna"}},
        "column_labels": {"surname": "Family name"},
    }
    plan = planned(tmp_path, cohort, pseudonymise=True, keep_columns=["surname"])
    discovery, shown = plan.specs.all[0].params, plan.specs.all[-1].params
    assert "Q" not in repr((discovery, shown.provenance))
    assert shown.config.cohort.filter == (f"surgeon != {plan.names.label('Qsurgeonc')}",)
    assert shown.config.cohort.reference_group == plan.names.label("Qsurgeona")


def test_statistics_on_a_column_of_names_need_it_to_be_kept(tmp_path):
    cohort = {"filter": ["surname != Qnamea"]}
    with pytest.raises(UsageError, match=r"“surname”, which holds names.*`keep_columns`"):
        planned(tmp_path, cohort)
    assert "Qnameb" in repr(planned(tmp_path, cohort, keep_columns=["surname"]).specs.all[0].params)
