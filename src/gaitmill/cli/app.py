"""The `gaitmill` command."""

import gc
import sys

import typer

from gaitmill.cli import (
    diff,
    export,
    fit_norms,
    freeze,
    history,
    init,
    inspect,
    run,
    simulate,
    sql,
    status,
    terrain,
    validate_cycles,
    validate_ranking,
    validate_subphases,
)
from gaitmill.cli.output import printable
from gaitmill.errors import GaitmillError, RecordingError, UsageError
from gaitmill.shipped import DOCS_DIR
from gaitmill.store.files import DISK_FULL, NO_MEMORY, is_disk_full

app = typer.Typer(
    help="From a gait lab's archive to a cohort report. Research software, not a medical device.",
    epilog=f"\b\nThe manual is in {DOCS_DIR}",  # \b keeps the path on one line
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
fit = typer.Typer(help="Fit norms or a classifier to your own data.", no_args_is_help=True)
validate = typer.Typer(help="Measure agreement with your own labels.", no_args_is_help=True)

for command in (
    run.run,
    run.demo,
    init.init,
    inspect.inspect,
    status.status,
    history.history,
    sql.sql,
    export.export,
    diff.diff,
    freeze.freeze,
    simulate.simulate,
):
    app.command()(command)
fit.command("norms")(fit_norms.fit_norms)
fit.command("terrain")(terrain.fit_terrain)
validate.command("cycles")(validate_cycles.validate_cycles)
validate.command("ranking")(validate_ranking.validate_ranking)
validate.command("subphases")(validate_subphases.validate_subphases)
validate.command("terrain")(terrain.validate_terrain)
app.add_typer(fit, name="fit")
app.add_typer(validate, name="validate")


def main() -> None:
    gc.set_threshold(50_000)  # Planning makes many small objects, and next to no cycles.
    try:
        app()
    except MemoryError:
        sys.exit(f"gaitmill: stopped for {NO_MEMORY}. Run the same command with more memory")
    except (GaitmillError, OSError) as error:
        message = DISK_FULL if is_disk_full(str(error)) else _explained(error)
        print(f"gaitmill: {printable(message)}", file=sys.stderr)
        sys.exit(2 if isinstance(error, UsageError | RecordingError | PermissionError) else 1)


def _explained(error: Exception) -> str:
    if not isinstance(error, OSError) or not error.strerror:
        return str(error)
    if isinstance(error, PermissionError):
        fix = "Ask its owner for access, or use a folder of your own"
    else:
        fix = "Check the path, and that its drive or share is mounted and can be written to"
    return f"{error.filename or 'a file'}: {error.strerror}. {fix}"
