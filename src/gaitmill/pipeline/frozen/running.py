"""Makes a frozen study again, and checks that it came out the same."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gaitmill.archive.frozen_listing import unchanged_files
from gaitmill.errors import GaitmillError, UsageError
from gaitmill.pipeline.config import Config
from gaitmill.pipeline.frozen.software import to_install
from gaitmill.pipeline.frozen.study import Study, read_study
from gaitmill.pipeline.loading import load_config, with_overrides
from gaitmill.store.access import keep_as_closed
from gaitmill.store.codec import digest
from gaitmill.store.results import FROZEN, Results

_FREE_TO_SET = ("archive", "fail_on", "input.max_lost_pct")
_NAMED = 8


@dataclass(frozen=True)
class Reproduction:
    file: Path
    study: Study
    archive: Path
    overrides: Sequence[str]

    def config(self, results: Results) -> Config:
        """Unpack it for a run into `results`, whose lock the caller holds."""
        keep_as_closed([self.file], results.folder)
        if self.study.private:
            results.make_private()
        home = results.private if self.study.private else results.folder
        # A folder for each study, so that a refused run leaves the last one's files alone.
        folder = home / FROZEN / digest(self.study.as_bytes())[:12]
        config = with_overrides(self.study.unpack(folder, self.archive), self.overrides)
        return replace(config, archive=self.archive)


def reproduction(file: Path, overrides: Sequence[str]) -> Reproduction:
    """Refuses unless every file of the study is as it was."""
    if fixed := [one for one in overrides if one.partition("=")[0].strip() not in _FREE_TO_SET]:
        raise UsageError(
            f"--set {fixed[0]}: a frozen study has its own settings. Only `archive` can be set, for"
            " an archive that has moved"
        )
    study = read_study(file)
    absolute, relative = study.archive
    # A copy of the study and its archive is more likely to be meant than the place they came from.
    places = [(file.resolve().parent / relative).resolve(), Path(absolute)]
    if named := load_config(None, overrides).archive:
        places = [named]
    refusal = UsageError(
        f"the study's archive {places[-1]} does not exist. Mount it, or if it has moved, add"
        " `--set archive=FOLDER`"
    )
    for archive in filter(Path.exists, places):
        try:
            root = archive if archive.is_dir() else archive.parent
            unchanged_files(root, study.listing["recordings"])
            return Reproduction(file, study, archive, overrides)
        except UsageError as error:
            refusal = error
    raise refusal


def other_software(study: Study) -> str:
    """What to install; nothing where all is as it was."""
    lines = "".join(f"\n  {line}" for line in to_install(study.software))
    return lines and f"The study was frozen with other software, so its numbers may differ.{lines}"


def verdict(config: Config, results: Results) -> str:
    """For a finished run of a frozen study. Raises if its tables are not the study's."""
    assert config.input.frozen_listing is not None
    study, made = read_study(config.input.frozen_listing), results.provenance()
    if made["id"] == study.id:
        return f"The tables are those of the frozen study {study.id}, to the bit."
    names = sorted({name for name, _ in study.tables.items() ^ made["tables"].items()})
    more = f" and {len(names) - _NAMED} more" * (len(names) > _NAMED)
    cause = other_software(study) or (
        "The software is the same. Another kind of processor may round otherwise, and an analysis"
        " of your own may read a file that was not frozen."
    )
    raise GaitmillError(
        f"these results, with the ID {made['id']}, are not those of the frozen study {study.id}."
        f" These tables differ: {', '.join(names[:_NAMED])}{more}. `gaitmill diff` compares them"
        f" with the study's own results, if you have those.\n{cause}"
    )
