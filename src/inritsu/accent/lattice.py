"""Every accent phrase that an utterance could have, and the semi-Markov search over them.

A model gives each candidate a score, and a labelling scores the sum over its phrases. Phrases have a greatest length,
so time and memory are linear in the length of the utterance.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.compiled import compiled
from inritsu.utterance import Phrase, Utterance

MAX_WORDS, MAX_MORAE = 8, 20  # the limits of a phrase with more than one word; jsut-label has one longer in 20,000
_SUREST = 0.9999  # a confidence of 1 is kept for trusted labels
_MAX_NUCLEUS = 40  # bounds the work on one absurdly long word


@dataclass(frozen=True)
class Lattice:
    """Every accent phrase that an utterance could have, as numbered candidates.

    Candidate c is the phrase of morae[start[c]:stop[c]] with accent type nucleus[c], in order of start.
    """

    utterance: Utterance
    breaks: frozenset[int]  # morae that must start a phrase
    start: Ints
    stop: Ints
    nucleus: Ints

    def __len__(self) -> int:
        return len(self.start)

    @staticmethod
    def of(utterance: Utterance, breaks: Collection[int] | None = None) -> "Lattice":
        """Build the lattice of phrases of whole words that cross no break. The breaks default to the pauses."""
        breaks = frozenset(utterance.pauses if breaks is None else breaks)
        edges, spans = utterance.word_edges, []
        for i, start in enumerate(edges[:-1]):
            for words, stop in enumerate(edges[i + 1 : i + 1 + MAX_WORDS], 1):
                if words > 1 and stop - start > MAX_MORAE:
                    break
                spans.append((start, stop))
                if stop in breaks:
                    break
        return Lattice.over(utterance, spans, breaks)

    @staticmethod
    def over(utterance: Utterance, spans: Iterable[tuple[int, int]], breaks: Collection[int] = ()) -> "Lattice":
        """Build the lattice of every accent type of the given spans, which must be in order of start."""
        starts, stops = np.array(list(spans)).T
        types = np.minimum(stops - starts, _MAX_NUCLEUS)
        nucleus = np.arange(types.sum()) - np.repeat(np.cumsum(types) - types, types)
        return Lattice(utterance, frozenset(breaks), np.repeat(starts, types), np.repeat(stops, types), nucleus)

    @staticmethod
    def joined(lattices: Sequence["Lattice"]) -> "Lattice":
        """Join lattices end to end, so that one search serves them all. The result cannot give a labelling."""
        offsets = np.cumsum([0, *(lattice.stop[-1] for lattice in lattices[:-1])])
        offset = np.repeat(offsets, [len(lattice) for lattice in lattices])
        return Lattice(
            Utterance(tuple(word for lattice in lattices for word in lattice.utterance.words), ()),
            frozenset(offsets.tolist()),
            start=np.concatenate([lattice.start for lattice in lattices]) + offset,
            stop=np.concatenate([lattice.stop for lattice in lattices]) + offset,
            nucleus=np.concatenate([lattice.nucleus for lattice in lattices]),
        )

    @cached_property
    def span(self) -> Ints:
        """Return the number of each candidate's span."""
        return np.cumsum(self.nucleus == 0) - 1

    def log_sum_over_accents(self, scores: Floats) -> Floats:
        """Return for each candidate the log-sum-exp of the scores of all candidates with the same span."""
        return np.logaddexp.reduceat(scores, np.flatnonzero(self.nucleus == 0))[self.span]

    def best(self, scores: Floats) -> Ints:
        """Return the candidates of the labelling with the highest score (Viterbi)."""
        return _best(self.start, self.stop, scores.astype(np.float64))

    def posteriors(self, scores: Floats) -> tuple[Floats, float]:
        """Return each candidate's posterior probability, and the log of the sum over all labellings."""
        return _posteriors(self.start, self.stop, scores.astype(np.float64))

    def gradient(self, scores: Floats, right: Bools) -> tuple[Floats, float]:
        """Return the gradient, by score, of the log probability of the `right` candidates, and that log probability."""
        wanted, log_right = self.posteriors(np.where(right, scores, -np.inf))
        expected, log_all = self.posteriors(scores)
        return wanted - expected, log_right - log_all

    def labelling(self, scores: Floats) -> Utterance:
        """Return the utterance with its best phrases, each with its posterior as its confidence."""
        return self.labelled(self.best(scores), self.posteriors(scores)[0])

    def labelled(self, candidates: Ints, posteriors: Floats) -> Utterance:
        return self.utterance.with_phrases(self.phrase(c, min(_SUREST, float(posteriors[c]))) for c in candidates)

    def phrase(self, candidate: int, confidence: float | None = None) -> Phrase:
        start, stop, nucleus = (int(column[candidate]) for column in (self.start, self.stop, self.nucleus))
        return Phrase(start, stop, nucleus, start in self._pauses, confidence=confidence)

    @cached_property
    def _pauses(self) -> set[int]:
        return self.utterance.pauses

    def agreeing(self, phrases: Iterable[Phrase]) -> Bools:
        """Mark the candidates that equal one of these phrases, or lie where the lattice lacks the given phrase."""
        rows = np.column_stack([self.start, self.stop, self.nucleus]).tolist()
        index = {tuple(row): c for c, row in enumerate(rows)}
        allowed, settled = np.zeros(len(self), bool), np.zeros(self.stop[-1] + 1, int)
        for phrase in phrases:
            if (candidate := index.get(phrase[:3])) is not None:
                allowed[candidate] = True
                settled[phrase.start + 1 : phrase.stop + 1] = 1
        before = np.cumsum(settled)
        return allowed | (before[self.start] == before[self.stop])


@compiled
def _best(start: Ints, stop: Ints, scores: Floats) -> Ints:
    total, last = np.full(stop[-1] + 1, -np.inf), np.zeros(stop[-1] + 1, np.int64)
    total[0] = 0.0
    for c in range(len(start)):
        if total[start[c]] + scores[c] > total[stop[c]]:
            total[stop[c]], last[stop[c]] = total[start[c]] + scores[c], c
    chosen = [last[-1]]
    while start[chosen[-1]] > 0:
        chosen.append(last[start[chosen[-1]]])
    return np.array(chosen[::-1])


@compiled
def _posteriors(start: Ints, stop: Ints, scores: Floats) -> tuple[Floats, float]:
    before, after = np.full(stop[-1] + 1, -np.inf), np.full(stop[-1] + 1, -np.inf)
    before[0] = after[-1] = 0.0
    for c in range(len(start)):
        before[stop[c]] = np.logaddexp(before[stop[c]], before[start[c]] + scores[c])
    for c in range(len(start) - 1, -1, -1):
        after[start[c]] = np.logaddexp(after[start[c]], after[stop[c]] + scores[c])
    return np.exp(before[start] + scores + after[stop] - after[0]), after[0]
