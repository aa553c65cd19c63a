"""Model files, which are YAML."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from gaitmill.analyses.core.files import read_yaml
from gaitmill.methods.terrain.models import Model, model_from_data, model_to_data
from gaitmill.methods.terrain.params import Method
from gaitmill.shipped import CONFIG_DIR


def load_model(method: Method, path: Path | None = None) -> Model:
    """The user's file, or the shipped model. Raises UsageError."""
    path = Path(path) if path else CONFIG_DIR / "terrain" / f"{method}.yaml"
    return model_from_data(read_yaml(path), method, str(path))


def model_text(model: Model, about: Mapping[str, Any]) -> str:
    """`about` says where the model came from, and is not read back."""
    data = model_to_data(model)
    body = {"model": data.pop("model")}
    head = yaml.safe_dump({**data, **about}, sort_keys=False, allow_unicode=True, width=100)
    return head + yaml.safe_dump(body, sort_keys=False, default_flow_style=None, width=200)
