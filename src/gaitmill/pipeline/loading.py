"""Reads and checks a config, and says what is wrong with one."""

import difflib
import json
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from pydantic import ConfigDict, TypeAdapter, ValidationError

from gaitmill.bounds import BOUNDS
from gaitmill.errors import RecordingError, UsageError
from gaitmill.formats.text.decoding import decode
from gaitmill.pipeline.config import Config
from gaitmill.store.results import PROVENANCE, Results
from gaitmill.strict_yaml import TextLoader

# How pydantic names a union's branch in the location of a problem.
_FORM = re.compile(r"constrained-\w+|SubphaseDeltas|.*\[.*")


def load_config(file: Path | None = None, overrides: Sequence[str] = ()) -> Config:
    """The defaults, then `file`, then overrides such as `cycles.alpha=0.75`."""
    changes: dict[str, Any] = {}
    for override in overrides:
        changes = _merge(changes, _parse_override(override))
    return config_with(file, changes, "--set")


def config_with(
    file: Path | None,
    changes: Mapping[str, Any],
    origin: str,
    select: Callable[[Mapping[str, Any]], Mapping[str, Any]] = dict,
) -> Config:
    """Paths in the file are relative to it, and those in `changes` to the working folder.

    `select` picks our keys from a file that holds others too.
    """
    config = Config()
    if file is not None:
        config = _anchored(config_from(select(_read(file)), str(file)), file.absolute().parent)
    if changes:
        config = _anchored(config_from(_merge(as_plain(config), changes), origin), Path.cwd())
    return config


def config_from(data: Mapping[str, Any], origin: str) -> Config:
    sections = {name for name, value in vars(Config()).items() if is_dataclass(value)}
    # A section whose lines are all commented out reads as null.
    given = {key: value for key, value in data.items() if value is not None or key not in sections}
    try:
        return _adapter().validate_python((given,))[0]
    except ValidationError as error:
        raise UsageError(f"{origin}: " + "\n  ".join(_explain_all(error.errors()))) from None


def stored_config(results: Path) -> Config:
    """The config that the tables were made with."""
    return config_from(Results(results).provenance()["config"], str(results / PROVENANCE))


def as_plain(config: Config) -> dict[str, Any]:
    """The config as JSON's types."""
    return json.loads(json.dumps(config, default=lambda v: vars(v) if is_dataclass(v) else str(v)))


@cache
def _adapter() -> TypeAdapter[tuple[Config]]:
    # pydantic takes no config for a bare dataclass, but hands a tuple's config down.
    rules = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)
    return TypeAdapter(tuple[Config], config=rules)


def _read(file: Path) -> Mapping[str, Any]:
    try:
        data = yaml.load(decode(file.read_bytes()), TextLoader)
    except OSError as error:
        raise UsageError(f"{file}: {error.strerror}. Check the config's path") from None
    except (yaml.YAMLError, RecordingError) as error:
        raise UsageError(f"{file} is not valid YAML: {error}") from None
    if data is not None and not isinstance(data, dict):
        raise UsageError(f"{file}: a config has lines such as `archive: recordings/`")
    return data or {}


def _parse_override(override: str) -> dict[str, Any]:
    key, equals, text = override.partition("=")
    if not equals or not key.strip():
        raise UsageError(f"--set {override}: write KEY=VALUE, such as cycles.alpha=0.75")
    value: Any = text
    if text.strip() in ("", "null") or text.lstrip()[0] in "[{\"'":
        try:
            value = yaml.load(text, TextLoader)
        except yaml.YAMLError:
            raise UsageError(f"--set {override}: a bracket or quote is not closed") from None
    for part in reversed(key.strip().split(".")):
        value = {part: value}
    return value


def _merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both_nest = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merge(base[key], value) if both_nest else value
    return merged


def _anchored(value: Any, folder: Path) -> Any:
    if isinstance(value, Path):
        return Path(os.path.normpath(folder.resolve() / os.path.expanduser(value)))  # noqa: PTH111
    if isinstance(value, tuple):
        return tuple(_anchored(item, folder) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{k: _anchored(v, folder) for k, v in vars(value).items()})
    return value


def _keys(section: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for field in fields(section):
        value = getattr(section, field.name)
        yield prefix + field.name, value
        if is_dataclass(value):
            yield from _keys(value, f"{prefix}{field.name}.")


def _nearest(word: str, choices: Sequence[str]) -> str:
    return difflib.get_close_matches(word.lower(), choices, n=1, cutoff=0)[0]


def _nearest_key(key: str, known: Sequence[str]) -> str:
    leaf = key.rpartition(".")[2].lower()
    misplaced = [name for name in known if name.rpartition(".")[2] == leaf]
    return _nearest(key, misplaced or known)


def _explain_all(problems: Sequence[Any]) -> Iterator[str]:
    """One line for each key. A key that takes several forms has a problem for each of them."""
    by_key = defaultdict(list)
    for problem in problems:
        steps = (step for step in problem["loc"][1:] if isinstance(step, str))
        by_key[".".join(step for step in steps if not _FORM.fullmatch(step))].append(problem)
    for key, forms in by_key.items():
        if any(other.startswith(f"{key}.") for other in by_key):
            continue
        bounded = [form for form in forms if BOUNDS.keys() & form.get("ctx", {}).keys()]
        if len(forms) == 1 or bounded:
            yield _explain(key, (bounded or forms)[0])
        else:
            yield f"`{key}` cannot be {forms[0]['input']!r}: config.yaml shows the forms it takes"


def _explain(key: str, problem: Any) -> str:
    defaults = dict(_keys(Config()))
    kind, context, given = problem["type"], problem.get("ctx", {}), problem["input"]
    if kind == "unexpected_keyword_argument":
        return (
            f"unknown key `{key}`. The nearest valid one is `{_nearest_key(key, list(defaults))}`"
        )
    if kind == "value_error":
        return f"`{key or 'config'}`: {context['error']}"
    start = f"`{key}` cannot be {given!r}"
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        nearest = f". The nearest is `{_nearest(str(given), choices)}`" if choices else ""
        return f"{start}: it is one of {context['expected']}{nearest}"
    if kind == "dataclass_type":
        return f"{start}: it is a section, with keys of its own"
    if kind == "tuple_type":
        return f"{start}: it is a list, such as [{given}]"
    default = f" (the default is {defaults[key]})" if defaults.get(key) is not None else ""
    for bound, words in BOUNDS.items():
        if bound in context:
            return (
                f"{start}: the nearest valid values are those {words} {context[bound]:g}{default}"
            )
    return f"{start}: {problem['msg'].replace('Input', 'it', 1)}{default}"
