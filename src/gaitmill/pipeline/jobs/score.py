"""Scores a shard's walks and sessions."""

from dataclasses import replace

from gaitmill.analyses.core.norms_file import Norms, parse_norms
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.score import score
from gaitmill.analyses.core.tables import tables_of
from gaitmill.analyses.core.walks import Session
from gaitmill.errors import UsageError
from gaitmill.pipeline.jobs.job import Job, internal_error
from gaitmill.pipeline.jobs.params import Outcome, ScoreParams
from gaitmill.pipeline.jobs.sessions import sessions_of
from gaitmill.signals import Finding
from gaitmill.store import codec
from gaitmill.store.work import Manifest

_NOT_IN_SHEET = Finding(
    "not_in_sheet",
    "The recordings sheet gives no subject for it, so it counts as a subject of its own. Give it a"
    " row, with a column named `subject`",
)
_OWN_NORMS = Finding(
    "scored_on_own_norms",
    "This recording is among those that the norms were fitted from, so it scores closer to normal"
    " than a new control's would. Contrasts with this group are overstated",
)


def run(job: Job) -> Manifest:
    params: ScoreParams = job.spec.params
    outcomes: list[Outcome] = codec.loads(job.product(f"segment-{job.spec.shard}", "outcomes"))
    norms = parse_norms(job.product("norms", "norms")) if "norms" in job.before else params.norms
    out, broken = _score(job, sessions_of(outcomes, params.identities), norms)
    fitted_from = set(norms.fitted_from)
    for outcome in outcomes:
        if reason := broken.get(outcome.recording):
            outcome = replace(outcome, walk=None, reason=reason)
        identity = params.identities[outcome.recording]
        who = identity.given(outcome.layout)
        out.add(
            "recordings",
            recording=outcome.recording,
            subject=who.subject,
            session=who.session,
            study_group=who.group,
            status="ok" if outcome.walk else "failed",
            reason=outcome.reason,
            duration_s=outcome.walk.duration_s if outcome.walk else None,
            format=outcome.format,
            layout=outcome.layout,
            analyses=",".join(outcome.walk.segmented) if outcome.walk else None,
            content_hash=outcome.content_hash,
            subject_from=identity.origin(outcome.layout),
        )
        if outcome.walk and identity.not_in_sheet:
            out.warn(outcome.recording, [_NOT_IN_SHEET])
        if outcome.walk and outcome.content_hash in fitted_from:
            out.warn(outcome.recording, [_OWN_NORMS])
    return Manifest(job.put_tables(out.tables(tables_of("score"))))


def _score(job: Job, sessions: list[Session], norms: Norms) -> tuple[Rows, dict[str, str]]:
    """Score all at once. Should that break, find the sessions that break it and leave them out."""
    settings = job.spec.params.settings
    try:
        return score(sessions, settings, norms.sections), {}
    except (MemoryError, UsageError):
        raise
    except Exception:
        job.note("Scoring broke. Trying one session at a time.")
    sound = []
    broken: dict[str, str] = {}
    for session in sessions:
        try:
            score([session], settings, norms.sections)
            sound.append(session)
        except Exception as error:
            reason = internal_error(job, session.subject, error)
            broken |= {walk.recording: reason for walk in session.walks}
    return score(sound, settings, norms.sections), broken
