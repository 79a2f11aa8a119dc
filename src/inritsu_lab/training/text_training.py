"""Training the text model's linear member, and the settings that it shares with `text_network`."""

from collections.abc import Sequence
from dataclasses import dataclass

from inritsu.accent.joint import linear
from inritsu.accent.joint.text_adaptation import lattice_of
from inritsu.accent.joint.text_features import extract
from inritsu.arrays import Floats
from inritsu.utterance import Utterance


@dataclass(frozen=True)
class TrainingConfig:
    """The settings for training the text model, which conf/accent_text.conf explains."""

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


def train_linear(labels: Sequence[Utterance], config: TrainingConfig) -> Floats:
    lattices = map(lattice_of, labels)
    cases = [linear.Case(one, extract(one), one.agreeing(one.utterance.phrases)) for one in lattices]
    return linear.train(cases, config.linear_epochs, config.linear_rate)
