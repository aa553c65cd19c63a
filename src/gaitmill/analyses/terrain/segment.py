"""Each segment's pattern, and the bouts."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gaitmill.analyses.core.declared import declared
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.analyses.terrain.files import load_model
from gaitmill.methods.terrain.bouts import find_bouts, stair_stretches
from gaitmill.methods.terrain.classify import classify, without_edited
from gaitmill.methods.terrain.models import Model
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.types import CLASSES, PATTERNS, Strides
from gaitmill.signals import Stretch

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


@dataclass(frozen=True)
class Settings:
    method: Method
    model: Model


@dataclass(frozen=True)
class Ground:
    feet: tuple[Strides, ...]
    stairs: tuple[Stretch, ...]


def settings(config: "AnalysisConfig") -> Settings:
    terrain = config.terrain
    return Settings(terrain.method, load_model(terrain.method, terrain.model))


def run(walk: Walk, settings: Settings, out: Rows) -> Ground | None:
    feet, stairs = [], []
    # They are declared in the order of the paper's Table III.
    energies = [c.name for c in declared("terrain").tables[0].columns if c.name.startswith("e_")]
    for side, foot in walk.extracted.get("imu", {}).items():
        if (segments := foot.segments) is None:
            continue
        found = classify(segments, settings.model)
        stairs += stair_stretches(found.strides)
        found = without_edited(found, [edit for edit in walk.edits if edit.side in (None, side)])
        bouts = find_bouts(found)
        out.add(
            "terrain",
            recording=walk.recording,
            side=side,
            segment=np.arange(len(found.pattern)) + 1,
            start_s=segments.start_s,
            duration_s=segments.duration_s,
            pattern=[PATTERNS[code] for code in found.pattern.tolist()],
            reason=found.reason,
            bout=bouts.of_segment + 1,
            method=settings.method,
            height_change_m=segments.sure_height_m,
            **{f"{name}_membership": found.memberships[:, i] for i, name in enumerate(CLASSES)},
            **dict(zip(energies, segments.energies.T, strict=True)),
        )
        out.add(
            "terrain_bouts",
            recording=walk.recording,
            side=side,
            bout=np.arange(len(bouts.pattern)) + 1,
            pattern=[PATTERNS[code] for code in bouts.pattern.tolist()],
            start_s=bouts.start_s,
            duration_s=bouts.duration_s,
            n_strides=bouts.n_strides,
            cadence_cpm=bouts.cadence_cpm,
            height_change_m=bouts.height_m,
        )
        feet.append(found.strides)
    return Ground(tuple(feet), tuple(stairs)) if feet else None
