#!/usr/bin/env python3
"""Damage clean speech of CORPORA at random, run the encoder on it, and keep the features and the truth in DIR."""

import numpy as np

from inritsu.align.neural.encoder import store
from inritsu.align.neural.encoder.run import Encoder
from inritsu.kaldi import step
from inritsu.signal.audio import RATE
from inritsu.signal.spectra import mel_power
from inritsu_lab.training.phones.corpora import ENCODER
from inritsu_lab.training.recordings import sources
from inritsu_lab.training.recordings.damaged import clean_stretch, damage

_STUDIO = 0.08  # the share of the examples that are made of words from a studio


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "dir", conf=False)
    parser.add_argument("--minutes", type=float, default=180)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    rng, encoder = np.random.default_rng(args.seed), Encoder(store.fetch(ENCODER.name, ENCODER))
    speakers, studio = list(sources.speakers(args.corpora, "train").values()), sources.studio_words(args.corpora)
    weights = np.array([min(len(paths), 25) for paths in speakers])
    sounds = sources.Disturbances.of(args.corpora, unheard=False)
    args.dir.mkdir(parents=True, exist_ok=True)
    seconds, before, other = 0.0, None, None
    while seconds < 60 * args.minutes:
        words = rng.random() < _STUDIO
        paths = (
            studio[rng.integers(len(studio))]
            if words
            else speakers[rng.choice(len(speakers), p=weights / weights.sum())]
        )
        if paths is before or (speech := clean_stretch(rng, paths, words)) is None:
            continue
        if other is not None:
            truth = damage(rng, speech, other, sounds)._asdict()
            samples = truth.pop("samples")
            features = {"encoded": encoder(samples).astype(np.float16), "bands": mel_power(samples)}
            np.savez(args.dir / f"{args.seed}_{round(seconds):06}.npz", allow_pickle=False, **features, **truth)
            seconds += len(samples) / RATE
        before, other = paths, speech


if __name__ == "__main__":
    step.run(main)
