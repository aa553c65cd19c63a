"""A draft layout for a family of files, tried on one of its recordings before it is offered."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gaitmill.errors import GaitmillError
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import RawFile
from gaitmill.layouts.drafts import names
from gaitmill.layouts.drafts.columns import OPEN
from gaitmill.layouts.drafts.draft import Draft, clock_is_stated, draft_layout
from gaitmill.layouts.drafts.file_sets import FileSet, file_set, without_part, without_side
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.matching import Fit
from gaitmill.layouts.parsing.loading import ROLES, layout_from_text
from gaitmill.layouts.read import explain_layouts, load, read_file
from gaitmill.signals import IMU_ROLES

_MOST_TRIED = 3  # recordings; the first may be a static trial
_NOT_A_FOOT = "foot"  # a word of the IMU analysis's reason


@dataclass(frozen=True)
class Drafted:
    draft: Draft
    paths: tuple[str, ...]  # the files that it is for
    example: str
    n_strides: int = 0


@dataclass(frozen=True)
class _Trial:
    lines: tuple[str, ...] = ()
    n_strides: int = 0
    failed: bool = False
    wrong_roles: tuple[str, ...] = ()


def lacks_layout(raw: RawFile, fits: Sequence[Fit]) -> bool:
    """Whether none fits, or a built-in one does but for the clock."""
    used = next((fit.layout for fit in fits if fit.problem is None), None)
    with np.errstate(all="ignore"):
        return used is None or (used.built_in and not used.rate_hz and not clock_is_stated(raw))


def family_key(raw: RawFile) -> tuple[str, ...]:
    """The same for files with the same channels."""
    return raw.format, *(channel.name for channel in raw.channels)


def drafted_beside(path: Path, layouts: Sequence[Layout], limits: Limits) -> Draft:
    """For one file, and those in its folder that seem to be of the same recording."""
    key = without_side(without_part(path.name))
    others = (each.name for each in sorted(path.parent.iterdir()) if each != path)
    paths = [path.name, *(each for each in others if without_side(without_part(each)) == key)]
    paths = [f"{path.parent.name}/{each}" for each in paths]
    try:
        return drafted(path, path.parent.parent, paths, layouts, limits).draft
    except GaitmillError:  # of a file that was not asked for
        return drafted(path, path.parent.parent, paths[:1], layouts, limits).draft


def drafted(
    _: Path, root: Path, paths: Sequence[str], layouts: Sequence[Layout], limits: Limits
) -> Drafted:
    """The best of the drafts from a few of the recordings."""
    first = read_file(root / paths[0], limits)
    hints = names.hints_of([each.name for each in first.channels])
    sides = {hint.side for hint in hints if not hint.is_other} - {None}
    files = file_set(paths, by_side=len(sides) < 2)
    recordings = dict.fromkeys(tuple(files.recording_of(path)) for path in files.paths[:20])
    found = []
    for recording in list(recordings)[:_MOST_TRIED]:
        raws = {each: first if each == paths[0] else read_file(root / each, limits) for each in recording}
        if not sides:  # The other leg's files have the same channels.
            raws = {each: raws[each] for each in raws if files.side_of(each) == files.side_of(recording[0])}
        with np.errstate(all="ignore"):
            found.append(_drafted(root, raws, files, layouts, limits))
        if found[-1].n_strides:
            break
    return max(found, key=lambda each: (each.n_strides, each.draft.n_roles))


def _drafted(
    root: Path, raws: dict[str, RawFile], files: FileSet, layouts: Sequence[Layout], limits: Limits
) -> Drafted:
    example = next(iter(raws))
    fits = explain_layouts(raws[example], root / example, layouts)
    base = next((fit for fit in fits if fit.problem is None and fit.layout.built_in), None)
    if base:
        files = FileSet(files.paths)
    draft = draft_layout(raws, files, base)
    if not (base or draft.n_roles):
        return Drafted(draft, files.paths, example)
    trial = _try(draft, root / example, limits)
    if not (trial.n_strides or draft.by_name):
        lines = ("Some columns looked like a foot's signals, but gave no strides when tried.",)
        return Drafted(draft_layout(raws, files, without=ROLES).tried(lines), files.paths, example)
    if trial.wrong_roles and not base:
        draft = draft_layout(raws, files, without=trial.wrong_roles)
    draft = replace(draft, complete=draft.complete and not trial.failed)
    return Drafted(draft.tried(trial.lines), files.paths, example, trial.n_strides)


def _try(draft: Draft, path: Path, limits: Limits) -> _Trial:
    from gaitmill.analyses.core.in_memory import analyse

    # A role whose channel or unit is left open is tried without.
    lines = [line for line in draft.trial_text.splitlines() if not _is_open_role(line)]
    if any(OPEN in line.partition("#")[0] for line in lines):
        return _Trial((f"It cannot be tried until each {OPEN} is replaced.",))
    try:
        layout = layout_from_text("\n".join(lines), "draft")
    except GaitmillError:
        return _Trial((f"It cannot be tried until each {OPEN} is replaced.",))
    try:
        tables = analyse({"recording": load(path, [layout], limits)})
    except GaitmillError as error:
        return _Trial((f"Tried, it fails: {error}",), failed=True)
    legs = [row for row in tables["leg_metrics"].to_pylist() if row.get("stride_s")]
    said = [_gait(draft, row, number) for number, row in enumerate(legs, 1)]
    unusable = [row["message"] for row in tables["warnings"].to_pylist() if row["code"] == "imu_unusable"]
    n_imus = sum(role.role == IMU_ROLES[0] for role in layout.roles)
    is_wrong = sum(_NOT_A_FOOT in each for each in unusable) >= n_imus > 0
    said += [f"Tried, it warns: {each}" for each in unusable]
    said = said or ["Tried, it gives no stride time. `gaitmill inspect` says what it does give."]
    n_strides = sum(row["n_cycles"] or 0 for row in legs)
    return _Trial(tuple(said), n_strides, wrong_roles=IMU_ROLES if is_wrong else ())


def _is_open_role(line: str) -> bool:
    return line.startswith("  ") and OPEN in line.partition("  # ")[0]


def _gait(draft: Draft, row: dict[str, float], number: int) -> str:
    foot = f"the {row['side']} foot" if draft.knows_sides else f"foot {number}"
    parts = [f"{row['n_cycles']} strides"]
    if draft.knows_rate:
        parts = [f"{parts[0]} of {row['stride_s']:.2f} s", f"{120 / row['stride_s']:.0f} steps a minute"]
    if row["stance_pct"] is not None:
        parts.append(f"stance {row['stance_pct']:.0f} %")
    return f"Tried, {foot} has {', '.join(parts)}{'' if draft.knows_rate else '; cadence needs the rate'}."
