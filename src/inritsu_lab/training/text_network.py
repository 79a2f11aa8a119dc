"""Training a recurrent member of the text model, which `inritsu.accent.joint.recurrent` then runs without PyTorch.

The network scores each mora in each state, and is trained as a semi-Markov CRF on the likelihood of the labels.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import torch
from torch import nn
from torch.nn.utils.rnn import PackedSequence, pack_sequence, unpack_sequence

from inritsu.accent.joint import recurrent, states
from inritsu.accent.joint.states import States
from inritsu.accent.joint.text_adaptation import lattice_of
from inritsu.accent.joint.text_features import Hashes, mora_features
from inritsu.accent.joint.text_model import FIRST_FEATURE, embedding_numbers
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats, Ints
from inritsu.utterance import Utterance
from inritsu_lab.training.text_training import TrainingConfig

_BATCH = 32  # sentences
_MIN_COUNT = 4  # morae that a feature must be seen on to get an embedding
_WARM_UP = 50  # batches
_BETAS = 0.9, 0.99
_EPSILON = 0.03  # the loss is a sum over the batch, and gradients much smaller than this are noise
_GATE_ORDER = [0, 1, 3, 2]  # PyTorch has the candidate before the output gate


class TextNetwork(nn.Module):
    def __init__(self, embeddings: int, config: TrainingConfig) -> None:
        super().__init__()
        width, between_layers = config.width, config.dropout if config.layers > 1 else 0.0
        self.embedding = nn.EmbeddingBag(embeddings, width, mode="sum", sparse=True)
        self.lstm = nn.LSTM(width, width, config.layers, dropout=between_layers, bidirectional=True)
        self.dropout = nn.Dropout(config.dropout)
        self.output = nn.Linear(2 * width, states.COUNT, bias=False)

        nn.init.normal_(self.embedding.weight, std=0.05)
        nn.init.normal_(self.output.weight, std=0.1 * (2 * width) ** -0.5)
        for name, parameter in self.lstm.named_parameters():
            if name.startswith("weight"):
                nn.init.normal_(parameter, std=parameter.shape[1] ** -0.5)
            else:
                nn.init.zeros_(parameter)
            if name.startswith("bias_ih"):
                nn.init.ones_(parameter[width : 2 * width])  # the forget gate: start by remembering

    def forward(self, sentences: Sequence[Ints]) -> list[torch.Tensor]:
        """Return each sentence's scores (morae, states), from its embedding numbers (morae, features)."""
        packed: PackedSequence = pack_sequence([torch.from_numpy(one) for one in sentences], enforce_sorted=False)
        embedded = self.dropout(self.embedding(packed.data))
        hidden, _ = self.lstm(packed._replace(data=embedded))
        scores = self.output(self.dropout(hidden.data))
        return unpack_sequence(packed._replace(data=scores))

    def to_parameters(self) -> recurrent.Parameters:
        weights = {name: tensor.numpy() for name, tensor in self.state_dict().items()}

        def both_directions(name: str) -> Floats:
            """Stack PyTorch's two directions of (4W, inputs) or (4W,) into our (2, inputs, 4W) or (2, 1, 4W)."""
            stacked = np.stack([weights[f"lstm.{name}"], weights[f"lstm.{name}_reverse"]])
            by_gate = stacked.reshape(2, 4, self.lstm.hidden_size, -1)[:, _GATE_ORDER]
            return by_gate.reshape(2, 4 * self.lstm.hidden_size, -1).transpose(0, 2, 1)

        parameters = {"embedding": weights["embedding.weight"], "output": weights["output.weight"].T}
        for layer in range(self.lstm.num_layers):
            parameters[f"input{layer}"] = both_directions(f"weight_ih_l{layer}")
            parameters[f"state{layer}"] = both_directions(f"weight_hh_l{layer}")
            parameters[f"bias{layer}"] = both_directions(f"bias_ih_l{layer}") + both_directions(f"bias_hh_l{layer}")
        return parameters


@dataclass(frozen=True)
class _Sentence:
    numbers: Ints  # (morae, features): rows of the embedding
    lattice: Lattice
    states: States
    right: Bools  # the candidates that the label allows

    @staticmethod
    def of(label: Utterance, numbers: Ints) -> "_Sentence":
        lattice = lattice_of(label)
        return _Sentence(numbers, lattice, States.of(lattice), lattice.agreeing(label.phrases))

    def with_features_hidden(self, chances: Floats, rng: np.random.Generator) -> Ints:
        """Replace each embedding number by 0, the unknown, with its chance. A word's morae share one random draw."""
        utterance = self.lattice.utterance
        luck = rng.random((len(utterance.words), self.numbers.shape[1]))[utterance.word_of]
        return np.where(luck < chances[self.numbers], 0, self.numbers)

    def loss(self, scores: torch.Tensor) -> torch.Tensor:
        """Return a loss with the gradient of the label's negative log likelihood, which forward-backward gives."""
        by_candidate, _ = self.lattice.gradient(self.states.scores(scores.detach().numpy()), self.right)
        by_state = self.states.occupancy(by_candidate)
        return -(scores * torch.from_numpy(by_state)).sum()


def train_network(
    labels: Sequence[Utterance], config: TrainingConfig, seed: int
) -> tuple[Hashes, recurrent.Parameters]:
    """Train one network, and return its vocabulary, which does not depend on the seed, and its parameters."""
    rng = np.random.default_rng(seed)
    torch.manual_seed(seed)
    features = [mora_features(label) for label in labels]
    vocabulary, counts = np.unique(np.concatenate(features), return_counts=True)
    vocabulary, counts = vocabulary[counts >= _MIN_COUNT], counts[counts >= _MIN_COUNT]
    sentences = [
        _Sentence.of(label, embedding_numbers(vocabulary, own)) for label, own in zip(labels, features, strict=True)
    ]
    chances = _chances_of_hiding(counts, config.rare_count)
    lengths = [len(sentence.numbers) for sentence in sentences]
    batches = [batch for _ in range(config.epochs) for batch in _batches(lengths, rng)]

    network = TextNetwork(len(chances), config)
    dense = [*network.lstm.parameters(), *network.output.parameters()]
    optimisers = [
        torch.optim.SparseAdam(network.embedding.parameters(), config.rate, _BETAS, _EPSILON),
        torch.optim.AdamW(dense, config.rate, _BETAS, _EPSILON, config.decay),
    ]
    share_of_rate = partial(_share_of_rate, steps=len(batches))
    schedules = [torch.optim.lr_scheduler.LambdaLR(optimiser, share_of_rate) for optimiser in optimisers]
    for batch in batches:
        chosen = [sentences[i] for i in batch]
        outputs = network([sentence.with_features_hidden(chances, rng) for sentence in chosen])
        losses = [sentence.loss(scores) for sentence, scores in zip(chosen, outputs, strict=True)]
        network.zero_grad()
        torch.stack(losses).sum().backward()
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            schedule.step()
    return vocabulary, network.to_parameters()


def _chances_of_hiding(counts: Ints, rare_count: float) -> Floats:
    """Return each embedding's chance of being hidden. Rare features are often hidden, to prepare for unseen words."""
    of_features = np.maximum(0.05, 0.8 * rare_count / (rare_count + counts))
    return np.append(np.zeros(FIRST_FEATURE), of_features)


def _share_of_rate(step: int, steps: int) -> float:
    """Return the factor on the learning rate, which warms up, holds, and falls to 0 over the second half."""
    return min((step + 1) / _WARM_UP, 1, 2 * (1 - step / steps))


def _batches(lengths: Sequence[int], rng: np.random.Generator) -> list[Ints]:
    """Return one epoch's batches. Sentences of similar length go together, so that every LSTM step has a full batch."""
    order = np.argsort(lengths + 6 * rng.random(len(lengths)))
    return [order[start : start + _BATCH] for start in rng.permutation(np.arange(0, len(order), _BATCH))]
