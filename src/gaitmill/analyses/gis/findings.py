"""What a reader of one recording's score should know."""

from collections.abc import Iterator, Mapping

from gaitmill.analyses.core.pools import Unit
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.gis.inputs import Part
from gaitmill.methods.gis.measure import MIN_BOOTSTRAP_CYCLES
from gaitmill.methods.gis.rules import Fis
from gaitmill.methods.gis.score import Gis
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


def findings(unit: Unit, gis: Gis, systems: Mapping[Part, Fis]) -> Iterator[Finding]:
    for side in unit.legs:
        yield from _few_cycles(unit, gis, side)
    for (side, part), explanation in gis.explanations.items():
        held = {k: v.reason for k, v in explanation.values.items() if isinstance(v, Missing)}
        if held:
            message = (
                f"the {part.upper()} part holds {' and '.join(held)} at normal, because"
                f" {next(iter(held.values()))}; the true score may be higher"
            )
            yield Finding("gis_assumed_normal", message, side)
        if not explanation.fired:
            message = f"no {part.upper()} rule fires; add rules that cover these parameters"
            yield Finding("gis_no_rule", message, side)
    yield from _other_sensors(unit, gis, systems)


def _few_cycles(unit: Unit, gis: Gis, side: Side) -> Iterator[Finding]:
    scores = {part: gis.scores[s, part] for s, part in gis.explanations if s == side}
    counts = {part: score.n_cycles for part, score in scores.items() if score.n_cycles}
    if not counts:
        return
    # The paper's 100 are cycles of any class, of which the knee takes only one.
    walked = sum(int(walk.contact.counted.sum()) for walk in unit.legs[side])
    if walked < PAPER_CYCLES or counts.get("jk", walked) < PAPER_CYCLES / 2:
        basis = " and ".join(f"{n} for {part.upper()}" for part, n in counts.items())
        interval = ", too few for an interval" * (min(counts.values()) < MIN_BOOTSTRAP_CYCLES)
        message = (
            f"the score rests on fewer cycles than the paper's {PAPER_CYCLES}: {basis}{interval};"
            " record longer, or give a subject's trials one session so that they are pooled"
        )
        yield Finding("gis_few_cycles", message, side)


def _other_sensors(unit: Unit, gis: Gis, systems: Mapping[Part, Fis]) -> Iterator[Finding]:
    strangers, origins = set(), set()
    for side, part in gis.explanations:
        norms = systems[part].norms
        if norms.name:  # a shipped set, chosen for this source
            continue
        own = sensor(unit.legs[side][0].contact)
        for fitted in {norms.trapezoids[name].n_controls > 0 for name in systems[part].from_norms}:
            if fitted and norms.sensors and own not in norms.sensors:
                origins.add(f"norms fitted to {' and '.join(norms.sensors)}")
            elif not fitted and own != _SWITCHES:
                origins.add("Table II, which is for barefoot switches and a goniometer")
            else:
                continue
            strangers.add(own)
    if origins:
        message = (
            f"a walk recorded with {' and '.join(sorted(strangers))} is scored, wholly or in part,"
            f" against {' and '.join(sorted(origins))}; healthy people may then score as impaired."
            " Fit norms to controls recorded in the same way, with norms.group"
        )
        yield Finding("gis_other_sensors", message)
