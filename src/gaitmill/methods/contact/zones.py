"""Which of an insole's cells lie under the heel, and which under the forefoot. This is ours."""

from dataclasses import dataclass

import numpy as np

from gaitmill.signals import Bools, Floats, spans

# Shares of the foot's length, from the back. The arch between them belongs to neither zone.
_HEEL_UP_TO = 0.28
_FOREFOOT_FROM = 0.56

_REST_AND_PEAK = (0.05, 0.97)  # quantiles of a load
_IN_STANCE = 0.25  # of the total's range
_SHORTEST_STANCE_S, _LONGEST_STANCE_S = 0.15, 3.0  # beyond these it is a scuff, or standing
_LEAST_LOAD = 0.05  # of the most loaded cell's; the timing of a cell with less is noise
# A cell's timing is the centre of its load, as a share of stance. A heel's is about 0.3, and the
# metatarsal heads' about 0.7. Every cell of a toe walker's is 0.45 or more.
_LATEST_HEEL = 0.42
_LEAST_ROLL = 0.15  # from the earliest cell to the latest
_HEEL_WITHIN = 0.25  # of that roll
_FOREFOOT_BEYOND = 0.65


@dataclass(frozen=True)
class Zones:
    """Columns of the cells' array, from 0."""

    heel: tuple[int, ...]
    forefoot: tuple[int, ...]


def find_zones(cells: Floats, rate_hz: float) -> Zones | None:
    """By the order of loading, for cells of shape (samples, cells) whose places are unknown.

    None if they show no whole stance, or the load does not roll from some cells to others.
    """
    timing = _timing(cells, rate_hz)
    if np.isnan(timing).all():
        return None
    earliest, latest = np.nanmin(timing), np.nanmax(timing)
    if earliest > _LATEST_HEEL or latest - earliest < _LEAST_ROLL:
        return None
    place = (timing - earliest) / (latest - earliest)
    return _zones((place <= _HEEL_WITHIN) & (timing <= _LATEST_HEEL), place >= _FOREFOOT_BEYOND)


def zones_of_rows(rows: Floats, rate_hz: float) -> Zones | None:
    """By geometry, for the loads of a grid's rows from the toes to the heel.

    The grid is turned round if its last rows are loaded after its first. None if nothing is loaded.
    """
    used = np.flatnonzero(np.fmax.reduce(rows, axis=0) > np.fmin.reduce(rows, axis=0))
    if len(used) < 2:
        return None
    # An insole is trimmed to the shoe at the toes. The back stays where the grid ends, so that
    # the arch of someone who walks on their toes is not taken for a heel.
    n_rows, index = rows.shape[1], np.arange(rows.shape[1])
    timing = _timing(rows, rate_hz)
    front, back = (half[~np.isnan(half)] for half in np.array_split(timing, 2))
    if len(front) and len(back) and back.mean() - front.mean() > _LEAST_ROLL:
        from_back = (index + 0.5) / (used[-1] + 1)
    else:
        from_back = (n_rows - index - 0.5) / (n_rows - used[0])
    return _zones(from_back <= _HEEL_UP_TO, (from_back >= _FOREFOOT_FROM) & (from_back < 1))


def _zones(heel: Bools, forefoot: Bools) -> Zones | None:
    if not (heel.any() and forefoot.any()):
        return None
    return Zones(tuple(np.flatnonzero(heel).tolist()), tuple(np.flatnonzero(forefoot).tolist()))


def _timing(cells: Floats, rate_hz: float) -> Floats:
    """Each cell's centre of load, from 0 at contact to 1 at toe-off; NaN if it is hardly loaded."""
    unknown = np.full(cells.shape[1], np.nan)
    present = np.isfinite(cells)
    alive = present.any(axis=0)
    whole = np.asarray(present[:, alive].all(axis=1))
    if not (alive.any() and whole.any()):
        return unknown
    # A lost sample takes the one before it, so that it cuts no stance in two.
    filled = np.maximum.accumulate(np.where(whole, np.arange(len(whole)), whole.argmax()))
    loads = np.where(alive, cells[filled], 0.0)
    loads -= np.quantile(loads, _REST_AND_PEAK[0], axis=0)
    total = loads.sum(axis=1)
    rest, peak = np.quantile(total, _REST_AND_PEAK)
    progress = np.full(len(total), np.nan)
    for start, end in spans(total > rest + _IN_STANCE * (peak - rest)):
        is_cut = start == 0 or end == len(total)
        if not is_cut and _SHORTEST_STANCE_S <= (end - start) / rate_hz <= _LONGEST_STANCE_S:
            progress[start:end] = (np.arange(end - start) + 0.5) / (end - start)
    in_stance = ~np.isnan(progress)
    loads = np.maximum(loads[in_stance], 0)
    impulse = loads.sum(axis=0)
    counts = impulse > _LEAST_LOAD * impulse.max()
    return np.divide(progress[in_stance] @ loads, impulse, out=unknown, where=counts)
