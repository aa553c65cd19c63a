"""The reader's words for the tables' codes. The templates and the scripts both use these."""

import re

WORDS = {
    "analysis": {
        "contact": "foot contact",
        "gis": "Gait Impairment Score",
        "imu": "foot inertial sensors",
        "norms": "healthy ranges",
        "terrain": "level walking and stairs",
    },
    "context": {
        "steady": "steady walking",
        "turn": "turning",
        "start": "starting",
        "stop": "stopping",
        "irregular": "irregular walking",
    },
    "excluded": {
        "gap": "samples are missing",
        "pause": "a standing pause",
        "stairs": "on stairs",
        "running": "running",
        "not_walking": "not walking",
        "bad_sensor": "a faulty sensor",
        "edited": "removed by an edit",
        "out_of_step": "the hips do not alternate",
    },
    # The papers' shorthand, where a message uses it.
    "shorthand": {"GP": "gait-phase", "JK": "knee", "Table II": "the published norms"},
}
WORDS["excluded"] |= WORDS["context"]  # Hip cycles are left out for their context too.


def plain_words(message: str) -> str:
    words = WORDS["shorthand"]
    return re.sub(rf"\b({'|'.join(words)})\b", lambda found: words[found[0]], message)
