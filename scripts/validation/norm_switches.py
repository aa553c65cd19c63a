"""The sets of norms for foot switches, for which there is Table II and no recording."""

from statistics import NormalDist

from gaitmill.analyses.core.registry import judged
from gaitmill.analyses.core.shipped_norms import table_ii
from gaitmill.methods.gis.norms import PAPER_CONTROLS
from gaitmill.methods.norms.plain import ranges_to_plain
from gaitmill.methods.norms.ranges import HealthyRange, Spread, design_effect
from gaitmill.methods.norms.sets import NormSet

PAPER_CYCLES = 100


def switch_sets(fitted: dict[str, dict]) -> dict[str, dict]:
    """Table II gives quartiles and no scores. Those depend on the trapezoids' construction far more
    than on the sensor, so the scores of other adults on their own norms stand in.
    """
    name = "healthy adults with foot switches (Rosati et al. 2017)"
    table = table_ii().trapezoids
    _, low, high, _ = table["s_pct"].points
    stance, quartile = 100 - (low + high) / 2, NormalDist().inv_cdf(0.75)
    support = 2 * stance - 100  # both stances overlap by what they exceed the cycle
    timing = {
        "stance_pct": (stance, (high - low) / 2 / quartile),
        "double_support_pct": (
            support,
            (table["double_support_pct"].points[2] - support) / quartile,
        ),
    }
    n_effective = round(PAPER_CONTROLS / design_effect(PAPER_CONTROLS), 4)
    ranges = {
        metric: HealthyRange(
            (Spread(PAPER_CYCLES, PAPER_CONTROLS, n_effective, mean, round(sd, 4)),)
        )
        for metric, (mean, sd) in timing.items()
    }
    sources = ("switches",), ("goniometer",)
    norms = ranges_to_plain(NormSet(name, *sources, False, ranges, {}), judged())
    adults = {
        "name": name,
        "position": len(fitted),
        "children": False,
        "ages": "adults",
        "people_by_lab": {"Rosati": PAPER_CONTROLS},
        "credit": "Rosati, Agostini, Knaflitz and Balestra 2017, Table II",
        "gis": {"parameters": {}},
        "norms": norms,
    }
    borrowed = {}
    for key, metrics in (
        ("insoles-adults", ["gis_gp", "gis_gp_worse_leg"]),
        ("motion-capture-adults", ["gis", "gis_jk", "gis_jk_worse_leg", "hip_deviation_deg"]),
    ):
        for metric in metrics:
            healthy = fitted[key]["norms"]["ranges"][metric]
            borrowed[metric] = healthy | {
                "basis": healthy["basis"].replace(fitted[key]["name"], name)
            }
    scores = {
        "name": "healthy adults with other sensors, who stand in for those of Rosati et al. 2017",
        "position": len(fitted) + 1,
        "children": False,
        "ages": "adults",
        "people_by_lab": {},
        "credit": "The scores of insoles-adults and motion-capture-adults",
        "norms": norms | {"ranges": borrowed},
    }
    # No child is judged by it, but a child's cadence is scaled before it meets the adults'.
    cadence = {"points": list(table["cadence_cpm"].points), "n_controls": 0}
    children = adults | {
        "name": "adults with foot switches, scaled to a child's size",
        "position": len(fitted) + 2,
        "children": True,
        "gis": {"parameters": {}, "sized_cadence": cadence},
        "norms": norms | {"ranges": {}},
    }
    return {"switches-adults": adults, "switches-scores": scores, "switches-children": children}
