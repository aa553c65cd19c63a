"""Fits norms from the control group's walks."""

from collections.abc import Iterator

from gaitmill.analyses.core.norms_file import dump_norms
from gaitmill.analyses.core.registry import fits
from gaitmill.analyses.core.walks import Session
from gaitmill.errors import UsageError
from gaitmill.pipeline.jobs.job import Job
from gaitmill.pipeline.jobs.params import NormsParams, Outcome
from gaitmill.pipeline.jobs.sessions import sessions_of
from gaitmill.store import codec
from gaitmill.store.work import Manifest


def run(job: Job) -> Manifest:
    return Manifest({"norms": job.work.put(fit(job))})


def fit(job: Job) -> bytes:
    params: NormsParams = job.spec.params
    hashes: set[str] = set()

    def controls() -> Iterator[Session]:
        for earlier in job.before:
            outcomes: list[Outcome] = codec.loads(job.product(earlier, "outcomes"))
            hash_of = {outcome.recording: str(outcome.content_hash) for outcome in outcomes}
            for session in sessions_of(outcomes, params.identities):
                if session.group == params.group:
                    hashes.update(hash_of[walk.recording] for walk in session.walks)
                    yield session

    fitted = {name: fit.run(controls()) for name, fit in fits().items()}
    if not (sections := {name: section for name, section in fitted.items() if section}):
        raise UsageError(
            f"the group `{params.group}` has no cycles to fit norms from. Name a group whose"
            " recordings have foot contact or hip angles"
        )
    return dump_norms(sections, params.group, list(hashes))
