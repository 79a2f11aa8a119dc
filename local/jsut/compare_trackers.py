#!/usr/bin/env python3
"""Compare the F0 trackers on speech whose F0 is known: DATA's recordings, resynthesized with WORLD at four heights.

The speech is synthetic, and made from Harvest's own analysis, which favours WORLD's trackers.
"""

import time
from dataclasses import replace
from typing import get_args

import numpy as np

from inritsu.arrays import Floats
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.report.results import table, write_results
from inritsu.signal import world
from inritsu.signal.audio import RATE, read_audio
from inritsu.signal.pitch import PitchConfig, Tracker, extract_f0, speaker_range

OCTAVES = (-1.3, -0.7, 0.0, 1.0)
SECONDS = 40


def true_f0(parameters: world.Parameters) -> Floats:
    """Return the F0 of the clearly periodic frames, and 0 elsewhere.

    Like ours, it lies midway between WORLD's frames.
    """
    f0 = np.where(parameters.aperiodicity[:, 32] < 0.2, parameters.f0, 0)
    return np.sqrt(f0[:-1] * f0[1:])


def main() -> None:
    args = step.arguments(__doc__, "data", "dir").parse_args()
    data, config = DataDir(args.data), load_config(PitchConfig, "pitch.conf", args.conf)
    analysed = [world.analyse(read_audio(data.source(key))) for key in step.sample(data.duration, SECONDS)]
    voices = {octaves: [world.synthesize(one, octaves) for one in analysed] for octaves in OCTAVES}
    truth = [true_f0(one) for one in analysed]
    median, results = np.median(np.concatenate([f0[f0 > 0] for f0 in truth])), {}
    for tracker in get_args(Tracker):
        own, row, spent = replace(config, tracker=tracker), {}, 0.0
        for octaves, recordings in voices.items():
            f0_range, start = speaker_range(recordings, own), time.process_time()
            found = [extract_f0(samples, own, f0_range) for samples in recordings]
            spent += time.process_time() - start
            ratios = [f0[: len(true)][true > 0] / true[true > 0] for f0, true in zip(found, truth, strict=True)]
            ratio = np.concatenate(ratios) / 2**octaves
            gross = np.abs(ratio[ratio > 0] - 1) > 0.2
            row[f"{median * 2**octaves:.0f} Hz"] = f"{100 * gross.mean():.1f} / {100 * (ratio == 0).mean():.1f}"
        audio = sum(len(samples) for recordings in voices.values() for samples in recordings) / RATE
        results[tracker] = row | {"CPU s per s": f"{spent / audio:.4f}"}
    lines = table(["tracker", *results[config.tracker]], ([name, *row.values()] for name, row in results.items()))
    write_results(
        args.dir, results, ["Voiced frames that are over 20% off / that are missed (%), by median F0.", "", *lines]
    )


if __name__ == "__main__":
    step.run(main)
