"""A voice against a recording that it has not heard. Every measure is a sum and a count, to be pooled later."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.synth.example import Example, is_speech
from inritsu.synth.generate import generate, predicted_durations
from inritsu.synth.voice import Leaves, Voice

CENTS = 1200 / np.log(2)  # in one unit of log F0
_DECIBELS = 10 * np.sqrt(2) / np.log(10)  # in one unit of cepstral distance


class Tally(NamedTuple):
    total: float
    items: int

    @staticmethod
    def of(values: Floats) -> "Tally":
        """Of those that are numbers."""
        return Tally(float(np.nansum(values)), int(np.isfinite(values).sum()))


def f0_error(generated: Floats, example: Example) -> Tally:
    """Squared cents, over the frames of speech that are voiced in both."""
    return Tally.of((CENTS * (generated - example.features.log_f0)[example.speech]) ** 2)


def flat_error(generated: Floats, example: Example, mean: float) -> Tally:
    """The same, on the same frames, for a contour that stays at `mean`."""
    return f0_error(np.where(np.isnan(generated), np.nan, mean), example)


def mean_log_f0(examples: Iterable[Example]) -> float:
    return float(np.nanmean(np.concatenate([example.features.log_f0[example.speech] for example in examples])))


def score(voice: Voice, leaves: Leaves, example: Example, natural: Ints, mean: float) -> dict[str, Tally]:
    """With the `natural` durations, but for the measure of durations. Silences are left out of every one."""
    wanted, speech = example.features, example.speech
    tallies: dict[str, Tally] = {}
    for suffix, global_variance in (("_gv", True), ("", False)):
        made = generate(voice, example.labels, leaves, natural, global_variance)
        distances = np.linalg.norm((made.cepstra - wanted.cepstra)[speech, 1:], axis=1)
        tallies |= {f"f0{suffix}": f0_error(made.log_f0, example), f"mcd{suffix}": Tally.of(_DECIBELS * distances)}
    seconds = predicted_durations(voice, leaves).sum(axis=1) * example.shift - np.diff(example.ends, prepend=0)
    return tallies | {
        "flat_f0": flat_error(made.log_f0, example, mean),
        "voicing": Tally.of(100.0 * (np.isnan(made.log_f0) != np.isnan(wanted.log_f0))[speech]),
        "duration": Tally.of((1000 * seconds[is_speech(example.labels)]) ** 2),
    }
