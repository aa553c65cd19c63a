"""Loads a user's analysis, and checks it against the contract."""

import re
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from gaitmill.analyses.core.declared import Metric, declared
from gaitmill.analyses.core.registry import ORDER
from gaitmill.errors import UsageError
from gaitmill.store.codec import digest

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig

_KEYS = (
    *("recording", "side", "subject", "session", "condition", "study_group"),
    *("affected", "affected_side", "n_recordings"),
)
_recorded: ContextVar[list["OwnAnalysis"] | None] = ContextVar("recorded", default=None)
_loaded: dict[Path, tuple["OwnAnalysis", ModuleType]] = {}


@dataclass(frozen=True)
class OwnAnalysis:
    path: Path
    package: str  # "" for a file on its own
    # Its own text, and that of the modules beside it that it imports. Results are cached by these.
    sources: dict[str, bytes]
    metrics: tuple[Metric, ...]
    has_extract: bool

    @property
    def key(self) -> str:
        return digest(self.path)

    def as_it_is_now(self) -> "OwnAnalysis":
        paths = {name: Path(name) for name in self.sources}
        return replace(self, sources={n: p.read_bytes() for n, p in paths.items() if p.is_file()})

    def module(self) -> ModuleType:
        """As the plan saw it, or the results would be cached under another code's digest."""
        loaded = _loaded.get(self.path)
        if loaded is None or loaded[0].sources != self.sources:
            loaded = _load(self.path, self.package)
        if loaded[0].sources != self.sources:
            raise UsageError(f"{self.path} changed during the run. Run the same command again")
        return loaded[1]


def load_all(config: "AnalysisConfig") -> list[OwnAnalysis]:
    """Raises `UsageError`, with the user's file and line."""
    if (recorded := _recorded.get()) is not None:
        return recorded
    found = []
    taken = {*_KEYS, *(metric.name for name in ORDER for metric in declared(name).metrics)}
    for path, package in map(_locate, config.analyses):
        if path not in _loaded or _loaded[path][0] != _loaded[path][0].as_it_is_now():
            _load(path, package)
        found.append(_loaded[path][0])
        for metric in found[-1].metrics:
            if metric.name in taken:
                raise UsageError(f"{path}: there is a column `{metric.name}` already. Rename yours")
            taken.add(metric.name)
    return found


@contextmanager
def without_loading(recorded: Sequence[OwnAnalysis]) -> Iterator[None]:
    """Inside it these stand for the config's, so that opening someone's results runs no code."""
    token = _recorded.set(list(recorded))
    try:
        yield
    finally:
        _recorded.reset(token)


def place_of(error: BaseException, path: Path) -> tuple[Path, int | None]:
    """The last line of the user's own code that it came through."""
    if isinstance(error, SyntaxError) and error.filename:
        return Path(error.filename), error.lineno
    lines = traceback.extract_tb(error.__traceback__)
    own = [line for line in lines if _is_beside(Path(line.filename), path.parent)]
    return (Path(own[-1].filename), own[-1].lineno) if own else (path, None)


def _locate(named: Path) -> tuple[Path, str]:
    """The config has made a path of a module's name too, so its folder is searched as well."""
    if named.suffix == ".py":
        return named, ""
    try:
        with _importing_from(named.parent):
            spec = find_spec(named.name)
    except Exception as error:
        raise UsageError(f"analyses: `{named.name}` cannot be imported: {error}") from None
    if spec is None or not spec.has_location:
        raise UsageError(
            f"analyses: `{named.name}` is no .py file, and no module that Python finds"
        )
    return Path(str(spec.origin)), spec.parent or ""


def _load(path: Path, package: str) -> tuple[OwnAnalysis, ModuleType]:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}. Check the path under `analyses`") from None
    module = ModuleType(f"_own_analysis_{digest(path)}")
    module.__file__, module.__package__ = str(path), package
    sys.modules[module.__name__] = module
    before = set(sys.modules)
    root = path.parents[package.count(".") + bool(package)]
    try:
        with _importing_from(root):
            exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        file, line = place_of(error, path)
        cause = error.msg if isinstance(error, SyntaxError) else error
        raise UsageError(f"{file}, line {line}: {type(error).__name__}: {cause}") from None
    finally:
        # Forgotten again, so that the next load finds them too, as they are then.
        folder = root / package.partition(".")[0]
        files = {
            name: getattr(sys.modules[name], "__file__", "") for name in {*sys.modules} - before
        }
        beside = {
            name: file for name, file in files.items() if _is_beside(Path(file or ""), folder)
        }
        for name in beside:
            del sys.modules[name]
    sources = {str(path): source} | {f: Path(f).read_bytes() for f in sorted(beside.values())}
    own = OwnAnalysis(path, package, sources, _metrics(module, path), hasattr(module, "extract"))
    _loaded[path] = own, module
    return own, module


def _metrics(module: ModuleType, path: Path) -> tuple[Metric, ...]:
    metrics = getattr(module, "METRICS", None)
    if not isinstance(metrics, list | tuple) or {*map(type, metrics)} != {Metric}:
        raise UsageError(f"{path} needs `METRICS`, a list of one `gaitmill.Metric` or more")
    if not callable(getattr(module, "measure", None)):
        raise UsageError(f"{path} needs a function `measure(leg)`, which gives its metrics")
    for metric in metrics:
        if not re.fullmatch("[a-z][a-z0-9_]*", str(metric.name)):
            raise UsageError(f"{path}: write the name {metric.name!r} as in `peak_speed_mps`")
        if metric.worse not in ("higher", "lower", None):
            raise UsageError(f"{path}: `worse` of {metric.name} is 'higher', 'lower' or None")
    return tuple(
        Metric(
            *map(str, (each.name, each.label, each.unit, each.doc)),
            worse=each.worse,
            outcome=bool(each.outcome),
            shown="next",
            compared="legs",
        )
        for each in metrics
    )


def _is_beside(file: Path, folder: Path) -> bool:
    """A virtual environment or a checkout of gaitmill within that folder is not the user's code."""
    others = (Path(sys.prefix), Path(sys.base_prefix), Path(__file__).parents[2])
    inside = (other for other in others if other.is_relative_to(folder))
    return file.is_relative_to(folder) and not any(map(file.is_relative_to, inside))


@contextmanager
def _importing_from(folder: Path) -> Iterator[None]:
    sys.path.append(str(folder))
    try:
        yield
    finally:
        sys.path.remove(str(folder))
