import re
import shutil

import pytest

from gaitmill.cli.validate_subphases import validate_subphases
from gaitmill.errors import UsageError
from gaitmill.methods.hip.params import HipParams
from gaitmill.pipeline import loading
from gaitmill.pipeline.config import Config
from support.runs import gaitmill, query, run

HEADER = "recording,side,subphase,start_s,abnormal\n"


@pytest.fixture(scope="module")
def results(once, data):
    def make(folder):
        (folder / "archive").mkdir(parents=True)
        shutil.copy(data / "nonan" / "healthy_young.csv", folder / "archive" / "young.csv")
        settings = ("--set", "hip.method=anchored", "--set", "hip.use_measured_events=false")
        run(folder / "archive", folder / "out", *settings)

    return once("hips", make) / "out"


@pytest.fixture
def validate(results, tmp_path, capsys):
    def with_labels(*lines):
        (sheet := tmp_path / "labels.csv").write_text(HEADER + "\n".join(lines))
        validate_subphases(results, sheet)
        return re.sub(" +", " ", capsys.readouterr().out)

    return with_labels


def test_against_the_feet(results):
    printed = re.sub(" +", " ", gaitmill("validate", "subphases", results).stdout)
    assert "Partition: 87 of 87 strides found (100.0 %), and 0 cycles" in printed
    assert "within ±5 % 100.0 100.0 – 100.0 100.0 – –" in printed


def test_against_labels(results, validate):
    cycles = query(
        results,
        "SELECT start_s, duration_s, abnormal FROM hip_cycles WHERE side = 'left' ORDER BY cycle",
    )
    late_pct, agrees = (0, 3.5, -4.5, 7), (True, True, True, False)
    printed = validate(
        *(
            f"young.csv,Left,lr,{start_s + pct / 100 * duration_s},{abnormal == same}"
            for (start_s, duration_s, abnormal), pct, same in zip(
                cycles[:4], late_pct, agrees, strict=True
            )
        ),
        "young.csv,left,LR,90,",
    )
    assert "4 of 5 strides found (80.0 %)" in printed
    assert "the same verdict in 3 of 4 cycles (75.0 %)" in printed
    assert re.findall(r"within ±\d % (\S+)", printed) == ["25.0", "50.0", "75.0", "75.0"]


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ([], "no labels"),
        (["old.csv,left,LR,1,"], "line 2: the results have no 'left' hip of 'old.csv'"),
        (["young.csv,left,IC,1,"], "must be one of LR, MSt"),
        (["young.csv,left,LR,,"], "`start_s` is empty"),
        (["young.csv,left,LR,1,maybe"], "Write yes or no"),
        (["young.csv,left,LR,1,"] * 2, "line 3: this start is labelled twice"),
    ],
)
def test_bad_labels_are_refused(validate, lines, complaint):
    with pytest.raises(UsageError, match=complaint):
        validate(*lines)


def test_sub_phases_cut_at_the_feet_are_not_validated_against_them(results, monkeypatch):
    monkeypatch.setattr(loading, "stored_config", lambda _: Config(hip=HipParams("anchored")))
    with pytest.raises(UsageError, match="use_measured_events=false"):
        validate_subphases(results)
