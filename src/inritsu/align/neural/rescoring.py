"""Comparing texts for one recording by the scores of their alignments."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.search import BestPath, frame_scores, outputs_of, search_graph
from inritsu.align.neural.substitutions import Replacement, find_replacements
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
        """None if it is too long to have been said."""
        graph = search_graph(self._model, transcript, self._forced.config)
        if (found := viterbi(graph.hmm, self._scores, outputs_of(self._model, graph))) is None:
            return None
        path, score = found
        return Scored(score, BestPath(graph, path), graph.utterance(path, len(self._forced.samples) / RATE))

    def said_part(self, words: Sequence[Word], cost: float) -> range:
        """The words without those at each end that were not said. Leaving any out has this cost."""
        count, words = len(words), tuple(words)
        heads = [Variant(0, i + 1, words[i : i + 1], cost) for i in range(1, count)]
        tails = [Variant(i, count, words[i : i + 1], cost) for i in range(count - 1)]
        scored = self(Transcript(words, (*heads, *tails)))
        taken = scored.best.variants if scored else []
        start = next((head.stop - 1 for head in heads if head in taken), 0)
        return range(start, next((tail.start + 1 for tail in tails if tail in taken), count))

    def heard_otherwise(self, utterance: Utterance, cost: float) -> list[Replacement]:
        """Words that lose to the morae heard in their place, or to nothing, even at this cost against those."""
        words = utterance.words
        offered = {}
        for start, stop, morae in self._differences(utterance):
            spoken = words[start]._replace(morae=tuple(morae), punctuation=words[stop - 1].punctuation)
            if morae:
                offered[Variant(start, stop, (spoken,), cost)] = Replacement(start, stop, morae)
            elif start:  # a path tells only of the words that are on it
                offered[Variant(start - 1, stop, (words[start - 1],), cost)] = Replacement(start, stop, morae)
        scored = self(Transcript(words, tuple(offered))) if offered else None
        return [offered[variant] for variant in scored.best.variants] if scored else []

    def _differences(self, utterance: Utterance) -> Iterator[Replacement]:
        """What was heard between two words counts as a part of the first."""
        phonology = self._model.phonology
        comparable = phonology.comparable(utterance)
        for word in comparable.words:
            place = word.morae[0].start, word.morae[-1].end
            for start, stop, morae in find_replacements(phonology, comparable, self._forced.morae, [place]):
                if start < stop:
                    yield Replacement(start, stop, morae)
                elif start:
                    yield Replacement(start - 1, stop, [*comparable.words[start - 1].morae, *morae])
