"""Choosing the text of one stretch of speech, and mending it, by what the acoustic model hears."""

import difflib
import re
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
from inritsu.text.edits import as_said, word_starts
from inritsu.utterance import Utterance

_ACOUSTIC_WEIGHT = 0.5  # of an alignment's score, against the recogniser's log probability
_LEAST_SUPPORT = 0.05  # added to each share, since the recogniser is too sure of itself
_SURE = 0.9  # a fit from which there is nothing to mend
_TRIM_COST = 40.0  # of dropping the words at an end, like the cost of a reading
_LOOP = re.compile(r"(.{3,}?)\1+")
# A text is not of this speech if it has less than this share of its sounds in common with it, and misfits by more.
_UNRELATED, _MISFIT = 0.5, 1.5


class Verdict(NamedTuple):
    text: str
    utterance: Utterance  # as aligned
    evidence: Evidence


class Choice(NamedTuple):
    text: str
    support: float
    score: float  # of its alignment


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
        if not (choices := self.choices(candidates)):
            return None
        posteriors = softmax([np.log(one.support + _LEAST_SUPPORT) + _ACOUSTIC_WEIGHT * one.score for one in choices])
        winner = choices[int(posteriors.argmax())]
        if (text := self._mended(winner.text)) is None:
            return None
        if self._sounds(text) != self._sounds(winner.text):
            return Verdict(text, self._aligned(text).utterance, Evidence(0, 0))
        evidence = Evidence(round(winner.support, 4), round(float(posteriors.max()), 4))
        return Verdict(text, self._aligned(text).utterance, evidence)

    def choices(self, candidates: Mapping[str, float]) -> list[Choice]:
        """One for each way that they sound, spelled as the recogniser believes most."""
        found: dict[tuple[str, ...], Choice] = {}
        for written, share in sorted(candidates.items(), key=lambda candidate: -candidate[1]):
            text = written if self._score(written) else self._trimmed(written)
            if scored := self._score(text):
                same = found.get(self._sounds(text), Choice(text, 0, scored.score))
                found[self._sounds(text)] = Choice(same.text, same.support + share, max(same.score, scored.score))
        return list(found.values())

    def _mended(self, text: str) -> str | None:
        """None if it is beyond that."""
        if self._forced.fit(self._aligned(text).best) >= _SURE:
            return text
        text = self._better(text, _LOOP.sub(r"\1", text))
        text = self._better(text, self._trimmed(text))
        return None if self._is_unrelated(text) else self._better(text, self._with_fillers(text))

    def _aligned(self, text: str) -> Scored:
        scored = self._score(text)
        assert scored
        return scored

    def _score(self, text: str) -> Scored | None:
        if text not in self._scored:
            try:
                self._scored[text] = self._rescore(self._pipeline.analyse(text)) if text else None
            except InputError:
                self._scored[text] = None
        return self._scored[text]

    def _sounds(self, text: str) -> tuple[str, ...]:
        return self._phonology.sounds(self._aligned(text).utterance.words)

    def _better(self, text: str, other: str) -> str:
        """A mended text is read anew, and may then be read otherwise than was meant."""
        scored = self._score(other)
        return other if scored and scored.score > self._aligned(text).score else text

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
        best, _ = self._forced.check(self._pipeline.analyse(text))
        return as_said(text, best.utterance(len(self._forced.samples) / RATE))

    def _is_unrelated(self, text: str) -> bool:
        shared = difflib.SequenceMatcher(None, self._sounds(text), self.heard, autojunk=False).ratio()
        return shared < _UNRELATED and self._forced.gop(self._aligned(text).best).fit_measures().overall > _MISFIT
