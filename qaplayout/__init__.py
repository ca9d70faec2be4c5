"""A layout planner for plants and hospitals.

The names in `__all__` are the public API. Every other module is internal, and may change in any release.
"""

from typing import TYPE_CHECKING

from qaplayout.version import __version__ as __version__

if TYPE_CHECKING:
    from qaplayout.api import InputError, Project, Result, evaluate, export, from_matrix, read, solve

__all__ = ["InputError", "Project", "Result", "evaluate", "export", "from_matrix", "read", "solve"]


def __getattr__(name: str) -> object:
    """Loads the API on first use, so that the window and the launcher do not wait for it."""
    if name not in __all__:
        raise AttributeError(f"module 'qaplayout' has no attribute '{name}'")
    from qaplayout import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
