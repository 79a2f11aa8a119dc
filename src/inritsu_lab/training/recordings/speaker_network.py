"""An x-vector network (Snyder et al.) that hears 0.3 s at a time, trained by additive-margin softmax.

Most speakers have a single sentence, so each crop is changed in the spectral domain before the network sees it.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from scipy import fft
from torch import Tensor, nn
from torch.nn import functional

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE
from inritsu.signal.spectra import BANDS, FLOOR, HZ, mel_filters, power_spectra, speech_level
from inritsu.speakers.embedding import DILATIONS, spoken_frames
from inritsu_lab.training.phones import noises
from inritsu_lab.training.phones.network import Convolution
from inritsu_lab.training.recordings.sources import samples_of

_CHANNELS, _POOLED, SIZE = 160, 384, 128
_TRACTS = (0.89, 1.0, 1.12)  # each speaker counts as three, with these factors of the formants and of F0
_SMOOTH = 28  # cepstral coefficients that make the envelope of a spectrum; the rest are its harmonics
_BATCH, _GROUP, _CROP = 96, 8, 64  # crops in a batch, crops that share a warp, and frames in a crop
_SCALE, _MARGIN, _RATE = 24.0, 0.2, 3e-3


class SpeakerNetwork(nn.Module):
    """`inritsu.speakers.embedding` computes the same with NumPy."""

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.ModuleList(
            [Convolution(BANDS, _CHANNELS), *(Convolution(_CHANNELS, _CHANNELS, dilation=x) for x in DILATIONS)]
        )
        self.norms = nn.ModuleList(nn.LayerNorm(_CHANNELS) for _ in self.layers)
        self.wide = nn.Linear(_CHANNELS, _POOLED)
        self.pooled_norm = nn.BatchNorm1d(2 * _POOLED, affine=False)
        self.output = nn.Linear(2 * _POOLED, SIZE)

    def forward(self, features: Tensor) -> Tensor:
        x = self.norms[0](functional.relu(self.layers[0](features)))
        for layer, norm in zip(self.layers[1:], self.norms[1:], strict=True):
            x = norm(x + functional.relu(layer(x)))
        frames = functional.relu(self.wide(x))
        mean = frames.mean(dim=1).float()
        deviation = (frames.square().mean(dim=1).float() - mean**2).clamp(min=0).add(1e-3).sqrt()
        return self.output(
            functional.dropout(self.pooled_norm(torch.cat([mean, deviation], dim=1)), 0.1, self.training)
        )


def log_spectra(path: Path) -> Floats:
    """Return the log power spectra of a recording's speech, relative to its level."""
    spectra = np.concatenate(list(power_spectra(samples_of.__wrapped__(path))))
    power = (spectra @ mel_filters()).sum(axis=1)
    return np.log(spectra[spoken_frames(power)] / speech_level(power) + 1e-10).astype(np.float16)


def noise_bands(rng: Generator, paths: Sequence[Path]) -> Floats:
    """Return the mel bands of these sounds and of synthetic noises and tunes, one after another, each at unit power."""
    made = [make(rng, 3 * RATE) for make in (noises.hiss, noises.hiss, noises.gusts, noises.hum, noises.tune) * 30]
    bands = [np.concatenate(list(power_spectra(one))) @ mel_filters() for one in (*map(samples_of, paths), *made)]
    return np.concatenate([one[:1000] / one.sum(axis=1).mean() for one in bands])


@cache
def _warp(formants: float, pitch: float) -> Tensor:
    """Return the matrix that scales the frequencies of a log spectrum's envelope and of its harmonics."""

    def stretch(factor: float) -> Floats:
        return np.array([np.interp(HZ / factor, HZ, row) for row in np.eye(len(HZ))])

    envelope = fft.idct(fft.dct(np.eye(len(HZ)), 1) * np.clip((_SMOOTH - np.arange(len(HZ))) / 8, 0, 1), 1)
    return torch.tensor(
        envelope @ stretch(formants) + (np.eye(len(HZ)) - envelope) @ stretch(pitch), dtype=torch.float32
    )


def batches(rng: Generator, speakers: Sequence[Sequence[Floats]], noise: Floats) -> Iterator[tuple[Tensor, Tensor]]:
    """Yield the features of crops, and their classes. A speaker's pitch varies widely, as it does in acting."""
    weights = np.array([min(sum(map(len, clips)), 8000) for clips in speakers]) ** 0.7
    centres = HZ @ mel_filters() / mel_filters().sum(axis=0)
    colours = np.array([noises.random_response(rng, centres, 2.5, 1.2) ** 2 for _ in range(4000)], np.float32)
    for colour in colours[:300]:  # telephones and cheap codecs
        colour *= 1e-5 + (centres < rng.uniform(3300, 7000)) * (centres > rng.choice([0, 300]))
    filters, steps = torch.tensor(mel_filters()), np.arange(_CROP)
    while True:
        chosen = rng.choice(len(speakers), _BATCH, p=weights / weights.sum())
        clips = [speakers[one][int(rng.integers(len(speakers[one])))] for one in chosen]
        crops = np.stack([clip[(rng.integers(len(clip)) + steps) % len(clip)] for clip in clips])
        tracts = rng.integers(len(_TRACTS), size=_BATCH // _GROUP)
        acted = rng.normal(0, np.where(rng.random(len(tracts)) < 0.3, 0.25, 0.04))
        warps = [
            _warp(round(_TRACTS[tract] * np.exp(0.06 * shift), 2), round(_TRACTS[tract] * np.exp(shift) * 25) / 25)
            for tract, shift in zip(tracts, acted.clip(-0.5, 0.5), strict=True)
        ]
        spectra = torch.from_numpy(crops).float().reshape(len(warps), -1, len(HZ)) @ torch.stack(warps)
        bands = (spectra.exp() @ filters).reshape(_BATCH, _CROP, BANDS).numpy()
        bands = _disturbed(rng, bands, noise)
        bands *= np.where(rng.random((_BATCH, 1)) < 0.6, colours[rng.integers(len(colours), size=_BATCH)], 1)[:, None]
        level = np.sort(bands.sum(axis=2))[:, -3] * rng.lognormal(0.1, 0.3, _BATCH).astype(np.float32)
        features = (torch.from_numpy(bands / level[:, None, None]) + FLOOR).log() / 4 + 2.2
        yield features, torch.tensor(chosen * len(_TRACTS) + tracts.repeat(_GROUP))


def _disturbed(rng: Generator, bands: Floats, noise: Floats) -> Floats:
    """Give some crops the smear of a room, and some noise."""
    lags = np.subtract.outer(np.arange(_CROP), np.arange(_CROP))
    for crop in bands:
        if rng.random() < 0.15:
            crop += (rng.uniform(0.03, 0.4) * (lags > 0) * rng.uniform(0.4, 0.8) ** np.abs(lags)) @ crop
        if rng.random() < 0.4:
            start = rng.integers(len(noise) - _CROP)
            crop += noise[start : start + _CROP] * np.float32(crop.sum() / _CROP * 10 ** (-rng.uniform(8, 35) / 10))
    return bands


def train(speakers: Sequence[Sequence[Floats]], noise: Floats, steps: int, bfloat16: bool) -> SpeakerNetwork:
    torch.manual_seed(0)
    network, classes = SpeakerNetwork(), nn.Parameter(0.1 * torch.randn(len(speakers) * len(_TRACTS), SIZE))
    optimiser = torch.optim.AdamW([*network.parameters(), classes], _RATE, weight_decay=0.05, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, _RATE, total_steps=steps, pct_start=0.08)
    for number, (features, labels) in zip(
        range(steps), batches(np.random.default_rng(0), speakers, noise), strict=False
    ):
        with torch.autocast("cpu", torch.bfloat16, bfloat16):
            cosines = (functional.normalize(network(features)) @ functional.normalize(classes).T).float()
        margins = torch.zeros_like(cosines).scatter_(1, labels[:, None], _MARGIN * min(1, 3 * number / steps))
        loss = functional.cross_entropy(_SCALE * (cosines - margins), labels)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        if number % 200 == 0:
            print(f"step {number}: loss {loss.item():.2f}", flush=True)
    return network.eval()


def arrays_of(network: SpeakerNetwork) -> dict[str, Floats]:
    """Return the weights under the names that `SpeakerModel` reads, with the batch norm folded into the output."""
    state = {name: value.numpy() for name, value in network.state_dict().items()}
    output = state["output.weight"] / np.sqrt(state["pooled_norm.running_var"] + network.pooled_norm.eps)
    state |= {"output.weight": output, "output.bias": state["output.bias"] - output @ state["pooled_norm.running_mean"]}
    return {name.replace(".linear", ""): value for name, value in state.items() if not name.startswith("pooled_norm")}
