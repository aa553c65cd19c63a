"""Gathers a shard's walks into subjects' sessions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from gaitmill.analyses.core.walks import Session
from gaitmill.archive.identity import Identity
from gaitmill.pipeline.jobs.params import Outcome


def sessions_of(outcomes: Iterable[Outcome], identities: Mapping[str, Identity]) -> list[Session]:
    walks = defaultdict(list)
    # By content, so that resampling draws the same cycles whatever the files are called.
    for outcome in sorted(outcomes, key=lambda outcome: outcome.content_hash or ""):
        if outcome.walk is not None and outcome.recording in identities:
            walks[identities[outcome.recording].given(outcome.layout)].append(outcome.walk)
    return [
        Session(who.subject, who.session, who.group, tuple(walks[who]), who.age_years, who.body)
        for who in sorted(walks, key=lambda who: (who.subject, who.session))
    ]
