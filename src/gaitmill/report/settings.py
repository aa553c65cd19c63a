"""The config in force, as the report shows it, and where it departs from the papers."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any

from gaitmill.report.params import ReportConfig


@dataclass(frozen=True)
class Setting:
    key: str
    value: str
    paper: str | None  # where the published value is given
    published: str | None  # that value, if this one differs from it


def settings(config: ReportConfig, sections: list[str]) -> list[Setting]:
    return [one for name in sections for one in _walk(name, getattr(config, name))]


def _walk(prefix: str, section: Any) -> Iterator[Setting]:
    for field in fields(section):
        key, value = f"{prefix}.{field.name}", getattr(section, field.name)
        paper = field.metadata.get("published")
        if is_dataclass(value) and not paper:
            yield from _walk(key, value)
            continue
        published = field.metadata.get("published_value", field.default)
        in_force = getattr(section, field.metadata.get("in_force", field.name))
        departs = paper and in_force != published
        yield Setting(key, shown(value), paper, shown(published) if departs else None)


def shown(value: Any) -> str:
    if value is None or value == ():
        return "not set"
    if isinstance(value, Path):
        return value.name
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, tuple):
        return ", ".join(map(shown, value))
    if is_dataclass(value):
        return ", ".join(f"{f.name} {shown(getattr(value, f.name))}" for f in fields(value))
    return str(value)
