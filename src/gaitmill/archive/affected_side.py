"""The affected side, as people type it."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import cast

from gaitmill.archive.identity import Place
from gaitmill.archive.roster import Covariate
from gaitmill.errors import UsageError
from gaitmill.signals import AffectedSide

COLUMN = "affected_side"
_COLUMNS = re.compile(
    r"((mo(re|st) )?affected|operated|paretic|hemiplegic|involved|injured|amputated)"
    r" ?(side|leg|limb)|side affected|betroffene seite|aangedane zijde|côté atteint|lato affetto"
)
_WORDS = {
    "left": "l|lt|lft|left|li|links|linke[rs]?|g|gauche|sx|sn|sin|sinistr[aoe]|izq|izquierd[ao]"
    "|esq|esquerd[ao]|venstre|vänster|lew[ay]",
    "right": "r|rt|right|re|rechts|rechte[rs]?|d|dr|droite?|dx|ds|dex|destr[ao]|der|derech[ao]"
    "|dir|direit[ao]|høyre|højre|höger|praw[ay]",
    "both": "b|bl|both|bi|bil|bilat|bilat[eé]rale?|lr|rl|bds|beide|beidseit(s|ig)|beiderzijds"
    "|ambos|ambas|entrambi",
    "none": "none|no|neither|nil|healthy|control|keine?|geen|aucun|nessuno",
    "unknown": "unknown|unk|unclear|nk",
}
# `left hip` is the left, but `not left` and `left?` say something else.
_BESIDE = re.compile(
    r"(side|sided|leg|legs|limb|hip|knee|ankle|foot|lower|hemi\w*|pare\w+|th[ar]|tk[ar]|tep|acl"
    r"|and|und|en|et|unilateral|s|sides|hips|knees)"
)


def is_side_column(name: str) -> bool:
    return _COLUMNS.fullmatch(re.sub(r"[\W_]+", " ", name).strip()) is not None


def side_named(text: str) -> str | None:
    """A key of `_WORDS`, or None."""
    words = re.findall(r"[^\W_]+|\?", re.sub(r"^b/l$", "both", text.casefold()))
    found = {
        next((side for side, spellings in _WORDS.items() if re.fullmatch(spellings, word)), None)
        for word in words
        if not _BESIDE.fullmatch(word)
    }
    if len(found) > 1:
        return "both" if found <= {"left", "right", "both"} else None
    return found.pop() if found else None


def with_sides_read(cells: Mapping[str, Covariate], where: str) -> dict[str, Covariate]:
    """One row of a sheet, with `left`, `right`, `both` or `none` for the side."""
    read = dict(cells)
    for name in filter(is_side_column, cells):
        if (side := side_named(cells[name].value)) is None:
            raise UsageError(
                f"{where}: `{name}` is {cells[name].value!r}, which names no side. Write left,"
                " right or both, or leave it empty"
            )
        read[name] = Covariate(side, None)
        if side == "unknown":
            del read[name]
    return read


def affected_sides(
    covariates: Mapping[Place, Mapping[str, Covariate]],
) -> dict[Place, AffectedSide]:
    """A session with none has that of the person's other sessions, where those agree."""
    names = {name for own in covariates.values() for name in own if is_side_column(name)}
    if len(names) > 1 and COLUMN not in names:
        raise UsageError(
            f"the columns {' and '.join(f'`{name}`' for name in sorted(names))} may each give the"
            f" affected side. Rename the one that does to `{COLUMN}`"
        )
    column = COLUMN if COLUMN in names else min(names, default=COLUMN)
    given = {at: own[column].value for at, own in covariates.items() if column in own}
    of_person = defaultdict(set)
    for (subject, *_), side in given.items():
        of_person[subject].add(side)
    agreed = {at: min(of_person[at[0]]) for at in covariates if len(of_person[at[0]]) == 1}
    return cast(dict[Place, AffectedSide], agreed | given)
