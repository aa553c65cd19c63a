"""The analyses, as the workflow sees them. A new signal type is a new package here.

An analysis has the modules that it needs, out of these:

`tables.py`: `TABLES`, and the columns that it adds to the shared tables: `LEG_METRICS` (for
`leg_metrics` and `session_legs`) and `SUBJECT_METRICS`. `NEEDS` is the reason given for those of
its metrics that it leaves unset, such as "no knee angle".

`extract.py`: `run(recording: Recording, settings, findings: list[Finding])` returns the little
that later steps need of the raw signals, or None where the recording has nothing for it.

`segment.py`: `run(walk: Walk, settings, out: Rows)` is called for every walk, writes rows, and
returns what scoring needs, or None. It sees what the analyses before it returned.

`score.py`: `run(sessions: Sequence[Session], settings, norms, out: Rows)` is called with many
sessions at once, so that it can vectorise. A session's rows must not depend on its neighbours.
`norms` is what `fit.load` returned, or None where the user gave or fitted none.

`fit.py`: `run(sessions: Iterable[Session])` returns its section of a norms file as plain data, or
None where the controls have nothing for it. `load(section)` checks one, and raises `UsageError`.

The three steps also have `settings(config)`, called once before anything starts. It loads
any file that the config names, and returns all that `run` may depend on: a step reruns when that
value changes, or code that its module imports. So import `AnalysisConfig` only for type checking.

Settings and results are stored by `gaitmill.store.codec`: frozen dataclasses, tuples, lists,
dicts, strings, numbers, None and NumPy arrays.
"""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gaitmill.analyses.config import AnalysisConfig

# In order of dependence: stairs exclude cycles, cycles cut knee curves, and so on.
ANALYSES = ("terrain", "contact", "knee", "gis", "hip")


@cache
def modules(part: str) -> dict[str, ModuleType]:
    """Each analysis's module called `part`, for those that have one."""
    names = {analysis: f"{__name__}.{analysis}.{part}" for analysis in ANALYSES}
    return {analysis: import_module(name) for analysis, name in names.items() if find_spec(name)}


def settings_for(step: str, config: "AnalysisConfig") -> dict[str, Any]:
    return {analysis: module.settings(config) for analysis, module in modules(step).items()}
