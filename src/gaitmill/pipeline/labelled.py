"""An archive of labelled recordings, for fitting and validating a classifier."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from gaitmill.analyses import imu
from gaitmill.archive.identities import identify
from gaitmill.archive.inventory import Inventory, take_inventory
from gaitmill.archive.roster import normalised_path
from gaitmill.errors import NotARecordingError, RecordingError, UsageError
from gaitmill.formats.sheets.sheet import Row, Sheet, read_sheet
from gaitmill.layouts.read import read_recording
from gaitmill.layouts.trials import file_of
from gaitmill.methods.terrain.training import Example, label_segments
from gaitmill.methods.terrain.types import CLASSES
from gaitmill.pipeline.config import Config
from gaitmill.signals import Finding, Signal

_COLUMNS = ("recording", "start_s", "end_s", "pattern")
_CODES = {name: code for code, name in enumerate((*CLASSES, "other"))}
_SHEET_RATE_HZ = 100.0


@dataclass
class Labelled:
    examples: list[Example] = field(default_factory=list)
    n_recordings: int = 0
    n_without_labels: int = 0
    n_own_subject: int = 0  # named by no sheet or file-name pattern
    warnings: Counter[str] = field(default_factory=Counter)  # feet, by code


def read_labelled(archive: Path, config: Config, labels: Path | None = None) -> Labelled:
    """Labels are the layout's own, or where a sheet of intervals is given, the sheet's alone."""
    inventory = take_inventory(archive, config.input)
    identities = identify(inventory, inventory.sources)
    sheet = read_sheet(labels, *_COLUMNS, encoding=config.input.encoding) if labels else None
    intervals = _by_recording(sheet, inventory) if sheet else {}
    found = Labelled()
    for source in inventory.sources:
        if sheet and source.recording not in intervals:
            found.n_without_labels += not sheet.path.samefile(inventory.root / file_of(source))
            continue
        try:
            read = read_recording(inventory.root, source, inventory.layouts, config.input.reading)
        except NotARecordingError:
            continue
        except (RecordingError, OSError) as error:
            raise UsageError(
                f"{source.recording}: {error} Mend it, or leave it out with input.exclude"
            ) from None
        if sheet:
            signal: Signal | None = _signal(sheet, intervals[source.recording], read.duration_s)
        else:
            signal = read.labels.get("terrain")
        if signal is None:
            found.n_without_labels += 1
            continue
        findings: list[Finding] = []
        imus = imu.extract(read, config.terrain.method, findings) or {}
        feet = [foot.segments for foot in imus.values() if foot.segments]
        if not feet:
            why = findings[0].message if findings else "it has no foot IMU"
            raise UsageError(
                f"{source.recording}: {why}. Mend it, or leave it out with input.exclude"
            )
        subject = identities.by_recording[source.recording].given(read.layout).subject
        found.examples += [label_segments(subject, source.recording, foot, signal) for foot in feet]
        found.n_recordings += 1
        found.n_own_subject += (
            source.recording.startswith(f"{subject}.") or source.recording == subject
        )
        found.warnings.update(one.code for one in findings)
    if not found.examples:
        raise UsageError(
            f"{archive} has no recording with terrain labels. Give --labels, a sheet with the"
            f" columns {', '.join(_COLUMNS)}, or name a channel under `labels` in its layout"
        )
    return found


def _by_recording(sheet: Sheet, inventory: Inventory) -> dict[str, list[Row]]:
    owners = {
        name: source.recording
        for source in inventory.sources
        for name in (source.files if source.recording in source.files else (source.recording,))
    }
    rows = defaultdict(list)
    for row in sheet.rows:
        path = normalised_path(sheet.text(row, "recording") or "")
        if path in owners:
            rows[owners[path]].append(row)
        elif inventory.whole_archive:
            raise sheet.error(row, f"{path!r} is no recording. Give its path within the archive")
    return dict(rows)


def _signal(sheet: Sheet, rows: list[Row], duration_s: float) -> Signal:
    codes = np.full(round(duration_s * _SHEET_RATE_HZ), np.nan)
    for row in rows:
        start_s, end_s = sheet.number(row, "start_s"), sheet.number(row, "end_s")
        code = _CODES.get((sheet.text(row, "pattern") or "").lower())
        if code is None:
            raise sheet.error(row, f"the pattern must be one of {', '.join(_CODES)}")
        if start_s is None or end_s is None or not 0 <= start_s < min(end_s, duration_s):
            raise sheet.error(
                row,
                "start_s must come before end_s and lie within the recording's"
                f" {duration_s:.1f} s. Both are seconds from its first sample",
            )
        span = codes[round(start_s * _SHEET_RATE_HZ) : round(end_s * _SHEET_RATE_HZ)]
        if np.any(np.isfinite(span) & (span != code)):
            raise sheet.error(row, "it overlaps an interval with another pattern. Shorten one")
        span[:] = code
    return Signal(codes, _SHEET_RATE_HZ)
