"""The format of a stored joint labeller, and its words, which a rerun reads without importing any model."""

from collections.abc import Collection, Mapping

import numpy as np

from inritsu.arrays import Floats
from inritsu.storage.models import Arrays, nested, part

KIND, VERSION = "joint labeller", 4  # format 3 has no dictionary bonus, and one mix for all recordings

Key = tuple[str, str]  # a word's surface and reading


def pack_words(log_ratios: Mapping[Key, Floats], heard_in: Collection[int]) -> Arrays:
    arrays = {
        "keys": np.array(list(log_ratios), str).reshape(-1, 2),
        "types": np.array([len(ratios) for ratios in log_ratios.values()], int),
        "log_ratios": np.concatenate([np.zeros(0), *log_ratios.values()]),
        "heard_in": np.array(sorted(heard_in), np.int64),
    }
    return nested("words", arrays)


def unpack_words(arrays: Arrays) -> tuple[dict[Key, Floats], frozenset[int]]:
    """Return the fields of a labeller's `Vocabulary`. Formats 1 and 2 have no words."""
    if not (words := part("words", arrays)):
        return {}, frozenset()
    keys = [(surface, reading) for surface, reading in words["keys"].tolist()]
    ratios = np.split(words["log_ratios"], np.cumsum(words["types"]))[:-1]
    return dict(zip(keys, ratios, strict=True)), frozenset(words["heard_in"].tolist())
