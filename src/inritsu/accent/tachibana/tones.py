"""Section 3.2.1: the F0 of a mora given its tone and place, from a context tree with a GMM in each leaf."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.stats import gaussian_likelihood, sum_by, with_moments
from inritsu.hmm.transforms import lda
from inritsu.hmm.tree import Tree, grow_tree
from inritsu.storage.records import StoredAs
from inritsu.utterance import FRAME_SHIFT, Phrase, Utterance

_MIN_MORAE = 60  # the fewest morae in a leaf, and for each of the leaf's Gaussians
_MIN_GAIN = 10.0  # nats, for a split of the tree
_VARIANCE_FLOOR = 0.05
_MAX_GAUSSIANS = 2
_SMOOTHING = 10.0  # the weight, in morae, of the average variance in each Gaussian's variance
_THRESHOLDS = np.arange(1, 9)  # the counts of morae that the tree may ask about


def delayed_spans(speech: Speech, delay: float) -> Ints:
    """Return the start and stop frames (morae, 2) in which each mora's F0 is read, `delay` seconds late."""
    frames = len(speech.f0)
    return np.minimum(speech.spans + round(delay / FRAME_SHIFT), [frames - 1, frames])


def features(speech: Speech, start: int, stop: int, delay: float) -> Floats:
    """Return figure 4's vector v_i for each mora of the phrase morae[start:stop]: (morae, 3).

    Its columns are the normalised log F0 at the mora's start, its change over the mora, and the gradient of log F0.
    """
    starts, stops = delayed_spans(speech, delay)[start:stop].T
    at_start, at_end = speech.contour[starts], speech.contour[stops - 1]
    seconds = (stops - starts) * FRAME_SHIFT

    in_phrase = speech.contour[starts[0] : stops[-1]]
    f0_min = in_phrase.min()
    f0_range = max(np.ptp(in_phrase), 1e-3)
    level = (at_start - f0_min) / f0_range  # equation 12
    change = (at_end - at_start) / f0_range
    gradient = (at_end - at_start) / seconds
    return np.column_stack([level, change, gradient])


def _answers(phrase: Phrase) -> Bools:
    """Answer the tree's questions about equation 11's a_i-1, a_i, m, i and m - i, as (morae, questions)."""
    high = np.array(phrase.tones)
    previous_high = np.append(False, high[:-1])
    m = np.full((phrase.length, 1), phrase.length)
    i = np.arange(1, phrase.length + 1)[:, None]
    return np.column_stack([previous_high, high, m <= _THRESHOLDS, i <= _THRESHOLDS, m - i < _THRESHOLDS])


@dataclass(frozen=True)
class ToneModel:
    tree: Annotated[Tree, StoredAs("contexts")]
    rotation: Floats  # (3, 3): decorrelates the features, which the mixtures' diagonal covariances cannot
    mixtures: Annotated[Mixtures, StoredAs("tones")]  # one for each leaf

    @staticmethod
    def train(labelled: Sequence[tuple[Speech, Utterance]], delay: float) -> "ToneModel":
        phrases = [(speech, phrase) for speech, label in labelled for phrase in label.phrases]
        v = np.concatenate([features(speech, phrase.start, phrase.stop, delay) for speech, phrase in phrases])
        answers = np.concatenate([_answers(phrase) for _, phrase in phrases])

        tone_pair = 2 * answers[:, 0] + answers[:, 1]  # LL, LH, HL or HH
        pair_counts = np.bincount(tone_pair, minlength=4).astype(float)
        rotation = lda(pair_counts, sum_by(v, tone_pair, 4), v.T @ v, dimension=3)
        v = v @ rotation

        likelihood = partial(gaussian_likelihood, floor=_VARIANCE_FLOOR)
        tree = grow_tree(with_moments(v), answers, likelihood, _MIN_MORAE, _MIN_GAIN)
        leaves = tree.leaves(answers)
        gaussians = np.clip(np.bincount(leaves, minlength=tree.size) // _MIN_MORAE, 1, _MAX_GAUSSIANS)
        return ToneModel(tree, rotation, Mixtures.fit(v, leaves, gaussians, _SMOOTHING, iterations=10))

    def scores(self, speech: Speech, lattice: Lattice, delay: float) -> Floats:
        """Return equation 11's log P(V | W, A) for each candidate of the lattice."""
        leaves: dict[tuple[int, int], Ints] = {}  # they depend only on a phrase's length and accent type
        scores = np.empty(len(lattice))
        for candidate in range(len(lattice)):
            phrase = lattice.phrase(candidate)
            if phrase.nucleus == 0:  # the first candidate of a span; the span's other candidates share its features
                v = features(speech, phrase.start, phrase.stop, delay)
                by_mora_and_leaf = self.mixtures.log_likelihood(v @ self.rotation)
            shape = phrase.length, phrase.nucleus
            if shape not in leaves:
                leaves[shape] = self.tree.leaves(_answers(phrase))
            scores[candidate] = by_mora_and_leaf[np.arange(phrase.length), leaves[shape]].sum()
        return scores
