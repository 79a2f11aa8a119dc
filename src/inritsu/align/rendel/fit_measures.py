"""How badly a transcript fits its recording, from likelihoods and phone durations."""

import numpy as np

from inritsu.align.check import FitMeasures
from inritsu.align.rendel.model import ANY, GmmHmm
from inritsu.arrays import Floats, Ints
from inritsu.utterance import FRAME_SHIFT

_WINDOW = 50  # frames over which the deficit is averaged: about a short word
_RUN = 4  # phones over which squeezing is averaged


def phone_lengths(states: Ints) -> tuple[Ints, Floats]:
    """Return the first frame and the log length of each phone. The phones of a long vowel share its length equally."""
    starts = np.flatnonzero(np.append(True, np.diff(states[:, :3], axis=0).any(axis=1)))
    run = np.cumsum(np.append(0, np.diff(states[starts, 1]) != 0))
    return starts, np.log(np.bincount(run, np.diff(starts, append=len(states))) / np.bincount(run))[run]


def fit_measures(model: GmmHmm, features: Floats, states: Ints) -> FitMeasures:
    """Measure how badly an alignment fits. `states` has a row for each frame, as from `DecodingGraph.states`."""
    classes = model.tying(states[:, :3], states[:, 3])
    phones, own = model.tying.phones, model.mixtures.of_own(features, np.maximum(classes, 0))
    if len(silences := np.unique(classes[phones.is_silence[states[:, 1]]])):  # where silence belongs, any kind will do
        quiet = (phones.is_silence | phones.mask(phones.members("starts-silent")))[states[:, 1]]
        own[quiet] = np.maximum(own[quiet], model.mixtures.log_likelihood(features[quiet], silences).max(axis=1))
    deficit = np.where(classes == ANY, 0, model.best_of_all(features) - own)
    starts, log_lengths = phone_lengths(states)
    mean, deviation = model.durations[states[starts, 1]].T
    speech = ~phones.is_silence[states[:, 1]] & (classes != ANY)
    excess = np.where(speech[starts], (log_lengths - mean) / deviation, 0)
    local, squeezed = _moving_mean(deficit, _WINDOW), _moving_mean(-excess, _RUN)
    times = np.array([local.argmax(), starts[squeezed.argmax()], starts[excess.argmax()]]) * FRAME_SHIFT
    return FitMeasures(
        *map(float, (deficit.sum() / max(speech.sum(), 1), local.max(), squeezed.max(), excess.max(), *times))
    )


def _moving_mean(values: Floats, width: int) -> Floats:
    width = min(width, len(values))
    return np.convolve(values, np.full(width, 1 / width), "same")
