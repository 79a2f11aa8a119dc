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

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.speech import Prosody, frame, frame_times
from inritsu.utterance import Phrase, Utterance

# The corners. The first two are fixed, at 1 and 0, since they are what a is measured between.
PEAK, END, ONSET, ONSET_AFTER_PAUSE, ONSET_AFTER_HIGH, NUCLEUS, FALLEN, FLAT_END = range(8)
_FIRST_GUESS = np.array([1.0, 0.0, 0.1, 0.3, 0.7, 1.0, 0.3, 0.9])
_QUESTION = 0.5  # a first guess, in octaves, at the rise over a question's last mora
_DELAY = 0.3  # morae by which F0 lags them
_RISE = 2.0, 1.0  # morae to the peak; the second if the first mora is the nucleus
_FALL = 1.5
_MIN_EVIDENCE = 3.0  # for a phrase to be measured: the equal of this many frames at its peak
_ITERATIONS = 40
_MAX_SENTENCES = 500  # that the shared shape is fitted to: it has nine numbers


def _corners(phrase: Phrase, before: Phrase | None) -> list[tuple[float, int]]:
    """Each with its place, in morae from the start of the phrase. `before` is of the same breath group."""
    ends_high = before is not None and before.nucleus in (0, before.length - 1)
    onset = ONSET_AFTER_PAUSE if before is None else ONSET_AFTER_HIGH if ends_high else ONSET
    peak = min(_RISE[phrase.nucleus == 1], phrase.length - 0.25)
    if not phrase.nucleus:
        return [(0, onset), (peak, PEAK), (phrase.length, FLAT_END)]
    turn = phrase.nucleus + _DELAY
    corners = [(0.0, onset), (peak, PEAK), (turn, NUCLEUS)]
    if turn + _FALL < phrase.length:
        return [*corners, (turn + _FALL, FALLEN), (phrase.length, END)]
    return [*corners, (turn + _FALL, FALLEN)]  # the phrase ends during the fall


@dataclass(frozen=True)
class _Frames:
    """The frames of some phrases."""

    index: Ints  # in the utterance
    phrase: Ints
    corners: Floats  # the weight of each corner in the frame
    lines: Floats  # the weights of the start and the end of its breath group, and of a question's rise

    @staticmethod
    def of(utterance: Utterance) -> "_Frames":
        morae = utterance.morae
        parts: list[tuple[Ints, Ints, Floats, Floats]] = []
        for group in utterance.breath_groups:
            span = morae[group[0].start].start, morae[group[-1].stop - 1].end
            for before, phrase in zip((None, *group), group, strict=False):
                edges = [morae[phrase.start].start, *(mora.end for mora in morae[phrase.start : phrase.stop])]
                index = np.arange(frame(edges[0]), frame(edges[-1]))
                times = frame_times(frame(edges[-1]))[index]
                place = np.interp(times, edges, range(len(edges)))
                places, names = zip(*_corners(phrase, before), strict=True)
                corners = np.zeros((len(index), len(_FIRST_GUESS)))
                for name, weights in zip(names, np.eye(len(names)), strict=True):
                    corners[:, name] = np.interp(place, places, weights)
                along = np.interp(times, span, (0, 1))
                rise = np.maximum(place - phrase.length + 1, 0) * phrase.question
                lines = np.column_stack([1 - along, along, rise])
                parts.append((index, np.full(len(index), len(parts)), corners, lines))
        return _Frames(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    @staticmethod
    def voiced(corpus: Sequence[Prosody]) -> tuple["_Frames", Floats]:
        """The frames that have a pitch, with the phrases numbered right through, and those pitches."""
        parts, first = [], 0
        for utterance, pitch in corpus:
            every = _Frames.of(utterance)
            values = np.append(pitch, np.nan)[np.minimum(every.index, len(pitch))]
            columns = every.index, every.phrase + first, every.corners, every.lines, values
            parts.append([column[np.isfinite(values)] for column in columns])
            first += len(utterance.phrases)
        *fields, values = (np.concatenate(column) for column in zip(*parts, strict=True))
        return _Frames(*fields), values


@dataclass(frozen=True)
class LocalModel:
    levels: Floats  # in octaves: the baseline at the start and the end of a breath group, and a question's rise
    heights: Floats  # of the corners, as shares of the accent component

    @staticmethod
    def fit(corpus: Sequence[Prosody]) -> "LocalModel":
        """Least squares, by turns for the components and for what the phrases share."""
        corpus = corpus[:: 1 + len(corpus) // _MAX_SENTENCES]
        frames, pitch = _Frames.voiced(corpus)
        count = sum(len(one.utterance.phrases) for one in corpus)
        guess = np.concatenate([np.quantile(pitch, [0.1, 0.02]), [_QUESTION], _FIRST_GUESS[2:]])
        model = LocalModel(guess[:3], _FIRST_GUESS)
        for _ in range(_ITERATIONS):
            scaled = frames.corners * np.nan_to_num(model._components(frames, pitch, count))[frames.phrase, None]
            design, rest = np.hstack([frames.lines, scaled[:, 2:]]), pitch - scaled[:, PEAK]
            # A frame's worth of the first guess settles any corner that the corpus never shows.
            found = np.linalg.solve(design.T @ design + np.eye(len(guess)), design.T @ rest + guess)
            model = LocalModel(found[:3], np.concatenate([_FIRST_GUESS[:2], found[3:]]))
        return model

    def components(self, speech: Prosody) -> Floats:
        """The accent component of each phrase; NaN for one with too little voicing to tell."""
        return self._components(*_Frames.voiced([speech]), len(speech.utterance.phrases))

    def _components(self, frames: _Frames, pitch: Floats, count: int) -> Floats:
        shape, above = frames.corners @ self.heights, pitch - frames.lines @ self.levels
        evidence = np.bincount(frames.phrase, shape**2, count)
        return np.bincount(frames.phrase, shape * above, count) / np.where(evidence < _MIN_EVIDENCE, np.nan, evidence)

    def contour(self, utterance: Utterance, components: Floats) -> Floats:
        """The pitch at every frame of a timed utterance. Steps between phrases are smoothed over 50 ms."""
        frames = _Frames.of(utterance)
        pitch = frames.lines @ self.levels + np.nan_to_num(components)[frames.phrase] * (frames.corners @ self.heights)
        filled = np.interp(np.arange(-5, frame(utterance.duration) + 5), frames.index, pitch)
        return np.convolve(filled, np.hanning(13)[1:-1] / 6, "valid")
