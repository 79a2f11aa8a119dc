"""Training a recurrent member of the text model, which `inritsu.accent.joint.recurrent` then runs without PyTorch.

The network scores each mora in each state, and is trained as a semi-Markov CRF on the likelihood of the labels.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import torch
from torch import nn

from inritsu.accent.joint import recurrent, states
from inritsu.accent.joint.states import States
from inritsu.accent.joint.text_features import Hashes, mora_features
from inritsu.accent.joint.text_model import FIRST_FEATURE, embedding_numbers
from inritsu.arrays import Floats, Ints
from inritsu_lab.training.text_training import Lesson, TrainingConfig

_BATCH = 32  # sentences
_MIN_COUNT = 4  # morae that a feature must be seen on to get an embedding
_WARM_UP = 50  # steps
_BETAS = 0.9, 0.99
_EPSILON = 0.03  # the loss is a sum over the batch, and gradients much smaller than this are noise
_GATE_ORDER = [0, 1, 3, 2]  # PyTorch has the candidate before the output gate


class TextNetwork(nn.Module):
    def __init__(self, embeddings: int, config: TrainingConfig) -> None:
        super().__init__()
        width, between_layers = config.width, config.dropout if config.layers > 1 else 0.0
        self.embedding = nn.EmbeddingBag(embeddings, width, mode="sum", sparse=True)
        self.foreign = nn.Parameter(torch.zeros(width))  # takes up the other corpus's conventions, and is not shipped
        self.lstm = nn.LSTM(width, width, config.layers, batch_first=True, dropout=between_layers, bidirectional=True)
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

    def forward(self, numbers: Ints, is_foreign: Floats | float = 0.0) -> torch.Tensor:
        """Return the scores (sentences, morae, states) for embedding numbers (sentences, morae, features)."""
        embedded = self.embedding(torch.from_numpy(numbers).flatten(0, 1)).unflatten(0, numbers.shape[:2])
        embedded = embedded + torch.tensor(is_foreign, dtype=torch.float32).view(-1, 1, 1) * self.foreign
        hidden, _ = self.lstm(self.dropout(embedded))
        return self.output(self.dropout(hidden))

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
    lesson: Lesson
    states: States

    def with_features_hidden(self, chances: Floats, rng: np.random.Generator) -> Ints:
        """Replace each embedding number by 0, the unknown, with its chance. A word's morae share one random draw."""
        utterance = self.lesson.lattice.utterance
        luck = rng.random((len(utterance.words), self.numbers.shape[1]))[utterance.word_of]
        return np.where(luck < chances[self.numbers], 0, self.numbers)

    def gradient(self, scores: Floats) -> Floats:
        """Return the gradient of the label's log likelihood at the network's scores (morae, states)."""
        return self.states.occupancy(self.lesson.gradient(self.states.scores(scores)))


def train_network(lessons: Sequence[Lesson], config: TrainingConfig, seed: int) -> tuple[Hashes, recurrent.Parameters]:
    """Train one network, and return its vocabulary, which does not depend on the seed, and its parameters."""
    rng = np.random.default_rng(seed)
    torch.manual_seed(seed)
    features = [mora_features(lesson.lattice.utterance) for lesson in lessons]
    vocabulary, counts = np.unique(np.concatenate(features), return_counts=True)
    vocabulary, counts = vocabulary[counts >= _MIN_COUNT], counts[counts >= _MIN_COUNT]
    sentences = [
        _Sentence(embedding_numbers(vocabulary, own), lesson, States.of(lesson.lattice))
        for lesson, own in zip(lessons, features, strict=True)
    ]
    chances = _chances_of_hiding(counts, config.rare_count)
    steps = [step for _ in range(config.epochs) for step in _steps(sentences, rng)]

    network = TextNetwork(len(chances), config)
    dense = [network.foreign, *network.lstm.parameters(), *network.output.parameters()]
    optimisers = [
        torch.optim.SparseAdam(network.embedding.parameters(), config.rate, _BETAS, _EPSILON),
        torch.optim.AdamW(dense, config.rate, _BETAS, _EPSILON, config.decay),
    ]
    share_of_rate = partial(_share_of_rate, steps=len(steps))
    schedules = [torch.optim.lr_scheduler.LambdaLR(optimiser, share_of_rate) for optimiser in optimisers]
    for step in steps:
        network.zero_grad()
        for batch in step:
            numbers = np.stack([sentence.with_features_hidden(chances, rng) for sentence in batch])
            scores = network(numbers, np.array([sentence.lesson.is_foreign for sentence in batch]))
            gradients = [one.gradient(own) for one, own in zip(batch, scores.detach().numpy(), strict=True)]
            scores.backward(torch.from_numpy(-np.stack(gradients)))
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


def _steps(sentences: Sequence[_Sentence], rng: np.random.Generator) -> Iterator[list[list[_Sentence]]]:
    """Yield the batches of each step of one epoch.

    A batch's sentences are equally long, which makes an LSTM much faster. Small batches share a step.
    """
    by_length = defaultdict(list)
    for number in rng.permutation(len(sentences)):
        by_length[len(sentences[number].numbers)].append(sentences[number])
    batches = [same[start : start + _BATCH] for same in by_length.values() for start in range(0, len(same), _BATCH)]
    step: list[list[_Sentence]] = []
    for number in rng.permutation(len(batches)):
        step.append(batches[number])
        if sum(map(len, step)) >= _BATCH:
            yield step
            step = []
    if step:
        yield step
