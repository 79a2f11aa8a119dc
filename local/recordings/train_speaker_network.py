#!/usr/bin/env python3
"""Train the network of speakers on the training speakers of CORPORA, and write it to the file NETWORK."""

import numpy as np
import torch

from inritsu.kaldi import step
from inritsu.speakers.embedding import KIND, VERSION
from inritsu.storage.models import save_model
from inritsu_lab.training.recordings import sources, speaker_network

_MOST_CLIPS, _FEWEST_FRAMES = 70, 50  # of a speaker, and of speech in a clip


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "network", conf=False)
    parser.add_argument("--steps", type=int, default=6000)
    parser.add_argument("--bfloat16", action="store_true")
    args = parser.parse_args()
    torch.set_num_threads(1)
    recorded = sources.speakers(args.corpora, "train").values()
    spectra = (map(speaker_network.log_spectra, paths[:_MOST_CLIPS]) for paths in recorded)
    speakers = [own for clips in spectra if (own := [clip for clip in clips if len(clip) >= _FEWEST_FRAMES])]
    sounds = sources.Disturbances.of(args.corpora, unheard=False)
    noise = speaker_network.noise_bands(np.random.default_rng(0), [*sounds.noises, *sounds.music])
    network = speaker_network.train(speakers, noise, args.steps, args.bfloat16)
    weights = {name: array.astype(np.float16) for name, array in speaker_network.arrays_of(network).items()}
    save_model(args.network, KIND, VERSION, {}, weights)


if __name__ == "__main__":
    step.run(main)
