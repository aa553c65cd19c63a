"""Model files: YAML that a person can read, and that holds nothing to execute."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.data import read_yaml, system_from_data
from gaitmill.methods.fuzzy.system import System
from gaitmill.methods.terrain.chen import INPUTS
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.robust import ShapeModel
from gaitmill.methods.terrain.robust_segments import SHAPE
from gaitmill.methods.terrain.types import CLASSES
from gaitmill.shipped import CONFIG_DIR
from gaitmill.signals import Floats

Model = ShapeModel | System

_VERSION = 1  # of the features' definitions
_REFIT = "make it with `gaitmill fit terrain`"


def load_model(method: Method, path: Path | None = None) -> Model:
    """The user's file, or the shipped model. Raises UsageError."""
    path = Path(path) if path else CONFIG_DIR / "terrain" / f"{method}.yaml"
    data = read_yaml(path)
    if not isinstance(data, dict) or not isinstance(data.get("model"), dict):
        raise UsageError(f"{path}: not a terrain model; {_REFIT}")
    if data.get("version") != _VERSION:
        raise UsageError(f"{path}: its features are not those of this version; {_REFIT}")
    if data.get("method") != method:
        raise UsageError(
            f"{path}: a model for the method {data.get('method')}, not {method}; set terrain.method"
        )
    return (_system if method == "chen" else _shape_model)(data["model"], path)


def model_text(model: Model, about: Mapping[str, Any]) -> str:
    """`about` says where the model came from, and is not read back."""
    if isinstance(model, System):
        method = "chen"
        body: dict[str, Any] = {
            "name": model.name,
            "inputs": {
                name: {term: {one.shape: list(one.points)} for term, one in sets.items()}
                for name, sets in model.inputs.items()
            },
            "output": list(model.output),
            "groups": [
                {"reason": "Table III.", "rules": [{"rule": rule.text} for rule in model.rules]}
            ],
        }
    else:
        method = "robust"
        rows = np.column_stack([model.mean, model.sd, model.weights])
        body = {
            "intercept": _named(CLASSES, model.intercept),
            "features": {
                name: _named(("mean", "sd", *CLASSES), row)
                for name, row in zip(SHAPE, rows, strict=True)
            },
        }
    head = yaml.safe_dump(
        {"method": method, "version": _VERSION, **about},
        sort_keys=False,
        allow_unicode=True,
        width=100,
    )
    return head + yaml.safe_dump(
        {"model": body}, sort_keys=False, default_flow_style=None, width=200
    )


def _named(names: tuple[str, ...], values: Floats) -> dict[str, float]:
    return {name: float(f"{value:.5g}") for name, value in zip(names, values, strict=True)}


def _system(data: dict[str, Any], path: Path) -> System:
    system = system_from_data(data, str(path))
    if not set(system.inputs) <= set(INPUTS) or tuple(system.output) != CLASSES:
        raise UsageError(
            f"{path}: its inputs must be among {', '.join(INPUTS)}, and its output"
            f" [{', '.join(CLASSES)}]"
        )
    return system


def _shape_model(data: dict[str, Any], path: Path) -> ShapeModel:
    try:
        intercept = np.array([float(data["intercept"][name]) for name in CLASSES])
        features = data["features"]
        rows = np.array(
            [[float(features[name][key]) for key in ("mean", "sd", *CLASSES)] for name in SHAPE]
        )
    except KeyError as error:
        raise UsageError(f"{path}: the model lacks {error}; {_REFIT}") from None
    except (TypeError, ValueError):
        raise UsageError(f"{path}: the model must hold numbers by name; {_REFIT}") from None
    if len(features) != len(SHAPE):
        raise UsageError(
            f"{path}: unknown feature {min(map(str, features.keys() - SHAPE))}; {_REFIT}"
        )
    if not np.isfinite(np.append(rows, intercept)).all() or rows[:, 1].min() <= 0:
        raise UsageError(f"{path}: numbers must be finite, and each sd above 0; {_REFIT}")
    return ShapeModel(rows[:, 0], rows[:, 1], rows[:, 2:], intercept)
