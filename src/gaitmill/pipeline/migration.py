"""Puts the config and the metrics that are stored in earlier results in today's terms."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

_GONE_SINCE_FORMAT_1 = (("gis", "reconstruction"), ("cohort", "outcomes"), ("norms", "leave_out"))


def migrated(stored: Mapping[str, Any]) -> dict[str, Any]:
    """By its keys and not by the folder's stamp, which a rerun renews before the tables."""
    config = deepcopy(dict(stored))
    if config.get("imu", {}).keys() == {"cycles"}:
        del config["imu"]
    for section, key in _GONE_SINCE_FORMAT_1:
        config[section].pop(key, None)
    if "level_walking_only" in config["markers"]:
        config["cycles"]["level_walking_only"] = config["markers"].pop("level_walking_only")
    return config


def migrated_metric(stored: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in stored.items() if key != "per_stride"}
