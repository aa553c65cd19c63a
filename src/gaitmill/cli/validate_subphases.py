"""`gaitmill validate subphases`: hip sub-phases against labels, or against the feet."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gaitmill.cli.output import count, print_table, say
from gaitmill.errors import UsageError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from gaitmill.methods.hip.agreement import Agreement, Labels

_Leg = tuple[str, str]  # recording and side

_COLUMNS = ("recording", "side", "subphase", "start_s")
_VERDICTS = {
    **dict.fromkeys(("abnormal", "true", "yes", "1"), 1.0),
    **dict.fromkeys(("normal", "false", "no", "0"), 0.0),
    "": float("nan"),
}
_FOUND = """
    SELECT recording, side, list(starts ORDER BY cycle), list(abnormal ORDER BY cycle)
    FROM (
        SELECT recording, side, cycle, bool_or(abnormal) AS abnormal,
            list_append(list(start_s ORDER BY start_s), max(start_s + duration_s)) AS starts
        FROM subphases GROUP BY recording, side, cycle
    )
    GROUP BY recording, side
"""
_WITH_HIPS = "SELECT recording, side FROM leg_metrics WHERE n_hip_cycles IS NOT NULL"
# With part of a foot there is no toe-off, and no true initial contact.
_FEET = f"""
    SELECT recording, side, bool_or(estimated),
        list((start_s, start_s + duration_s, toe_off_s) ORDER BY start_s)
    FROM cycles JOIN contact_legs USING (recording, side)
    JOIN ({_WITH_HIPS}) USING (recording, side)
    WHERE excluded IS NULL AND toe_off_s IS NOT NULL
    GROUP BY recording, side ORDER BY recording, side
"""


def validate_subphases(
    results: Annotated[Path, typer.Argument(help="The results folder of a run.")],
    labels: Annotated[
        Path | None,
        typer.Argument(
            help="A sheet with the columns recording, side, subphase and start_s, and if wanted"
            " abnormal. Without it, the recordings' own contacts and toe-offs are the labels."
        ),
    ] = None,
) -> None:
    """Give Khan and Badii's Table 2: sub-phase starts within ±3 to ±6 % of the cycle."""
    import numpy as np

    from gaitmill.methods.hip.agreement import compare, joined
    from gaitmill.pipeline.loading import stored_config
    from gaitmill.store.database import open_results

    params = stored_config(results).hip
    with open_results(results) as database:
        if labels is not None:
            labelled, note = _read_labels(labels, set(database.execute(_WITH_HIPS).fetchall())), ""
        elif params.method == "anchored" and params.use_measured_events:
            raise UsageError(
                "these sub-phases were cut at the feet's own events, so they cannot disagree with"
                " them. Give labels, or run with --set hip.use_measured_events=false"
            )
        else:
            labelled, note = _feet_labels(database)
        found = {tuple(row[:2]): row[2:] for row in database.execute(_FOUND).fetchall()}
    parts = []
    for leg, its_labels in labelled.items():
        boundaries_s, abnormal = found.get(leg, ([], []))
        parts.append(compare(np.array(boundaries_s), np.array(abnormal, bool), its_labels))
    against = "the labels" if labels else "the feet's contacts and toe-offs"
    _print(joined(parts), f"`{params.method}` against {against}, in {count(len(parts), 'leg')}")
    if note:
        say(note)


def _print(agreement: "Agreement", title: str) -> None:
    from gaitmill.methods.cycles.hips.types import SUBPHASES
    from gaitmill.methods.hip.agreement import table_2

    say(title)
    say(
        f"Partition: {agreement.n_found} of {count(agreement.n_labelled, 'stride')} found"
        f" ({100 * agreement.n_found / agreement.n_labelled:.1f} %), and"
        f" {count(agreement.n_extra, 'cycle')} among them with no label"
    )
    if n_judged := len(agreement.same_verdict):
        say(
            f"Abnormality detection: the same verdict in {agreement.same_verdict.sum()} of"
            f" {count(n_judged, 'cycle')} ({100 * agreement.same_verdict.mean():.1f} %)"
        )
    say()
    print_table(
        ["", *SUBPHASES],
        table_2(agreement),
        "Starts that agree, in % of those in the strides found; errors in % of the cycle",
    )


def _feet_labels(database: "DuckDBPyConnection") -> tuple[dict[_Leg, "Labels"], str]:
    import numpy as np

    from gaitmill.methods.cycles.hips.types import Steps
    from gaitmill.methods.hip.agreement import labels_from_feet
    from gaitmill.signals import OTHER_SIDE

    rows = database.execute(_FEET).fetchall()
    if not rows:
        raise UsageError(
            "no recording has both hips' angles and foot contact. Give a sheet of labels with the"
            f" columns {', '.join(_COLUMNS)}"
        )
    strides = {(recording, side): np.array(times).T for recording, side, _, times in rows}
    labelled = {}
    for (recording, side), (start_s, end_s, toe_offs_s) in strides.items():
        other = strides.get((recording, OTHER_SIDE[side]), np.empty((3, 0)))
        labelled[recording, side] = labels_from_feet(
            start_s, end_s, toe_offs_s, Steps(other[0], other[2])
        )
    n_estimated = sum(row[2] for row in rows)
    note = (
        f"In {count(n_estimated, 'leg')} the feet's events come from motion capture, where those"
        " off the force plates are themselves estimates."
    )
    return labelled, note if n_estimated else ""


def _read_labels(path: Path, with_hips: set[_Leg]) -> dict[_Leg, "Labels"]:
    import numpy as np

    from gaitmill.formats.sheets.sheet import read_sheet
    from gaitmill.methods.cycles.hips.types import SUBPHASES
    from gaitmill.methods.hip.agreement import Labels

    sheet = read_sheet(path, *_COLUMNS)
    recording_column, side_column, subphase_column, _ = sheet.require(*_COLUMNS)
    verdict_column = sheet.find("abnormal")
    numbers = {name.lower(): number for number, name in enumerate(SUBPHASES)}
    rows: dict[_Leg, dict[tuple[int, float], tuple[int, float, float]]] = defaultdict(dict)
    for row in sheet.rows:
        leg = (row[recording_column] or "", (row[side_column] or "").lower())
        if leg not in with_hips:
            raise sheet.error(
                row,
                f"the results have no {leg[1]!r} hip of {leg[0]!r}. Name the recording as the table"
                " `recordings` does, and the side `left` or `right`",
            )
        if (subphase := numbers.get((row[subphase_column] or "").lower())) is None:
            raise sheet.error(row, f"`subphase` must be one of {', '.join(SUBPHASES)}")
        if (start_s := sheet.number(row, "start_s")) is None:
            raise sheet.error(row, "`start_s` is empty. Give seconds from the first sample")
        verdict = (verdict_column and sheet.text(row, verdict_column)) or ""
        if verdict.lower() not in _VERDICTS:
            raise sheet.error(row, f"`abnormal` is {verdict!r}. Write yes or no, or leave it empty")
        if (subphase, start_s) in rows[leg]:
            raise sheet.error(row, "this start is labelled twice. Remove one")
        rows[leg][subphase, start_s] = (subphase, start_s, _VERDICTS[verdict.lower()])
    if not rows:
        raise UsageError(f"{path}: it holds no labels. Add a row for each sub-phase's start")
    return {
        leg: Labels(*map(np.array, zip(*labels.values(), strict=True)))
        for leg, labels in rows.items()
    }
