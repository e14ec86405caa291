"""Master records for library union catalogues.

The names in `__all__` are the public Python API. Everything in the submodules is internal, and may change.
"""

from typing import TYPE_CHECKING

from mastermerge.errors import ConfigError, MastermergeError, UnreadableRecord

if TYPE_CHECKING:
    from mastermerge.api import Explanation, IndexComparison, Master, explain, merge

__all__ = [
    "ConfigError",
    "Explanation",
    "IndexComparison",
    "Master",
    "MastermergeError",
    "UnreadableRecord",
    "explain",
    "merge",
]


def __getattr__(name: str) -> object:
    """The API is imported on first use, so that the command line does not wait for it."""
    if name not in __all__:
        raise AttributeError(f"module 'mastermerge' has no attribute {name!r}")
    from mastermerge import api

    return getattr(api, name)
