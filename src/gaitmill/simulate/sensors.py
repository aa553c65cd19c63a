"""What each kind of sensor records of one leg's phases."""

import numpy as np
from numpy.random import Generator

from gaitmill.methods.contact.types import Phases
from gaitmill.signals import PHASE_LEVELS, Bools, Floats
from gaitmill.simulate.spec import Faults, WalkSpec

_BODY_WEIGHT_N = 700.0
_WEIGHTS = (4.13, 0.9, 2.0)  # heel, first and fifth metatarsal, as in a STEP32 recording
_RINGING_HZ, _RINGING_DECAY_S = 400.0, 0.0015


def contact_signals(
    phases: Phases, time_s: Floats, spec: WalkSpec, rng: Generator
) -> dict[str, Floats]:
    """The samples of each role that `spec.signal` has."""
    faults = spec.faults
    if spec.signal in ("force", "one_sensor"):
        parts = {"heel": "HF", "forefoot": "FP"} if spec.signal == "force" else {"contact": "HFP"}
        return {
            role: _force(_closures(phases, letters), time_s, faults, rng)
            for role, letters in parts.items()
        }

    closures = (_closures(phases, "HF"), *_metatarsals(_closures(phases, "FP"), rng))
    heel, meta1, meta5 = (_switch(edges, time_s, faults.bounce_ms, rng) for edges in closures)
    if spec.signal == "switches":
        switches = {"heel": heel, "meta1": meta1, "meta5": meta5}
        return {role: closed.astype(np.float64) for role, closed in switches.items()}
    if spec.signal == "analogue8":
        closed = _WEIGHTS[0] * heel + _WEIGHTS[1] * meta1 + _WEIGHTS[2] * meta5
        return {"baso": _analogue(1 - closed / sum(_WEIGHTS), spec, rng)}
    level = np.array([PHASE_LEVELS.index(phase) for phase in "SPHF"], dtype=np.float64)
    coded = level[2 * heel + (meta1 | meta5)]
    return (
        {"phase": coded} if spec.signal == "letters" else {"baso": _analogue(coded / 3, spec, rng)}
    )


def _closures(phases: Phases, letters: str) -> Floats:
    """When a sensor that is loaded in these phases closes and opens; shape (n, 2)."""
    loaded = np.array([False, *(phase in letters for phase in phases.letters), False])
    return phases.edges_s[loaded[1:] != loaded[:-1]].reshape(-1, 2)


def _metatarsals(forefoot: Floats, rng: Generator) -> tuple[Floats, Floats]:
    """The foot rolls from the fifth metatarsal to the first. A scuff closes only the fifth."""
    rolls = forefoot[:, 1] - forefoot[:, 0] > 0.2
    first, fifth = forefoot[rolls], forefoot.copy()
    first[:, 0] += rng.uniform(0.002, 0.05, len(first))
    fifth[rolls, 1] -= rng.uniform(0.002, 0.05, len(first))
    return first, fifth


def _switch(closures: Floats, time_s: Floats, bounce_ms: float, rng: Generator) -> Bools:
    edges = closures.ravel()
    # An even number of further flips leaves the switch as the edge set it.
    chatter = edges[:, None] + rng.uniform(0, bounce_ms / 1000, (len(edges), 4))
    flips = np.sort(np.concatenate([edges, chatter.ravel()]))
    return np.searchsorted(flips, time_s, side="right") % 2 == 1


def _force(closures: Floats, time_s: Floats, faults: Faults, rng: Generator) -> Floats:
    load = np.zeros(len(time_s))
    if len(closures):
        last = np.maximum(np.searchsorted(closures[:, 0], time_s, side="right") - 1, 0)
        start_s, end_s = closures[last].T
        progress = np.clip((time_s - start_s) / (end_s - start_s), 0, 1)
        peak = rng.uniform(0.85, 1.15, len(closures))[last]
        # Steep flanks, so that any sensible threshold finds the true edges.
        flank = np.clip(np.minimum(time_s - start_s, end_s - time_s) / 0.02, 0, 1)
        load = peak * flank * (0.4 + 2.4 * progress * (1 - progress))
    drift = np.linspace(0, faults.drift_pct / 100, len(load))
    return _BODY_WEIGHT_N * (load + drift + _noise(len(load), faults, rng))


def _analogue(level: Floats, spec: WalkSpec, rng: Generator) -> Floats:
    """Volts, with a gain and an offset that differ from channel to channel."""
    if spec.faults.ringing_pct:
        lag_s = np.arange(0, 6 * _RINGING_DECAY_S, 1 / spec.rate_hz) + 0.1 / spec.rate_hz
        ring = np.exp(-lag_s / _RINGING_DECAY_S) * np.cos(2 * np.pi * _RINGING_HZ * lag_s)
        steps = np.diff(level, prepend=level[0])
        level = level + spec.faults.ringing_pct / 100 * np.convolve(steps, ring)[: len(level)]
    return rng.uniform(2, 5) * (level + _noise(len(level), spec.faults, rng)) + rng.uniform(-1, 1)


def _noise(n: int, faults: Faults, rng: Generator) -> Floats | float:
    return faults.noise_pct / 100 * rng.standard_normal(n) if faults.noise_pct else 0.0
