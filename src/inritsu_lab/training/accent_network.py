"""The acoustic accent model's network, and its training as a semi-Markov CRF.

The network scores each mora in each state. Its scores are added to those of a deaf network, which is trained beside it
to guess the accents from the kinds of phone alone. What is left for the model to learn is therefore a likelihood ratio,
which can later be added to any text score without counting the same knowledge twice.
"""

import warnings
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import torch
from torch import nn

from inritsu.accent.acoustic.inputs import setting
from inritsu.accent.joint import states
from inritsu.arrays import Floats
from inritsu.storage.files import replacing
from inritsu_lab.training.accent_examples import AccentExample

_DILATIONS = (1, 1, 2, 1, 3)
_GAP = max(_DILATIONS)  # empty morae between the utterances of a batch
_SELF_TRUST = 0.7  # the weight of the model's own score in the posterior that the model learns from
_KEPT, _REUSES = 6000, 3


@dataclass(frozen=True)
class AccentTrainingConfig:
    steps: int
    bfloat16: bool
    batch_morae: int = 1024
    width: int = 96
    dropout: float = 0.1
    rate: float = 4e-3
    decay: float = 0.1


class ExampleSource(NamedTuple):
    examples: Sequence[AccentExample]
    share: float  # this source's share of the examples drawn


class _Draw(NamedTuple):
    example: AccentExample
    inputs: Floats  # (morae, inputs) for the model
    setting: Floats  # (morae, inputs) for the deaf network


class _Block(nn.Module):
    """A residual convolution over three morae."""

    def __init__(self, width: int, dilation: int, dropout: float) -> None:
        super().__init__()
        self.dilation = dilation
        self.norm = nn.LayerNorm(width)
        self.convolution = nn.Linear(3 * width, width)
        self.projection = nn.Linear(width, width)
        self.dropout = nn.Dropout(dropout)

    def forward(self, hidden: torch.Tensor, present: torch.Tensor) -> torch.Tensor:
        here = self.norm(hidden) * present
        padded = nn.functional.pad(here, (0, 0, self.dilation, self.dilation))
        context = torch.cat([padded[: -2 * self.dilation], here, padded[2 * self.dilation :]], dim=1)
        return hidden + self.projection(self.dropout(torch.relu(self.convolution(context))))


class AccentNetwork(nn.Module):
    def __init__(self, inputs: int, width: int, dropout: float, dilations: Sequence[int] = _DILATIONS) -> None:
        super().__init__()
        self.entry = nn.Sequential(nn.Linear(inputs, width), nn.ReLU(), nn.Linear(width, width))
        self.blocks = nn.ModuleList(_Block(width, dilation, dropout) for dilation in dilations)
        self.norm = nn.LayerNorm(width)
        self.output = nn.Linear(width, states.COUNT)
        nn.init.zeros_(self.output.weight)

    def forward(self, inputs: torch.Tensor, present: torch.Tensor | None = None) -> torch.Tensor:
        """Return the scores (morae, states) for (morae, inputs). `present` (morae, 1) is 0 between utterances."""
        hidden = self.entry(inputs)
        for block in self.blocks:
            hidden = block(hidden, 1.0 if present is None else present)
        return self.output(self.norm(hidden))


def train(sources: Sequence[ExampleSource], config: AccentTrainingConfig, seed: int = 0) -> AccentNetwork:
    torch.manual_seed(seed)
    draws = _draws(sources, seed)
    first = next(draws)
    acoustic = AccentNetwork(first.inputs.shape[1], config.width, config.dropout)
    deaf = AccentNetwork(first.setting.shape[1], config.width // 2, config.dropout, _DILATIONS[:3])
    parameters = [*acoustic.parameters(), *deaf.parameters()]
    optimiser = torch.optim.AdamW(parameters, config.rate, (0.9, 0.98), weight_decay=config.decay, fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(optimiser, lambda step: min((step + 1) / 100, 1 - step / config.steps))
    for step in range(config.steps):
        batch, rows = _batch(draws, config.batch_morae)
        inputs = _laid_out([draw.inputs for draw in batch], rows, config.batch_morae)
        settings = _laid_out([draw.setting for draw in batch], rows, config.batch_morae)
        present = _laid_out([np.ones((len(draw.inputs), 1)) for draw in batch], rows, config.batch_morae)
        with torch.autocast("cpu", torch.bfloat16, enabled=config.bfloat16):
            scores = torch.stack([acoustic(inputs, present), deaf(settings, present)]).float()
        values = scores.detach().numpy()
        gradient = np.zeros_like(values)
        for draw, own in zip(batch, rows, strict=True):
            gradient[:, own] = _gradients(draw.example, *values[:, own])
        optimiser.zero_grad()
        scores.backward(torch.from_numpy(-gradient / config.batch_morae))
        nn.utils.clip_grad_norm_(parameters, 1.0)
        optimiser.step()
        schedule.step()
        if step % 500 == 0:
            wrong, wrong_if_deaf = np.abs(gradient).sum(axis=(1, 2)) / 2 / float(present.sum())
            print(f"step {step}: {wrong:.3f} of states wrong, and {wrong_if_deaf:.3f} without the audio", flush=True)
    return acoustic.eval()


def _draws(sources: Sequence[ExampleSource], seed: int) -> Iterator[_Draw]:
    """Yield draws endlessly. Making inputs costs more than learning from them, so each draw is used a few times."""
    rng, noise = Random(seed), np.random.default_rng(seed)
    kept: deque[_Draw] = deque(maxlen=_KEPT)
    while True:
        (number,) = rng.choices(range(len(sources)), [source.share for source in sources])
        example = rng.choice(sources[number].examples)
        which_source = np.eye(len(sources))[np.full(example.states.morae, number)]
        kept.append(_Draw(example, example.draw(rng, noise), np.column_stack([*setting(example.timing), which_source])))
        yield kept[-1]
        yield from rng.choices(kept, k=_REUSES * len(kept) // _KEPT)


def _batch(draws: Iterator[_Draw], morae: int) -> tuple[list[_Draw], list[slice]]:
    """Take as many draws as fit end to end in `morae` rows, and return the draws and the rows of each."""
    batch: list[_Draw] = []
    rows: list[slice] = []
    for draw in draws:
        start = rows[-1].stop + _GAP if rows else 0
        if start + len(draw.inputs) <= morae:
            batch.append(draw)
            rows.append(slice(start, start + len(draw.inputs)))
        elif batch:
            break
    return batch, rows


def _laid_out(arrays: Sequence[Floats], rows: Sequence[slice], morae: int) -> torch.Tensor:
    """Return a tensor (morae, columns) with each array in its rows, and zeros between the arrays."""
    whole = np.zeros((morae, arrays[0].shape[1]), np.float32)
    for array, own in zip(arrays, rows, strict=True):
        whole[own] = array
    return torch.from_numpy(whole)


def _gradients(example: AccentExample, acoustic: Floats, deaf: Floats) -> tuple[Floats, Floats]:
    """Return the gradient for each network's scores (morae, states): the wanted occupancy minus the expected."""
    heard, prior = example.states.scores(acoustic), example.states.scores(deaf)
    wanted, _ = example.lattice.posteriors(example.teacher + _SELF_TRUST * heard)
    with_audio, _ = example.lattice.posteriors(prior + heard)
    without_audio, _ = example.lattice.posteriors(prior)
    return example.states.occupancy(wanted - with_audio), example.states.occupancy(wanted - without_audio)


def export(network: AccentNetwork, path: Path) -> None:
    example = torch.zeros(20, network.entry[0].in_features)
    names = ["inputs", "scores"]
    with replacing(path) as temporary, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # PyTorch warns that this exporter is the older of two
        torch.onnx.export(
            network,
            (example,),
            str(temporary),
            input_names=names[:1],
            output_names=names[1:],
            dynamic_axes={name: {0: "morae"} for name in names},
            dynamo=False,
        )
