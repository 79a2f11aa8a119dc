"""Training the text model's linear member, and the settings that it shares with `text_network`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inritsu.accent.audible import falling_alike, sounding_alike
from inritsu.accent.joint import linear
from inritsu.accent.joint.recurrent import Parameters
from inritsu.accent.joint.text_adaptation import lattice_of
from inritsu.accent.joint.text_features import Hashes, extract
from inritsu.accent.joint.text_model import embedding_numbers
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats
from inritsu.utterance import Utterance


@dataclass(frozen=True)
class TrainingConfig:
    """The settings for training the text model, which conf/accent_text.conf explains."""

    phrasing_share: float
    rohan_weight: float
    linear_epochs: int
    linear_rate: float
    epochs: int
    rohan_epochs: int
    rate: float
    width: int
    layers: int
    dropout: float
    rare_count: float
    decay: float
    linear_weight: float
    network_weight: float


@dataclass(frozen=True)
class Lesson:
    """A sentence, and what its label teaches."""

    lattice: Lattice
    targets: list[tuple[float, Bools]]  # sets of candidates whose summed probability is to be high, each with a weight
    is_foreign: bool = False  # it is labelled by other conventions than jsut-label's

    @staticmethod
    def of(label: Utterance, config: TrainingConfig) -> "Lesson":
        """Teach all the labellings that sound like a label of jsut-label, and a little of its own phrasing."""
        lattice, share = lattice_of(label), config.phrasing_share
        audible, exact = sounding_alike(lattice, label.phrases), lattice.agreeing(label.phrases)
        return Lesson(lattice, [(1 - share, audible), (share, exact)])

    @staticmethod
    def of_falls(label: Utterance, config: TrainingConfig) -> "Lesson":
        """Teach where the pitch falls in a label of another corpus, and nothing of its phrasing."""
        lattice = lattice_of(label)
        return Lesson(lattice, [(config.rohan_weight, falling_alike(lattice, label.phrases))], is_foreign=True)

    def gradient(self, scores: Floats) -> Floats:
        """Return the gradient, by score, of the weighted log probabilities of the targets."""
        expected, _ = self.lattice.posteriors(scores)
        gradient = np.zeros(len(scores))
        for weight, allowed in self.targets:
            gradient += weight * (self.lattice.posteriors(np.where(allowed, scores, -np.inf))[0] - expected)
        return gradient


def train_linear(lessons: Sequence[Lesson], config: TrainingConfig) -> Floats:
    cases = [linear.Case(extract(lesson.lattice), lesson.gradient) for lesson in lessons]
    return linear.train(cases, config.linear_epochs, config.linear_rate)


def with_one_vocabulary(networks: Sequence[tuple[Hashes, Parameters]]) -> tuple[Hashes, list[Parameters]]:
    """Give networks the union of their vocabularies. Each still takes a feature that it never saw for the unknown."""
    union = np.unique(np.concatenate([vocabulary for vocabulary, _ in networks]))
    rows = [np.append(0, embedding_numbers(vocabulary, union)) for vocabulary, _ in networks]
    return union, [one | {"embedding": one["embedding"][own]} for (_, one), own in zip(networks, rows, strict=True)]
