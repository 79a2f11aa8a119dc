"""How badly a transcript fits its recording, from likelihoods and phone durations."""

from typing import NamedTuple

import numpy as np

from inritsu.align.model import ANY, AcousticModel
from inritsu.arrays import Floats, Ints
from inritsu.utterance import FRAME_SHIFT

_WINDOW = 50  # frames: about a short word
_RUN = 4  # phones


class Misfit(NamedTuple):
    """Each measure is larger for a worse fit. They mean something only beside those of other utterances."""

    overall: float  # how far the aligned state is behind the best of all states, in nats per frame
    local: float  # the same in the worst stretch: a word is wrong there, or missing from the transcript
    squeezed: float  # how much too short the worst run of phones is: a word was not said
    stretched: float  # how much too long the worst phone is
    local_time: float
    squeezed_time: float
    stretched_time: float


def phone_lengths(states: Ints) -> tuple[Ints, Floats]:
    """The first frame and the log length of each phone. Those of a long vowel share it equally."""
    starts = np.flatnonzero(np.append(True, np.diff(states[:, :3], axis=0).any(axis=1)))
    run = np.cumsum(np.append(0, np.diff(states[starts, 1]) != 0))
    return starts, np.log(np.bincount(run, np.diff(starts, append=len(states))) / np.bincount(run))[run]


def misfit(model: AcousticModel, features: Floats, states: Ints) -> Misfit:
    """`states` has a row for each frame, as from `Network.states`."""
    classes = model.tying(states[:, :3], states[:, 3])
    phones, own = model.tying.phones, model.mixtures.of_own(features, np.maximum(classes, 0))
    if len(silences := np.unique(classes[phones.is_silence[states[:, 1]]])):  # where silence belongs, any kind will do
        quiet = (phones.is_silence | phones.mask(phones.members("starts-silent")))[states[:, 1]]
        own[quiet] = np.maximum(own[quiet], model.mixtures.log_likelihood(features[quiet], silences).max(axis=1))
    behind = np.where(classes == ANY, 0, model.best_of_all(features) - own)
    starts, log_lengths = phone_lengths(states)
    mean, deviation = model.durations[states[starts, 1]].T
    speech = ~phones.is_silence[states[:, 1]] & (classes != ANY)
    excess = np.where(speech[starts], (log_lengths - mean) / deviation, 0)
    local, squeezed = _moving_mean(behind, _WINDOW), _moving_mean(-excess, _RUN)
    times = np.array([local.argmax(), starts[squeezed.argmax()], starts[excess.argmax()]]) * FRAME_SHIFT
    return Misfit(*map(float, (behind.sum() / max(speech.sum(), 1), local.max(), squeezed.max(), excess.max(), *times)))


def _moving_mean(values: Floats, width: int) -> Floats:
    width = min(width, len(values))
    return np.convolve(values, np.full(width, 1 / width), "same")
