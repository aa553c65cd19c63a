"""Rewriting a text's lines block by block, before it is read as a table."""

from collections.abc import Callable, Iterable, Iterator

from gaitmill.formats.text.decoding import BLOCK_BYTES


def rewritten(
    header: str, start: str, later: Iterable[str], change: Callable[[str], str]
) -> tuple[str, Iterator[str]]:
    """The first block, under that header, and the others. `change` is given whole lines."""
    blocks = map(change, _whole_lines(start, later))
    return header + next(blocks), blocks


def _whole_lines(pending: str, later: Iterable[str]) -> Iterator[str]:
    for block in later:
        cut = max(pending.rfind("\n"), pending.rfind("\r")) + 1
        cut = cut if len(pending) - cut < BLOCK_BYTES else len(pending)
        yield pending[:cut]
        pending = pending[cut:] + block
    yield pending
