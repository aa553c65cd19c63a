"""An insole's cells as the load on its heel, its forefoot or all of it."""

from dataclasses import replace

import numpy as np

from gaitmill.layouts.conversion import UnusableChannelError
from gaitmill.methods.contact.zones import find_zones, zones_of_rows
from gaitmill.phrases import ours
from gaitmill.signals import Signal, spans


def zone_load(cells: Signal, zone: str, are_rows: bool) -> tuple[Signal, str]:
    """The sum over `heel`, `forefoot` or `contact`, and which cells those are, in words.

    `are_rows` says that the columns are a grid's rows, in their order along the foot.
    """
    n_cells, word = cells.values.shape[1], "rows" if are_rows else "cells"
    if zone == "contact":
        return replace(cells, values=cells.values.sum(axis=1)), f"all {n_cells} {word}"
    zones = (zones_of_rows if are_rows else find_zones)(cells.values, cells.rate_hz)
    if zones is None or zone not in ("heel", "forefoot"):
        raise UnusableChannelError("zones_not_found", role=ours(zone))
    chosen = np.isin(np.arange(n_cells), zones.heel if zone == "heel" else zones.forefoot)
    ranges = (f"{a + 1}-{b}" if b > a + 1 else str(b) for a, b in spans(chosen))
    how = "their place in the insole" if are_rows else "the order of loading"
    words = f"{word} {', '.join(ranges)} of {n_cells}, by {how}"
    return replace(cells, values=cells.values[:, chosen].sum(axis=1)), words
