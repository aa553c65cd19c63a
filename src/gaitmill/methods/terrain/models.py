"""Models as plain data, which a person can read and which holds nothing to execute."""

from typing import Any

import numpy as np

from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.data import system_from_data
from gaitmill.methods.fuzzy.system import System
from gaitmill.methods.terrain.chen import INPUTS
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.robust import ShapeModel
from gaitmill.methods.terrain.robust_segments import SHAPE
from gaitmill.methods.terrain.types import CLASSES
from gaitmill.signals import Floats

Model = ShapeModel | System

_VERSION = 1  # of the features' definitions
_REFIT = "make it with `gaitmill fit terrain`"


def model_from_data(data: Any, method: Method, source: str) -> Model:
    """Raises UsageError, which starts with `source`, such as a file's path."""
    if not isinstance(data, dict) or not isinstance(data.get("model"), dict):
        raise UsageError(f"{source}: not a terrain model; {_REFIT}")
    if data.get("version") != _VERSION:
        raise UsageError(f"{source}: its features are not those of this version; {_REFIT}")
    if data.get("method") != method:
        raise UsageError(
            f"{source}: a model for the method {data.get('method')}, not {method};"
            " set terrain.method"
        )
    return (_system if method == "chen" else _shape_model)(data["model"], source)


def model_to_data(model: Model) -> dict[str, Any]:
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
    return {"method": method, "version": _VERSION, "model": body}


def _named(names: tuple[str, ...], values: Floats) -> dict[str, float]:
    return {name: float(f"{value:.5g}") for name, value in zip(names, values, strict=True)}


def _system(data: dict[str, Any], source: str) -> System:
    system = system_from_data(data, source)
    if not set(system.inputs) <= set(INPUTS) or tuple(system.output) != CLASSES:
        raise UsageError(
            f"{source}: its inputs must be among {', '.join(INPUTS)}, and its output"
            f" [{', '.join(CLASSES)}]"
        )
    return system


def _shape_model(data: dict[str, Any], source: str) -> ShapeModel:
    try:
        intercept = np.array([float(data["intercept"][name]) for name in CLASSES])
        features = data["features"]
        rows = np.array(
            [[float(features[name][key]) for key in ("mean", "sd", *CLASSES)] for name in SHAPE]
        )
    except KeyError as error:
        raise UsageError(f"{source}: the model lacks {error}; {_REFIT}") from None
    except (TypeError, ValueError):
        raise UsageError(f"{source}: the model must hold numbers by name; {_REFIT}") from None
    if len(features) != len(SHAPE):
        raise UsageError(
            f"{source}: unknown feature {min(map(str, features.keys() - SHAPE))}; {_REFIT}"
        )
    if not np.isfinite(np.append(rows, intercept)).all() or rows[:, 1].min() <= 0:
        raise UsageError(f"{source}: numbers must be finite, and each sd above 0; {_REFIT}")
    return ShapeModel(rows[:, 0], rows[:, 1], rows[:, 2:], intercept)
