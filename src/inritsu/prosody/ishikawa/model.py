"""The whole Japanese model: pauses, then durations, then accent components, then the contour."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from inritsu.errors import InputError
from inritsu.prosody.ishikawa.components import METHODS, GlobalModel
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.local import LocalModel
from inritsu.prosody.ishikawa.pauses import PAUSERS, Pauser, add_pauses
from inritsu.prosody.ishikawa.phrases import Phrases
from inritsu.prosody.ishikawa.timing import DurationModel
from inritsu.prosody.speech import Prosody
from inritsu.text.ja.kana import SONORANTS, VOICELESS
from inritsu.utterance import Utterance


def measure(shape: LocalModel, corpus: Sequence[Prosody]) -> list[Phrases]:
    """Return each sentence's phrases, with the accent components measured in its recording."""
    return [Phrases.of(speech.utterance, shape.components(speech)) for speech in corpus]


@dataclass(frozen=True)
class JapaneseModel:
    language: ClassVar[str] = "ja"
    sonorants: ClassVar[frozenset[str]] = SONORANTS
    voiceless: ClassVar[frozenset[str]] = VOICELESS

    shape: LocalModel
    components: GlobalModel
    pauser: Pauser
    bare_pauser: Pauser  # for text with no punctuation, in which the pauses at commas must be found too
    timing: DurationModel

    @staticmethod
    def train(corpus: Sequence[Prosody], config: IshikawaConfig) -> "JapaneseModel":
        shape = LocalModel.fit(corpus)
        sentences = measure(shape, corpus)
        if sum(np.isfinite(phrases.component).any() for phrases in sentences) < 3:
            raise InputError("too few utterances have enough voicing to learn intonation from; see conf/pitch.conf")
        return JapaneseModel(
            shape,
            METHODS[config.method].train(sentences, config),
            PAUSERS[config.pause_method].train(sentences, config),
            PAUSERS[config.pause_method].train([phrases.without_punctuation() for phrases in sentences], config),
            DurationModel.train([speech.utterance for speech in corpus], config),
        )

    def with_pauses(self, utterance: Utterance) -> Utterance:
        punctuated = any(word.ends_clause for word in utterance.words)
        return add_pauses(self.pauser if punctuated else self.bare_pauser, utterance)

    def predict(self, utterance: Utterance) -> Prosody:
        """Predict durations and F0 from an utterance's accent phrases and pauses. Its own times are ignored."""
        timed = self.timing(utterance)
        return Prosody(timed, self.shape.contour(timed, self.components.predict(Phrases.of(utterance))))
