"""Section 3.1: accent phrase boundaries, from a GMM of three F0 features and the tree over parts of speech."""

from collections.abc import Sequence

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.accent.tachibana.pos_tree import junctions
from inritsu.arrays import Floats
from inritsu.hmm.mixture import Mixtures
from inritsu.utterance import FRAME_SHIFT, Utterance

_COMPONENTS, _SMOOTHING = 2, 5.0
_MIN_RUN = 20  # frames; a gradient over fewer is mostly noise


def features(speech: Speech) -> Floats:
    """Figure 3, between each word and the next: the fall before the dip, the gradient after it, and their turn.

    The dip is the minimum from the middle of the mora before to the end of the mora after. The peaks are the maxima
    on either side of it, and the later one may lie in the second mora, where a phrase's rise ends.
    """
    contour, spans, rows = speech.contour, speech.spans, []
    for edge in speech.utterance.word_edges[1:-1]:
        start, near, stop = spans[edge - 1, 0], spans[edge - 1].sum() // 2, spans[edge : edge + 2, 1].max()
        dip = near + contour[near : spans[edge, 1]].argmin()
        left, right = start + contour[start : dip + 1].argmax(), dip + contour[dip:stop].argmax()
        fall, rise = contour[dip] - contour[left], contour[right] - contour[dip]
        g1, g2 = fall / (max(dip - left, _MIN_RUN) * FRAME_SHIFT), rise / (max(right - dip, _MIN_RUN) * FRAME_SHIFT)
        rows.append((fall, g2, g2 - g1))
    return np.array(rows).reshape(-1, 3)


def train_mixtures(labelled: Sequence[tuple[Speech, Utterance]]) -> Mixtures:
    """P(v | b), for b = 0 and 1 (equation 4)."""
    vectors, outcomes = [], []
    for speech, label in labelled:
        starts, inside = junctions(label)
        vectors.append(features(speech)[inside])
        outcomes.append(starts[1:][inside].astype(int))
    b = np.concatenate(outcomes)
    sizes = np.clip(np.bincount(b, minlength=2) // 30, 1, _COMPONENTS)
    return Mixtures.fit(np.concatenate(vectors), b, sizes, _SMOOTHING, iterations=20)


def span_scores(lattice: Lattice, terms: Floats) -> Floats:
    """Equation 3 for each candidate, from the log terms of each junction by b_i-1 and b_i.

    A phrase takes the terms of the junctions inside it and of the one that ends it, so the lattice's Viterbi search
    over these scores is the paper's search over B.
    """
    utterance = lattice.utterance
    terms = np.concatenate([terms, np.zeros((1, 2, 2))])
    terms[np.isin(utterance.word_edges[1:], list(lattice.breaks))] = 0
    word_of = np.array(utterance.word_of)
    first, last = word_of[lattice.start], word_of[lattice.stop - 1]
    going_on = np.cumsum(terms[:, 0, 0])
    longer = terms[first, 1, 0] + going_on[last - 1] - going_on[first] + terms[last, 0, 1]
    return np.where(first == last, terms[first, 1, 1], longer)
