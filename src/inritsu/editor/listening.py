"""Hearing a label: a phrase of the recording, resynthesized with the pitch that the label or a rival implies."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from inritsu.accent import labellers
from inritsu.accent.alternatives import alternatives
from inritsu.accent.contour import Speech
from inritsu.accent.implied_pitch import implied_pitch
from inritsu.arrays import Floats
from inritsu.editor.session import Session
from inritsu.editor.views import Views, source_of
from inritsu.errors import InputError
from inritsu.report.entry import to_marks, with_marks
from inritsu.review.index import State
from inritsu.signal import audio, world
from inritsu.utterance import Utterance, dictionary_phrasing

_VERSIONS = 4
_FADE = 160  # samples


class Choices(NamedTuple):
    start: int  # the morae in which they differ, all of which are played
    stop: int
    versions: list[tuple[str, float]]  # the marks and the probability of each. The label in force is the first


class Listening:
    def __init__(self, session: Session, views: Views) -> None:
        self._session, self._views = session, views
        self._speech = lru_cache(maxsize=8)(self._load)

    def choices(self, state: State, mora: int) -> Choices:
        label, speech, _ = self._speech(state)
        phrase = next((phrase for phrase in label.phrases if mora < phrase.stop), label.phrases[-1])
        with self._views.models() as models:
            lattice, scores = labellers.scored(models.labeller_of(speech.speaker), speech)
        found = alternatives(lattice, scores, label, phrase, _VERSIONS)
        own = {one[:3] for one in label.phrases}
        changed = [phrase, *(one for other, _ in found for one in other.phrases if one[:3] not in own)]
        versions = [(to_marks(other), probability) for other, probability in found]
        return Choices(min(one.start for one in changed), max(one.stop for one in changed), versions)

    def resynthesized(self, state: State, marks: str, start: int, stop: int) -> Floats:
        """Morae start to stop, at audio.RATE."""
        label, speech, samples = self._speech(state)
        if not 0 <= start < stop <= len(label.morae):
            raise InputError("the utterance has no such morae; look at it again")
        first, last = speech.spans[start, 0], speech.spans[stop - 1, 1]
        f0 = speech.f0[first:last]
        recorded = world.analyse_with(samples[first * audio.HOP : last * audio.HOP], f0)
        implied = 2 ** implied_pitch(speech, with_marks(label, marks))[first:last]
        made = world.synthesize(recorded._replace(f0=np.where(f0 > 0, implied, 0)))
        ramp = np.minimum(1, np.arange(len(made)) / _FADE)
        return made * ramp * ramp[::-1]

    def _load(self, state: State) -> tuple[Utterance, Speech, Floats]:
        label = self._views.view(state.item.id, state).utterance
        if not (label and self._session.language.has_accents):
            raise InputError("this utterance has no accents to hear")
        samples = audio.read_audio(source_of(self._session.index.record(state.item.id), state.item))
        with self._views.models() as models:
            return label, models.speech(dictionary_phrasing(label), samples, state.item.speaker), samples
