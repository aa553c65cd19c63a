"""Replaces subjects' IDs and files' paths through a secret key."""

import hmac
import re
import secrets
from collections.abc import Container
from dataclasses import dataclass, field
from pathlib import Path

from gaitmill.archive.listing import as_text
from gaitmill.errors import UsageError

_SHORTEST_KEY = 16
_MOST_WORDS = 8


@dataclass
class Pseudonyms:
    """With no key, names stay as they are."""

    key: bytes | None = None
    mapping: dict[str, str] = field(default_factory=dict)  # pseudonym -> real

    def subject(self, name: str) -> str:
        return self._replace("S", name)

    def path(self, path: str) -> str:
        return self._replace("R", path)

    def label(self, text: str) -> str:
        """For a session, a group or a category that might name someone."""
        return self._replace("L", text)

    @property
    def real_labels(self) -> dict[str, str]:
        """Of those that `label` has replaced so far."""
        return {name: real for name, real in sorted(self.mapping.items()) if name.startswith("L-")}

    def within(self, text: str, subjects: Container[str]) -> str:
        """With a pseudonym for each subject that it names."""
        names = sorted(names_in(text, subjects), key=len, reverse=True)
        word = rf"(?<![^\W_])({'|'.join(map(re.escape, names))})(?![^\W_])"
        return re.sub(word, lambda match: self.subject(match[0]), text) if names else text

    @property
    def key_id(self) -> str | None:
        """Tells keys apart, and reveals nothing of them."""
        return hmac.digest(self.key, b"key", "sha256")[:8].hex() if self.key else None

    def _replace(self, kind: str, name: str) -> str:
        text = as_text(name)
        if self.key is None:
            return text
        pseudonym = f"{kind}-{hmac.digest(self.key, f'{kind}:{text}'.encode(), 'sha256')[:7].hex()}"
        self.mapping[pseudonym] = text
        return pseudonym


def new_key() -> bytes:
    return secrets.token_hex(32).encode()


def read_key(path: Path) -> bytes:
    try:
        key = path.read_bytes().strip()
    except OSError as error:
        raise UsageError(
            f"the pseudonym key {path}: {error.strerror}. Restore it or set pseudonym_key: with"
            " another key, every pseudonym would change"
        ) from None
    if len(key) < _SHORTEST_KEY:
        raise UsageError(f"the pseudonym key {path} needs at least {_SHORTEST_KEY} characters")
    return key


def names_in(text: str, names: Container[str]) -> list[str]:
    """Those of many names that stand in `text` as a word, or as a few."""
    words = list(re.finditer(r"[^\W_]+", text))
    spans = (
        text[first.start() : last.end()]
        for at, first in enumerate(words)
        for last in words[at : at + _MOST_WORDS]
    )
    # An ID such as `1` cannot be told from a text's own numbers.
    return [span for span in spans if len(span) > 2 and span in names]
