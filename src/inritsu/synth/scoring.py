"""A voice against a recording that it has not heard. Every measure is a sum and a count, to be pooled later."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.synth.example import VoiceExample, is_speech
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


def f0_error(generated: Floats, example: VoiceExample) -> Tally:
    """Squared cents, over the frames of speech that are voiced in both. `generated` is (frames, 1), in log Hz."""
    return Tally.of((CENTS * (generated - example.features.log_f0)[example.speech]) ** 2)


def flat_error(generated: Floats, example: VoiceExample, mean: float) -> Tally:
    """The same, on the same frames, for a contour that stays at `mean`."""
    return f0_error(np.where(np.isnan(generated), np.nan, mean), example)


def mel_cepstral_distortion(generated: Floats, example: VoiceExample) -> Tally:
    """In dB, over the frames of speech and without c0. `generated` is (frames, cepstra)."""
    differences = (generated - example.features.cepstra)[example.speech, 1:]
    return Tally.of(_DECIBELS * np.linalg.norm(differences, axis=1))


def mean_log_f0(examples: Iterable[VoiceExample]) -> float:
    return float(np.nanmean(np.concatenate([example.features.log_f0[example.speech] for example in examples])))


def score(voice: Voice, leaves: Leaves, example: VoiceExample, natural: Ints, mean: float) -> dict[str, Tally]:
    """With the `natural` durations, but for the measure of durations. Silences are left out of every one."""
    recorded = example.features
    plain = generate(voice, example.labels, leaves, natural, global_variance=False)
    with_gv = generate(voice, example.labels, leaves, natural, global_variance=True)
    voicing_differs = np.isnan(plain.log_f0) != np.isnan(recorded.log_f0)
    predicted_seconds = predicted_durations(voice, leaves).sum(axis=1) * example.shift
    duration_errors = 1000 * (predicted_seconds - np.diff(example.ends, prepend=0))
    return {
        "f0_gv": f0_error(with_gv.log_f0, example),
        "mcd_gv": mel_cepstral_distortion(with_gv.cepstra, example),
        "f0": f0_error(plain.log_f0, example),
        "mcd": mel_cepstral_distortion(plain.cepstra, example),
        "flat_f0": flat_error(plain.log_f0, example, mean),
        "voicing": Tally.of(100.0 * voicing_differs[example.speech]),
        "duration": Tally.of(duration_errors[is_speech(example.labels)] ** 2),
    }
