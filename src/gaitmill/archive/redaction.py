"""Takes out of a message every word that is not gaitmill's own.

A message may quote a channel, a cell, a variable or a part of a file's name, and any of those may
be someone's name. No list of what to hide could be whole, so this goes by what may stay.
"""

import builtins
import errno
import mimetypes
import os
import re
from collections.abc import Container
from functools import cache
from pathlib import Path

from gaitmill.shipped import CONFIG_DIR

HIDDEN = "…"
WORD = re.compile(r"[^\W\d_]+")
_PACKAGE = Path(__file__).parents[1]
_SPEAKING = ("formats", "layouts", "methods", "analyses", "archive", "pipeline")
_DOCSTRING = re.compile(r'""".*?"""', re.DOTALL)
_STRING = re.compile(r'"[^\n]*"')
_LAYOUT_TEXT = re.compile(r"^\s*#.*|^description:.*", re.MULTILINE)  # where authors are credited
_DATE_OR_CODE = re.compile(r"\d{1,4}([-./_])\d{1,2}\1\d{2,4}|(?<![.,\d])\d{6,}")


def redact(text: str, personal: Container[str] = (), safe: Container[str] = ()) -> str:
    """`personal` words, in lower case, go even if gaitmill uses them too. `safe` ones stay."""

    def kept(word: re.Match[str]) -> str:
        is_ours = word[0] in safe or (
            word[0] in _own_words() and word[0].casefold() not in personal
        )
        return word[0] if is_ours or (len(word[0]) == 1 and word[0].isascii()) else HIDDEN

    return _DATE_OR_CODE.sub(HIDDEN, WORD.sub(kept, text))


@cache
def _own_words() -> frozenset[str]:
    """With their letter case, so that `Mark` is not taken for `mark`."""
    texts = [*map(os.strerror, errno.errorcode), *dir(builtins), *mimetypes.types_map]
    texts += [".docx .pptx .mkv"]
    for path in (path for name in _SPEAKING for path in (_PACKAGE / name).rglob("*.py")):
        texts += _STRING.findall(_DOCSTRING.sub("", path.read_text(encoding="utf-8")))
    for path in (CONFIG_DIR / "layouts").glob("*.yaml"):
        texts += [path.stem, _LAYOUT_TEXT.sub("", path.read_text(encoding="utf-8"))]
    return frozenset(WORD.findall(" ".join(texts)))
