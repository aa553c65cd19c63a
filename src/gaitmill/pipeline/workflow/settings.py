"""Our config, out of Snakemake's."""

import difflib
import sys
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from gaitmill.pipeline.config import Config
from gaitmill.pipeline.loading import config_with

_FILE = Path("config/config.yaml")
_SECTION = "gaitmill"
_MISSPELT_SIMILARITY = 0.85  # one letter wrong in seven


def config_of(given: Mapping[str, Any], *, reads_file: bool, has_other_keys: bool) -> Config:
    """A `gaitmill` section alone, if there is one; else `config/config.yaml` and the keys given."""
    if _SECTION in given:
        return config_with(None, _with_text_paths(given[_SECTION] or {}), f"config `{_SECTION}`")
    ours = [field.name for field in fields(Config)]

    def select(config: Mapping[str, Any]) -> dict[str, Any]:
        others = [key for key in config if key not in ours] if has_other_keys else []
        for key in others:
            for near in difflib.get_close_matches(str(key), ours, 1, _MISSPELT_SIMILARITY):
                print(f"gaitmill ignores the config key `{key}`. Is it `{near}`?", file=sys.stderr)
        return {key: value for key, value in config.items() if key not in (*others, "results")}

    file = _FILE if reads_file and _FILE.exists() else None
    return config_with(file, _with_text_paths(select(given)), "Snakemake's config", select)


def _with_text_paths(config: Mapping[str, Any]) -> dict[str, Any]:
    """Snakemake reads `archive=2019` as a number."""
    paths = {key: config.get(key) for key in ("archive", "pseudonym_key")}
    return {**config, **{key: str(path) for key, path in paths.items() if path is not None}}
