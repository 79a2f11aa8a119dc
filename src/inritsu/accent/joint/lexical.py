"""A word's lexical accent, and how it surfaces in the candidate phrases that hold the word.

A word of n morae has one of n + 1 accent types. Type n falls after the word, so it is heard only before a particle.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats, Ints
from inritsu.text.ja import sandhi
from inritsu.utterance import Word

_NEUTRALISED = -1  # marks a phrase whose compound or suffix sets the same accent, whatever the word's own
_CONTRADICTION = 50.0  # the cost in nats of contradicting a given accent; finite, so that a path always exists


class Realisation(NamedTuple):
    """How one word's accent surfaces, with a row for each candidate in which its accent type makes a difference."""

    candidates: Ints
    expected: Ints  # (rows, types): the word's mora (from 1) that each type makes the nucleus, or 0 for none of them
    found: Ints  # (rows,): the word's mora that is the candidate's nucleus, or 0
    is_late: Bools  # the candidate's nucleus lies before the word

    @staticmethod
    def of(lattice: Lattice, index: int) -> "Realisation":
        utterance = lattice.utterance
        start, stop = utterance.word_edges[index : index + 2]
        holding = np.flatnonzero((lattice.start <= start) & (stop <= lattice.stop))
        followers = np.searchsorted(utterance.word_edges, lattice.stop[holding]) - index - 1
        expected = _expected_nuclei(utterance.words[index : index + 1 + followers.max(initial=0)])[followers]
        matters = expected[:, 0] != _NEUTRALISED
        candidates = holding[matters]
        is_accented = lattice.nucleus[candidates] > 0
        place = lattice.start[candidates] + lattice.nucleus[candidates] - start
        is_within = is_accented & (place > 0) & (place <= stop - start)
        return Realisation(candidates, expected[matters], np.where(is_within, place, 0), is_accented & (place <= 0))

    def odds(self, lattice: Lattice, prior: Floats) -> tuple[Ints, Floats]:
        """Return the candidates that depend on the word, and likelihood ratios (candidates, types) against `prior`.

        `prior` is the probability of each candidate's accent, given its span. Every span keeps its total probability. A
        phrase whose nucleus lies before the word says nothing about the word, and is left out.
        """
        candidates = self.candidates[~self.is_late]
        fits = (self.expected == self.found[:, None])[~self.is_late]
        spans, span = np.unique(lattice.span[candidates], return_inverse=True)
        fitting = np.zeros((len(spans), fits.shape[1]))
        np.add.at(fitting, span, prior[candidates, None] * fits)
        whole = np.bincount(span, prior[candidates], len(spans))
        return candidates, fits * whole[span, None] / np.maximum(fitting[span], np.finfo(np.float32).tiny)


def _expected_nuclei(words: Sequence[Word]) -> Ints:
    """Return `Realisation.expected` for a phrase that ends at each word, as (words, types of the first word)."""
    own = length = len(words[0].morae)
    nuclei = list(range(own + 1))
    rows = [[*nuclei[:-1], 0]]
    for before, word in pairwise(words):
        if length == own > 1 and word.surface == "の" and word.pos[1:2] == ("連体化",):
            nuclei[own] = 0  # 橋の is flat
        nuclei = [sandhi.joined(nucleus, length, before, word) for nucleus in nuclei]
        length += len(word.morae)
        row = [nucleus if nucleus <= own else 0 for nucleus in nuclei]
        rows.append(row if len(set(nuclei)) > 1 else [_NEUTRALISED] * len(row))
    return np.array(rows)


def with_given_accents(lattice: Lattice, scores: Floats) -> tuple[Floats, Bools]:
    """Move each span's probability to the accents that the user gave, and mark the candidates that this settles."""
    wrong, settled = np.zeros(len(lattice), bool), np.zeros(len(lattice), bool)
    for index, word in enumerate(lattice.utterance.words):
        if word.accent_from:
            candidates, fits = (_as_marked if word.accent_from == "ruby" else _as_listed)(lattice, index)
            wrong[candidates[~fits]] = settled[candidates] = True
    if not settled.any():
        return scores, settled
    is_possible = np.bincount(lattice.span, ~wrong)[lattice.span] > 0
    allowed = np.where(wrong & is_possible, -np.inf, scores)
    moved = allowed + lattice.log_sum_over_accents(scores) - lattice.log_sum_over_accents(allowed)
    return np.where(wrong, scores - _CONTRADICTION, moved), settled


def _as_listed(lattice: Lattice, index: int) -> tuple[Ints, Bools]:
    """Return the candidates that depend on a word, and whether each fits the word list's accent after sandhi."""
    realisation = Realisation.of(lattice, index)
    accent = min(lattice.utterance.words[index].accent, realisation.expected.shape[1] - 1)
    return realisation.candidates, realisation.found == realisation.expected[:, accent]


def _as_marked(lattice: Lattice, index: int) -> tuple[Ints, Bools]:
    """Return the candidates that hold a word, and whether each falls exactly where the word's ruby says."""
    start, stop = lattice.utterance.word_edges[index : index + 2]
    accent = lattice.utterance.words[index].accent
    candidates = np.flatnonzero((lattice.start <= start) & (stop <= lattice.stop))
    nucleus, ends = lattice.nucleus[candidates], lattice.stop[candidates]
    fall = np.where(nucleus > 0, lattice.start[candidates] + nucleus, ends)  # a flat phrase is high to its end
    if accent:
        return candidates, fall == start + accent
    return candidates, (nucleus == 0) | (fall <= start) | (fall > stop)
