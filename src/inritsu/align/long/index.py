"""Where a line may have been said: places at which several runs of its morae were heard, in their order."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from inritsu.align.long.scan import Scan

_RUN = 3  # morae in a run
_COMMONEST = 200  # a run heard in more places than this is ignored, which keeps the time linear
_MOST_PLACES = 6  # for each line


class MoraIndex:
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._places: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
        for place in range(len(scan.sounds) - _RUN + 1):
            self._places[tuple(scan.sounds[place : place + _RUN])].append(place)

    def windows(self, sounds: Sequence[str]) -> list[tuple[int, int]]:
        """Return separate ranges of frames where the line may have been said, each wide enough for a whole take."""
        votes = []  # each run that was heard votes for where the line would start
        for offset in range(len(sounds) - _RUN + 1):
            if len(places := self._places.get(tuple(sounds[offset : offset + _RUN]), [])) <= _COMMONEST:
                votes += [place - offset for place in places]
        starts, drift = np.sort(votes), 2 + len(sounds) // 8
        support = np.searchsorted(starts, starts + drift, "right") - np.searchsorted(starts, starts - drift)
        fewest = max(2, len(sounds) // 7, support.max(initial=0) // 3)
        found: list[int] = []
        for vote in np.argsort(-support, kind="stable"):
            if support[vote] < fewest or len(found) == _MOST_PLACES:
                break
            if all(abs(starts[vote] - other) > drift for other in found):
                found.append(int(starts[vote]))
        windows: list[tuple[int, int]] = []
        for first in sorted(found):
            start, stop = self._frames(first - 2 * drift, first + len(sounds) + 2 * drift)
            if windows and start < windows[-1][1]:
                start = windows.pop()[0]
            windows.append((start, stop))
        return windows

    def _frames(self, first: int, last: int) -> tuple[int, int]:
        times = self._scan.times
        return int(times[first, 0]) if first > 0 else 0, int(times[last, 1]) if last < len(times) else len(self._scan)
