"""Score a voice against a recording that it was not trained on. Each measure is a sum and a count, for pooling."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.synth.example import VoiceExample, is_speech
from inritsu.synth.generate import generate, predicted_durations
from inritsu.synth.voice import Leaves, Voice

CENTS = 1200 / np.log(2)  # cents in one unit of log F0
_DECIBELS = 10 * np.sqrt(2) / np.log(10)  # decibels in one unit of cepstral distance


class Tally(NamedTuple):
    total: float
    items: int

    @staticmethod
    def of(values: Floats) -> "Tally":
        """Return the sum and the count of the values that are not NaN."""
        return Tally(float(np.nansum(values)), int(np.isfinite(values).sum()))


def f0_error(generated: Floats, example: VoiceExample) -> Tally:
    """Return the squared F0 error in cents, over speech frames voiced in both.

    `generated` is (frames, 1), in log Hz.
    """
    return Tally.of((CENTS * (generated - example.features.log_f0)[example.speech]) ** 2)


def flat_error(generated: Floats, example: VoiceExample, mean: float) -> Tally:
    """Return the `f0_error`, on the same frames, of a flat contour at `mean`."""
    return f0_error(np.where(np.isnan(generated), np.nan, mean), example)


def mel_cepstral_distortion(generated: Floats, example: VoiceExample) -> Tally:
    """Return the distortion in dB, over the frames of speech and without c0. `generated` is (frames, cepstra)."""
    differences = (generated - example.features.cepstra)[example.speech, 1:]
    return Tally.of(_DECIBELS * np.linalg.norm(differences, axis=1))


def mean_log_f0(examples: Iterable[VoiceExample]) -> float:
    return float(np.nanmean(np.concatenate([example.features.log_f0[example.speech] for example in examples])))


def score(voice: Voice, leaves: Leaves, example: VoiceExample, natural: Ints, mean: float) -> dict[str, Tally]:
    """Return every measure of one utterance, leaving out its silences.

    Features are generated with the `natural` durations. Only the measure of durations uses predicted ones.
    """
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
