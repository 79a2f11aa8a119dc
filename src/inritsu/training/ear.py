"""The ear's network, and its training as a semi-Markov CRF.

The network scores each mora in each state. The scores are added to a prior that knows only the lengths and types of
phrases, so what is left for the network to learn is a likelihood ratio, which can later be added to any text score.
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

from inritsu.accent.joint import priors, states
from inritsu.arrays import Floats
from inritsu.storage.files import replacing
from inritsu.training.ear_examples import Example

_DILATIONS = (1, 1, 2, 1, 3)
_GAP = max(_DILATIONS)  # empty morae between the utterances of a batch
_SELF_TRUST = 0.6  # the weight of the ear's own score in the posterior that it learns from
_PRIOR_EXAMPLES = 150  # of each source
_KEPT, _REUSES = 6000, 3


@dataclass(frozen=True)
class EarTrainingConfig:
    steps: int
    batch_morae: int
    width: int
    dropout: float
    rate: float
    decay: float


class _Draw(NamedTuple):
    example: Example
    inputs: Floats  # (morae, inputs)
    prior: Floats  # (candidates,)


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


class EarNetwork(nn.Module):
    def __init__(self, inputs: int, width: int, dropout: float) -> None:
        super().__init__()
        self.entry = nn.Sequential(nn.Linear(inputs, width), nn.ReLU(), nn.Linear(width, width))
        self.blocks = nn.ModuleList(_Block(width, dilation, dropout) for dilation in _DILATIONS)
        self.norm = nn.LayerNorm(width)
        self.output = nn.Linear(width, states.COUNT)
        nn.init.zeros_(self.output.weight)

    def forward(self, inputs: torch.Tensor, present: torch.Tensor | None = None) -> tuple[torch.Tensor, torch.Tensor]:
        """From (morae, inputs) to the scores (morae, states), and the last hidden layer (morae, width)."""
        hidden = self.entry(inputs)
        for block in self.blocks:
            hidden = block(hidden, 1.0 if present is None else present)
        hidden = self.norm(hidden)
        return self.output(hidden), hidden


def fit_prior(sources: Sequence[Sequence[Example]]) -> Floats:
    sample = [example for source in sources for example in Random(0).sample(source, min(_PRIOR_EXAMPLES, len(source)))]
    return priors.fit_shapes([(example.lattice, example.teacher) for example in sample])


def train(sources: Sequence[tuple[Sequence[Example], float]], config: EarTrainingConfig, seed: int = 0) -> EarNetwork:
    """Each source comes with its share of the examples drawn."""
    torch.manual_seed(seed)
    draws = _draws(sources, fit_prior([pool for pool, _ in sources]), seed)
    network = EarNetwork(next(draws).inputs.shape[1], config.width, config.dropout)
    optimiser = torch.optim.AdamW(network.parameters(), config.rate, (0.9, 0.98), weight_decay=config.decay, fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(optimiser, lambda step: min((step + 1) / 100, 1 - step / config.steps))
    for step in range(config.steps):
        batch, inputs, present = _batch(draws, config.batch_morae)
        with torch.autocast("cpu", torch.bfloat16, enabled=torch.ops.mkldnn._is_mkldnn_bf16_supported()):
            scores, _ = network(torch.from_numpy(inputs), torch.from_numpy(present))
        by_state = scores.detach().float().numpy()
        gradient = np.zeros_like(by_state)
        for draw, rows in batch:
            gradient[rows] = _gradient(draw.example, draw.prior, by_state[rows])
        optimiser.zero_grad()
        scores.backward(torch.from_numpy(-gradient / config.batch_morae).to(scores.dtype))
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        schedule.step()
        if step % 500 == 0:
            print(f"step {step}: {np.abs(gradient).sum() / 2 / present.sum():.3f} of states wrong", flush=True)
    return network.eval()


def _draws(sources: Sequence[tuple[Sequence[Example], float]], prior_weights: Floats, seed: int) -> Iterator[_Draw]:
    """Endless. Making the inputs costs more than learning from them, so each draw is kept and used a few times."""
    rng, noise = Random(seed), np.random.default_rng(seed)
    pools, shares = zip(*sources, strict=True)
    prior_of: dict[int, Floats] = {}
    kept: deque[_Draw] = deque(maxlen=_KEPT)
    while True:
        example = rng.choice(rng.choices(pools, shares)[0])
        if id(example) not in prior_of:
            prior_of[id(example)] = priors.shapes(example.lattice) @ prior_weights
        kept.append(_Draw(example, example.draw(rng, noise), prior_of[id(example)]))
        yield kept[-1]
        yield from rng.choices(kept, k=_REUSES * len(kept) // _KEPT)


def _batch(draws: Iterator[_Draw], morae: int) -> tuple[list[tuple[_Draw, slice]], Floats, Floats]:
    """Draws with their rows; their inputs end to end (morae, inputs); and (morae, 1), which is 0 between them."""
    batch: list[tuple[_Draw, slice]] = []
    start = 0
    for draw in draws:
        stop = start + len(draw.inputs)
        if stop <= morae:
            batch.append((draw, slice(start, stop)))
            start = stop + _GAP
        elif batch:
            break
    inputs, present = np.zeros((morae, draw.inputs.shape[1]), np.float32), np.zeros((morae, 1), np.float32)
    for draw, rows in batch:
        inputs[rows], present[rows] = draw.inputs, 1
    return batch, inputs, present


def _gradient(example: Example, prior: Floats, by_state: Floats) -> Floats:
    """(morae, states): the states that the teacher and the ear agree on, less those that the ear expects alone."""
    heard = example.states.scores(by_state)
    wanted, _ = example.lattice.posteriors(example.teacher + _SELF_TRUST * heard)
    expected, _ = example.lattice.posteriors(prior + heard)
    return example.states.occupancy(wanted - expected)


def export(network: EarNetwork, path: Path) -> None:
    example = torch.zeros(20, network.entry[0].in_features)
    names = ["inputs", "scores", "hidden"]
    with replacing(path) as temporary, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that this exporter is the older of two
        torch.onnx.export(
            network,
            (example,),
            str(temporary),
            input_names=names[:1],
            output_names=names[1:],
            dynamic_axes={name: {0: "morae"} for name in names},
            dynamo=False,
        )
