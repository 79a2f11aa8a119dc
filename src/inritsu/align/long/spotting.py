"""Keyword spotting for whole lines, after Rose and Paul: a line's HMM between two garbage models of any sound."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.graph import DecodingGraph
from inritsu.align.long.scan import Scan
from inritsu.align.neural.features import STEP_SECONDS, SUBSAMPLING
from inritsu.align.neural.gop import Gop
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.search import frame_scores, outputs_of
from inritsu.align.neural.states import QUIET
from inritsu.hmm.search import viterbi

_GARBAGE = 2.2  # nats for each frame by which other speech falls short of the likeliest output
# The next limits are on a phone's deficit in nats, which is about 0.3 in the right line and 3 in any other.
_SAID = 1.5  # the highest mean deficit at which a line counts as said
_SAID_IF_SHORT, _SHORT = 0.9, 12  # the same limit for a line of fewer phones, which chance fits more easily
_LEAST_GAIN = 3.0  # nats for each phone. A line has about 10; music, in which no phone falls far short, has less
_MISSING = 2.0  # a phone with a greater deficit counts as not said
_BROKEN = 16.0  # a take is incomplete if the excess over _MISSING at either end reaches this


class Take(NamedTuple):
    """A stretch of a long recording in which the speaker says a line of the script, wholly or in part."""

    line: int
    start: int  # frames of the scan
    stop: int
    gain: float  # nats by which the line explains those frames better than other speech would
    flaw: float  # the excess of the take's worst stretch, as in `FitMeasures.local`
    missing: float  # the excess over _MISSING at the take's worse end

    @property
    def complete(self) -> bool:
        return self.missing < _BROKEN

    def overlaps(self, other: "Take") -> bool:
        """Tell whether two takes overlap by more than neighbouring lines do when they run into each other."""
        shared = min(self.stop, other.stop) - max(self.start, other.start)
        return shared > min(15, (self.stop - self.start) / 3, (other.stop - other.start) / 3)


class Spotter:
    def __init__(self, model: AcousticModel, scan: Scan, config: AlignConfig) -> None:
        self._model, self._scan, self._config = model, scan, config

    def takes(self, line: int, graph: DecodingGraph, morae: int, start: int, stop: int) -> Iterator[Take]:
        """Yield every take of the line between these frames: first the best, then the takes on either side."""
        windows, shortest = [(start, stop)], round(self._model.phonology.shortest / STEP_SECONDS)
        while windows:
            start, stop = windows.pop()
            if stop - start < shortest * morae or 2 * len(self._scan.morae_between(start, stop)) < morae:
                continue
            if found := self._best(line, graph, start, stop):
                yield found
                windows += [(start, found.start), (found.stop, stop)]

    def _best(self, line: int, graph: DecodingGraph, start: int, stop: int) -> Take | None:
        log_posteriors = self._scan.log_posteriors[start:stop].astype(np.float32)
        scores = frame_scores(self._model, log_posteriors, SUBSAMPLING * len(log_posteriors), self._config)
        garbage = np.maximum(scores[:, QUIET], scores.max(axis=1) - _GARBAGE * self._config.network_scale)
        scores = np.column_stack([scores, garbage]) - garbage[:, None]
        outside = np.isin(graph.node_of[graph.hmm.unit], [0, len(graph.nodes) - 1])  # the line's outer silences
        columns = np.where(outside, scores.shape[1] - 1, outputs_of(self._model, graph))
        if (found := viterbi(graph.hmm, scores, columns)) is None:
            return None
        path, score = found
        inside = np.flatnonzero(~outside[path[::SUBSAMPLING]])
        if not len(inside):
            return None
        first, after = int(inside[0]), int(inside[-1]) + 1
        states = graph.states(path[SUBSAMPLING * first : SUBSAMPLING * after])
        gop = Gop.of(self._model, log_posteriors[first:after], states)
        deficit = gop.deficit[gop.spoken[gop.edges[:-1]]]
        if deficit.mean() > (_SAID if len(deficit) >= _SHORT else _SAID_IF_SHORT):
            return None
        missing = max(np.cumsum(deficit - _MISSING).max(), np.cumsum(deficit[::-1] - _MISSING).max(), 0)
        gain = score / (SUBSAMPLING * self._config.network_scale)
        if gain < _LEAST_GAIN * len(deficit):
            return None
        return Take(line, start + first, start + after, gain, gop.fit_measures().local, float(missing))
