"""Puts a config that is stored in earlier results in today's terms."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from gaitmill.pipeline.config import Config

# Keys of format 1, each with the section to which it moved, if any.
_RETIRED = {
    ("gis", "reconstruction"): None,
    ("cohort", "outcomes"): None,
    ("norms", "leave_out"): None,
    ("imu", "cycles"): None,
    ("markers", "level_walking_only"): "cycles",
}


def migrated(stored: Mapping[str, Any]) -> dict[str, Any]:
    """By its keys and not by the folder's stamp, which a rerun renews before the tables."""
    config, today = deepcopy(dict(stored)), Config()
    for (section, key), moved_to in _RETIRED.items():
        if key in config.get(section, {}) and not hasattr(getattr(today, section, None), key):
            value = config[section].pop(key)
            if moved_to:
                config[moved_to][key] = value
    return {name: value for name, value in config.items() if value != {}}
