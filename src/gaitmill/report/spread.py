"""How much a person's own strides differ: the yardstick for a change between their sessions.

js/own_spread.js pools these rows, since which class of cycles counts depends on the session.
"""

from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from gaitmill.cohort.metrics import metrics

_LEG = ["recording", "side"]
_OF_A_HIP_CYCLE = ("shape_deg",)


def stride_spreads(tables: Mapping[str, pa.Table]) -> dict[str, pa.Table]:
    """The count, mean and variance of each measure, for subjects with several sessions."""
    compared = _of_several_sessions(tables["recordings"])

    def counted(name: str) -> pa.Table:
        table = tables[name]
        return table.filter(
            pc.and_(pc.is_in(table["recording"], compared), table["excluded"].is_null())
        )

    cycles = counted("cycles")
    untimed = tables["contact_legs"].filter(pc.field("mode_s").is_null())["recording"]
    is_untimed = pc.is_in(cycles["recording"], untimed.combine_chunks())
    duration_s = pc.if_else(is_untimed, None, cycles["duration_s"])
    cycles = cycles.drop_columns("duration_s").append_column("duration_s", duration_s)
    columns = tuple(each.per_stride for each in metrics().values() if each.per_stride)
    return {
        "stride_spread": _moments(cycles, [*_LEG, "class", "timed"], columns),
        "hip_spread": _moments(counted("hip_cycles"), _LEG, _OF_A_HIP_CYCLE),
    }


def _of_several_sessions(recordings: pa.Table) -> pa.Array:
    counts = recordings.group_by("subject").aggregate([("session", "count_distinct")])
    subjects = counts["subject"].filter(pc.greater(counts["session_count_distinct"], 1))
    chosen = pc.is_in(recordings["subject"], subjects.combine_chunks())
    return recordings["recording"].filter(chosen).combine_chunks()


def _moments(table: pa.Table, keys: list[str], measures: tuple[str, ...]) -> pa.Table:
    wanted = [(name, moment) for name in measures for moment in ("count", "mean", "variance")]
    return table.group_by(keys, use_threads=False).aggregate(wanted)
