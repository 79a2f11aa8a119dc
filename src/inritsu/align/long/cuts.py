"""Where to cut around the chosen takes: in silence, and never inside a word."""

from collections.abc import Sequence

import numpy as np

from inritsu.align.long.found import Cut
from inritsu.align.long.scan import Scan
from inritsu.align.long.spotting import Take
from inritsu.arrays import Bools, Floats

# In frames of 10 ms.
_MARGIN = 25
_SHORTEST_GAP = 5  # two lines with less between them were said in one breath
_PAUSE = 8  # a silence this long shows that speech has ended
_RUN_ON = 100  # speech this far past a line still belongs to the line, as a word that the script lacks does
_NEAR_QUIETEST = 6.0  # a cut may lie this many dB above the quietest frame


def place_cuts(scan: Scan, takes: Sequence[Take]) -> list[Cut]:
    """Return a cut around each take. The takes must be in order of time."""
    cuts: list[Cut] = []
    takes = [_audible(scan, one) for one in takes]
    for i, one in enumerate(takes):
        earliest = takes[i - 1].stop if i else 0
        latest = takes[i + 1].start if i + 1 < len(takes) else len(scan)
        before, after = slice(earliest, one.start), slice(one.stop, latest)
        start = one.start - _reach(scan.silent[before][::-1], scan.decibels[before][::-1], shared=i > 0)
        stop = one.stop + _reach(scan.silent[after], scan.decibels[after], shared=i + 1 < len(takes))
        if cuts and start < cuts[-1].stop:
            start = (start + cuts[-1].stop) // 2
            cuts[-1] = cuts[-1]._replace(stop=start)
        joined = i > 0 and (one.start - earliest < _SHORTEST_GAP or not scan.silent[before].any())
        cuts.append(Cut(one.line, start, stop, joined))
    return cuts


def _audible(scan: Scan, one: Take) -> Take:
    """Trim faint frames from a take's ends, as when a pause was taken for the closure of its first stop."""
    heard = np.flatnonzero(scan.decibels[one.start : one.stop] >= scan.faint).tolist()
    return one._replace(start=one.start + heard[0], stop=one.start + heard[-1] + 1) if heard else one


def _reach(silent: Bools, decibels: Floats, shared: bool) -> int:
    """Return how many frames to keep beyond one end of a line.

    The arrays lead away from the line: up to the next line if `shared`, and otherwise to the end of the recording.
    """
    silent, horizon = silent[: _RUN_ON + 2 * _MARGIN], min(len(silent), _RUN_ON + 2 * _MARGIN)
    pauses = [at for at in range(min(_RUN_ON, horizon)) if silent[at : at + _PAUSE].all()]
    speech_ends = 0 if silent[:_PAUSE].sum() >= _SHORTEST_GAP or not pauses else pauses[0]
    others = np.flatnonzero(~silent[speech_ends + _SHORTEST_GAP :])
    silence = others[0] + _SHORTEST_GAP if len(others) else horizon - speech_ends
    room = silence // 2 if shared or len(others) else silence
    levels = decibels[speech_ends : speech_ends + min(room, _MARGIN)]
    if not len(levels):
        return speech_ends
    return speech_ends + int(np.flatnonzero(levels <= levels.min() + _NEAR_QUIETEST)[-1]) + 1
