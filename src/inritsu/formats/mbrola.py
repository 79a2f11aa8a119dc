"""MBROLA's .pho files: a phone, its milliseconds, and pairs of a place in percent and an F0 in Hz."""

from collections.abc import Iterator

import numpy as np

from inritsu.arrays import Floats
from inritsu.utterance import FRAME_SHIFT, Utterance

_GLIDES = {"j": "i", "w": "u"}  # the Spanish voice es2 has no j, and its w is only the w of "huele"
_PLACES = (0, 25, 50, 75, 100)


def pho_lines(utterance: Utterance, f0: Floats) -> Iterator[str]:
    """Yield the lines for a timed Spanish utterance. `f0` is in Hz at each frame, and 0 where unvoiced."""
    for syllable, phone in utterance.segments():
        first, stop = round(phone.start / FRAME_SHIFT), round(phone.end / FRAME_SHIFT)
        values = f0[np.rint(np.interp(_PLACES, (0, 100), (first, stop - 1))).astype(int)]
        points = [f"{place} {hertz:.0f}" for place, hertz in zip(_PLACES, values, strict=True) if hertz]
        symbol = "_" if syllable is None else _GLIDES.get(phone.symbol, phone.symbol)
        yield " ".join([symbol, f"{1000 * (phone.end - phone.start):.0f}", *points])
