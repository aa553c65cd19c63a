"""Subjects and sessions from the folders that motion-capture software keeps, by names alone."""

import posixpath
import re
from collections import Counter, defaultdict
from collections.abc import Collection

from gaitmill.layouts.trial_files import session_folder

# A file that marks its folder as a patient's or a session's.
_MARKS = re.compile(
    r"(?P<patient>.*)\.(patient|subject)\d*\.enf"  # Vicon
    r"|(?P<session>.*)\.session\d*\.enf"
    r"|(?P<qualisys>session)\.xml"
    r"|(?P<project>data)\.qpr"  # Qualisys, in the folder of a patient and in each below it
    r"|(?P<opencap>session)Metadata\.yaml",
    re.IGNORECASE,
)
_EXPORTS = (".csv", ".tsv", ".trc", ".forces")
_QUALISYS_DATA = "Data"  # in a project; it holds a folder for each patient
_KINDS = r"(static|cal(ibration)?|standing|dynamic|straight|turn(ing)?|walk(ing)?|gait|trial)s?"
# P01/Static/P0102.c3d, P01/pre/P01_walk2.c3d or P01/P01 walk 2.c3d. The person's ID stands twice,
# with a word that says that the rest of the name counts trials and not people.
_OWN_FOLDER = re.compile(
    r"(?P<folder>(.*/)?(?P<id>[^/]*\d[^/]*))/"
    rf"({_KINDS}/(?P=id)[ _-]*({_KINDS})?|((?P<session>[^/]+)/)?(?P=id)[ _-]*{_KINDS})"
    r"[ _-]*\d{0,3}\.(c3d|trc)",
    re.IGNORECASE,
)


def named_by_folders(paths: Collection[str]) -> dict[str, dict[str, str]]:
    """The subject, and perhaps the session, of each path whose folders leave no doubt of it."""
    marks: dict[str, dict[str, str]] = defaultdict(dict)
    for path in paths:
        folder, _, name = path.rpartition("/")
        # The top folder may be the project's own, which holds everyone.
        is_top = posixpath.basename(folder) in ("", _QUALISYS_DATA)
        if (found := _MARKS.fullmatch(name)) and not (found["project"] and is_top):
            marks[folder] |= {kind: word for kind, word in found.groupdict().items() if word}
    places = {}
    for path in paths:
        if place := (marks and _marked_place(path, marks)) or _own_folder(path):
            places[path] = place
    # The archive may itself be the patient's folder, whose name is then not in the paths.
    top_name = min(marks.get("", {}).items(), default=("", ""))[1]
    names = {folder: posixpath.basename(folder) or top_name for folder, _ in places.values()}
    counts = Counter(names.values())
    return {
        path: {"subject": names[folder] if counts[names[folder]] == 1 else folder or top_name}
        | ({"session": session} if session else {})
        for path, (folder, session) in places.items()
    }


def exports_of_c3d(in_sessions: Collection[str]) -> set[str]:
    """Text exports beside their trial's C3D file. In one session they would count a walk twice."""
    parts = {path: posixpath.splitext(path.lower()) for path in in_sessions}
    trials = {stem for stem, suffix in parts.values() if suffix == ".c3d"}
    return {path for path, (stem, suffix) in parts.items() if stem in trials and suffix in _EXPORTS}


def _marked_place(path: str, marks: dict[str, dict[str, str]]) -> tuple[str, str] | None:
    """The person's folder, and the path from it to the session's."""
    parts = session_folder(path).split("/")
    folders = list(dict.fromkeys("/".join(parts[:n]) for n in range(len(parts), -1, -1)))
    marked = [folder for folder in folders if folder in marks]
    if not marked:
        return None
    # With no patient's mark, only this is sure: one session is of one person.
    person = next((folder for folder in marked if "patient" in marks[folder]), marked[0])
    person = next((folder for folder in marked[::-1] if "project" in marks[folder]), person)
    above = person.split("/")[:-2]
    if "qualisys" in marks[person] and _QUALISYS_DATA in above:
        depth = len(above) - above[::-1].index(_QUALISYS_DATA)
        person = "/".join(parts[: depth + 1])
    return person, folders[0].removeprefix(person).strip("/")


def _own_folder(path: str) -> tuple[str, str] | None:
    found = _OWN_FOLDER.fullmatch(path) if path[-4:].lower() in (".c3d", ".trc") else None
    return (found["folder"], found["session"] or "") if found else None
