from dataclasses import replace

import numpy as np
import pytest
import yaml

from gaitmill.analyses.stairs.files import load_model, model_text
from gaitmill.errors import UsageError
from gaitmill.methods.terrain import training
from gaitmill.methods.terrain.segments import find_segments
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import Signal
from support.terrain import G, walk


def test_sensitivity_and_specificity_are_equations_14_and_15():
    found = training.Agreement(
        np.array([[90, 4, 2, 4], [5, 45, 0, 0], [0, 0, 50, 0], [9, 9, 9, 9]])
    )
    assert found.sensitivity_pct == pytest.approx([90, 90, 100])
    assert found.specificity_pct == pytest.approx([95, 100 * 146 / 150, 100 * 148 / 150])


def test_labels_single_mixed_and_absent():
    segments = Segments.unmeasured(np.arange(4.0), np.ones(4), np.zeros((4, 6)), np.zeros(4, int))
    labels = Signal(np.repeat([0, 1, np.nan, 2], [13, 17, 10, 10]).astype(float), 10)
    example = training.label_segments("a", "walk", segments, labels)
    assert example.label.tolist() == [0, 1, 1, 4]
    assert example.single.tolist() == [True, False, True, True]
    assert training.coverage_pct([example]) == pytest.approx([100, 100, 0])
    answers = [np.array([0, 0, 1, 2])]
    assert training.agreement([example], answers).counts.sum() == 2
    assert training.agreement([example], answers, mixed=True).sensitivity_pct[1] == 50


def example(subject, seed):
    acc, gyro, contacts_s = walk(np.repeat(["level", "up", "down"], 14), seed=seed)
    segments = find_segments(Signal(acc.clip(-2 * G, 2 * G), 100), Signal(gyro, 100), "robust", [])
    codes = np.searchsorted(contacts_s[[14, 28]], np.arange(len(acc)) / 100).astype(float)
    return training.label_segments(subject, subject, segments, Signal(codes, 100))


def test_a_subjects_own_labels_do_not_reach_its_model():
    first, second = example("a", 1), example("b", 2)
    swapped = replace(second, label=(second.label + 1) % 3)
    patterns = training.leave_one_subject_out([first, swapped, swapped], "robust")
    assert patterns[1][second.single].tolist() == second.label[second.single].tolist()
    assert patterns[0][first.single].tolist() == ((first.label + 1) % 3)[first.single].tolist()


def test_too_little_to_fit_is_explained():
    one = example("a", 1)
    with pytest.raises(UsageError, match="needs two or more"):
        training.leave_one_subject_out([one], "robust")
    with pytest.raises(UsageError, match="0 down"):
        training.fit_model([replace(one, label=one.label % 2)], "robust")


@pytest.mark.parametrize("method", ["robust", "chen"])
def test_a_model_survives_its_file(method, tmp_path):
    text = model_text(load_model(method), {"credit": "a: b"})
    (tmp_path / "model.yaml").write_text(text)
    assert model_text(load_model(method, tmp_path / "model.yaml"), {"credit": "a: b"}) == text


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data.update(method="chen"), "for the method chen"),
        (lambda data: data.update(version=0), "not those of this version"),
        (lambda data: data.pop("model"), "not a terrain model"),
        (lambda data: data["model"]["features"].pop("height_m"), "lacks 'height_m'"),
        (lambda data: data["model"]["features"].update(mass={}), "unknown feature mass"),
        (lambda data: data["model"]["features"]["height_m"].update(sd=0), "above 0"),
        (lambda data: data["model"]["intercept"].update(up="high"), "numbers"),
    ],
)
def test_a_damaged_model_is_refused(damage, message, tmp_path):
    data = yaml.safe_load(model_text(load_model("robust"), {}))
    damage(data)
    (tmp_path / "model.yaml").write_text(yaml.safe_dump(data))
    with pytest.raises(UsageError, match=message):
        load_model("robust", tmp_path / "model.yaml")
