"""F0 outliers: short stretches of a track that no voice could have reached, as creak and background music leave."""

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.compiled import compiled
from inritsu.utterance import FRAME_SHIFT

_JUMP = 0.08  # octaves between neighbouring frames, at which a stretch ends
_FREE_STEP, _FASTEST = 0.12, 4.0  # octaves that F0 may move freely between stretches, and how many more for each second
# In frames: the cost of a stretch, and of each octave of a step that is too steep.
_STRETCH_COST, _OCTAVE_COST = 2.0, 45.0
_LOOK_BACK = 12  # how many earlier stretches are tried as the predecessor of a stretch


@compiled
def without_outliers(octaves: Floats, usable: Bools) -> Bools:
    """Return the mask `usable` (frames,) with the F0 outliers removed. `octaves` (frames,) is log2 F0.

    The usable frames are cut at each gap and jump. The stretches kept are those with the most frames in all, less a
    cost for every step between them that is too steep.
    """
    first, last = [0], [0]  # the first and last frame of each stretch; entry 0 stands for the start
    for frame in range(len(usable)):
        if not usable[frame]:
            continue
        if len(first) > 1 and frame == last[-1] + 1 and abs(octaves[frame] - octaves[frame - 1]) < _JUMP:
            last[-1] = frame
        else:
            first.append(frame)
            last.append(frame)
    total, came_from = np.zeros(len(first)), np.zeros(len(first), np.int64)
    for now in range(1, len(first)):
        for before in range(max(1, now - _LOOK_BACK), now):
            step = octaves[first[now]] - octaves[last[before]]
            seconds = (first[now] - last[before]) * FRAME_SHIFT
            cost = _STRETCH_COST + _OCTAVE_COST * max(0.0, abs(step) - _FREE_STEP - _FASTEST * seconds)
            if total[before] - cost > total[now]:
                total[now], came_from[now] = total[before] - cost, before
        total[now] += last[now] - first[now] + 1
    kept = np.zeros(len(usable), np.bool_)
    stretch = np.argmax(total)
    while stretch > 0:
        kept[first[stretch] : last[stretch] + 1] = True
        stretch = came_from[stretch]
    return kept
