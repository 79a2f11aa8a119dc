"""Figure 2: the prosodic syllabic pattern (PSP), two straight lines through the vowel, and its 64 centroids.

A pattern is a row of five: the durations of the two lines in seconds, then the pitch at the start of the vowel, at the
turn between the lines and at the end, in octaves.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.speech import Prosody, frame_times, lengths
from inritsu.text.es.spelling import VOWELS
from inritsu.utterance import Mora, Phone, Utterance

DURATIONS, PITCHES = slice(0, 2), slice(2, 5)
_GRID = np.linspace(0, 1, 21)  # the places in a vowel at which the lines are fitted
_TURNS = np.linspace(0.2, 0.8, 7)  # the places at which the two lines may meet
# (turns, 3, places): how much the pitch at the start, the turn and the end counts at each place.
_LINES = np.array([[np.interp(_GRID, (0, turn, 1), corner) for corner in np.eye(3)] for turn in _TURNS])
_OFF_CENTRE = 1e-3  # a penalty in squared octaves, which puts the turn of a straight contour in the middle


def nucleus(syllable: Mora) -> int:
    """Return the index of the syllable's vowel among its phones."""
    return next((i for i, phone in enumerate(syllable.phones) if phone.symbol in VOWELS), 0)


def nuclei(utterance: Utterance) -> list[Phone]:
    return [syllable.phones[nucleus(syllable)] for syllable in utterance.morae]


def fit_patterns(speech: Prosody) -> Floats:
    """Return the least-squares pattern of each syllable: (syllables, 5).

    An unvoiced vowel takes its neighbours' pitch.
    """
    vowels = nuclei(speech.utterance)
    starts, seconds = np.array([vowel.start for vowel in vowels]), lengths(vowels)
    voiced = np.isfinite(speech.pitch)
    times = starts[:, None] + seconds[:, None] * _GRID
    pitch = np.interp(times, frame_times(len(voiced))[voiced], speech.pitch[voiced])  # (syllables, places)

    corners = pitch @ np.linalg.pinv(_LINES)  # (turns, syllables, 3)
    errors = ((corners @ _LINES - pitch) ** 2).mean(axis=2)
    errors += _OFF_CENTRE * (_TURNS[:, None] - 0.5) ** 2
    best = errors.argmin(axis=0)
    turn = _TURNS[best]
    return np.column_stack([seconds * turn, seconds * (1 - turn), corners[best, np.arange(len(vowels))]])


def contour(utterance: Utterance, patterns: Floats, frames: int) -> Floats:
    """Return the pitch (frames,) of a timed utterance: each vowel's lines, joined straight across the consonants."""
    start, end = np.array([(vowel.start, vowel.end) for vowel in nuclei(utterance)]).T
    first_line, second_line = patterns[:, DURATIONS].T
    turn = start + (end - start) * first_line / (first_line + second_line)
    corner_times = np.column_stack([start, turn, end])
    return np.interp(frame_times(frames), corner_times.ravel(), patterns[:, PITCHES].ravel())


@dataclass(frozen=True)
class Codebook:
    """Section 3's vector quantiser. Distances are Euclidean, with durations and pitches each in standard deviations."""

    centroids: Floats  # (centroids, 5)
    scale: Floats  # (5,): the standard deviation of the durations or pitches in each column

    @staticmethod
    def fit(patterns: Floats, size: int) -> "Codebook":
        from sklearn.cluster import KMeans  # slow to import, and prediction does without it

        scale = np.repeat([patterns[:, DURATIONS].std(), patterns[:, PITCHES].std()], [2, 3]) + 1e-6
        size = min(size, len(np.unique(patterns, axis=0)))
        clusters = KMeans(size, n_init=1, random_state=0).fit(patterns / scale)
        return Codebook(clusters.cluster_centers_ * scale, scale)

    @property
    def points(self) -> Floats:
        """The centroids, scaled so that distances between them are Euclidean."""
        return self.centroids / self.scale

    @cached_property
    def distances(self) -> Floats:
        """The distance between each two centroids: (centroids, centroids)."""
        return np.linalg.norm(self.points[:, None] - self.points, axis=2)

    def quantise(self, patterns: Floats) -> Ints:
        """Return the number of each pattern's nearest centroid."""
        # These are the squared distances, less the pattern's own squared length, which is the same for all centroids.
        distances = (self.points**2).sum(axis=1) - 2 * (patterns / self.scale) @ self.points.T
        return distances.argmin(axis=1).astype(np.uint8)
