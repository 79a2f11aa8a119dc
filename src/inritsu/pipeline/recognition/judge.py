"""Choosing the text of one stretch of speech, and mending it, by what the acoustic model hears."""

import difflib
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.rescoring import Rescorer, Scored
from inritsu.asr.confidence import Evidence
from inritsu.errors import InputError
from inritsu.pipeline.pipeline import Pipeline
from inritsu.signal.audio import RATE
from inritsu.text.edits import Edit, as_said, mended, word_starts
from inritsu.utterance import Utterance

_ACOUSTIC_WEIGHT = 0.3  # of an alignment's score, against the recogniser's log probability
# Costs, like those of readings: of dropping the words at an end, and of taking what was heard for a word.
_TRIM_COST, _MEND_COST = 24.0, 24.0
# A text is not of this speech if it has less than this share of its sounds in common with it, and misfits by more.
_UNRELATED, _MISFIT = 0.5, 1.5


class Verdict(NamedTuple):
    text: str
    utterance: Utterance  # as aligned
    evidence: Evidence


class Judge:
    def __init__(self, pipeline: Pipeline, forced: ForcedAligner) -> None:
        self._pipeline, self._forced, self._rescore = pipeline, forced, Rescorer(forced)
        self._phonology = pipeline.language.phonology
        self.heard = [self._phonology.sound(mora) for mora in forced.morae]
        self._scored: dict[str, Scored | None] = {}

    @property
    def hears_speech(self) -> bool:
        return self._forced.has_speech and bool(self.heard)

    def __call__(self, candidates: Mapping[str, float]) -> Verdict | None:
        """`candidates` have their shares of the recogniser's belief. None if no text is of this speech."""
        groups: dict[tuple[str, ...], list[tuple[float, str, float]]] = {}  # the texts that sound alike
        for text, share in candidates.items():
            text = text if self._score(text) else self._trimmed(text)
            if scored := self._score(text):
                groups.setdefault(self._sounds(scored), []).append((share, text, scored.score))
        if not groups:
            return None
        support = {sounds: sum(share for share, _, _ in own) for sounds, own in groups.items()}
        acoustic = [max(score for _, _, score in own) for own in groups.values()]
        posteriors = softmax(np.log(np.array(list(support.values())) + 1e-9) + _ACOUSTIC_WEIGHT * np.array(acoustic))
        winner = list(groups)[int(posteriors.argmax())]
        text = max(groups[winner], key=lambda one: one[0])[1]
        for mend in (self._trimmed, self._with_fillers, self._as_heard):
            text = self._better(text, mend(text))
        scored = self._score(text)
        if scored is None or self._is_unrelated(scored):
            return None
        is_unchanged = self._sounds(scored) == winner
        evidence = (round(support[winner], 4), round(float(posteriors.max()), 4)) if is_unchanged else (0.0, 0.0)
        return Verdict(text, scored.utterance, Evidence(*evidence))

    def _score(self, text: str) -> Scored | None:
        if text not in self._scored:
            try:
                self._scored[text] = self._rescore(self._pipeline.analyse(text)) if text else None
            except InputError:
                self._scored[text] = None
        return self._scored[text]

    def _sounds(self, scored: Scored) -> tuple[str, ...]:
        return self._phonology.sounds(scored.utterance.words)

    def _better(self, text: str, other: str) -> str:
        """A mended text is read anew, and may then be read otherwise than was meant."""
        old, new = self._score(text), self._score(other)
        return other if new and (old is None or new.score > old.score) else text

    def _trimmed(self, text: str) -> str:
        """Without a loop, or an invented line at either end."""
        try:
            words = scored.utterance.words if (scored := self._score(text)) else self._pipeline.analyse(text).words
        except InputError:
            return ""
        said, starts = self._rescore.said_part(words, _TRIM_COST), word_starts(text, words)
        start = max((at for word, at in starts.items() if word <= said.start), default=0)
        stop = min((at for word, at in starts.items() if word >= said.stop), default=len(text))
        return text[start:stop].strip()

    def _with_fillers(self, text: str) -> str:
        """Whisper learned from subtitles, which leave out fillers and repeats."""
        if self._score(text) is None:
            return text
        best, _ = self._forced.check(self._pipeline.analyse(text))
        return as_said(text, best.utterance(len(self._forced.samples) / RATE))

    def _as_heard(self, text: str) -> str:
        """Without words that were not said, and with what was plainly heard for others, if it can be written."""
        if (scored := self._score(text)) is None:
            return text
        edits = [
            Edit(start, stop, self._phonology.spell(morae))
            for start, stop, morae in self._rescore.heard_otherwise(scored.utterance, _MEND_COST)
            if self._forced.hesitations.is_phonetic or not morae
        ]
        return mended(text, scored.utterance.words, edits)

    def _is_unrelated(self, scored: Scored) -> bool:
        shared = difflib.SequenceMatcher(None, self._sounds(scored), self.heard, autojunk=False).ratio()
        return shared < _UNRELATED and self._forced.gop(scored.best).fit_measures().overall > _MISFIT
