"""What a file's channel names alone decide. Files with the same names share the answers."""

import re
from bisect import bisect_left, bisect_right
from functools import cached_property, lru_cache
from unicodedata import normalize

from gaitmill.formats.units import is_unit, split_unit, standard_unit
from gaitmill.layouts.layout import Group, Selection, Sensor, sensors

_COUNTER = re.compile(
    r"(frame|packet|sample|seq|sequence)_?(counter|count|number|num|nr|no|index|id|#)?|counter"
)
_OWNER = re.compile(
    r"(sole|insole|sensor|device|imu|node|foot|shoe|leg)_?(id|no|nr|number|name|side)?|side"
)
_TIME = re.compile(r"(?<![a-z])(time|zeit|tempo|temps|tiempo|tijd)", re.IGNORECASE)
_COPY_NUMBER = re.compile(r"(?<=[\])])\.\d+$")  # as pandas marks a repeated name
_WITH_SIGN = re.compile(r"[^\s_()\[\]]*[^\0-\x7f][^\s_()\[\]]*")
_MOST_ANSWERS = 20_000  # a long-lived process may load its layouts anew


@lru_cache(maxsize=16384)
def name_key(name: str) -> str:
    """Equal for names that count as the same."""
    name = name if name.isascii() else _WITH_SIGN.sub(_without_sign, normalize("NFC", name))
    return re.sub(r"[\s_.\-()\[\]\ufeff\u200b]+", "_", name.casefold()).strip("_")


def _without_sign(word: re.Match[str]) -> str:
    """A wrong code page garbles ², ° and µ. Other words stay as they are: one may be the side."""
    if not is_unit(word[0]):
        return word[0]
    return standard_unit(word[0]) or re.sub(r"[^\0-\x7f]+", "?", word[0])


@lru_cache(maxsize=4096)
def _regex(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


class ChannelNames:
    """`channels` are names, and whether each has three axes. `spellings` are their other names.

    With a `trial`, only that trial's channels are found, with or without its name before theirs.
    """

    def __init__(
        self,
        channels: tuple[tuple[str, bool], ...],
        spellings: tuple[tuple[str, int], ...],
        named: bool,
        part: str | None,
        trial: str,
    ) -> None:
        self._channels, self._part = channels, part
        self._by_name: dict[str, list[int]] = {}
        self._by_key: dict[str, list[int]] = {}
        start = f"{trial}." if trial else ""
        own = ((at, name) for at, (name, _) in enumerate(channels) if name.startswith(start))
        self.own = {at: name.removeprefix(start) for at, name in own}
        for index, name in self.own.items() if named else ():
            names = {name, start + name}
            for each in names:
                self._by_name.setdefault(each, []).append(index)
            for key in {name_key(one) for each in names for one in (each, split_unit(each)[0])}:
                self._by_key.setdefault(key, []).append(index)
        for key, index in spellings:
            if index not in self._by_key.setdefault(key, []):
                self._by_key[key].append(index)
        # By identity, as hashing a selection takes as long as matching it. Each entry holds its
        # selection, so that no other can come to have that identity.
        self._candidates: dict[int, tuple[Sensor, list[int]]] = {}
        self._resolved: dict[int, tuple[Selection, Selection | None]] = {}

    def candidates(self, sensor: Sensor) -> list[int]:
        if id(sensor) not in self._candidates:
            if len(self._candidates) > _MOST_ANSWERS:
                self._candidates, self._resolved = {}, {}
            self._candidates[id(sensor)] = sensor, self._search(sensor)
        return self._candidates[id(sensor)][1]

    def _search(self, sensor: Sensor) -> list[int]:
        if sensor.part not in (None, self._part):
            return []
        for needed in (sensor.rows and sensor.rows.column, sensor.time):
            if needed and self.resolve(needed) is None:
                return []
        if sensor.position is not None:
            return [sensor.position - 1] if sensor.position <= len(self._channels) else []
        if sensor.name is not None:
            found = self._by_key.get(name_key(sensor.name), [])
        else:
            names = filter(_regex(sensor.pattern or "").fullmatch, self._by_name)
            found = sorted({index for name in names for index in self._by_name[name]})
        return [index for index in found if sensor.has_axes in (None, self._channels[index][1])]

    def resolve(self, selection: Selection) -> Selection | None:
        """The selection with each `any` decided, or None if a part of it is lacking."""
        if isinstance(selection, Sensor):
            return selection if self.candidates(selection) else None
        if id(selection) not in self._resolved:
            self._resolved[id(selection)] = selection, self._decide(selection)
        return self._resolved[id(selection)][1]

    def _decide(self, group: Group) -> Selection | None:
        if group.how == "any":
            return next(filter(None, map(self.resolve, group.parts)), None)
        parts = []
        for part in group.parts:
            if (found := self.resolve(part)) is None:
                return None
            parts.append(found)
        return Group(group.how, tuple(parts))

    def present(self, selection: Selection) -> list[Sensor]:
        return [each for each in sensors(selection) if self.candidates(each)]

    def spelled(self, resolved: Selection) -> tuple[str, ...]:
        return tuple(self._channels[self.candidates(each)[0]][0] for each in sensors(resolved))

    def clocks(self, time: Sensor) -> list[int]:
        """The columns that answer to a time, or that have the name of the one that does."""
        found = self.candidates(time)
        found = [index for index in found if self._channels[index][0] == time.name] or found
        name = _COPY_NUMBER.sub("", self._channels[found[0]][0])
        return sorted({*found, *self._namesakes.get(name, ())})

    @cached_property
    def _namesakes(self) -> dict[str, list[int]]:
        by_name: dict[str, list[int]] = {}
        for name, indices in self._by_name.items():
            by_name.setdefault(_COPY_NUMBER.sub("", name), []).extend(indices)
        return by_name

    def clock_beside(self, index: int, clocks: list[int]) -> int:
        """The nearest before a channel; or after it, in a table whose times follow the values."""
        if clocks[0] > 0 and clocks[-1] == len(self._channels) - 1:
            return clocks[bisect_left(clocks, index)]
        return clocks[max(bisect_right(clocks, index) - 1, 0)]

    @cached_property
    def counters(self) -> list[int]:
        """Columns that may number the samples."""
        return self._with_key(_COUNTER)

    @cached_property
    def owners(self) -> list[int]:
        """Columns that may say which sensor a row is from."""
        return self._with_key(_OWNER)

    @cached_property
    def about_rows(self) -> list[int]:
        return self.counters + self.owners

    @cached_property
    def like_times(self) -> list[str]:
        return [name for name in self._by_name if _TIME.search(name)]

    def _with_key(self, regex: re.Pattern[str]) -> list[int]:
        keys = filter(regex.fullmatch, self._by_key)
        return sorted({index for key in keys for index in self._by_key[key]})


names_of = lru_cache(maxsize=32)(ChannelNames)
