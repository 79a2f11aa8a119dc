"""Compiling the dynamic programming with numba. Importing this module is slow, so only the searches import it."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from numba import njit

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile a function, and cache it beside the source or, if that is read-only, in the user's cache folder."""
    try:
        return njit(cache=True, nogil=True)(function)
    except RuntimeError:  # neither folder can be written
        return njit(nogil=True)(function)
