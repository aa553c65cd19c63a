"""`gaitmill diff`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gaitmill.cli.output import count, say

if TYPE_CHECKING:
    from gaitmill.cohort.differences import Differences

_SHOWN = 12
_DIFFERENT = 1
_UNKNOWN = "not recorded; it may be the processor, or a file that an analysis of your own reads"


def diff(
    first: Annotated[Path, typer.Argument(metavar="A", help="A results folder: the earlier.")],
    second: Annotated[Path, typer.Argument(metavar="B", help="Another: the later.")],
    every: Annotated[bool, typer.Option("--all", help="List every difference.")] = False,
    tolerance: Annotated[
        float, typer.Option(min=0, max=1, help="Ignore differences up to this share of a number.")
    ] = 0.0,
) -> None:
    """Say which recordings, settings and numbers differ between two results, and why.

    Exit codes: 0 nothing differs; 1 something does; 2 bad call.
    """
    from gaitmill.pipeline.comparison import compare

    found = compare(first, second, tolerance)
    for which, folder, made in zip(("From", "To"), (first, second), found.provenances, strict=True):
        known_as = f", ID {made['id']}" if "id" in made else ""
        say(f"{which} {folder} ({made['finished'][:10]}{known_as})")
    if not found.same_names:
        say("They have different pseudonyms, so only the statistics can be compared row by row.")
    for kind, lines in found.inputs.items():
        if lines:
            _print(f"{kind}:", lines, every)
    for numbers in found.numbers:
        cause = " or ".join(numbers.causes) or _UNKNOWN
        _print(f"Results of {numbers.of}. The cause is {cause}:", [*_lines(numbers.found)], every)
    if not found.numbers:
        say("\nNo number differs." if found else "\nNo recording, setting or number differs.")
    raise typer.Exit(_DIFFERENT if found else 0)


def _lines(found: "Differences") -> Iterator[str]:
    yield from map(str, found.numbers)
    for table, counts in found.rows.items():
        both = zip(counts, ("lost", "added"), strict=True)
        yield f"{table}: " + ", ".join(f"{count(n, 'row')} {fate}" for n, fate in both if n)
    yield from (str(change) for change in found.changes if not change.is_number)
    for which, names in (("first", found.only_old), ("second", found.only_new)):
        yield from (f"Only the {which} has {name}" for name in names)


def _print(heading: str, lines: Sequence[str], every: bool) -> None:
    say(f"\n{heading}")
    for line in lines if every else lines[:_SHOWN]:
        say(f"  {line}")
    if not every and len(lines) > _SHOWN:
        say(f"  and {len(lines) - _SHOWN:,} more, which --all lists")
