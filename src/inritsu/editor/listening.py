"""Hearing a label: a phrase of the recording, resynthesized with the pitch that the label or a rival implies."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from inritsu.accent import labellers
from inritsu.accent.alternatives import alternatives
from inritsu.accent.contour import Speech
from inritsu.accent.implied_pitch import implied_pitch
from inritsu.arrays import Floats
from inritsu.editor.editing import Editor
from inritsu.editor.refusal import RefusalError
from inritsu.editor.session import Session
from inritsu.editor.views import Views
from inritsu.languages.marking import Carried, to_text
from inritsu.record import Record
from inritsu.signal import audio, world
from inritsu.stages.runner import label_record
from inritsu.utterance import Utterance
from inritsu.workspace.tiers import REFINED, SAMPLES, finished, left_out
from inritsu.workspace.utterances import speech_of

_VERSIONS = 4
_FADE = 160  # samples


class Choices(NamedTuple):
    start: int  # the morae in which they differ, all of which are played
    stop: int
    versions: list[tuple[str, float]]  # the marks and the probability of each. The label in force is the first


class Listening:
    def __init__(self, session: Session, views: Views) -> None:
        self._session, self._views = session, views
        self._loaded = lru_cache(maxsize=8)(self._load)

    def choices(self, record: Record, mora: int) -> Choices:
        label, speech, _ = self._speech(record)
        phrase = next((phrase for phrase in label.phrases if mora < phrase.stop), label.phrases[-1])
        with self._views.models() as models:
            lattice, scores = labellers.scored(models.labeller_of(speech.speaker), speech)
        found = alternatives(lattice, scores, label, phrase, _VERSIONS)
        own = {one[:3] for one in label.phrases}
        changed = [phrase, *(one for other, _ in found for one in other.phrases if one[:3] not in own)]
        marking = self._session.language.marking
        assert marking
        versions = [(to_text(marking.read(other)), probability) for other, probability in found]
        return Choices(min(one.start for one in changed), max(one.stop for one in changed), versions)

    def resynthesized(self, record: Record, marks: str, start: int, stop: int) -> Floats:
        """Resynthesize the morae from `start` to `stop` with the pitch that the marks imply, at audio.RATE."""
        label, speech, samples = self._speech(record)
        if not 0 <= start < stop <= len(label.morae):
            raise RefusalError("the marks are not for the morae that the utterance now has; look at it again")
        first, last = speech.spans[start, 0], speech.spans[stop - 1, 1]
        f0 = speech.f0[first:last]
        recorded = world.analyse_with(samples[first * audio.HOP : last * audio.HOP], f0)
        marking, _, wanted = Editor(self._session, self._views).parsed_marks(record, marks)
        implied = 2 ** implied_pitch(speech, marking.write(label, Carried(wanted, set())))[first:last]
        made = world.synthesize(recorded._replace(f0=np.where(f0 > 0, implied, 0)))
        ramp = np.minimum(1, np.arange(len(made)) / _FADE)
        return made * ramp * ramp[::-1]

    def _speech(self, record: Record) -> tuple[Utterance, Speech, Floats]:
        return self._loaded(record, self._session.version)

    def _load(self, record: Record, _version: str) -> tuple[Utterance, Speech, Floats]:
        labelled = self._views.labelled(record)
        if not (labelled and REFINED in labelled and self._session.language.takes_labels):
            raise RefusalError("this utterance has no labels to correct; mend its transcript first")
        with self._views.models() as models:
            heard = label_record(self._views.with_samples(labelled), models, stages=[2])
            if reason := left_out(heard):
                raise RefusalError("the recording cannot be read: {0}", reason)
            return finished(heard), speech_of(heard, models), heard[SAMPLES]
