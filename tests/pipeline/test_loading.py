from pathlib import Path

import pytest
import yaml

from gaitmill.errors import UsageError
from gaitmill.pipeline.config import Config
from gaitmill.pipeline.loading import as_plain, config_from, load_config
from gaitmill.shipped import CONFIG_DIR


def test_the_shipped_config_spells_out_every_default():
    assert yaml.safe_load((CONFIG_DIR / "config.yaml").read_text()) == as_plain(Config())
    assert load_config(CONFIG_DIR / "config.yaml") == Config()
    assert config_from(as_plain(Config()), "provenance") == Config()


def test_paths_are_relative_to_where_they_are_written(tmp_path):
    file = tmp_path / "study.yaml"
    file.write_text("archive: ../walks\ninput:\n  layouts: [lab.yaml]\ncycles:\n")
    config = load_config(file, ["norms.file=norms.yaml"])
    assert config.archive == tmp_path.parent / "walks"
    assert config.input.layouts == (tmp_path / "lab.yaml",)
    assert config.norms.file == Path.cwd() / "norms.yaml"


@pytest.mark.parametrize("name", ["007", "no", "1.50", "2024-01-02", "010"])
def test_names_stay_text(tmp_path, name):
    (tmp_path / "study.yaml").write_text(f"norms: {{group: {name}}}")
    assert load_config(tmp_path / "study.yaml").norms.group == name
    assert load_config(None, [f"norms.group={name}"]).norms.group == name


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("cycle: {alpha: 0.7}", "`cycle` is an unknown key. Did you mean `cycles`?"),
        ("alpha: 0.7", "`cycles.alpha`"),
        ("cycles: {method: adaptiv}", "mean `adaptive`"),
        ("cycles: {beta: 3}", "below 2"),
        ("cycles: {alpha: nan}", "`cycles.alpha` must be a number, not 'nan'"),
        ("cycles: {alpha: '0,7'}", "the default is 0.8"),
        ("hip: {delta_deg: {LR: -1}}", "`hip.delta_deg.LR` must be above 0, not '-1'"),
        ("hip: {delta_deg: big}", "or 'controls' or 'auto', not 'big'"),
        ("hip: {delta_deg: {lr: 1}}", "`hip.delta_deg.lr` is an unknown key"),
        ("cycles: 3", "a section"),
        ("input: {layouts: lab.yaml}", "a list"),
        ("norms: {group: a, file: b}", "not both"),
        ("cycles: {}\ncycles: {}", "given twice"),
        ("cycles: [", "not valid YAML"),
        ("- 1", "a config has lines"),
    ],
)
def test_a_bad_config_is_explained(tmp_path, text, words):
    (tmp_path / "study.yaml").write_text(text)
    with pytest.raises(UsageError, match=r"study\.yaml") as raised:
        load_config(tmp_path / "study.yaml")
    assert words in str(raised.value)


def test_a_config_in_a_windows_code_page_is_read(tmp_path):
    (tmp_path / "config.yaml").write_bytes("# Größe\nreport: {title: Hémiplégie}".encode("cp1252"))
    assert load_config(tmp_path / "config.yaml").report.title == "Hémiplégie"


def test_no_break_spaces_are_spaces_and_a_tab_is_named(tmp_path):
    file = tmp_path / "config.yaml"
    file.write_text("norms:\n\xa0\xa0group:\xa0control\n", encoding="utf-8")
    assert load_config(file).norms.group == "control"
    file.write_text("norms:\n\tgroup: control\n")
    with pytest.raises(UsageError, match="Indent with spaces"):
        load_config(file)
