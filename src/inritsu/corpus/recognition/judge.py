"""Choose among the recogniser's texts for a stretch of speech, and mend the choice, with the acoustic model.

Mending removes words and adds fillers. It never replaces a word with the morae that were heard, since the acoustic
model mishears more often than the recogniser does.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, softmax

from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.rescoring import Rescorer, Scored
from inritsu.asr.whisper import Hypothesis
from inritsu.corpus.recognition.verdict import Rival, Verdict
from inritsu.errors import InputError
from inritsu.sequences import similarity
from inritsu.signal.audio import RATE
from inritsu.text.edits import as_said, word_starts
from inritsu.workspace.models import Models

# The weights of the recogniser's log probability and of an alignment's score. Both are overconfident, and the acoustic
# model tends to mishear what the recogniser mishears. local/recognition/calibrate.py prints the best weights.
WEIGHTS = np.array([0.7, 0.08])
_SURE = 0.9  # a text with at least this fit is not mended
# The alignment score that dropping words or adding fillers must gain. A breath taken for a filler gains up to 25.
_MENDING_COST = 40.0
_LOOP = re.compile(r"(.{3,}?)\1+")
# A text is unrelated to the speech if its similarity to the heard sounds is below _UNRELATED, and its misfit is above
# _MISFIT.
_UNRELATED, _MISFIT = 0.5, 1.5


class Homophones(NamedTuple):
    """A group of the recogniser's hypotheses that all sound the same."""

    text: str  # the likeliest hypothesis of the group
    sounds: tuple[str, ...]
    log_probability: float
    score: float  # the score of the group's best alignment


class Judge:
    def __init__(self, models: Models, forced: ForcedAligner) -> None:
        self._models, self._forced, self._rescore = models, forced, Rescorer(forced)
        self._phonology = models.language.phonology
        self._heard = [self._phonology.sound(mora) for mora in forced.morae]
        self._scored: dict[str, Scored | None] = {}

    @property
    def hears_speech(self) -> bool:
        return self._forced.has_speech and bool(self._heard)

    def __call__(self, hypotheses: Sequence[Hypothesis]) -> Verdict | None:
        """Choose the best hypothesis and mend it. Return None if no hypothesis matches the speech."""
        if not (choices := self.choices(hypotheses)):
            return None
        scores = np.array([(one.log_probability, one.score) for one in choices])
        supports, posteriors = softmax(scores[:, 0]), softmax(scores @ WEIGHTS)
        if (text := self._mended(choices[int(posteriors.argmax())].text)) is None:
            return None
        rivals = list(map(Rival, (one.sounds for one in choices), supports, posteriors))
        _, best, utterance = self._aligned(text)
        return Verdict(text, utterance, self._forced.fit(best), self._phonology, rivals, logsumexp(scores[:, 0]))

    def choices(self, hypotheses: Sequence[Hypothesis]) -> list[Homophones]:
        found: dict[tuple[str, ...], Homophones] = {}
        for written, log_probability in _merged(hypotheses):
            text = written if self._score(written) else self._trimmed(written)
            if scored := self._score(text):
                sounds = self._sounds(text)
                same = found.get(sounds, Homophones(text, sounds, -np.inf, -np.inf))
                together = np.logaddexp(same.log_probability, log_probability)
                found[sounds] = same._replace(log_probability=together, score=max(same.score, scored.score))
        return list(found.values())

    def _mended(self, text: str) -> str | None:
        """Return the text with loops, invented ends and missing fillers mended, or None if it is unrelated speech."""
        if self._forced.fit(self._aligned(text).best) >= _SURE:
            return text
        text = self._better(text, _LOOP.sub(r"\1", text))
        text = self._better(text, self._trimmed(text))
        return None if self._is_unrelated(text) else self._better(text, self._with_fillers(text), _MENDING_COST)

    def _aligned(self, text: str) -> Scored:
        scored = self._score(text)
        assert scored
        return scored

    def _score(self, text: str) -> Scored | None:
        if text not in self._scored:
            try:
                self._scored[text] = self._rescore(self._models.analyse(text)) if text else None
            except InputError:
                self._scored[text] = None
        return self._scored[text]

    def _sounds(self, text: str) -> tuple[str, ...]:
        return self._phonology.sounds(self._aligned(text).utterance.words)

    def _better(self, text: str, other: str, cost: float = 0) -> str:
        """Return `other` if it aligns better than `text` by more than `cost`, and otherwise `text`.

        The check is needed because a mended text is analysed anew, and may get a reading that was not intended.
        """
        scored = self._score(other)
        return other if scored and scored.score - cost > self._aligned(text).score else text

    def _trimmed(self, text: str) -> str:
        """Return the text without the unspoken words at either end, such as a loop or an invented line."""
        try:
            words = scored.utterance.words if (scored := self._score(text)) else self._models.analyse(text).words
        except InputError:
            return ""
        said, starts = self._rescore.said_part(words, _MENDING_COST), word_starts(text, words)
        start = max((at for word, at in starts.items() if word <= said.start), default=0)
        stop = min((at for word, at in starts.items() if word >= said.stop), default=len(text))
        return text[start:stop].strip()

    def _with_fillers(self, text: str) -> str:
        """Add the fillers and repeats that are heard. Whisper learned from subtitles, which leave them out."""
        best, _ = self._forced.check(self._models.analyse(text))
        return as_said(text, best.utterance(len(self._forced.samples) / RATE))

    def _is_unrelated(self, text: str) -> bool:
        shared = similarity(self._sounds(text), self._heard)
        return shared < _UNRELATED and self._forced.gop(self._aligned(text).best).fit_measures().overall > _MISFIT


def _merged(hypotheses: Iterable[Hypothesis]) -> list[Hypothesis]:
    """Merge hypotheses that differ only in case, spaces and punctuation. The likeliest come first."""
    found: dict[str, Hypothesis] = {}
    for text, log_probability in sorted(hypotheses, key=lambda one: -one.log_probability):
        letters = "".join(filter(str.isalnum, text)).casefold()
        same = found.get(letters, Hypothesis(text, -np.inf))
        found[letters] = Hypothesis(same.text, np.logaddexp(same.log_probability, log_probability))
    return sorted(found.values(), key=lambda one: -one.log_probability)
