"""Section 3.2.1: the F0 of a mora given its tone and place, from a context tree with a GMM in each leaf."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.stats import gaussian_likelihood, sum_by, with_moments
from inritsu.hmm.transforms import lda
from inritsu.hmm.tree import Tree, grow_tree
from inritsu.utterance import FRAME_SHIFT, Phrase, Utterance

_MIN_COUNT, _MIN_GAIN = 60, 10.0
_COMPONENTS, _SMOOTHING = 2, 10.0
_THRESHOLDS = np.arange(1, 9)


def features(speech: Speech, start: int, stop: int, delay: float) -> Floats:
    """Figure 4, for each mora of a phrase: normalised log F0 at its start, the change over it, and its gradient."""
    spans = np.minimum(speech.spans[start:stop] + round(delay / FRAME_SHIFT), [len(speech.f0) - 1, len(speech.f0)])
    whole = speech.contour[spans[0, 0] : spans[-1, 1]]
    low, height = whole.min(), max(np.ptp(whole), 1e-3)  # equation 12
    first, last = speech.contour[spans[:, 0]], speech.contour[spans[:, 1] - 1]
    seconds = (spans[:, 1] - spans[:, 0]) * FRAME_SHIFT
    return np.column_stack([(first - low) / height, (last - first) / height, (last - first) / seconds])


def _answers(phrase: Phrase) -> Bools:
    """For each mora, about a_i-1, a_i, m, i and m - i (equation 11)."""
    tones, i, m = np.array(phrase.tones), np.arange(1, phrase.length + 1)[:, None], phrase.length
    previous = np.append(False, tones[:-1])
    sizes = np.broadcast_to(m <= _THRESHOLDS, (m, len(_THRESHOLDS)))
    return np.column_stack([previous, tones, sizes, i <= _THRESHOLDS, m - i < _THRESHOLDS])


@dataclass(frozen=True)
class ToneModel:
    tree: Tree
    rotation: Floats  # decorrelates the features, which the mixtures' diagonal covariances cannot
    mixtures: Mixtures

    @staticmethod
    def train(labelled: Sequence[tuple[Speech, Utterance]], delay: float) -> "ToneModel":
        phrases = [(speech, phrase) for speech, label in labelled for phrase in label.phrases]
        v = np.concatenate([features(speech, phrase.start, phrase.stop, delay) for speech, phrase in phrases])
        answers = np.concatenate([_answers(phrase) for _, phrase in phrases])
        pair = answers[:, 0] * 2 + answers[:, 1]
        rotation = lda(np.bincount(pair, minlength=4).astype(float), sum_by(v, pair, 4), v.T @ v, 3)
        v = v @ rotation
        tree = grow_tree(with_moments(v), answers, partial(gaussian_likelihood, floor=0.05), _MIN_COUNT, _MIN_GAIN)
        leaves = tree.leaves(answers)
        sizes = np.clip(np.bincount(leaves, minlength=tree.size) // _MIN_COUNT, 1, _COMPONENTS)
        return ToneModel(tree, rotation, Mixtures.fit(v, leaves, sizes, _SMOOTHING, iterations=10))

    def scores(self, speech: Speech, lattice: Lattice, delay: float) -> Floats:
        """log P(V | W, A) of each candidate."""
        leaves: dict[tuple[int, int], Ints] = {}
        scores = np.empty(len(lattice))
        for c in range(len(lattice)):
            phrase = lattice.phrase(c)
            if phrase.nucleus == 0:  # a new span
                v = features(speech, phrase.start, phrase.stop, delay)
                by_leaf = self.mixtures.log_likelihood(v @ self.rotation)
            if (shape := (phrase.length, phrase.nucleus)) not in leaves:
                leaves[shape] = self.tree.leaves(_answers(phrase))
            scores[c] = by_leaf[np.arange(phrase.length), leaves[shape]].sum()
        return scores
