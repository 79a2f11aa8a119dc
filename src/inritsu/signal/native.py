"""WORLD and SPTK, loaded when they are first needed. SPTK has to be compiled, so Windows goes without it."""

import importlib
import warnings
from types import ModuleType

from inritsu.errors import InputError


def world() -> ModuleType:
    return _load("pyworld", "every F0 tracker but nccf, and stages 7 to 9")


def sptk() -> ModuleType:
    return _load("pysptk", "the F0 trackers rapt and swipe, the voice of stages 8 and 9, and `inritsu say`")


def _load(name: str, users: str) -> ModuleType:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # both import pkg_resources
            return importlib.import_module(name)
    except ImportError:
        raise InputError(
            f"{name} is not installed, and is needed by {users}; use WSL, or with a C compiler run"
            f' `pip install {name} "setuptools<81"`'
        ) from None
