"""Markers and angles that a file holds and its layout does not know, where that costs a result."""

import re
from collections.abc import Sequence
from os.path import commonprefix

from gaitmill.layouts.layout import Layout
from gaitmill.layouts.matching import Channels
from gaitmill.phrases import Phrase, ours
from gaitmill.signals import CONTACT_ROLES, Finding

_NAMES_SHOWN = 12
_IN_WORDS = {"asis": "front of the pelvis", "psis": "back of the pelvis"}
_UNLABELLED = re.compile(r"\*|(point|unlabell?ed|marker|new|u)[\W_]*\d+$", re.IGNORECASE)
_OF_A_FOOT = re.compile(r"hee|cal|toe|foot|met|mt|mh|mal|ank|hal", re.IGNORECASE)
_OF_A_PELVIS = re.compile(r"[ap]si|i[ap]s|si[ap]|pelv|ilia|waist|wt|sacr", re.IGNORECASE)
_ABOVE_THE_LEGS = re.compile(
    rf"{_OF_A_PELVIS.pattern}|(?<![a-z])(c7|t10|t12|clav|strn|[lr](sho|[fb]hd))$|head|neck|stern",
    re.IGNORECASE,
)
_OF_A_JOINT = re.compile(r"knee|hip", re.IGNORECASE)
_NOT_OF_A_JOINT = re.compile(
    r"pelvi|ankle|foot|spine|thora|trunk|neck|head|shoulder|elbow|wrist", re.IGNORECASE
)


def unused_points(layout: Layout, files: Sequence[Channels]) -> tuple[Finding, ...]:
    """A lab's own layout that asks for no markers, or no angles, leaves them out on purpose."""
    points = [file for file in files if any(each.kind != "signal" for each in file.raw.channels)]
    if not points:
        return ()
    file = points[0]
    asked = {role.role for role in layout.roles}
    found = {role.role for role in layout.roles if file.resolve(role.selection)}
    used = file.wanted(layout)

    def unused(kind: str) -> list[str]:
        of_kind = {at: each.name for at, each in enumerate(file.raw.channels) if each.kind == kind}
        return [
            name for at, name in of_kind.items() if at not in used and not _UNLABELLED.match(name)
        ]

    findings = []
    feet = [part for part in ("heel", "forefoot") if f"{part}_marker_m" in asked - found]
    ankle_stands_in = feet == ["heel"] and "ankle_marker_m" in found
    needed = feet and not ankle_stands_in and not found & set(CONTACT_ROLES)
    names = sorted(unused("marker"), key=lambda name: not _OF_A_FOOT.search(name))
    if needed and any(_OF_A_FOOT.search(x) or not _ABOVE_THE_LEGS.search(x) for x in names):
        findings.append(_finding("markers_unused", feet, "_marker_m", names))
    has_legs = {"knee_marker_m", "ankle_marker_m"} <= found and "knee_deg" not in found
    if has_legs and not needed and (spines := _lacking_spines(asked, found)):
        names = [name for name in unused("marker") if _OF_A_PELVIS.search(name)]
        findings += [_finding("markers_unused", spines, "_marker_m", names)] if names else []
    if joints := [joint for joint in ("hip", "knee") if f"{joint}_deg" in asked - found]:
        names = [name for name in unused("angle") if not _NOT_OF_A_JOINT.search(name)]
        if names := sorted(names, key=lambda name: not _OF_A_JOINT.search(name)):
            findings.append(_finding("angles_unused", joints, "_deg", names))
    return tuple(findings)


def _lacking_spines(asked: set[str], found: set[str]) -> list[str]:
    """Those of the pelvis, without which no angle is estimated."""
    known = found | ({"psis_marker_m"} if "sacrum_marker_m" in found else set())
    lacking = [part for part in ("asis", "psis") if f"{part}_marker_m" in asked - known]
    return [] if "hip_centre_m" in found else lacking


def _finding(code: str, parts: Sequence[str], role_end: str, names: Sequence[str]) -> Finding:
    # What all the labels start with may be the subject's name.
    shared = re.match(r".{3,}[\W_]|", commonprefix(names))  # noqa: RUF071
    shown: list[str | Phrase] = [
        name[shared.end() if shared else 0 :] for name in names[:_NAMES_SHOWN]
    ]
    if len(names) > len(shown):
        shown.append(Phrase("{n} more", n=len(names) - len(shown)))
    roles = [ours(f"`{part}{role_end}`") for part in parts]
    words = [ours(_IN_WORDS.get(part, part)) for part in parts]
    return Finding(code, {"parts": words, "names": shown, "roles": roles})
