"""The local model: an accent phrase's log F0 as straight lines, and its accent component in octaves.

          ______                 Over each breath group lies a straight baseline. A phrase rises from its onset
         /   |  \\                to a peak, runs on to its nucleus, falls, and returns to the baseline at its
        /    a   \\____           end. A flat phrase runs from the peak to its end. The accent component, a, is
___          |        ---        the height of the peak. The other corners lie at shares of it, which the whole
   ------____|___                corpus has in common, as it has the baseline.
                 ------___
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.speech import Prosody, frame, frame_times
from inritsu.utterance import Phrase, Utterance

# The corners of a phrase's shape. The first two are fixed at 1 and 0, since the accent component is measured between
# them.
PEAK, END, ONSET, ONSET_AFTER_PAUSE, ONSET_AFTER_HIGH, NUCLEUS, FALLEN, FLAT_END = range(8)
_FIXED, _FREE = slice(0, 2), slice(2, None)
_FIRST_GUESS = np.array([1.0, 0.0, 0.1, 0.3, 0.7, 1.0, 0.3, 0.9])
_QUESTION = 0.5  # a first guess, in octaves, at the rise over a question's last mora
_DELAY = 0.3  # morae by which the fall of F0 lags the nucleus
_RISE, _RISE_OF_TYPE_1 = 2.0, 1.0  # morae to the peak
_FALL = 1.5  # morae that the fall takes
_MIN_EVIDENCE = 3.0  # a phrase is measured only if it has the equal of this many frames at its peak
_ITERATIONS = 40
_MAX_SENTENCES = 500  # enough for fitting the shared shape, which has only nine numbers
_SMOOTHING = np.hanning(13)[1:-1] / 6  # a window of 50 ms that sums to 1


def _corners(phrase: Phrase, before: Phrase | None) -> list[tuple[float, int]]:
    """Return a phrase's corners, each after its position in morae.

    `before` is the previous phrase of its breath group.
    """
    if before is None:
        onset = ONSET_AFTER_PAUSE
    elif before.nucleus in (0, before.length - 1):
        onset = ONSET_AFTER_HIGH
    else:
        onset = ONSET
    peak = min(_RISE_OF_TYPE_1 if phrase.nucleus == 1 else _RISE, phrase.length - 0.25)
    if not phrase.nucleus:
        return [(0, onset), (peak, PEAK), (phrase.length, FLAT_END)]
    turn = phrase.nucleus + _DELAY
    corners = [(0.0, onset), (peak, PEAK), (turn, NUCLEUS), (turn + _FALL, FALLEN)]
    ends_during_fall = phrase.length <= turn + _FALL
    return corners if ends_during_fall else [*corners, (phrase.length, END)]


def _corner_weights(places: Floats, corners: Sequence[tuple[float, int]]) -> Floats:
    """Return (places, 8): the weight of each corner's height at each place, on the straight lines between corners."""
    corner_places = [place for place, _ in corners]
    weights = np.zeros((len(places), len(_FIRST_GUESS)))
    for (_, corner), only_this in zip(corners, np.eye(len(corners)), strict=True):
        weights[:, corner] = np.interp(places, corner_places, only_this)
    return weights


class _Frames(NamedTuple):
    """The frames of some phrases. A frame's pitch is `lines @ levels + component[phrase] * (corners @ heights)`."""

    number: Ints  # (frames,): each frame's index in the utterance
    phrase: Ints  # (frames,)
    corners: Floats  # (frames, 8): the weight of each corner
    lines: Floats  # (frames, 3): the weights of the start and the end of its breath group, and of a question's rise

    @staticmethod
    def of(utterance: Utterance) -> "_Frames":
        morae = utterance.morae
        parts: list[_Frames] = []
        for group in utterance.breath_groups:
            group_span = morae[group[0].start].start, morae[group[-1].stop - 1].end
            for before, phrase in zip((None, *group), group, strict=False):
                mora_edges = [morae[phrase.start].start, *(mora.end for mora in morae[phrase.start : phrase.stop])]
                numbers = np.arange(frame(mora_edges[0]), frame(mora_edges[-1]))
                times = frame_times(frame(mora_edges[-1]))[numbers]
                in_morae = np.interp(times, mora_edges, range(len(mora_edges)))
                along_group = np.interp(times, group_span, (0, 1))
                along_last_mora = np.maximum(in_morae - phrase.length + 1, 0)
                corners = _corner_weights(in_morae, _corners(phrase, before))
                lines = np.column_stack([1 - along_group, along_group, along_last_mora * phrase.question])
                parts.append(_Frames(numbers, np.full(len(numbers), len(parts)), corners, lines))
        return _Frames.join(parts)

    @staticmethod
    def join(parts: Sequence["_Frames"]) -> "_Frames":
        return _Frames(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    @staticmethod
    def voiced(corpus: Sequence[Prosody]) -> tuple["_Frames", Floats]:
        """Return the voiced frames of a corpus, with its phrases numbered throughout, and the pitch of each frame."""
        parts, pitches = [], []
        phrases_before = 0
        for utterance, pitch in corpus:
            frames = _Frames.of(utterance)
            frames = frames._replace(phrase=frames.phrase + phrases_before)
            values = np.append(pitch, np.nan)[np.minimum(frames.number, len(pitch))]  # a phrase may outlast the track
            voiced = np.isfinite(values)
            parts.append(_Frames(*(column[voiced] for column in frames)))
            pitches.append(values[voiced])
            phrases_before += len(utterance.phrases)
        return _Frames.join(parts), np.concatenate(pitches)


@dataclass(frozen=True)
class LocalModel:
    levels: Floats  # (3,) in octaves: the baseline at the start and the end of a breath group, and a question's rise
    heights: Floats  # (8,): of the corners, as shares of the accent component

    @staticmethod
    def fit(corpus: Sequence[Prosody]) -> "LocalModel":
        """Fit by alternating least squares: in turn the accent components, and the shape that all phrases share."""
        corpus = corpus[:: 1 + len(corpus) // _MAX_SENTENCES]
        frames, pitch = _Frames.voiced(corpus)
        phrases = sum(len(speech.utterance.phrases) for speech in corpus)
        model = LocalModel(np.append(np.quantile(pitch, [0.1, 0.02]), _QUESTION), _FIRST_GUESS)
        guess = np.concatenate([model.levels, model.heights[_FREE]])
        for _ in range(_ITERATIONS):
            components = np.nan_to_num(model._components(frames, pitch, phrases))
            corners = frames.corners * components[frames.phrase, None]
            design = np.hstack([frames.lines, corners[:, _FREE]])
            unexplained = pitch - corners[:, PEAK]
            # The first guess counts as one frame of data, which settles any corner that the corpus never shows.
            found = np.linalg.solve(design.T @ design + np.eye(len(guess)), design.T @ unexplained + guess)
            levels, free_heights = np.split(found, [len(model.levels)])
            model = LocalModel(levels, np.concatenate([_FIRST_GUESS[_FIXED], free_heights]))
        return model

    def components(self, speech: Prosody) -> Floats:
        """Return the accent component of each phrase, or NaN for a phrase with too little voicing."""
        frames, pitch = _Frames.voiced([speech])
        return self._components(frames, pitch, len(speech.utterance.phrases))

    def _components(self, frames: _Frames, pitch: Floats, phrases: int) -> Floats:
        """Return, for each phrase, the multiple of its shape that comes closest to the pitch above the baseline."""
        shape = frames.corners @ self.heights
        above_baseline = pitch - frames.lines @ self.levels
        evidence = np.bincount(frames.phrase, shape**2, phrases)
        projection = np.bincount(frames.phrase, shape * above_baseline, phrases)
        return projection / np.where(evidence < _MIN_EVIDENCE, np.nan, evidence)

    def contour(self, utterance: Utterance, components: Floats) -> Floats:
        """Return the smoothed pitch at every frame of a timed utterance. `components` is (phrases,)."""
        frames = _Frames.of(utterance)
        baseline = frames.lines @ self.levels
        accents = np.nan_to_num(components)[frames.phrase] * (frames.corners @ self.heights)
        margin = len(_SMOOTHING) // 2
        every_frame = np.arange(-margin, frame(utterance.duration) + margin)
        return np.convolve(np.interp(every_frame, frames.number, baseline + accents), _SMOOTHING, "valid")
