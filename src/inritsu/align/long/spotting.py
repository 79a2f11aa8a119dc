"""Keyword spotting for whole lines: a line's HMM between two that take any sound, after Rose and Paul."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.long.scan import Scan
from inritsu.align.network import Network
from inritsu.align.neural.features import SUBSAMPLING
from inritsu.align.neural.mismatch import Mismatch
from inritsu.align.neural.model import PhoneNetwork
from inritsu.align.neural.search import frame_scores, outputs_of
from inritsu.align.neural.states import QUIET
from inritsu.hmm.search import viterbi

_GARBAGE = 2.2  # nats for each frame by which other speech is behind the likeliest output
# Nats by which a phone is behind: about 0.3 in the right line, and 3 in any other.
_SAID = 1.5  # at most this on average, for a line to have been said
_SAID_IF_SHORT, _SHORT = 0.9, 12  # the same for a line of fewer phones than this, which chance fits more easily
_LEAST_GAIN = 3.0  # nats for each phone. A line has about 10; music, in which no phone is far behind, has less
_MISSING = 2.0  # over this, a phone counts as not said
_BROKEN = 16.0  # the excess over that at either end of a try, beyond which it is not complete
_FRAMES_PER_MORA = 6  # at the least


class Try(NamedTuple):
    """One time that a line was said, or begun."""

    line: int
    start: int  # frames of the scan
    stop: int
    gain: float  # nats by which the line explains those frames better than other speech would
    flaw: float  # the excess of its worst stretch, as in `Misfit.local`
    missing: float  # the excess at its worse end

    @property
    def complete(self) -> bool:
        return self.missing < _BROKEN

    def overlaps(self, other: "Try") -> bool:
        """By more than neighbours do that run into each other."""
        shared = min(self.stop, other.stop) - max(self.start, other.start)
        return shared > min(15, (self.stop - self.start) / 3, (other.stop - other.start) / 3)


class Spotter:
    def __init__(self, model: PhoneNetwork, scan: Scan, config: AlignConfig) -> None:
        self._model, self._scan, self._config = model, scan, config

    def tries(self, line: int, network: Network, morae: int, start: int, stop: int) -> Iterator[Try]:
        """Every try between these frames: the best, and then those before it and after it."""
        windows = [(start, stop)]
        while windows:
            start, stop = windows.pop()
            if stop - start < _FRAMES_PER_MORA * morae or 2 * len(self._scan.morae_between(start, stop)) < morae:
                continue
            if found := self._best(line, network, start, stop):
                yield found
                windows += [(start, found.start), (found.stop, stop)]

    def _best(self, line: int, network: Network, start: int, stop: int) -> Try | None:
        log_posteriors = self._scan.log_posteriors[start:stop].astype(np.float32)
        scores = frame_scores(self._model, log_posteriors, SUBSAMPLING * len(log_posteriors), self._config)
        garbage = np.maximum(scores[:, QUIET], scores.max(axis=1) - _GARBAGE * self._config.network_scale)
        scores = np.column_stack([scores, garbage]) - garbage[:, None]
        outside = np.isin(network.node_of[network.graph.unit], [0, len(network.nodes) - 1])  # its two silences
        columns = np.where(outside, scores.shape[1] - 1, outputs_of(self._model, network))
        if (found := viterbi(network.graph, scores, columns)) is None:
            return None
        path, score = found
        inside = np.flatnonzero(~outside[path[::SUBSAMPLING]])
        if not len(inside):
            return None
        first, after = int(inside[0]), int(inside[-1]) + 1
        states = network.states(path[SUBSAMPLING * first : SUBSAMPLING * after])
        mismatch = Mismatch.of(self._model, log_posteriors[first:after], states)
        behind = mismatch.behind[mismatch.spoken[mismatch.edges[:-1]]]
        if behind.mean() > (_SAID if len(behind) >= _SHORT else _SAID_IF_SHORT):
            return None
        missing = max(np.cumsum(behind - _MISSING).max(), np.cumsum(behind[::-1] - _MISSING).max(), 0)
        gain = score / (SUBSAMPLING * self._config.network_scale)
        if gain < _LEAST_GAIN * len(behind):
            return None
        return Try(line, start + first, start + after, gain, mismatch.as_misfit().local, float(missing))
