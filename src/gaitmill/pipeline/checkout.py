"""Planning for plain `snakemake`, where no launcher has done it."""

import sys
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from gaitmill.pipeline.demo import demo_archive
from gaitmill.pipeline.loading import config_with
from gaitmill.pipeline.prepare import hand_over, prepare
from gaitmill.store.lock import claimed
from gaitmill.store.results import Results

_CONFIG = Path("config/config.yaml")


def plan_in_checkout(overrides: Mapping[str, Any], results: Results, stack: ExitStack) -> None:
    """`stack` holds the folder's lock afterwards."""
    config = config_with(_CONFIG if _CONFIG.exists() else None, overrides, "--config")
    stack.enter_context(claimed(results))
    if config.archive is None:
        print(f"{_CONFIG} names no archive, so this is the simulated demo cohort.", file=sys.stderr)
        config = replace(config, archive=demo_archive(results))
    hand_over(prepare(config, results))
