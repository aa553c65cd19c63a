"""Ladders of simulated walkers, in which pace, support, foot contact and knee worsen together."""

from functools import cache

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.methods.gis.params import GisParams
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk

SCORES = ("gis_gp", "gis_jk", "gis")

# Cycles a minute, and % of atypical cycles. The last two are the hard pair: by then another class
# than HFPS stands for the leg, and the phases change direction.
_RUNGS = ((54, 0), (49, 10), (45, 25), (40, 40), (33, 100))
_NORMAL_STANCE_PCT = 58.7
# The atypical classes in their proportions, the worst knee, and the stance that each rung adds.
LADDERS = {
    "forefoot strikes, stiff knee": ({"PFPS": 1}, "stiff", 0),
    "forefoot strikes, crouch": ({"PFPS": 3, "PS": 1}, "crouch", 0),
    "toe walking, crouch, longer stance": ({"PS": 3, "PFPS": 1}, "crouch", 2.3),
    "flat strikes, stiff knee, longer stance": ({"FPS": 1}, "stiff", 2.3),
}


@cache
def _walkers(ladder: str) -> dict:
    atypical, worst_knee, longer_pct = LADDERS[ladder]
    knees = ("normal", "normal", "mild", worst_knee, worst_knee)
    walkers = {}
    for rung, ((cadence, share), knee) in enumerate(zip(_RUNGS, knees, strict=True)):
        classes = {name: share * n / sum(atypical.values()) for name, n in atypical.items()}
        classes = {name: n for name, n in (classes | {"HFPS": 100 - share}).items() if n}
        stance = _NORMAL_STANCE_PCT + rung * longer_pct
        spec = WalkSpec(classes, duration_s=60, stride_s=60 / cadence, stance_pct=stance, knee=knee)
        walkers[str(rung)] = simulate_walk(spec).recording
    return walkers


def scores(ladder: str) -> dict[str, list[float]]:
    """Each of SCORES, from the best walker to the worst."""
    config = AnalysisConfig(gis=GisParams(resamples=0))
    table = analyse(_walkers(ladder), config)["subject_metrics"]
    return {name: table[name].to_pylist() for name in SCORES}
