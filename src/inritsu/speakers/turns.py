"""Finding where the speaker changes within a clip, given the voices of its corpus."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.signal.spectra import STEP_SECONDS
from inritsu.speakers.embedding import shipped_model

_WINDOW, _HOP = 50, 10  # frames of speech
_SWITCH = 0.6  # what a change of speaker costs, in similarity summed over windows


class Heard(NamedTuple):
    """What the network of speakers makes of one clip, as a whole and second by second."""

    embedding: Floats
    seconds: float  # of speech
    windows: Floats  # (windows, dimensions)
    times: Floats  # of the middle of each window

    @staticmethod
    def of(samples: Floats) -> "Heard":
        model = shipped_model()
        spoken, frames = model.frames(samples)
        starts = np.arange(0, max(len(frames) - _WINDOW, 0) + 1, _HOP)
        windows = np.array([model.pooled(frames[start : start + _WINDOW]) for start in starts])
        middles = np.flatnonzero(spoken)[np.minimum(starts + _WINDOW // 2, len(frames) - 1)]
        return Heard(model.pooled(frames), len(frames) * STEP_SECONDS, windows, middles * STEP_SECONDS)


def changes(heard: Heard, voices: Floats) -> list[float]:
    """Return the times at which the likeliest path through these voices, which are unit vectors, changes voice."""
    scores = heard.windows @ voices.T
    best, came_from = scores[0], []
    for row in scores[1:]:
        stays = best >= best.max() - _SWITCH
        came_from.append(np.where(stays, np.arange(len(voices)), best.argmax()))
        best = np.where(stays, best, best.max() - _SWITCH) + row
    voice, times = best.argmax(), []
    for window, before in reversed(list(enumerate(came_from))):
        if before[voice] != voice:
            times.append(float(heard.times[window : window + 2].mean()))
        voice = before[voice]
    return times[::-1]
