"""Adapting the text model to a speaker: a change to its linear weights, learned from their labels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.accent.joint import linear, text_model
from inritsu.accent.joint.mixing import fit_to_labels, is_clearly_better
from inritsu.accent.joint.text_features import FeatureBlock, extract
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats
from inritsu.folds import folds
from inritsu.utterance import Utterance

_EPOCHS, _RATE, _FOLDS = 4, 0.02, 4
# The prior's mean and precision for the weights of the shipped score and the change.
_START, _HOLD = np.array([1.0, 0.0]), np.array([100.0, 5.0])
_STRIKING = 0.5  # nats for each sentence: a gain that counts even in a few labels


class _Case(NamedTuple):
    lattice: Lattice
    blocks: list[FeatureBlock]
    right: Bools  # the candidates that the label allows
    offset: Floats  # the shipped model's scores

    def gradient(self, change: Floats) -> Floats:
        return self.lattice.gradient(self.offset + change, self.right)[0]


def _trained(cases: Sequence[_Case]) -> Floats:
    return linear.train([linear.Case(case.blocks, case.gradient) for case in cases], _EPOCHS, _RATE)


def lattice_of(label: Utterance) -> Lattice:
    """Return a label's lattice for training, in which only the pauses that the text shows are given as breaks."""
    return Lattice.of(label, {i for i in label.pauses if label.words[label.word_of[i] - 1].ends_clause})


def fit_text_adaptation(labels: Sequence[Utterance]) -> Floats | None:
    """Learn a change to the linear weights from labels, or return None unless the change clearly helps.

    The change is scaled by how much it helps on held-out sentences.
    """
    cases = [
        _Case(one, extract(one), one.agreeing(one.utterance.phrases), text_model.shipped().scores(one))
        for one in map(lattice_of, labels)
    ]
    held_out, columns = [], []
    for train, test in folds(cases, _FOLDS):
        change = _trained(train)
        held_out += test
        columns += [np.column_stack([case.offset, linear.scores(change, case.blocks)]) for case in test]
    lattice = Lattice.joined([case.lattice for case in held_out])
    right = np.concatenate([case.right for case in held_out])
    scores = np.concatenate(columns)
    text_weight, scale = fit_to_labels(lattice, scores, right, _START, _HOLD)
    new, old = scores @ [text_weight, scale], text_weight * scores[:, 0]
    gain = lattice.gradient(new, right)[1] - lattice.gradient(old, right)[1]
    if scale <= 0 or not (gain > _STRIKING * len(cases) or is_clearly_better(lattice, right, new, old)):
        return None
    return float(scale / text_weight) * _trained(cases)


def adapted_scores(lattice: Lattice, text: Floats, change: Floats | None) -> Floats:
    return text if change is None else text + linear.scores(change, extract(lattice))
