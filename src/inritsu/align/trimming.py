"""Trimming the edges of speech by level. A network trained on an HMM's times gives a phone the quiet beside it."""

import numpy as np

from inritsu.arrays import Floats
from inritsu.signal.audio import HOP
from inritsu.utterance import FRAME_SHIFT, PAUSE, SILENCE, Utterance

_BELOW_SPEECH = 25.0  # dB under the loud frames of the utterance, from which a frame is quiet
_MOST = 0.5  # the largest share of a phone that may be trimmed
_PRE_EMPHASIS = 0.97  # so that a weak fricative counts, and a hum does not


def trimmed(utterance: Utterance, samples: Floats) -> Utterance:
    """Give the quiet start or end of each phone that is next to a silence to that silence."""
    phones = utterance.timed_phones()
    emphasised = np.append(samples[:1], samples[1:] - _PRE_EMPHASIS * samples[:-1])
    power = np.square(emphasised[: len(samples) // HOP * HOP]).reshape(-1, HOP).mean(axis=1)
    power = np.convolve(power, [0.25, 0.5, 0.25], "same")
    is_loud = power > np.quantile(power, 0.95) * 10 ** (-_BELOW_SPEECH / 10)
    is_silence = [phone.symbol in (SILENCE, PAUSE) for phone in phones]
    edges = [*(phone.start for phone in phones), phones[-1].end]
    for i in np.flatnonzero(np.diff(is_silence)).tolist():
        spoken, inward = (i + 1, 1) if is_silence[i] else (i, -1)
        own = is_loud[round(edges[spoken] / FRAME_SHIFT) : round(edges[spoken + 1] / FRAME_SHIFT)][::inward]
        quiet = int(np.argmax([*own[: int(_MOST * len(own))], True]))
        edges[i + 1] = round(edges[i + 1] + inward * quiet * FRAME_SHIFT, 4)
    return utterance.retimed(edges)
