"""Fixes the study that a results folder holds."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gaitmill.analyses.own.loading import OwnAnalysis, without_loading
from gaitmill.archive.listing import as_text
from gaitmill.errors import UsageError
from gaitmill.layouts.sources import find_subjects_sheets
from gaitmill.phrases import Phrase
from gaitmill.pipeline.config import Config, with_paths
from gaitmill.pipeline.frozen.sheets import impersonal_copy
from gaitmill.pipeline.frozen.software import software
from gaitmill.pipeline.frozen.study import Study, packed
from gaitmill.pipeline.jobs.params import Refusal
from gaitmill.pipeline.jobs.provenance import table_digests
from gaitmill.pipeline.loading import as_plain
from gaitmill.pipeline.plan import KEY_NAME, Plan, make_plan, plan_of_results
from gaitmill.store import codec
from gaitmill.store.database import open_results
from gaitmill.store.files import hash_file
from gaitmill.store.results import Results

_SHEETS = {"recordings_sheet": "path", "subjects_sheet": "subject", "edits_sheet": "path"}
_NAMED = 3


def freeze(config: Config, results: Results, out: Path) -> Study:
    """`config` is the last run's. The study is to be written to `out`."""
    plan = _plan_that_was_carried_out(config, results)
    with suppress(UsageError, UnicodeError):
        if _means_the_same(study := _Freezer(plan, whole_sheets=False).study(out), plan):
            return study
    # With pseudonyms, for one, the names in the sheets decide which other words may stay.
    if _means_the_same(study := _Freezer(plan, whole_sheets=True).study(out), plan):
        return study
    raise UsageError(f"the archive changed while {results.folder} was frozen. Run it again first")


def _plan_that_was_carried_out(config: Config, results: Results) -> Plan:
    """The results do not keep the sheets, so these must still be what the results were made of."""
    causes = ["an earlier gaitmill made them"]
    if "id" in results.provenance() and not results.has_earlier_format:
        plan = plan_of_results(config, results, see_edits=True, rehash=True)
        steps = {
            job: why for job, why in plan.stale.items() if not job.startswith(("pages", "report"))
        }
        if not steps and results.provenance()["tables"] == _tables_made(plan):
            return plan
        changes = plan.file_changes().items()
        causes = [f"files {kind}: {', '.join(names[:_NAMED])}" for kind, names in changes if names]
        causes += {
            why: None for reasons in steps.values() for why in reasons if "follows" not in why
        }
    raise UsageError(
        f"the results in {results.folder} are not up to date, so a frozen study would not give"
        f" them again ({'; '.join(causes) or 'the last run did not finish'}). Run the archive into"
        " that folder, check the results, and then freeze them"
    )


def _tables_made(plan: Plan) -> dict[str, str]:
    manifest = plan.work.manifest("cohort")
    return table_digests(manifest) if manifest else {}


class _Freezer:
    def __init__(self, plan: Plan, *, whole_sheets: bool) -> None:
        self._plan, self._inventory, self._whole_sheets = plan, plan.inventory, whole_sheets
        self._files: dict[str, bytes] = {}
        self._n_folders = 0

    def study(self, out: Path) -> Study:
        plan, provenance = self._plan, self._plan.results.provenance()
        config, listing = as_plain(self._config()), self._listing()
        archive = str(plan.config.archive)
        return Study(
            provenance["id"],
            plan.config.pseudonymise or (self._whole_sheets and bool(plan.specs.personal_columns)),
            software(),
            [archive, os.path.relpath(archive, out.resolve().parent)],
            config,
            provenance["tables"],
            listing,
            {name: packed(data) for name, data in self._files.items()},
        )

    def _config(self) -> Config:
        """With a copy of each file that it names."""
        config = self._plan.config
        unset: dict[str, Any] = dict.fromkeys((*_SHEETS, "frozen_listing"))
        reading = replace(config.input, **unset)
        rest = replace(config, archive=None, pseudonym_key=None, analyses=(), input=reading)
        copied: Config = with_paths(rest, lambda path: self._add(path.name, path.read_bytes()))
        sheets: dict[str, Any] = {
            role: self._sheet(path, key)
            for role, key in _SHEETS.items()
            if (path := getattr(self._inventory, role))
        }
        key = self._plan.names.key
        return replace(
            copied,
            input=replace(copied.input, **sheets),
            pseudonym_key=self._add(KEY_NAME, key) if key else None,
            analyses=tuple(map(self._analysis, config.analyses, self._plan.specs.own_analyses)),
        )

    def _add(self, name: str, data: bytes) -> Path:
        """Under its own name, which some tables show."""
        self._files[str(path := self._new_folder() / name)] = data
        return path

    def _new_folder(self) -> Path:
        self._n_folders += 1
        return Path(str(self._n_folders))

    def _sheet(self, path: Path, key: str | int | None) -> Path:
        if self._whole_sheets:
            return self._add(path.name, path.read_bytes())
        specs = self._plan.specs
        shown = {row[3] for row in specs.discovery.covariates}
        encoding = self._inventory.encoding
        return self._add(*impersonal_copy(path, key, encoding, shown, specs.personal_columns))

    def _analysis(self, named: Path, own: OwnAnalysis) -> Path:
        """With the modules beside it that it imports."""
        folder, root = (
            self._new_folder(),
            own.path.parents[own.package.count(".") + bool(own.package)],
        )
        for path, source in own.sources.items():
            self._files[str(folder / Path(path).relative_to(root))] = source
        return folder / named.name

    def _listing(self) -> dict[str, Any]:
        inventory, listing = self._inventory, self._inventory.listing
        not_recordings = dict(self._not_recordings())
        used = {
            name for s in inventory.sources if s.recording not in not_recordings for name in s.files
        }
        sheets = {}
        for name, layout in find_subjects_sheets(list(listing.files), inventory.layouts):
            if name.lower().endswith(".json") or layout.files.subjects_sheet is None:
                used.add(name)  # It describes one recording, and stays with it.
            else:
                key = layout.files.subjects_sheet.id_column
                sheets[name] = str(
                    self._sheet(listing.sheets.get(name, inventory.root / name), key)
                )
        named = (*(getattr(inventory, role) for role in _SHEETS), *self._plan.config.input.layouts)
        copied = {os.path.relpath(path, inventory.root) for path in named if path}
        passed_over = [
            *listing.passed_over,
            *(o for o in inventory.passed_over if o.path in copied),
        ]
        return {
            "recordings": {name: self._hash(name) for name in sorted(used)},
            "not_recordings": {n: each for n, each in not_recordings.items() if n not in used},
            "sheets": sheets,
            "other_files": sorted(listing.files.keys() - used - copied - not_recordings.keys()),
            "passed_over": [(o.path, self._shown(o.reason)) for o in dict.fromkeys(passed_over)],
            "closed_folders": listing.closed_folders,
            "patterns_used": sorted(listing.patterns_used),
        }

    def _not_recordings(self) -> Iterator[tuple[str, tuple[int, str]]]:
        """Files that were opened and passed over, such as a lab's notes. They may change."""
        plan = self._plan
        for spec in (spec for spec in plan.specs.all if spec.step == "extract"):
            manifest = plan.work.manifest(spec.job)
            assert manifest is not None
            reads = codec.loads(plan.work.get(manifest.products["reads"]))
            for source, read in zip(spec.params.sources, reads, strict=True):
                mark = self._inventory.listing.files.get(source.recording)
                if len(source.files) == 1 and mark and source.recording in self._passed_over:
                    found = codec.loads(plan.work.cache_path(read.key).read_bytes())
                    if isinstance(found, Refusal):  # and no static trial
                        yield source.recording, (mark[0], self._shown(found.reason))

    @cached_property
    def _passed_over(self) -> set[str]:
        with open_results(self._plan.results.folder) as db:
            shown = {path for (path,) in db.sql("SELECT path FROM passed_over").fetchall()}
        recordings = (source.recording for source in self._inventory.sources)
        return {name for name in recordings if self._plan.names.path(name) in shown}

    def _shown(self, reason: Phrase) -> str:
        return as_text(str(reason.hidden() if self._plan.names.key else reason))

    def _hash(self, name: str) -> str | None:
        if (mark := self._inventory.listing.files.get(name)) is None:
            return None
        known_mark, content = self._plan.known.get(name, (None, ""))
        return content if known_mark == mark else hash_file(self._inventory.root / name)


def _means_the_same(study: Study, plan: Plan) -> bool:
    """Whether its plan has the same shards, people, values from the sheets, visits and warnings."""

    def meaning(of: Plan) -> object:
        found = of.specs.discovery
        return (
            [(other.path, as_text(str(other.reason))) for other in found.passed_over],
            replace(found, passed_over=(), for_private_log=()),
            [(spec.job, spec.params.entries) for spec in of.specs.all if spec.step == "segment"],
            [spec.params.identities for spec in of.specs.all if spec.step == "score"],
            [spec.params.timeline for spec in of.specs.all if spec.step == "cohort"],
        )

    assert plan.config.archive is not None
    with TemporaryDirectory() as scratch, without_loading(plan.specs.own_analyses):
        config = study.unpack(Path(scratch, "study"), plan.config.archive)
        return meaning(make_plan(config, Results(Path(scratch, "results")))) == meaning(plan)
