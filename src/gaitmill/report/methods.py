"""The facts from which templates/methods_text.html writes the methods paragraph."""

import re
from collections import defaultdict
from typing import Any

import duckdb

from gaitmill.cohort.queries import fetch
from gaitmill.report.params import ReportConfig
from gaitmill.report.settings import settings

_REFERENCES = {
    "agostini": "Agostini V, Balestra G, Knaflitz M. Segmentation and classification of gait "
    "cycles. IEEE Trans Neural Syst Rehabil Eng 2014;22(5):946–952. doi:10.1109/TNSRE.2013.2291907",
    "rosati": "Rosati S, Agostini V, Knaflitz M, Balestra G. Gait Impairment Score: a fuzzy "
    "logic-based index for gait assessment. Int J Appl Eng Res 2017;12(12):3337–3345.",
    "khan": "Khan W, Badii A. Pathological gait abnormality detection and segmentation by "
    "processing the hip joints motion data to support mobile gait rehabilitation. Res Med Eng Sci "
    "2019;7(3).",
    "chen": "Chen M, Yan J, Xu Y. Gait pattern classification with integrated shoes. IEEE/RSJ "
    "International Conference on Intelligent Robots and Systems 2009:833–839.",
    "fukuchi": "Fukuchi CA, Fukuchi RK, Duarte M. A public dataset of overground and treadmill "
    "walking kinematics and kinetics in healthy individuals. PeerJ 2018;6:e4640. "
    "doi:10.7717/peerj.4640",
    "baker": "Baker R, McGinley JL, Schwartz MH, et al. The Gait Profile Score and Movement "
    "Analysis Profile. Gait Posture 2009;30(3):265–269.",
    "schwartz": "Schwartz MH, Rozumalski A. The Gait Deviation Index: a new comprehensive index of "
    "gait pathology. Gait Posture 2008;28(3):351–357.",
}

_FACTS = """
    SELECT
        (SELECT list(DISTINCT source ORDER BY source) FROM contact_legs) AS sources,
        (SELECT count(*) > 0 FROM classes WHERE class IS NOT NULL) AS classes,
        (SELECT count(*) > 0 FROM knee_parameters) AS knee,
        (SELECT list(DISTINCT part ORDER BY part) FROM gis WHERE score IS NOT NULL) AS gis_parts,
        (SELECT list(DISTINCT rule_base ORDER BY rule_base) FROM gis
         WHERE score IS NOT NULL AND part <> 'total') AS rule_bases,
        (SELECT list(DISTINCT norms ORDER BY norms) FROM gis
         WHERE score IS NOT NULL AND part <> 'total') AS norms,
        (SELECT count(*) > 0 FROM gis WHERE assumed_normal <> '' AND score IS NOT NULL) AS assumed,
        (SELECT list(DISTINCT norms ORDER BY norms) FROM curves
         WHERE variable = 'hip') AS hip_references,
        (SELECT count(gps_deg) > 0 FROM leg_metrics) AS gps,
        (SELECT count(gdi) > 0 FROM leg_metrics) AS gdi,
        (SELECT count(*) > 0 FROM terrain) AS terrain,
        (SELECT count(p_value) FROM group_comparisons) AS group_tests,
        (SELECT count(p_value) FROM session_group_comparisons) AS within_session_tests,
        (SELECT count(p_value) FROM session_comparisons) AS session_tests,
        (SELECT count(p_value) FROM adjusted_comparisons) AS adjusted_tests,
        (SELECT count(p_value) FROM change_comparisons) AS change_tests,
        (SELECT count(*) FROM dual_task_costs) AS dual_task_costs,
        (SELECT count(p_value) FROM dual_task_comparisons) AS dual_task_tests,
        (SELECT count(smd) FROM characteristics) AS balance,
        (SELECT count(p_value) FROM correlations WHERE study_group IS NULL) AS pooled_correlations,
        (SELECT count(*) FROM cycles WHERE excluded IS NULL) AS counted_cycles,
        (SELECT count(*) FROM cycles WHERE excluded IS NOT NULL) AS excluded_cycles,
        (SELECT list(DISTINCT excluded ORDER BY excluded) FROM cycles
         WHERE excluded IS NOT NULL) AS exclusions,
        (SELECT list(DISTINCT if(contains(analyses, 'markers'), 'markers', 'imu'))
         FROM leg_metrics JOIN recordings USING (recording)
         WHERE stride_length_m IS NOT NULL) AS distances,
        (SELECT count(*) FROM cycles
         WHERE heading_change_deg IS NOT NULL OR context = 'turn') AS headings,
        (SELECT count(*) FROM classes JOIN contact_legs USING (recording, side)
         WHERE source IN ('markers', 'imu')) AS pitch_phases,
        (SELECT count(dfa_alpha) FROM leg_metrics) AS dfa,
        (SELECT count(outside) FROM against_norms) AS verdicts,
        (SELECT count(DISTINCT recording) FROM leg_metrics WHERE angles_estimated) AS estimated,
        (SELECT count(p_value) FROM correlations) AS correlations,
        (SELECT count(*) > count(DISTINCT subject) FROM cohort_members) AS several_sessions
"""


class Citations:
    """Numbers the references in the order in which the text cites them."""

    def __init__(self) -> None:
        self.cited: list[str] = []

    def __call__(self, key: str) -> str:
        if _REFERENCES[key] not in self.cited:
            self.cited.append(_REFERENCES[key])
        return f"[{self.cited.index(_REFERENCES[key]) + 1}]"


def merged(norms: list[str]) -> str:
    """Sets of the same kind of people as one: each measure has its own number of them."""
    counts: dict[str, list[int]] = defaultdict(list)
    for name in norms:
        count, kind = re.findall(r"(?s)^(?:(\d+) )?(.*)", name)[0]
        counts[kind] += [int(count)] if count else []
    spans = {kind: sorted({min(own), max(own)}) if own else [] for kind, own in counts.items()}
    return "; ".join(f"{' to '.join(map(str, n))} {kind}".strip() for kind, n in spans.items())


def methods(db: duckdb.DuckDBPyConnection, config: ReportConfig) -> dict[str, Any]:
    found = fetch(db, _FACTS).to_pylist()[0]
    ran = {name: value or () for name, value in found.items()}
    sections = {
        "contact": set(ran["sources"]) - {"markers", "imu"},
        "markers": "markers" in (*ran["sources"], *ran["distances"]) or ran["estimated"],
        "cycles": ran["sources"],
        "knee": ran["knee"],
        "gis": ran["gis_parts"],
        "hip": ran["hip_references"],
        "terrain": ran["terrain"],
        "norms": ran["gis_parts"] or ran["hip_references"] or ran["verdicts"],
        "cohort": True,
    }
    in_force = settings(config, [name for name, used in sections.items() if used])
    return {
        "ran": ran,
        "cite": Citations(),
        "settings": in_force,
        "departures": [setting for setting in in_force if setting.published],
    }
