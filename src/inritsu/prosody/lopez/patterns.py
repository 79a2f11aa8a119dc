"""Figure 2: the prosodic syllabic pattern (PSP), two straight lines through the vowel, and its 64 centroids.

A pattern is a row of five: the durations of the two lines in seconds, then the pitch at the start of the vowel, at the
turn between the lines and at the end, in octaves.
"""

from dataclasses import dataclass

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.speech import Prosody, frame_times, lengths
from inritsu.text.es.spelling import VOWELS
from inritsu.utterance import Mora, Phone, Utterance

DURATIONS, PITCHES = slice(0, 2), slice(2, 5)
_GRID = np.linspace(0, 1, 21)  # the places in a vowel at which the lines are fitted
_TURNS = np.linspace(0.2, 0.8, 7)
_LINES = np.array([[np.interp(_GRID, (0, turn, 1), corner) for corner in np.eye(3)] for turn in _TURNS])
_OFF_CENTRE = 1e-3  # squared octaves: a straight contour fits any turn, and should have it in the middle


def nucleus(syllable: Mora) -> int:
    """Which of its phones is the vowel."""
    return next((i for i, phone in enumerate(syllable.phones) if phone.symbol in VOWELS), 0)


def nuclei(utterance: Utterance) -> list[Phone]:
    return [syllable.phones[nucleus(syllable)] for syllable in utterance.morae]


def fit_patterns(speech: Prosody) -> Floats:
    """The least-squares pattern of each syllable. An unvoiced vowel takes its pitch from its neighbours."""
    vowels, voiced = nuclei(speech.utterance), np.isfinite(speech.pitch)
    start, seconds = np.array([vowel.start for vowel in vowels]), lengths(vowels)
    pitch = np.interp(start[:, None] + seconds[:, None] * _GRID, frame_times(len(voiced))[voiced], speech.pitch[voiced])
    corners = pitch @ np.linalg.pinv(_LINES)  # by turn, syllable and corner
    errors = ((corners @ _LINES - pitch) ** 2).mean(axis=2) + _OFF_CENTRE * (_TURNS[:, None] - 0.5) ** 2
    best = errors.argmin(axis=0)
    return np.column_stack([seconds * _TURNS[best], seconds * (1 - _TURNS[best]), corners[best, np.arange(len(best))]])


def contour(utterance: Utterance, patterns: Floats, frames: int) -> Floats:
    """The lines of each vowel of a timed utterance, joined by straight lines across the consonants."""
    start, end = np.array([vowel[1:] for vowel in nuclei(utterance)]).T
    turn = start + (end - start) * patterns[:, 0] / patterns[:, DURATIONS].sum(axis=1)
    return np.interp(frame_times(frames), np.column_stack([start, turn, end]).ravel(), patterns[:, PITCHES].ravel())


@dataclass(frozen=True)
class Codebook:
    """Distances are Euclidean, with durations and pitches each in units of their standard deviation."""

    centroids: Floats
    scale: Floats

    @staticmethod
    def fit(patterns: Floats, size: int) -> "Codebook":
        from sklearn.cluster import KMeans  # slow to import, and prediction does without it

        scale = np.repeat([patterns[:, DURATIONS].std(), patterns[:, PITCHES].std()], [2, 3]) + 1e-6
        clusters = KMeans(min(size, len(np.unique(patterns, axis=0))), n_init=1, random_state=0).fit(patterns / scale)
        return Codebook(clusters.cluster_centers_ * scale, scale)

    @property
    def points(self) -> Floats:
        return self.centroids / self.scale

    def quantise(self, patterns: Floats) -> Ints:
        return (
            ((self.points**2).sum(axis=1) - 2 * (patterns / self.scale) @ self.points.T).argmin(axis=1).astype(np.uint8)
        )
