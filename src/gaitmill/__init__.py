"""Gait analyses as typed functions on arrays. Research software, not a medical device.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gaitmill.api import *  # noqa: F403
else:
    # Lazily, since the command and every job of the workflow import this package first.
    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name == "snakefile":  # Each job of a user's workflow asks for it.
            return import_module(f"{__name__}.shipped").snakefile
        # The import system asks for a submodule's name before it looks for the file.
        if name == "__all__" or not import_module("importlib.util").find_spec(f"{__name__}.{name}"):
            api = import_module(f"{__name__}.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*import_module(f"{__name__}.api").__all__, "__version__"]
