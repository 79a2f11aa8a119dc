"""Comparing texts for one recording by the scores of their alignments."""

from collections.abc import Sequence
from typing import NamedTuple

from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.search import BestPath, frame_scores, outputs_of, search_graph
from inritsu.hmm.search import viterbi
from inritsu.signal.audio import RATE, frame_count
from inritsu.utterance import Transcript, Utterance, Variant, Word


class Scored(NamedTuple):
    score: float  # the scaled log likelihood of the best path, with the costs of its pauses and readings
    best: BestPath
    utterance: Utterance


class Rescorer:
    def __init__(self, forced: ForcedAligner) -> None:
        self._forced, self._model = forced, forced.model
        frames = frame_count(forced.samples)
        self._scores = frame_scores(forced.model, forced.posteriors.log_posteriors, frames, forced.config)

    def __call__(self, transcript: Transcript) -> Scored | None:
        """Align and score a transcript, or return None if the transcript is too long for the recording."""
        graph = search_graph(self._model, transcript, self._forced.config)
        if (found := viterbi(graph.hmm, self._scores, outputs_of(self._model, graph))) is None:
            return None
        path, score = found
        return Scored(score, BestPath(graph, path), graph.utterance(path, len(self._forced.samples) / RATE))

    def said_part(self, words: Sequence[Word], cost: float) -> range:
        """Return the range of the words that were said, leaving out unsaid words at either end for `cost`."""
        count, words = len(words), tuple(words)
        heads = [Variant(0, i + 1, words[i : i + 1], cost) for i in range(1, count)]
        tails = [Variant(i, count, words[i : i + 1], cost) for i in range(count - 1)]
        scored = self(Transcript(words, (*heads, *tails)))
        taken = scored.best.variants if scored else []
        start = next((head.stop - 1 for head in heads if head in taken), 0)
        return range(start, next((tail.start + 1 for tail in tails if tail in taken), count))
