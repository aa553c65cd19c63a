"""Gathers a shard's walks into subjects' sessions."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from gaitmill.analyses.core.walks import Session
from gaitmill.archive.copies import copies_among
from gaitmill.archive.identity import Identity
from gaitmill.pipeline.jobs.job import Job
from gaitmill.pipeline.jobs.params import Outcome
from gaitmill.store import codec


def copies_in(job: Job) -> dict[str, str]:
    """Which of the job's lookalikes count nowhere, each with a recording that it copies."""
    segmented = (earlier for earlier in job.before if earlier.startswith("segment"))
    contents = (codec.loads(job.product(earlier, "contents")) for earlier in segmented)
    hashes = {recording: content for each in contents for recording, content in each.items()}
    return copies_among(job.spec.params.lookalikes, hashes)


def sessions_of(outcomes: Iterable[Outcome], identities: Mapping[str, Identity]) -> list[Session]:
    walks = defaultdict(list)
    # By content, so that resampling draws the same cycles whatever the files are called.
    for outcome in sorted(outcomes, key=lambda outcome: outcome.content_hash or ""):
        if outcome.walk is not None and outcome.recording in identities:
            walks[identities[outcome.recording].given(outcome.layout)].append(outcome.walk)
    n_sessions = Counter(who.subject for who in walks)
    return [
        Session(
            *(who.subject, who.session, who.group, tuple(walks[who]), who.body),
            condition=who.condition or None,
            affected_side=who.affected_side,
            has_others=n_sessions[who.subject] > 1,
        )
        for who in sorted(walks, key=lambda who: who.place)
    ]
