"""Finds the words of `words.yaml` in a header or a cell."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from gaitmill.store.schema import read_declarations


def has(text: str, *lists: str) -> bool:
    """Whether a word of the text is in one of these lists."""
    return any(_pattern(name).search(_spaced(text)) for name in lists)


def is_only(text: str, *lists: str) -> bool:
    """Whether the whole text is one word of these lists."""
    return any(_pattern(name).fullmatch(_spaced(text)) for name in lists)


def words_of(*texts: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", " ".join(map(_spaced, texts)))


@lru_cache(maxsize=65_536)
def _spaced(text: str) -> str:
    """In lower case and without accents, with one space between words and numbers."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
    bare = unicodedata.normalize("NFC", bare.translate(str.maketrans("łøı#", "loin")))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", bare))


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(_lists()[name].split()).replace('_', ' ?')})\b")


@cache
def _lists() -> dict[str, str]:
    return read_declarations(Path(__file__).with_suffix(".yaml"))
