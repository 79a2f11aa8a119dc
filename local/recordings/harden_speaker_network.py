#!/usr/bin/env python3
"""Refit the last layer of the network FIRST, so that telephones and clipping move embeddings less, as NETWORK.

Both change the waveform in ways that training, which changes only spectra, cannot imitate. The fit is a ridge
regression from the statistics of each changed clip of CORPORA to the embedding of the clean one.
"""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy import signal

from inritsu.arrays import Floats
from inritsu.kaldi import step
from inritsu.signal.audio import RATE
from inritsu.speakers.embedding import KIND, VERSION, SpeakerNetwork, statistics
from inritsu.storage.models import load_model, save_model
from inritsu_lab.simulation import recordings
from inritsu_lab.training.recordings import sources

_RIDGE = 0.3  # of the mean variance of a statistic


def channels(rng: Generator, speech: Floats) -> Iterator[Floats]:
    """Yield the speech as it is, through some narrow channel, and clipped."""
    band = signal.butter(
        rng.integers(4, 9), [rng.uniform(60, 400), rng.uniform(3200, 3900)], "bandpass", fs=RATE, output="sos"
    )
    yield speech
    yield recordings.telephone(speech) if rng.random() < 0.5 else signal.sosfilt(band, speech)
    yield recordings.clipped(speech, rng.uniform(10, 26))


def main() -> None:
    args = step.arguments(__doc__, "corpora", "first", "network", conf=False).parse_args()
    rng, model, (_, weights) = (
        np.random.default_rng(0),
        SpeakerNetwork(args.first),
        load_model(args.first, KIND, VERSION),
    )
    clips = (sources.samples_of(paths[0])[: 5 * RATE] for paths in sources.speakers(args.corpora, "train").values())
    pooled = np.array([[statistics(model.frames(one)[1]) for one in channels(rng, clip)] for clip in clips], np.float64)
    inputs = pooled.reshape(-1, pooled.shape[2])
    errors = (pooled[:, :1] - pooled).reshape(inputs.shape) @ weights["output.weight"].T
    covariance, centred = np.cov(inputs.T), inputs - inputs.mean(axis=0)
    ridge = _RIDGE * covariance.diagonal().mean() * np.eye(len(covariance))
    change = np.linalg.solve(covariance + ridge, centred.T @ errors / len(inputs))
    weights["output.weight"] += change.T
    weights["output.bias"] += errors.mean(axis=0) - inputs.mean(axis=0) @ change
    save_model(args.network, KIND, VERSION, {}, weights)


if __name__ == "__main__":
    step.run(main)
