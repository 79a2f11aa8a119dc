"""Training the text model's linear member, and what `inritsu_lab.training.text_network` shares with that."""

from collections.abc import Sequence
from dataclasses import dataclass

from inritsu.accent.joint import linear
from inritsu.accent.joint.text_features import extract
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.utterance import Utterance


@dataclass(frozen=True)
class TrainingConfig:
    """conf/accent_text.conf explains these."""

    linear_epochs: int
    linear_rate: float
    epochs: int
    rate: float
    width: int
    layers: int
    dropout: float
    rare_count: float
    decay: float
    linear_weight: float
    network_weight: float


def lattice_of(label: Utterance) -> Lattice:
    """Only the pauses that the text shows are given. The others are boundaries for the model to find."""
    return Lattice.of(label, {i for i in label.pauses if label.words[label.word_of[i] - 1].ends_clause})


def train_linear(labels: Sequence[Utterance], config: TrainingConfig) -> Floats:
    lattices = map(lattice_of, labels)
    cases = [linear.Case(one, extract(one), one.agreeing(one.utterance.phrases)) for one in lattices]
    return linear.train(cases, config.linear_epochs, config.linear_rate)
