"""What each run changed, and what the published results were made from.

Names are as the results show them, so under pseudonyms it holds no real one.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from gaitmill.errors import UsageError
from gaitmill.store.files import write_atomically
from gaitmill.store.results import HISTORY

Recordings = dict[str, tuple[str, str | None]]  # name -> its subject, and the hash of its bytes
Sheets = dict[str, tuple[str, str | None]]  # path -> its role, and the hash of its bytes
OF_A_SET = "data set's"  # the role of a sheet that came with a public data set


@dataclass(frozen=True)
class Run:
    time: str
    n_recordings: int
    n_failed: int = 0
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    moved: dict[str, str] = field(default_factory=dict)  # new name -> old name
    lost: list[str] = field(default_factory=list)
    lost_subjects: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)  # newly, each with its reason
    recovered: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)  # in words
    settings: list[str] = field(default_factory=list)  # the config's keys
    upgrade: str = ""  # what it did to the numbers, in words
    numbers: list[str] = field(default_factory=list)  # the first of those, in words
    kept: str = ""  # the name of the folder that has the database from before the upgrade
    kept_privately: bool = False  # in the private folder, as it may hold names

    @property
    def when(self) -> str:
        return self.time[:16].replace("T", " ")

    def changes(self) -> dict[str, list[str]]:
        """Under a heading for each kind that there is, the most urgent first."""
        kinds = {
            "Newly failed": [
                f"{name}: {why}" if why else name for name, why in self.failed.items()
            ],
            "Lost": self.lost,
            "Subjects lost": self.lost_subjects,
            "Changed": self.changed,
            "Added": self.added,
            "Moved": [f"{new} (was {old})" for new, old in self.moved.items()],
            "No longer failing": self.recovered,
            "Sheets": self.sheets,
            "Settings changed": [", ".join(self.settings)] if self.settings else [],
        }
        return {heading: lines for heading, lines in kinds.items() if lines}


@dataclass(frozen=True)
class Origin:
    """What results are made from, beside the recordings."""

    archive: str | None = None
    key_id: str | None = None  # of the pseudonyms
    sheets: Sheets = field(default_factory=dict)
    closed_folders: dict[str, str] = field(default_factory=dict)  # each with the cause


@dataclass(frozen=True)
class History:
    origin: Origin = field(default_factory=Origin)
    recordings: Recordings = field(default_factory=dict)
    failing: list[str] = field(default_factory=list)  # recordings, and folders that are closed
    runs: list[Run] = field(default_factory=list)
    n_told: int = 0  # A run that is killed prints nothing, so the next one prints its changes too.

    def after(
        self, origin: Origin, recordings: Recordings, reasons: Mapping[str, str], **more: Any
    ) -> "History":
        """With one more run. `reasons` has its failed recordings, and `more` other fields."""
        old, failing = self.recordings, {**reasons, **origin.closed_folders}
        moved = _moved(old, recordings)
        was_failing = {*self.failing, *(new for new in moved if moved[new] in self.failing)}
        # A file that could not be read has no hash, and is taken to be as it was.
        now = {
            name: (subject, content or (old[name][1] if name in old else None))
            for name, (subject, content) in sorted(recordings.items())
        }
        run = Run(
            _now(),
            len(now),
            len(reasons),
            added=[name for name in now if name not in old and name not in moved],
            changed=[n for n in now if n in old and old[n][1] not in (None, now[n][1])],
            moved=moved,
            lost=sorted(old.keys() - now.keys() - set(moved.values())),
            lost_subjects=_lost_subjects(old, now, moved.values()),
            failed={name: failing[name] for name in sorted(failing.keys() - was_failing)},
            recovered=sorted((was_failing - failing.keys()) & now.keys()),
            sheets=list(_sheet_changes(self.origin.sheets, origin.sheets)) if self.runs else [],
            **more,
        )
        return History(origin, now, sorted(failing), [*self.runs, run], self.n_told)

    def after_no_change(self) -> "History":
        last = self.runs[-1]
        return replace(self, runs=[*self.runs, Run(_now(), last.n_recordings, last.n_failed)])

    @property
    def untold(self) -> list[Run]:
        return self.runs[self.n_told :]

    @property
    def new_failures(self) -> list[str]:
        """Those that no run has printed yet, and that still fail."""
        found: set[str] = set()
        for run in self.untold:
            found |= {new for new, old in run.moved.items() if old in found} | run.failed.keys()
        return sorted(found.intersection(self.failing))

    def names(self) -> set[str]:
        """Of every recording and subject that it tells of."""
        found = {*self.recordings, *(subject for subject, _ in self.recordings.values())}
        found.update(self.origin.sheets, self.failing, [self.origin.archive or ""])
        for run in self.runs:
            found.update(run.lost, run.lost_subjects, run.moved.values(), run.failed)
        return found

    def renamed(
        self, path: Callable[[str], str], subject: Callable[[str], str], key_id: str | None
    ) -> "History":
        """Under other names. What was worded under the old ones may quote them, and is dropped."""

        def paths(names: Collection[str]) -> list[str]:
            return sorted(map(path, names))  # The order of real names would give pseudonyms away.

        runs = [
            replace(
                run,
                added=paths(run.added),
                changed=paths(run.changed),
                moved=dict(sorted((path(new), path(old)) for new, old in run.moved.items())),
                lost=paths(run.lost),
                lost_subjects=sorted(map(subject, run.lost_subjects)),
                failed=dict.fromkeys(paths(run.failed), ""),
                recovered=paths(run.recovered),
                numbers=[],
            )
            for run in self.runs
        ]
        origin = Origin(
            self.origin.archive and path(self.origin.archive),
            key_id,
            {path(name): sheet for name, sheet in self.origin.sheets.items()},
            {path(name): cause for name, cause in self.origin.closed_folders.items()},
        )
        recordings = {
            path(n): (subject(who), bytes_) for n, (who, bytes_) in self.recordings.items()
        }
        return History(
            origin, dict(sorted(recordings.items())), paths(self.failing), runs, self.n_told
        )


def read_history(folder: Path) -> History | None:
    path = folder / HISTORY
    try:
        plain = json.loads(path.read_bytes())
        sheets = {
            name: (role, content) for name, (role, content) in plain["origin"]["sheets"].items()
        }
        return History(
            Origin(**plain["origin"] | {"sheets": sheets}),
            {name: (subject, content) for name, (subject, content) in plain["recordings"].items()},
            plain["failing"],
            [Run(**run) for run in plain["runs"]],
            int(plain["n_told"]),
        )
    except FileNotFoundError:
        return None
    except (ValueError, KeyError, TypeError):
        raise UsageError(
            f"{path} is damaged. Restore it from a backup, or delete it to begin a new history"
        ) from None


def write_history(folder: Path, history: History) -> None:
    runs = [{key: value for key, value in vars(run).items() if value} for run in history.runs]
    plain = vars(history) | {"origin": vars(history.origin), "runs": runs}
    write_atomically(folder / HISTORY, json.dumps(plain, separators=(",", ":")).encode() + b"\n")


def _now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def _moved(old: Recordings, new: Recordings) -> dict[str, str]:
    """A name that is gone and one that is new are one recording if their bytes are the same."""
    gone = defaultdict(list)
    for name in sorted(old.keys() - new.keys(), reverse=True):
        gone[old[name][1]].append(name)
    return {
        name: gone[content].pop()
        for name in sorted(new.keys() - old.keys())
        if (content := new[name][1]) and gone[content]
    }


def _lost_subjects(old: Recordings, new: Recordings, moved: Collection[str]) -> list[str]:
    """One who only has another ID, with the same recordings, is not lost."""
    stayed = {old[name][0] for name in (*(old.keys() & new.keys()), *moved)}
    return sorted({who for who, _ in old.values()} - stayed - {who for who, _ in new.values()})


def _sheet_changes(old: Sheets, new: Sheets) -> Iterator[str]:
    before, now = dict(old.values()), dict(new.values())
    for role in sorted(before.keys() | now.keys()):
        if role not in before or role not in now:
            yield f"the {role} sheet is {'new' if role in now else 'no longer used'}"
        elif before[role] not in (None, now[role]):
            yield f"the {role} sheet changed"
