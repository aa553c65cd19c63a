import subprocess
import sys

import numpy as np
import pytest

import gaitmill
from gaitmill import CycleParams, HipParams, SubphaseDeltas, TerrainParams, UsageError
from gaitmill.signals import SIDES
from gaitmill.simulate.spec import Faults
from support.hip import METHODS, recording, tables, where

STEPS = np.tile([0.0] * 40 + [1.0] * 60, 10)


def test_importing_the_package_imports_nothing_heavy():
    code = (
        "import sys, gaitmill.cli.app; print({'numpy', 'pyarrow', 'snakemake'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_functions_on_arrays_need_no_snakemake():
    code = "import sys; from gaitmill import *; analyse_hips; print('snakemake' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (CycleParams(alpha=80), "CycleParams: `alpha` must be below 1, not 80"),
        (CycleParams(method="adaptiv"), "Did you mean `adaptive`"),
    ],
)
def test_settings_made_in_python_are_checked(settings, words):
    with pytest.raises(UsageError, match=words):
        gaitmill.analyse_contact(100, left={"contact": STEPS}, cycles=settings)


@pytest.mark.parametrize(
    ("delta", "words"),
    [(-1, "above 0"), ("control", "'controls'"), (SubphaseDeltas(LR=0), "above 0")],
)
def test_each_form_of_a_union_is_checked(delta, words):
    with pytest.raises(UsageError, match=f"delta_deg.* must be .*{words}"):
        gaitmill.analyse_hips(STEPS, STEPS, 100, HipParams(delta_deg=delta))


def test_a_misspelt_method_does_not_fall_back_to_another():
    with pytest.raises(ValueError, match="robust"):
        gaitmill.classify_terrain(np.ones((9, 3)), np.ones((9, 3)), 100, TerrainParams("Chen"))


def test_results_print_briefly():
    walk = gaitmill.simulate_walk(gaitmill.WalkSpec(knee="stiff", hip="normal", duration_s=120))
    columns = walk.columns
    contact = gaitmill.analyse_contact(
        100.0, left={role: columns[f"left_{role}"] for role in ("heel", "meta1", "meta5")}
    )
    leg = contact.legs["left"]
    knee = gaitmill.knee_parameters(columns["left_knee_deg"], 100.0, leg.cycles.start_s)
    gis = gaitmill.gait_impairment_score(left=contact.metrics["left"] | knee.parameters)
    hips = gaitmill.analyse_hips(columns["left_hip_deg"], columns["right_hip_deg"], 100.0)
    results = (walk, contact, leg, leg.cycles, knee, gis, hips, hips.deviations["left"])
    assert max(len(repr(result)) for result in results) < 500
    assert f"n_cycles={knee.n_cycles}," in repr(knee)


def uneven_walk(**spec):
    """It starts, turns, pauses and stops."""
    spec = gaitmill.WalkSpec(turn_every=14, standing_s=3, faults=Faults(pauses=1), **spec)
    return gaitmill.simulate_walk(spec).recording


@pytest.mark.parametrize("timing", ["steady", "whole_walk"])
def test_analyse_contact_gives_the_cycles_of_a_run(timing):
    walk = uneven_walk(classes={"HFPS": 4, "PFPS": 1})
    samples = {side: {role: x.values for role, x in leg.items()} for side, leg in walk.legs.items()}
    found = gaitmill.analyse_contact(100, **samples, cycles=CycleParams(timing=timing))
    run = tables({"a": walk}, f"cycles.timing={timing}")
    for side in SIDES:
        leg, rows = found.legs[side], where(run["cycles"], side=side)
        assert {"steady", "start", "stop"} <= set(leg.contexts) and "pause" in leg.excluded
        assert [(r["start_s"], r["class"], r["excluded"], r["context"]) for r in rows] == list(
            zip(leg.start_s, leg.classes, leg.excluded, leg.contexts, strict=True)
        )
        [metrics] = where(run["leg_metrics"], side=side)
        for name in ("n_cycles", "stride_s", "stride_cv_pct", "stance_pct", "double_support_pct"):
            assert found.metrics[side][name] == metrics[name]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("timing", ["steady", "whole_walk"])
def test_analyse_hips_gives_the_cycles_of_a_run(method, timing):
    hips = [leg["hip_deg"].values for leg in uneven_walk(hip="normal").legs.values()]
    found = gaitmill.analyse_hips(*hips, 100, HipParams(method), cycles=CycleParams(timing=timing))
    run = tables({"a": recording(hips)}, f"hip.method={method}", f"cycles.timing={timing}")
    for side in SIDES:
        leg, rows = found.cycles[side], where(run["hip_cycles"], side=side)
        assert leg.counted.sum() > 20
        assert ("stop" in leg.excluded) == (timing == "steady")
        assert [(r["start_s"], r["duration_s"], r["excluded"]) for r in rows] == list(
            zip(leg.start_s, leg.duration_s, leg.excluded, strict=True)
        )
        deviations = [row["deviation_deg"] for row in where(run["subphases"], side=side)]
        assert deviations == pytest.approx(found.deviations[side].deviation_deg.ravel())
