"""numba, for the dynamic programming. Importing this is slow, so only the searches do."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from numba import njit

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compiled once and kept: beside the source, or if that is read-only in the user's cache folder."""
    try:
        return njit(cache=True, nogil=True)(function)
    except RuntimeError:  # neither can be written
        return njit(nogil=True)(function)
