"""A user's own analysis, from its file to the statistics, the report and the export."""

import csv
import json

import pyarrow.csv
import pytest

import gaitmill
from gaitmill.simulate.write import write_walk
from support.runs import contents, files_read, query, run, steps_run
from support.runs import gaitmill as command

HEAD = """import gaitmill
METRICS = [gaitmill.Metric("swing_s", "Swing time <b>", "s", worse="higher")]
"""
SWING = (
    HEAD
    + """def measure(leg):
    return {"swing_s": leg.start_s + leg.duration_s - leg.toe_off_s}
"""
)
BROKEN = HEAD + "def measure(leg):\n    return {'swing_s': 1 / 0}\n"


def walk(seed=0, **spec):
    return gaitmill.simulate_walk(gaitmill.WalkSpec(**{"duration_s": 20} | spec), seed)


def analysed(folder, source, recording=None):
    (folder / "mine.py").write_text(source)
    config = {"analyses": [str(folder / "mine.py")]}
    return gaitmill.analyse_recording(recording or walk().recording, config)


def column(tables, table, name):
    return tables[table][name].to_pylist()


def reasons(tables):
    rows = tables["not_computed"].to_pylist()
    return {row["reason"] for row in rows if "swing_s" in row["metrics"].split(",")}


@pytest.fixture
def study(tmp_path, monkeypatch):
    """Four people with strides of 1 s and four with 1.3 s, whose timed test is as unlike."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "walks").mkdir()
    rows = ["path,subject,group,Timed up and go (s)"]
    for n in range(8):
        slow = n >= 4
        write_walk(walk(n, stride_s=1.0 + 0.3 * slow), tmp_path / "walks" / f"w{n}.csv")
        rows.append(f"w{n}.csv,S{n},{'patient' if slow else 'control'},{8 + n + 6 * slow}")
    (tmp_path / "walks" / "recordings.csv").write_text("\n".join(rows))
    (tmp_path / "mine.py").write_text(SWING)
    (tmp_path / "study.yaml").write_text("archive: walks\nanalyses: [mine.py]\n")
    return tmp_path


def test_values_are_averaged_over_the_strides_that_count(tmp_path):
    simulated = walk(duration_s=60, turn_every=12, standing_s=3)
    tables = analysed(tmp_path, SWING, simulated.recording)
    cycles = tables["cycles"].to_pandas()
    swing_s = cycles.start_s + cycles.duration_s - cycles.toe_off_s
    steady = swing_s[cycles.context == "steady"].groupby(cycles.side).mean()
    assert column(tables, "leg_metrics", "swing_s") == pytest.approx(list(steady))
    assert column(tables, "subject_metrics", "swing_s") == pytest.approx([steady.mean()])
    assert abs(swing_s.mean() - steady.mean()) > 0.002


def test_extract_sees_channels_that_no_role_took(tmp_path):
    columns = walk().columns
    columns["ramp"] = 2 * columns["time_s"]
    pyarrow.csv.write_csv(pyarrow.table(columns), tmp_path / "walk.csv")
    source = HEAD + (
        "def extract(recording, side):\n    return recording.channels['ramp']\n"
        "def measure(leg):\n    curves = leg.cut(leg.extracted)\n"
        "    return {'swing_s': (curves[:, 100] - curves[:, 0]) / 2}\n"
    )
    tables = analysed(tmp_path, source, gaitmill.read_recording(tmp_path / "walk.csv"))
    strides_s = column(tables, "leg_metrics", "stride_s")
    assert column(tables, "leg_metrics", "swing_s") == pytest.approx(strides_s, abs=1e-4)


def test_a_reason_of_the_users_own_is_kept(tmp_path):
    source = HEAD + "def measure(leg):\n    return gaitmill.Missing('no stick was used')\n"
    tables = analysed(tmp_path, source)
    assert reasons(tables) == {"no stick was used"}
    assert "analysis_failed" not in column(tables, "warnings", "code")


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("def measure(leg):\n    return 1 / 0", 4, "ZeroDivisionError"),
        ("def measure(leg):\n    raise SystemExit", 4, "SystemExit"),
        ("def measure(leg):\n    leg.duration_s[:] = 0", 4, "read-only"),
        ("def measure(leg):\n    return {'swing': 1}", 3, "`swing` is not among METRICS"),
        ("def measure(leg):\n    return {'swing_s': [1, 2]}", 3, "one for each of the"),
        ("def measure(leg):\n    return 1", 3, "return a dict"),
        ("measure = print\ndef extract(recording, side):\n    return object()", 4, "return only"),
        ("measure = print\ndef extract(recording, side):\n    recording.nope", 5, "nope"),
    ],
)
def test_a_mistake_names_its_line_and_costs_no_other_number(tmp_path, body, line, cause):
    tables = analysed(tmp_path, HEAD + body)
    failed = [row for row in tables["warnings"].to_pylist() if row["code"] == "analysis_failed"]
    assert [row["side"] for row in failed] == ["left", "right"]
    assert f"mine.py, line {line}" in failed[0]["message"]
    assert cause in failed[0]["message"]
    assert reasons(tables) == {f"your analysis failed in mine.py, line {line}"}
    plain = gaitmill.analyse_recording(walk().recording)["leg_metrics"]
    assert tables["leg_metrics"].drop_columns("swing_s") == plain


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (HEAD + "def measure(leg:\n", r"mine\.py, line 3: SyntaxError"),
        (HEAD + "import nowhere\n", r"mine\.py, line 3: ModuleNotFoundError"),
        (HEAD, r"mine\.py needs a function `measure"),
        ("def measure(leg): ...", r"mine\.py needs `METRICS`"),
        (SWING.replace('"swing_s", "S', '"speed_mps", "S'), "a column `speed_mps` already"),
        (SWING.replace('"swing_s", "S', '"a; DROP", "S'), "write the name 'a; DROP' as in"),
        (SWING.replace("higher", "up"), "`worse` of swing_s"),
    ],
)
def test_a_file_that_breaks_the_contract_is_refused(tmp_path, source, message):
    with pytest.raises(gaitmill.UsageError, match=message):
        analysed(tmp_path, source)


def test_it_reaches_the_statistics_the_report_and_the_export(study):
    (study / "mine.py").write_text(SWING.replace("swing_s", "order"))  # a word of SQL's own
    printed = run("study.yaml", "out", "--set", "cohort.metrics=[order]").stdout
    [(shift_s, p)] = query(study / "out", "SELECT shift, p_value FROM group_comparisons")
    assert shift_s == pytest.approx(0.3 * 0.4, abs=0.02)
    assert p == pytest.approx(2 / 70)
    assert "swing time <b> (s) higher" in printed
    assert "Swing time" in (study / "out" / "report" / "assets" / "cohort.js").read_text()
    assert "Swing time <b>" not in (study / "out" / "report" / "index.html").read_text()
    assert "`order`" in (study / "out" / "tables.md").read_text()
    command("export", "out", "--out", "csv", "--format", "csv")
    with (study / "csv" / "subject_metrics.csv").open(encoding="utf-8-sig") as file:
        assert all(0.3 < float(row["order"]) < 0.6 for row in csv.DictReader(file))


def test_it_is_cached_by_its_code_and_that_of_its_helpers(study):
    out = study / "out"
    (study / "lab").mkdir()
    (study / "lab" / "factor.py").write_text("FACTOR = 1")
    source = "from .factor import FACTOR\n" + HEAD + "def measure(leg): return {'swing_s': FACTOR}"
    (study / "lab" / "swing.py").write_text(source)
    (study / "study.yaml").write_text("archive: walks\nanalyses: [lab.swing]\n")
    run("study.yaml", out)
    assert "up to date" in run("study.yaml", out).stdout
    (study / "lab" / "factor.py").write_text("FACTOR = 2")  # as long, and within the same second
    run("study.yaml", out)
    assert query(out, "SELECT DISTINCT swing_s FROM subject_metrics") == [(2.0,)]
    assert files_read(out) == []
    assert "segment" in steps_run(out)


def test_a_mistake_loses_no_earlier_values(study):
    run("study.yaml", "out")
    before = contents(study / "out" / "tables")
    (study / "mine.py").write_text(BROKEN)
    assert "mine.py, line 4" in run("study.yaml", "out", expect=2).stderr
    assert contents(study / "out" / "tables") == before
    assert "mine.py, line 4" in run("study.yaml", "new").stdout
    assert query(study / "new", "SELECT count(stride_s) FROM subject_metrics") == [(8,)]


def test_opening_results_runs_none_of_its_code(study):
    run("study.yaml", "out")
    (study / "mine.py").write_text(SWING + "open('ran', 'w')\n")
    assert "own" in command("status", "out").stdout
    command("sql", "out", "FROM subject_metrics")
    command("export", "out", "--out", "all.xlsx")
    command("fit", "norms", "out", "--group", "control", "--out", "norms.yaml")
    assert not (study / "ran").exists()


def test_pseudonyms_hide_what_an_error_quotes(study):
    (study / "mine.py").write_text(HEAD + "def measure(leg):\n    raise KeyError('Rossi')\n")
    printed = run("study.yaml", "out", "--set", "pseudonymise=true").stdout
    assert "mine.py, line 4" in printed
    [(message,)] = query(study / "out", "SELECT min(message) FROM warnings WHERE code ^@ 'analy'")
    assert "KeyError" in message
    assert "Rossi" not in message
    assert str(study) not in json.dumps(json.loads((study / "out/provenance.json").read_text()))


@pytest.mark.parametrize("pseudonymise", ["false", "true"])
def test_a_column_of_the_sheets_is_tested_like_a_metric(study, pseudonymise):
    name = "timed up and go (s)"
    settings = ('cohort.metrics=["Timed up and go (s)", stride_s]', f"pseudonymise={pseudonymise}")
    printed = run("walks", "out", *(word for each in settings for word in ("--set", each))).stdout
    rows = query(study / "out", "SELECT metric, median, shift, p_value FROM group_comparisons")
    assert (name, 19.5, 10.0, pytest.approx(2 / 70)) in rows
    assert "Timed up and go" in (study / "out" / "report" / "assets" / "cohort.js").read_text()
    # An outcome is neither correlated with itself, nor a difference to adjust for.
    assert query(study / "out", "SELECT DISTINCT metric FROM correlations") == [("stride_s",)]
    assert "adjust_for" not in printed


def test_a_column_of_words_is_no_metric(study):
    refused = run("walks", "out", "--set", "cohort.metrics=[grup]", expect=2).stderr
    assert "'grup' is no metric" in refused
