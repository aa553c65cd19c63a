"""Holds each hip cycle against the reference, and pools the cycles by walk and by session."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.analyses.core.shipped_norms import FITTED, kind_of, shipped_sets
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.curves.files import adult_reference
from gaitmill.analyses.hip import summaries
from gaitmill.analyses.profile.score import Profile, both_legs, profile_of
from gaitmill.errors import UsageError
from gaitmill.methods.curves.reference import Reference
from gaitmill.methods.hip.deviation import (
    CutReference,
    Deviations,
    cut_reference,
    deviations,
    pooled,
)
from gaitmill.methods.hip.params import Delta, Method
from gaitmill.methods.hip.quality import check_reference, why_no_cycles
from gaitmill.methods.hip.types import HipLeg
from gaitmill.methods.norms.sets import NormSet
from gaitmill.methods.profile.indices import GdiBasis
from gaitmill.signals import SIDES, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig

_JUDGED = ("hip_shape_deg", "gps_deg")
_KNEE = "knee_deg"


@dataclass(frozen=True)
class Settings:
    method: Method
    delta_deg: Delta
    given: Reference | None  # comes before fitted norms
    sets: tuple[NormSet, ...]  # the shipped ones that have curves
    adults: Reference  # for everyone whom no set fits
    gdi_basis: GdiBasis | None


@dataclass(frozen=True)
class _Summary:
    rows: dict[str, dict[str, Any]]  # by table
    metrics: Metrics
    profile: Profile


def settings(config: "AnalysisConfig") -> Settings:
    hip, given, basis = config.hip, None, None
    if hip.reference or hip.gdi_basis:
        from gaitmill.analyses.curves.files import load_gdi_basis, load_reference

        given = load_reference(hip.reference) if hip.reference else None
        basis = load_gdi_basis(hip.gdi_basis) if hip.gdi_basis else None
    if given is not None:
        cut_reference(given, hip.method, hip.delta_deg)  # fails now, and not at the end of a night
        if hip.delta_deg == "controls" and given.sd_deg is None:
            raise UsageError(
                f"{hip.reference}: hip.delta_deg is `controls`, but the reference has no SD. Add"
                " the column `hip_sd_deg`, or give δ in degrees"
            )
    shipped = shipped_sets() if config.norms.shipped == "auto" else ()
    sets = tuple(replace(s, gis=None, ranges={}, sized_ranges={}) for s in shipped if s.hip)
    return Settings(hip.method, hip.delta_deg, given, sets, adult_reference(), basis)


def run(
    sessions: Sequence[Session], settings: Settings, norms: Reference | None, out: Rows
) -> None:
    cuts: dict[str, CutReference] = {}
    for session in sessions:
        if any(walk.segmented.get("knee") for walk in session.walks):
            _add_knee_reference(session, settings, settings.given or norms, out)
        if any("hip" in walk.segmented for walk in session.walks):
            reference = settings.given or norms or _shipped(session, settings)
            if reference.name not in cuts:
                cuts[reference.name] = cut_reference(reference, settings.method, settings.delta_deg)
            _score_session(session, settings, cuts[reference.name], out)
            out.subject_metrics(session, {"hip_reference": reference.name})
            basis = FITTED if reference is norms else f"the curves of {reference.name}"
            out.scored_with[session.subject, session.session] |= dict.fromkeys(_JUDGED, basis)


def _add_knee_reference(
    session: Session, settings: Settings, own: Reference | None, out: Rows
) -> None:
    reference = own if own and _KNEE in own.mean_deg else _shipped(session, settings)
    sd_deg = reference.angle_sd_deg.get(_KNEE)
    out.add(
        "knee_references",
        subject=session.subject,
        session=session.session,
        reference=reference.name,
        reference_deg=[reference.mean_deg[_KNEE][::2]],
        reference_sd_deg=[None if sd_deg is None else sd_deg[::2]],
    )


def _shipped(session: Session, settings: Settings) -> Reference:
    kind = kind_of(session)
    peers = (each.hip for each in settings.sets if each.hip and each.fits_age(kind))
    return next(peers, settings.adults)


def _score_session(session: Session, settings: Settings, cut: CutReference, out: Rows) -> None:
    def summarise(legs: Sequence[HipLeg], found: Deviations) -> _Summary:
        """Of one leg, for a walk or for the session."""
        rows = {}
        if len(found.offset_deg):
            rows["hip_curves"] = summaries.curve_row(found, cut) | {"method": settings.method}
            rows["hip_deviations"] = summaries.table_3(found, cut)
        profile = profile_of(legs, cut.reference, settings.gdi_basis)
        if profile.rows:
            rows["gait_profile"] = profile.rows
        metrics = summaries.metrics([found], why_no_cycles([leg.cycles for leg in legs]))
        return _Summary(rows, metrics | {"gps_deg": profile.gps_deg, "gdi": profile.gdi}, profile)

    walks = {w.recording: w.segmented["hip"] for w in session.walks if "hip" in w.segmented}
    who = {"subject": session.subject, "session": session.session, "study_group": session.group}
    both, profiles = [], []
    for side in SIDES:
        parts = []
        for recording, hips in walks.items():
            found = _score_cycles(recording, side, hips[side], cut, out)
            summary = summarise([hips[side]], found)
            for table, columns in summary.rows.items():
                out.add(table, recording=recording, side=side, **columns)
            out.leg_metrics(recording, side, summary.metrics)
            parts.append(found)
        both.append(pooled(parts))
        if len(walks) != 1:  # One walk's summary is its session's too.
            summary = summarise([hips[side] for hips in walks.values()], both[-1])
        for table, columns in summary.rows.items():
            out.add(f"session_{table}", **who, side=side, **columns)
        out.session_leg_metrics(session, side, summary.metrics)
        profiles.append(summary.profile)

    why = why_no_cycles([leg.cycles for hips in walks.values() for leg in hips.values()])
    out.subject_metrics(session, summaries.metrics(both, why) | both_legs(*profiles))
    for recording in walks:
        out.warn(recording, check_reference(cut.reference, settings.delta_deg, session.age_years))


def _score_cycles(
    recording: str, side: Side, leg: HipLeg, cut: CutReference, out: Rows
) -> Deviations:
    found = deviations(leg.cycles, cut)
    keys = {"recording": recording, "side": side}
    out.add("hip_cycles", **keys, **summaries.cycle_rows(leg.cycles, found))
    out.add("subphases", **keys, **summaries.subphase_rows(leg.cycles, found))
    return found
