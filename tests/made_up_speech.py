"""Speech with a made-up F0 that follows known accents."""

from dataclasses import replace

import numpy as np
from scipy.signal import lfilter

from inritsu.accent.contour import Speech
from inritsu.utterance import Phone, dictionary_phrasing


def spoken(utterance, centre=200.0, speaker="s", rise=0.0):
    """Each mora takes 120 ms, and F0 moves smoothly towards its tone."""
    starts = iter(0.1 + 0.12 * np.arange(len(utterance.morae)))

    def timed(mora):
        edges = next(starts) + np.linspace(0, 0.12, len(mora.phones) + 1)
        return mora._replace(phones=tuple(Phone(p.symbol, *edges[i : i + 2]) for i, p in enumerate(mora.phones)))

    timed_utterance = replace(
        utterance, words=tuple(w._replace(morae=tuple(map(timed, w.morae))) for w in utterance.words)
    )
    tones = np.pad(np.repeat([0.4 * tone for phrase in utterance.phrases for tone in phrase.tones], 24), 20)
    octaves = lfilter([0.15], [1, -0.85], tones + np.random.default_rng(len(tones)).normal(0, 0.08, len(tones)))
    octaves[-34:] += rise * np.minimum(np.arange(34) / 12, 1)
    return Speech(dictionary_phrasing(timed_utterance), speaker, centre * 2**octaves, np.zeros(len(tones)))
