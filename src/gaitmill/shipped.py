"""Where the shipped `config/`, `workflow/` and `docs/` folders are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package; an editable install uses the checkout's own.
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parents[1]

CONFIG_DIR = _ROOT / "config"
WORKFLOW_DIR = _ROOT / "workflow"
DOCS_DIR = _ROOT / "docs"


def snakefile() -> str:
    """The path of the workflow's Snakefile, for `include:` or `module` in one of your own."""
    return str(WORKFLOW_DIR / "Snakefile")
