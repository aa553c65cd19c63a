"""The reader's words for the tables' codes. The templates and the scripts both use these."""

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
        "miscut": "split or joined by the published method",
        "bad_sensor": "a faulty sensor",
        "edited": "removed by an edit",
        "out_of_step": "the hips do not alternate",
    },
}
WORDS["excluded"] |= WORDS["context"]  # Hip cycles are left out for their context too.
