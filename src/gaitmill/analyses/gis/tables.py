"""The tables and metrics of the Gait Impairment Score."""

from typing import Any

from gaitmill.analyses.core.metric import Metric, text
from gaitmill.analyses.core.pools import POOL_KEYS, pooled_tables
from gaitmill.methods.norms.distribution import Distribution
from gaitmill.store.schema import SIDE, Column, Table

_RULE_BASE = "The rules that scored it. Those of gaitmill are a reconstruction, not the authors'"
_NORMS = "Where the normal ranges come from"
_ASSUMED = "Parameters that could not be measured and were held at normal, joined by commas"
_WORST = "The highest score of one part of one leg, of those measured. MAX can put a total below it"
_WORST_PART = "Which that is, such as `left knee` or `right gait phases`"

_SCORE = (
    Column("side", "text", "`left`, `right` or `both`"),
    Column("part", "text", "`gp` gait phases, `jk` knee, or `total`. GIS is `total` of `both`"),
    Column("score", "float", "0 is no impairment, 1/3 mild, 2/3 moderate and 1 severe"),
    Column("score_low", "float", "Start of its 95 % bootstrap interval; NULL under 5 cycles"),
    Column("score_high", "float", "End of that interval"),
    Column("reason", "text", "Why the score is NULL"),
    Column("assumed_normal", "text", f"{_ASSUMED}. The true score may be higher"),
    Column("n_cycles", "int", "The fewest cycles behind any of its legs and parts"),
    Column("phases_estimated", "bool", "Whether its cycles come from motion capture"),
    Column("rule_base", "text", _RULE_BASE),
    Column("norms", "text", _NORMS),
    Column("worst_score", "float", _WORST),
    Column("worst_part", "text", _WORST_PART),
)
_LEG_PART = (*POOL_KEYS, SIDE, Column("part", "text", "`gp` or `jk`"))
_PARAMETER = Column("parameter", "text", "Its column in `leg_metrics`")

TABLES = (
    *pooled_tables("gis", "A score of one leg or both", _SCORE),
    Table(
        "gis_parameters",
        "score",
        "A parameter behind one leg's score, beside its normal trapezoid",
        (
            *_LEG_PART,
            _PARAMETER,
            Column("label", "text", "The paper's name for it, with its unit"),
            Column("value", "float", "NULL where it could not be measured and was held at normal"),
            Column("normal_a", "float", "Not normal at all below this; NULL if not from the norms"),
            Column("normal_b", "float", "Fully normal from here"),
            Column("normal_c", "float", "Fully normal up to here"),
            Column("normal_d", "float", "Not normal at all above this"),
            Column(
                "normality",
                "float",
                "Its membership of that trapezoid, from 0 to 1. It stays 1 beyond a vertical"
                " edge, and for few atypical cycles",
            ),
        ),
    ),
    Table(
        "gis_memberships",
        "score",
        "A fuzzy set to which a parameter belongs. Its membership of any other is 0",
        (
            *_LEG_PART,
            _PARAMETER,
            Column("fuzzy_set", "text", "Such as `normal` or `highly_decreased`"),
            Column("membership", "float", "Above 0, up to 1"),
        ),
    ),
    Table(
        "gis_rules",
        "score",
        "A rule that fired for one leg",
        (
            *_LEG_PART,
            Column("rule", "int", "Its number in the part's rule base, from 1"),
            Column("text", "text", "The rule"),
            Column("level", "text", "Its conclusion: `none`, `mild`, `moderate` or `severe`"),
            Column("match", "float", "How far its conditions hold, from 0 to 1"),
            Column(
                "strength",
                "float",
                "`match`, capped at 1 minus the best match of a more severe rule. The greatest"
                " strength of each level is that level's weight in the score",
            ),
            Column("reason", "text", "Why the rule base has this rule"),
            Column("rule_base", "text", _RULE_BASE),
        ),
    ),
)


def _score(
    name: str, of: str, doc: str, healthy: Distribution | None = None, **more: Any
) -> Metric:
    label = "Gait Impairment Score" + (of and f", {of}")
    more = {"outcome": False, "shown": healthy and "next"} | more
    return Metric(name, label, "0–1", doc, worse="higher", only="subject", healthy=healthy, **more)


_A_PART: dict[str, Any] = {"stands_in_for": "gis", "compared": "both"}
METRICS = (
    _score(
        "gis",
        "",
        "Gait Impairment Score of both legs and both parts, from 0 to 1",
        # In healthy children and adults the total is skewed, and its logarithm is not.
        Distribution(0.2, "log", by_phases=True, by_angles=True),
        outcome=True,
        compared="both",
    ),
    _score(
        "gis_gp",
        "gait phases",
        "Its gait-phase part, of both legs",
        Distribution(0.05, by_phases=True),
        **_A_PART,
    ),
    # A sound leg halves the score of both. The worse of two is skewed, and has a wider range.
    _score(
        "gis_gp_worse_leg",
        "worse leg's gait phases",
        "The higher of the legs' gait-phase scores",
        Distribution(0.05, "root", by_phases=True),
    ),
    _score(
        "gis_jk",
        "knee",
        "Its knee part, of both legs",
        Distribution(0.05, by_angles=True),
        **_A_PART,
    ),
    _score(
        "gis_jk_worse_leg",
        "worse knee",
        "The higher of the legs' knee scores",
        Distribution(0.05, "root", by_angles=True),
    ),
    _score("gis_left", "left leg", "Both parts of the left leg"),
    _score("gis_right", "right leg", "Both parts of the right leg"),
    _score("gis_worst", "worst part", _WORST),
    text("gis_worst_part", _WORST_PART, "subject"),
    text("gis_assumed_normal", f"{_ASSUMED}; empty if none", "subject"),
    text("gis_rule_base", _RULE_BASE, "subject"),
    text("gis_norms", _NORMS, "subject"),
)
