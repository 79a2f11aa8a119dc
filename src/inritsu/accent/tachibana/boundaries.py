"""Section 3.1: accent phrase boundaries, from a GMM of three F0 features and the tree over parts of speech."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.accent.tachibana.pos_tree import junctions
from inritsu.accent.tachibana.tones import delayed_spans
from inritsu.arrays import Floats
from inritsu.hmm.mixture import Mixtures
from inritsu.utterance import FRAME_SHIFT, Utterance

_MAX_GAUSSIANS = 2
_JUNCTIONS_PER_GAUSSIAN = 30
_SMOOTHING = 5.0  # the weight, in junctions, of the average variance in each Gaussian's variance
_MIN_RUN = 20  # frames; a gradient over fewer is mostly noise


class SearchWindow(NamedTuple):
    """Where Figure 3's points are sought: the minimum near the word boundary, and the maxima in the adjacent morae.

    The minimum's window opens in the middle of the mora before the boundary, and the first maximum's at its start.
    """

    delay: float  # seconds by which F0 lags the morae
    minimum_reach: float = 0.5  # the share of the mora after the boundary in which the minimum may lie
    maximum_reach: int = 1  # the morae after the boundary in which the second maximum may lie


def features(speech: Speech, window: SearchWindow) -> Floats:
    """Return figure 3's vector v_i for each junction between words: (words - 1, 3).

    Its columns are the change of log F0 down to the minimum, the gradient g2 after it, and the turn g2 - g1.
    """
    log_f0 = speech.contour
    spans = delayed_spans(speech, window.delay)
    vectors = []
    for mora in speech.utterance.word_edges[1:-1]:
        before_start, before_stop = spans[mora - 1]
        after_start, after_stop = spans[mora]
        near_start = (before_start + before_stop) // 2
        near_stop = after_start + math.ceil(window.minimum_reach * (after_stop - after_start))
        search_stop = spans[mora : mora + window.maximum_reach, 1].max()

        minimum = near_start + log_f0[near_start:near_stop].argmin()
        left_maximum = before_start + log_f0[before_start : minimum + 1].argmax()
        right_maximum = minimum + log_f0[minimum:search_stop].argmax()

        g1 = _gradient(log_f0, left_maximum, minimum)
        g2 = _gradient(log_f0, minimum, right_maximum)
        vectors.append((log_f0[minimum] - log_f0[left_maximum], g2, g2 - g1))
    return np.array(vectors).reshape(-1, 3)


def _gradient(log_f0: Floats, first: int, last: int) -> float:
    """Return the slope of log F0 between two frames, in octaves a second."""
    seconds = max(last - first, _MIN_RUN) * FRAME_SHIFT
    return (log_f0[last] - log_f0[first]) / seconds


def train_mixtures(labelled: Sequence[tuple[Speech, Utterance]], window: SearchWindow) -> Mixtures:
    """Train equation 4's P(v | b). Mixture 0 models junctions within a phrase, and mixture 1 phrase boundaries."""
    vectors, outcomes = [], []
    for speech, label in labelled:
        starts_phrase, is_candidate = junctions(label)
        vectors.append(features(speech, window)[is_candidate])
        outcomes.append(starts_phrase[1:][is_candidate].astype(int))
    b = np.concatenate(outcomes)
    gaussians = np.clip(np.bincount(b, minlength=2) // _JUNCTIONS_PER_GAUSSIAN, 1, _MAX_GAUSSIANS)
    return Mixtures.fit(np.concatenate(vectors), b, gaussians, _SMOOTHING, iterations=20)


def span_scores(lattice: Lattice, terms: Floats) -> Floats:
    """Return equation 3 for each candidate, from the log terms (words - 1, 2, 2) by junction, b_i-1 and b_i.

    A phrase takes the terms of the junctions inside it and of the one that ends it, so the lattice's Viterbi search
    over these scores is the paper's search over B.
    """
    utterance = lattice.utterance
    terms = np.concatenate([terms, np.zeros((1, 2, 2))])  # now terms[w] is of the junction after word w
    at_break = np.isin(utterance.word_edges[1:], list(lattice.breaks))
    terms[at_break] = 0  # a pause is a boundary for certain
    word_of = np.array(utterance.word_of)
    first, last = word_of[lattice.start], word_of[lattice.stop - 1]

    of_one_word = terms[first, 1, 1]
    going_on = np.cumsum(terms[:, 0, 0])
    opening, closing = terms[first, 1, 0], terms[last, 0, 1]
    of_several_words = opening + going_on[last - 1] - going_on[first] + closing
    return np.where(first == last, of_one_word, of_several_words)
