"""What can be checked without a browser."""

import re
from pathlib import Path

import pyarrow as pa

from gaitmill.analyses.core.tables import all_tables
from gaitmill.methods.angles.knee import KneeFilter
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.gis.params import GisParams
from gaitmill.methods.knee.params import KneeParams
from gaitmill.pipeline.config import Config
from gaitmill.report.settings import settings
from gaitmill.report.subjects import write_subjects
from support.cohorts import database, session
from support.reports import site, text_of
from support.runs import contents

SWITCHES = {
    "contact_legs": [{"recording": "a_1", "source": "switches"}],
    "classes": [{"recording": "a_1", "class": "HFPS", "n_cycles": 9}],
    "cycles": [{"recording": "a_1", "context": "steady"}],
    "leg_metrics": [{"recording": "a_1", "stride_s": 1.1}],
}


def test_methods_cover_what_ran_with_the_config_in_force(tmp_path):
    config = Config(cycles=CycleParams(alpha=0.75), knee=KneeParams(KneeFilter(cutoff_hz=6)))
    text = site(tmp_path, [session("a", None)], config, **SWITCHES)
    assert "gaitmill 9.9, which is research software and not a medical device" in text
    assert "Agostini et al. [1] (α = 0.75, β = 1.2)" in text
    assert "cycles.alpha was 0.75 (published: 0.8)" in text
    assert "no statistical test was made" in text
    for absent in ("cutoff_hz", "Rosati", "Khan", "Chen", "Mann", "simulated"):
        assert absent not in text


def test_a_default_that_is_ours_is_a_departure():
    found = settings(Config(), ["cycles", "knee", "hip", "terrain"])
    departures = [(one.key, one.value, one.published) for one in found if one.published]
    assert departures == [
        ("cycles.method", "adaptive", "agostini"),
        ("hip.method", "anchored", "khan"),
        ("hip.delta_deg", "auto", "5"),
        ("terrain.method", "robust", "chen"),
    ]


def test_paths_are_shown_by_name_alone(tmp_path):
    config = Config(archive=Path("/secret/walks"), gis=GisParams(gp_rules=Path("/secret/my.fis")))
    scored = [{"part": "gp", "score": 0.5, "rule_base": "my.fis", "norms": "Table II"}]
    text = site(tmp_path, [session("a", None)], config, session_gis=scored, **SWITCHES)
    assert "gis.gp_rules my.fis" in text
    assert not any(b"/secret" in content for content in contents(tmp_path).values())


def test_an_empty_cohort_has_a_report(tmp_path):
    assert "No recording was found" in site(tmp_path, [])


def test_the_same_tables_give_the_same_bytes(tmp_path):
    rows = [
        session(f"s{i}", "ab"[i % 2], visit, {"age": 30 + i}, cadence_cpm=50 + i / 7 + int(visit))
        for i in range(40)
        for visit in "12"
    ]
    warnings = [{"recording": f"s{i}_1", "code": "ab"[i % 2], "message": str(i)} for i in range(40)]
    site(tmp_path / "one", rows, warnings=warnings)
    site(tmp_path / "other", rows[::-1], threads=4, warnings=warnings[::-1])
    assert contents(tmp_path / "one") == contents(tmp_path / "other")


def test_a_shard_is_split_into_files_of_whole_subjects(tmp_path):
    rows = [session(f"s{i // 60}", None, str(i)) for i in range(150)]
    with database(rows) as db:
        steps = ("segment", "score")
        tables = {t.name: pa.table(db.table(t.name)) for t in all_tables() if t.step in steps}
    write_subjects(tables, tmp_path / "shard")
    files = contents(tmp_path / "shard")
    assert files.pop("index.js") == b'received([["s0",0],["s1",1],["s2",1]]);\n'
    assert {name: b'"s0"' in text for name, text in files.items()} == {"0.js": True, "1.js": False}


def test_the_demo_says_what_it_is_and_whose_rules_scored_it(demo_results):
    text = text_of(demo_results / "report")
    assert "These data are simulated" in text
    assert "is gaitmill's reconstruction, not the authors'" in text
    assert re.findall(r"(\w+) (?:et al\.|and Badii) \[(\d)\]", text) == [
        *(("Agostini", "1"), ("Rosati", "2"), ("Khan", "3"), ("Chen", "5"))
    ]


def test_the_overview_accounts_for_every_file(gaitpdb_results):
    text = text_of(gaitpdb_results / "report")
    assert "48 recordings analysed, none failed" in text
    assert "3 files passed over" in text
    assert "Session 10 recorded 6 (43 %) 14 (100 %)" in text
    assert "compared in session 01, because they were not recorded in the same sessions" in text


def test_methods_describe_the_sensor_that_gave_the_events(tmp_path):
    leg = {"recording": "a_1", "side": "left"}
    more = {
        "contact_legs": [{**leg, "source": "imu"}],
        "classes": [{**leg, "class": "HFPS", "n_cycles": 9}],
        "leg_metrics": [{**leg, "stride_length_m": 1.3}],
        "cycles": [{**leg, "context": "turn", "heading_change_deg": 25.0}],
    }
    text = site(tmp_path / "imu", [session("a", None, analyses="imu,contact")], **more)
    for said in ("start of the impact", "foot's pitch", "between two rests", "heading of over 20°"):
        assert said in text
    for absent in ("force plate", "heel's places", "Turns were not measured"):
        assert absent not in text
    assert "Turns were not measured" in site(
        tmp_path / "switches", [session("a", None)], **SWITCHES
    )
