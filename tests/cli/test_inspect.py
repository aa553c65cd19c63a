import re

import edfio
import pytest

from gaitmill.cli.inspect import inspect
from gaitmill.errors import UsageError
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk
from support.binary import write_edf, write_mat
from support.runs import gaitmill

WALK = simulate_walk(WalkSpec(duration_s=15, signal="force"))
SIGNALS = {name: values for name, values in WALK.columns.items() if name != "time_s"}
N_CYCLES = rf"n_cycles +{len(WALK.truth['left'].classes)} +{len(WALK.truth['right'].classes)}"


def test_a_signal_file_stands_for_its_record(data, capsys):
    inspect(data / "gaitndd/als5.rit")
    said = capsys.readouterr().out
    assert re.search(r"right-foot +300 +90000 +26546 .* right contact", said)
    assert "Layout: gaitndd" in said
    assert re.search(r"What cannot:.*k1_deg", said, re.DOTALL)


def test_what_can_be_computed_and_no_patient(tmp_path, capsys):
    inspect(write_edf(tmp_path / "a.edf", SIGNALS, 100, patient=edfio.Patient(name="Jane_Doe")))
    said = capsys.readouterr().out
    assert re.search(N_CYCLES, said)
    assert "Jane" not in said


def test_a_file_that_is_read_in_part_gets_a_draft_too(tmp_path, capsys):
    signals = {name.replace("right_", "R "): values for name, values in SIGNALS.items()}
    inspect(write_edf(tmp_path / "a.edf", signals, 100))
    said = capsys.readouterr().out
    assert "channels_unused" in said and 'heel: "R heel"' in said[said.index("# A DRAFT") :]


def test_the_printed_draft_works_once_it_is_filled_in(tmp_path, capsys):
    path = write_mat(tmp_path / "a.mat", SIGNALS)
    inspect(path)
    said = capsys.readouterr().out
    assert "A run would list it as failed" in said and "gaitpdb: " in said
    draft = said[said.index("# A DRAFT") :].replace("rate_hz: FILL_IN", "rate_hz: 100")
    (tmp_path / "mine.yaml").write_text(draft)
    inspect(path, layout=[tmp_path / "mine.yaml"])
    said = capsys.readouterr().out
    assert "Layout: mine" in said and "layout_assumption" in said
    assert re.search(N_CYCLES, said)


def test_a_damaged_file_gets_a_reason_and_exit_code_2(tmp_path):
    path = write_edf(tmp_path / "a.edf", SIGNALS, 100)
    path.write_bytes(path.read_bytes()[:-100])
    assert "a.edf: It is cut off" in gaitmill("inspect", path, expect=2).stderr


def test_a_folder_is_for_init(tmp_path):
    with pytest.raises(UsageError, match="gaitmill init"):
        inspect(tmp_path)
