"""`gaitmill validate ranking`: experts' pairwise judgments against GIS."""

from collections import defaultdict
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from gaitmill.checking import about
from gaitmill.cli.output import print_table, rounded, say
from gaitmill.errors import UsageError

if TYPE_CHECKING:
    from gaitmill.methods.gis.ranking import Priorities

_COLUMNS = ("expert", "first", "second", "judgment")
_CONSISTENT = 0.1  # the usual limit for the consistency ratio
_SCORES = """
    SELECT {name}, score, reason, rule_base, norms, assumed_normal FROM {table}
    WHERE side = 'both' AND part = ?
"""
# What a name in the sheet may be, in order of preference.
_NAMES = (
    ("subject", "session_gis"),
    ("subject || ':' || session", "session_gis"),
    # Earlier formats have no such column.
    ("concat_ws(':', *COLUMNS('^(subject|session|condition)$'))", "session_gis"),
    ("recording", "gis"),
)


def validate_ranking(
    results: Annotated[Path, typer.Argument(help="The results folder of a run.")],
    judgments: Annotated[
        Path,
        typer.Argument(
            help="A sheet with the columns expert, first, second and judgment. `first` and"
            " `second` are each a subject, subject:session or a recording. `judgment` is how the"
            " first walks beside the second: equal, slightly better, better or strongly better"
            " (or the same with worse)."
        ),
    ],
    part: Annotated[
        Literal["total", "gp", "jk"], typer.Option(help="The score to rank by.")
    ] = "total",
) -> None:
    """Compare the order of GIS with experts' pairwise judgments, by AHP and Kendall's τ."""
    experts = _read_experts(judgments)
    names = sorted({name for expert in experts.values() for name in expert.weights})
    scores, notes = _read_scores(results, part, names)
    title = "GIS" if part == "total" else f"GIS ({part})"
    print_table(
        ["subject", title, *experts],
        [
            [
                name,
                round(scores[name], 3),
                *(rounded(e.weights.get(name), 3) for e in experts.values()),
            ]
            for name in sorted(names, key=scores.__getitem__)
        ],
        "Scores (lower is better) and each expert's AHP priorities (higher is better)",
    )
    say()
    print_table(
        ["expert", "pairs judged", "consistency ratio", "note"],
        [
            [name, f"{e.n_judged} of {e.n_pairs}", rounded(e.consistency_ratio, 3), _verdict(e)]
            for name, e in experts.items()
        ],
        "Consistency",
    )
    say()
    orderings = [(title, {name: -score for name, score in scores.items()})]
    orderings += [(name, expert.weights) for name, expert in experts.items()]
    print_table(
        ["first", "second", "subjects", "τ", "τ-b", "tied pairs"],
        [[a, b, *_agreement(x, y)] for (a, x), (b, y) in combinations(orderings, 2)],
        "Kendall's τ as in Rosati et al. 2017, and τ-b, which allows for ties",
    )
    say()
    for note in notes:
        say(note)


def _read_experts(path: Path) -> dict[str, "Priorities"]:
    from gaitmill.formats.sheets.sheet import read_sheet
    from gaitmill.methods.gis.ranking import SCALE, ahp_priorities

    ratios = {name.replace("better", "worse"): 1 / ratio for name, ratio in SCALE.items()} | SCALE
    sheet = read_sheet(path, *_COLUMNS)
    columns = sheet.require(*_COLUMNS)
    judged = defaultdict(list)
    for row in sheet.rows:
        expert, first, second, judgment = cells = [row[column] or "" for column in columns]
        if not all(cells):
            raise sheet.error(row, f"`{columns[cells.index('')]}` is empty; fill or remove the row")
        ratio = ratios.get(" ".join(judgment.lower().replace("_", " ").split()))
        if ratio is None:
            raise sheet.error(row, f"{judgment!r} is no judgment; write {', '.join(ratios)}")
        judged[expert].append((first, second, ratio))
    if not judged:
        raise UsageError(f"{path}: it holds no judgments; add a row for each pair of subjects")
    experts = {}
    for expert, pairs in judged.items():
        with about(f"{path}, expert {expert}"):
            experts[expert] = ahp_priorities(pairs)
    return experts


def _read_scores(results: Path, part: str, names: list[str]) -> tuple[dict[str, float], list[str]]:
    """Each name's score, and lines that say how they were scored."""
    from gaitmill.store.database import open_results

    rows: dict[str, list[Any]] = {}
    with open_results(results) as database:
        for column, table in reversed(_NAMES):
            found = defaultdict(list)
            query = _SCORES.format(name=column, table=table)
            for name, *row in database.execute(query, [part]).fetchall():
                found[name].append(row)
            rows |= found
    scores, notes = {}, []
    for name in names:
        if name not in rows:
            raise UsageError(
                f"{results} has no score for {name!r}. Name subjects as the table session_gis does"
            )
        if len(rows[name]) > 1:
            more = "CONDITION" if ":" in name else "SESSION"
            raise UsageError(f"{name} has {len(rows[name])} sessions; write it as {name}:{more}")
        score, reason, rule_base, norms, assumed = rows[name][0]
        if score is None:
            raise UsageError(
                f"{name} has no {part} score ({reason}). Leave out its judgments, or rank by"
                " another --part"
            )
        scores[name] = score
        notes.append(f"Rule base: {rule_base}. Norms: {norms}.")
        if assumed:
            notes.append(f"{name}: it is scored without {assumed}, which could not be measured.")
    return scores, list(dict.fromkeys(notes))


def _agreement(first: dict[str, float], second: dict[str, float]) -> list[float | None]:
    from gaitmill.methods.gis.ranking import kendall_tau

    shared = sorted(first.keys() & second.keys())
    if len(shared) < 2:
        return [len(shared), None, None, None]
    found = kendall_tau([first[name] for name in shared], [second[name] for name in shared])
    return [len(shared), rounded(found.tau, 3), rounded(found.tau_b, 3), found.n_tied]


def _verdict(expert: "Priorities") -> str:
    if expert.consistency_ratio is None:
        return "too few pairs to tell"
    if expert.consistency_ratio > _CONSISTENT:
        return f"over {_CONSISTENT}: the judgments contradict each other"
    return "pairs left out make it look lower" if expert.n_judged < expert.n_pairs else ""
