"""File names that a layout's template can split in two ways, such as `Rossi_Mario_pre`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from gaitmill.layouts.file_names import NameMatcher
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.sources import Source

_SHORTEST_FIELD, _LONGEST_FIELD = "[^/]+?", "[^/]+"


def other_subjects(sources: Sequence[Source], layouts: Sequence[Layout]) -> dict[str, str]:
    """By recording: its subject if each field took all that it can, where that is another."""
    greedy = {
        layout.name: NameMatcher([replace(layout, files=replace(layout.files, pattern=longest))])
        for layout in layouts
        if not layout.built_in
        and (pattern := layout.files.pattern)
        and (longest := pattern.replace(_SHORTEST_FIELD, _LONGEST_FIELD)) != pattern
    }
    return {
        source.recording: match.fields["subject"]
        for source in sources
        if source.named_by in greedy and "subject" in source.named
        for match in greedy[source.named_by].match(source.recording)
        if match.fields["subject"] != source.named["subject"]
    }


def merging(sources: Sequence[Source], others: Mapping[str, str]) -> list[Source]:
    """Those whose short subject may stand for several people.

    `P01_dual_task` does not, where other subjects have a `dual_task` too.
    """

    def rest(source: Source) -> tuple[str, ...]:
        return tuple(value for name, value in source.named.items() if name != "subject")

    people, holders = defaultdict(set), defaultdict(set)
    for source in sources:
        if subject := source.named.get("subject"):
            people[subject].add(others.get(source.recording, subject))
            holders[rest(source)].add(subject)
    return [
        source
        for source in sources
        if source.recording in others
        and len(people[source.named["subject"]]) > 1
        and len(holders[rest(source)]) == 1
    ]
