"""What a reader of one recording's score should know."""

from collections.abc import Iterator, Mapping, Sequence

from gaitmill.analyses.core.pools import Pool
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.gis.inputs import PART_NAMES, Part
from gaitmill.methods.gis.rules import Fis
from gaitmill.methods.gis.score import Gis
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Missing, Side

PAPER_CYCLES = 100

_SWITCHES = "foot switches"
_SENSORS = dict.fromkeys(("switches", "analogue", "letters"), _SWITCHES) | {
    "force": "force sensors",
    "markers": "markers",
    "imu": "foot IMUs",
}


def sensor(leg: Leg) -> str:
    return _SENSORS.get(leg.source, "one sensor a foot")


def findings(pool: Pool, gis: Gis, systems: Mapping[Part, Fis]) -> Iterator[Finding]:
    for side, legs in pool.legs("cycles").items():
        yield from _few_cycles(legs, gis, side)
    for (side, part), explanation in gis.explanations.items():
        if any(isinstance(value, Missing) for value in explanation.values.values()):
            yield Finding("gis_assumed_normal", side=side, case=part)
        if not explanation.fired:
            yield Finding("gis_no_rule", {"part": ours(PART_NAMES[part])}, side)
    yield from _other_sensors(pool, gis, systems)


def _few_cycles(legs: Sequence[Leg], gis: Gis, side: Side) -> Iterator[Finding]:
    scores = {part: gis.scores[s, part] for s, part in gis.explanations if s == side}
    counts = {part: score.n_cycles for part, score in scores.items() if score.n_cycles}
    # The paper's 100 are cycles of any class, of which the knee takes only one.
    walked = sum(int(leg.counted.sum()) for leg in legs)
    if counts and (walked < PAPER_CYCLES or counts.get("jk", walked) < PAPER_CYCLES / 2):
        yield Finding("gis_few_cycles", {"n": min(counts.values()), "usual": PAPER_CYCLES}, side)


def _other_sensors(pool: Pool, gis: Gis, systems: Mapping[Part, Fis]) -> Iterator[Finding]:
    strangers, origins = set(), set()
    for side, part in gis.explanations:
        norms = systems[part].norms
        if norms.name:  # a shipped set, chosen for this source
            continue
        own = sensor(pool.legs("cycles")[side][0])
        for fitted in {norms.trapezoids[name].n_controls > 0 for name in systems[part].from_norms}:
            if fitted and norms.sensors and own not in norms.sensors:
                origins.add("controls who were recorded with other sensors")
            elif not fitted and own != _SWITCHES:
                origins.add("the published norms for barefoot switches and a goniometer")
            else:
                continue
            strangers.add(own)
    if origins:
        values = {
            "sensors": [*map(ours, sorted(strangers))],
            "norms": [*map(ours, sorted(origins))],
        }
        yield Finding("gis_other_sensors", values)
