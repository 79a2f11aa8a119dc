"""The head that hears damage, and its training on the examples that `simulate_damage.py` keeps."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor, nn
from torch.nn import functional

from inritsu.arrays import Floats
from inritsu.quality.head import CLARITY_UNIT, DILATIONS
from inritsu.signal.spectra import BANDS, log_bands
from inritsu_lab.training.phones.network import Convolution
from inritsu_lab.training.recordings.damaged import DRY

Example = Mapping[str, Floats]

_ENCODED, _CHANNELS = 1024, 96
_BATCH_FRAMES, _RATE = 3000, 2e-3
_AUDIBLE = 25.0  # dB below the speech at which music counts as half there
_UNKNOWN_ROOM = DRY - 8  # a recording's own room is not known, so any C50 from here up is as good as dry


class DamageNetwork(nn.Module):
    """`inritsu.quality.head` computes the same with NumPy."""

    def __init__(self) -> None:
        super().__init__()
        self.first, self.second = Convolution(BANDS, _CHANNELS), Convolution(_CHANNELS, _CHANNELS)
        self.projection = nn.Linear(_ENCODED, _CHANNELS)
        self.norms = nn.ModuleList(nn.LayerNorm(_CHANNELS) for _ in DILATIONS)
        self.contexts = nn.ModuleList(nn.Linear(_CHANNELS, _CHANNELS) for _ in DILATIONS)
        self.blocks = nn.ModuleList(Convolution(_CHANNELS, _CHANNELS, dilation=one) for one in DILATIONS)
        self.last_norm, self.output = nn.LayerNorm(_CHANNELS), nn.Linear(_CHANNELS, 4)

    def forward(self, encoded: Tensor, features: Tensor) -> Tensor:
        spectral = functional.relu(self.second(functional.relu(self.first(features))))
        x = self.projection(self._dropped(encoded, 0.3)) + spectral
        for norm, context, block in zip(self.norms, self.contexts, self.blocks, strict=True):
            normal = self._dropped(norm(x), 0.1)
            x = x + functional.relu(block(normal) + context(normal.mean(dim=1, keepdim=True)))
        return self.output(self.last_norm(x))

    def _dropped(self, x: Tensor, share: float) -> Tensor:
        return x * functional.dropout(torch.ones_like(x[:, :1]), share) if self.training else x


def prepared(stored: Example) -> Example:
    """Return a stored example with the features and the targets of each frame."""
    frames = len(stored["bands"])
    music = 1 / (1 + np.exp(np.minimum(stored["music"] - _AUDIBLE, 50) / 1.5))
    return {
        "encoded": stored["encoded"],
        "features": log_bands(stored["bands"]),
        **{name: stored[name].astype(np.float32) for name in ("speech", "noise", "other_voice")},
        "music": np.full(frames, music, np.float32),
        "clarity": np.full(frames, stored["clarity"], np.float32),
    }


def _batches(rng: Generator, examples: Sequence[Example]) -> Iterator[dict[str, Tensor]]:
    """Yield batches of examples of about one length, each cropped to the shortest."""
    lengths = np.array([len(example["speech"]) for example in examples])
    while True:
        order = np.argsort(lengths * rng.uniform(0.85, 1.15, len(lengths)))
        groups = np.split(order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // _BATCH_FRAMES)) + 1)
        for group in (groups[number] for number in rng.permutation(len(groups))):
            frames = lengths[group].min()
            crops = list(zip(group, rng.integers(lengths[group] - frames + 1), strict=True))
            yield {
                name: torch.from_numpy(np.stack([examples[one][name][at : at + frames] for one, at in crops]))
                for name in examples[0]
            }


def _losses(outputs: Tensor, batch: Mapping[str, Tensor]) -> Tensor:
    odds, music, clarity, other = outputs.unbind(dim=-1)
    speech, noise = batch["speech"], batch["noise"] + 1e-5 * batch["speech"].mean(dim=1, keepdim=True)
    power = speech + noise
    snr = (odds.sigmoid() * power).sum(dim=1).log() - ((-odds).sigmoid() * power).sum(dim=1).log()
    true_clarity, heard = batch["clarity"][:, 0] / CLARITY_UNIT, clarity.mean(dim=1)
    dry = _UNKNOWN_ROOM / CLARITY_UNIT
    clarity_error = torch.where(true_clarity < dry, heard - true_clarity, (heard - dry).clamp(max=0))
    return torch.stack(
        [
            0.3 * functional.smooth_l1_loss(odds, (speech / noise + 0.05).log()),
            functional.smooth_l1_loss(snr, (speech.sum(dim=1) / noise.sum(dim=1)).log(), beta=0.5),
            functional.binary_cross_entropy_with_logits(music.mean(dim=1), batch["music"][:, 0]),
            1.5 * functional.smooth_l1_loss(clarity_error, torch.zeros_like(heard), beta=0.3),
            4 * functional.binary_cross_entropy_with_logits(other, batch["other_voice"]),
        ]
    )


def train(examples: Sequence[Example], steps: int, bfloat16: bool, start: Mapping[str, Floats]) -> dict[str, Floats]:
    """Return the weights under the names that `DamageHead` reads. `start` may have earlier ones to go on from."""
    torch.manual_seed(0)
    network, recent = DamageNetwork(), []
    weights = {name.replace(".linear", ""): value for name, value in network.state_dict().items()}
    for name, array in start.items():
        weights[name].copy_(torch.from_numpy(array))
    optimiser = torch.optim.AdamW(network.parameters(), _RATE, weight_decay=0.2, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, _RATE, total_steps=steps, pct_start=0.1)
    for number, batch in zip(range(1, steps + 1), _batches(np.random.default_rng(0), examples), strict=False):
        with torch.autocast("cpu", torch.bfloat16, bfloat16):
            outputs = network(batch["encoded"].to(torch.bfloat16 if bfloat16 else torch.float32), batch["features"])
        losses = _losses(outputs.float(), batch)
        optimiser.zero_grad()
        losses.sum().backward()
        nn.utils.clip_grad_norm_(network.parameters(), 2.0)
        optimiser.step()
        schedule.step()
        recent.append(losses.detach().numpy())
        if number % 250 == 0:
            print(f"step {number}: losses {np.mean(recent[-250:], axis=0).round(3)}", flush=True)
    return {name: value.half().numpy() for name, value in weights.items()}
