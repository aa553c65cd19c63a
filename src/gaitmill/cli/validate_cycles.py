"""`gaitmill validate cycles`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gaitmill.cli.output import count, print_table, rounded, say
from gaitmill.errors import UsageError

if TYPE_CHECKING:
    from gaitmill.methods.contact.types import Phases
    from gaitmill.methods.cycles.agreement import Agreement

_LEGS = """
    SELECT recording, side, string_agg(phase, '' ORDER BY start_s),
           list(start_s ORDER BY start_s), max(start_s + duration_s)
    FROM phases WHERE recording IN (SELECT unnest(?)) GROUP BY ALL ORDER BY recording, side
"""
_RECORDINGS_AT_ONCE = 500


def validate_cycles(
    results: Annotated[Path, typer.Argument(help="The folder that `gaitmill run` wrote.")],
    labels: Annotated[
        Path | None,
        typer.Argument(
            help="Your segmentation: recording, side, start_s and class for each cycle, or"
            " recording, side, class and n_cycles for each class."
        ),
    ] = None,
    tolerance_ms: Annotated[
        float, typer.Option(min=0, help="How far a matching cycle's ends may be from yours.")
    ] = 50.0,
) -> None:
    """Agreement with your own segmentation, and how much the cycles depend on alpha and beta."""
    from gaitmill.analyses.cycles.labels import read_labels
    from gaitmill.methods.cycles.agreement import Agreement, agreement, sweep, unchanged
    from gaitmill.methods.cycles.segmentation import segment_cycles
    from gaitmill.pipeline.loading import stored_config

    params = stored_config(results).cycles
    labelled = read_labels(labels) if labels else {}
    settings = sweep(params)
    kept: dict[object, list[Agreement]] = {setting: [] for setting in settings}
    agreed: dict[object, dict[tuple[str, str], Agreement]] = {setting: {} for setting in settings}
    for leg, phases in _legs(results):
        found = {setting: segment_cycles(phases, setting, None, []) for setting in settings}
        for setting, cycles in found.items():
            kept[setting].append(unchanged(cycles, found[params]))
            if leg in labelled:
                agreed[setting][leg] = agreement(cycles, labelled[leg], tolerance_ms / 1000)
    if not any(leg.total for leg in kept[params]):
        raise UsageError(f"{results} holds no contact cycles. Its `warnings` table may say why")
    if unknown := sorted(labelled.keys() - agreed[params].keys()):
        raise UsageError(
            f"{labels} labels {count(len(unknown), 'leg')} with no phases in {results}, such as the"
            f" {unknown[0][1]} leg of {unknown[0][0]}. Spell recordings as its `recordings` table"
            " does, and leave out those that failed"
        )

    overall = {setting: sum(agreed[setting].values(), Agreement()) for setting in settings}
    if labelled:
        rows = [*agreed[params].items(), (("all", ""), overall[params])]
        print_table(
            ("recording", "side", "cycles", "matching", "agreement_pct"),
            [(*leg, one.total, one.matching, rounded(one.pct, 2)) for leg, one in rows],
            "Agreement with your labels",
        )
        say()
    print_table(
        ("alpha", "beta", "legs_unchanged", "cycles_changed_pct", "worst_leg_pct")
        + ("agreement_pct",) * bool(labelled),
        [
            (setting.alpha, setting.beta, *_changes(kept[setting]))
            + (rounded(overall[setting].pct, 2),) * bool(labelled)
            for setting in settings
        ],
        f"Sensitivity of {count(len(kept[params]), 'leg')}, against {params.method} with alpha"
        f" {params.alpha:g} and beta {params.beta:g}",
    )


def _legs(results: Path) -> Iterator[tuple[tuple[str, str], "Phases"]]:
    import numpy as np

    from gaitmill.methods.contact.types import Phases
    from gaitmill.store.database import open_results

    with open_results(results) as db:
        listed = db.execute("SELECT DISTINCT recording FROM contact_legs ORDER BY 1").fetchall()
        names = [name for (name,) in listed]
        for first in range(0, len(names), _RECORDINGS_AT_ONCE):
            rows = db.execute(_LEGS, [names[first : first + _RECORDINGS_AT_ONCE]]).fetchall()
            for recording, side, letters, starts_s, end_s in rows:
                yield (recording, side), Phases(letters, np.array([*starts_s, end_s]))


def _changes(legs: list["Agreement"]) -> tuple[int, float, float]:
    changed = [leg.total - leg.matching for leg in legs]
    worst = max(100 - leg.pct for leg in legs if leg.pct is not None)
    share = 100 * sum(changed) / sum(leg.total for leg in legs)
    return changed.count(0), round(share, 2), round(worst, 2)
