"""The software that made a study, and what to install to have it again."""

import json
import platform
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import metadata
from typing import Any

from gaitmill.pipeline.versions import code_id, versions
from gaitmill.shipped import CONFIG_DIR

_NOT_IN_THE_TABLES = ("gaitmill", "plotly", "snakemake")


def software() -> dict[str, Any]:
    return {
        "versions": versions(),
        "code": code_id(),
        "commit": _commit(),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
    }


def to_install(frozen: Mapping[str, Any]) -> Iterator[str]:
    """A line for each thing that differs here."""
    then, now = frozen["versions"], versions()
    if (frozen["code"], then.get("gaitmill")) != (code_id(), now.get("gaitmill")):
        commit = f" at the commit {frozen['commit']}" if frozen["commit"] else ""
        yield (
            f"Install gaitmill {then.get('gaitmill')}{commit}, whose code has the ID"
            f" {frozen['code']}. This is {now.get('gaitmill')} with the ID {code_id()}."
        )
    others = (name for name in then if name not in _NOT_IN_THE_TABLES)
    if pins := [f"{name}=={then[name]}" for name in others if then[name] != now.get(name)]:
        yield f"Install these libraries: pip install {' '.join(pins)}"
    if frozen["python"].split(".")[:2] != list(platform.python_version_tuple()[:2]):
        yield f"Install Python {frozen['python']}. This is {platform.python_version()}."
    if frozen["platform"] != (here := f"{platform.system()} {platform.machine()}"):
        yield f"Use a computer with {frozen['platform']}. This one has {here}."


def _commit() -> str | None:
    """Of the checkout that is running, unless it has been edited; or the one that pip installed."""
    checkout = CONFIG_DIR.parent
    with suppress(OSError, subprocess.CalledProcessError, metadata.PackageNotFoundError):
        if not (checkout / ".git").exists():
            origin = json.loads(
                metadata.distribution("gaitmill").read_text("direct_url.json") or "{}"
            )
            return origin.get("vcs_info", {}).get("commit_id")
        git = ("git", "--no-optional-locks", "-C", checkout)
        if not subprocess.check_output([*git, "status", "--porcelain", "src", "config"]):
            return subprocess.check_output([*git, "rev-parse", "HEAD"], text=True).strip()
    return None
