"""Training the text model on labelled sentences."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inritsu.accent.joint import linear, recurrent, states
from inritsu.accent.joint.states import States
from inritsu.accent.joint.text_features import Hashes, extract, mora_features
from inritsu.accent.joint.text_model import FIRST_FEATURE, embedding_numbers
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats, Ints
from inritsu.descent import Adam
from inritsu.utterance import Utterance

_BATCH = 32
_MIN_COUNT = 4  # morae that a feature must be seen on to get an embedding


@dataclass(frozen=True)
class TrainingConfig:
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


def train_network(
    labels: Sequence[Utterance], config: TrainingConfig, seed: int
) -> tuple[Hashes, recurrent.Parameters]:
    """The vocabulary, which the seed does not change, and a network trained on the labels' likelihood."""
    rng = np.random.default_rng(seed)
    features = [mora_features(label) for label in labels]
    vocabulary, counts = np.unique(np.concatenate(features), return_counts=True)
    vocabulary, counts = vocabulary[counts >= _MIN_COUNT], counts[counts >= _MIN_COUNT]
    numbers = [embedding_numbers(vocabulary, one) for one in features]
    # A rare feature is often hidden, so that the network learns what to do with words it has never seen.
    hidden = np.append(
        np.zeros(FIRST_FEATURE), np.maximum(0.05, 0.8 * config.rare_count / (config.rare_count + counts))
    )
    lattices = list(map(lattice_of, labels))
    cases = [(one, States.of(one), one.agreeing(one.utterance.phrases)) for one in lattices]
    parameters = recurrent.initial(len(hidden), config.width, config.layers, states.COUNT, rng)
    optimiser = Adam(parameters, config.decay)
    batches = [batch for _ in range(config.epochs) for batch in _batches([len(one) for one in numbers], rng)]
    for step, batch in enumerate(batches):
        sequences = []
        for i in batch:
            chance = rng.random((len(labels[i].words), numbers[i].shape[1]))[labels[i].word_of]
            sequences.append(np.where(chance < hidden[numbers[i]], 0, numbers[i]))
        rows = np.union1d(np.concatenate(sequences), 0)  # a batch reads and updates only its own embeddings
        local = parameters | {"embedding": parameters["embedding"][rows]}
        outputs, backward = recurrent.run(local, [np.searchsorted(rows, one) for one in sequences], config.dropout, rng)
        slopes = [
            own.occupancy(lattice.gradient(own.scores(output), right)[0])
            for (lattice, own, right), output in zip((cases[i] for i in batch), outputs, strict=True)
        ]
        rate = config.rate * min((step + 1) / 50, 1, 2 * (1 - step / len(batches)))
        optimiser.climb(backward(slopes), rate, {"embedding": rows})
    return vocabulary, parameters


def _batches(lengths: Sequence[int], rng: np.random.Generator) -> list[Ints]:
    """Sentences of about one length go together, so that little is padding."""
    order = np.argsort(lengths + 6 * rng.random(len(lengths)))
    return [order[start : start + _BATCH] for start in rng.permutation(np.arange(0, len(order), _BATCH))]
