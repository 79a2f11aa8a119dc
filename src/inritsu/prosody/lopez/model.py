"""The whole Spanish model: from words to contexts, from contexts to registers, and then to durations and F0."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from inritsu.arrays import Ints
from inritsu.prosody.durations import PhoneDurations
from inritsu.prosody.lopez.baselines import Averages, BoostedRegisters
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.database import Database
from inritsu.prosody.lopez.features import breath_group_types, contexts, endings, usual_types
from inritsu.prosody.lopez.patterns import Codebook
from inritsu.prosody.lopez.registers import PAUSE, Registers, realise
from inritsu.prosody.speech import Prosody, spoken, typical_pause
from inritsu.storage.records import StoredAs
from inritsu.text.es import spelling
from inritsu.text.es.frontend import breath_group_starts
from inritsu.utterance import Utterance, Word, from_dictionary

Source = Database | Averages | BoostedRegisters
SOURCES: dict[str, type[Source]] = {"database": Database, "average": Averages, "boosting": BoostedRegisters}


def phrase(words: Sequence[Word]) -> Utterance:
    """Divide words into accent groups and breath groups, from the text alone."""
    return from_dictionary(words, breath_group_starts(words))


@dataclass(frozen=True)
class Habits:
    """What every method needs to know of the speaker."""

    usual: PhoneDurations
    types: Ints  # the usual type of breath group for each ending in the text
    pause: float  # seconds of pause, for a register that has none

    @staticmethod
    def learn(corpus: Sequence[Prosody]) -> tuple["Habits", Registers]:
        """Return the speaker's habits, and the registers of the whole corpus."""
        usual = PhoneDurations.fit([phone for speech in corpus for phone in spoken(speech.utterance)])
        sentences = [Registers.of(speech, usual) for speech in corpus]
        written, heard = [], []
        for speech, own in zip(corpus, sentences, strict=True):
            written.append(endings(speech.utterance))
            heard.append(breath_group_types(speech.utterance, own.pattern))
        types = usual_types(np.concatenate(written), np.concatenate(heard))
        registers = Registers.join(sentences)
        return Habits(usual, types, typical_pause(registers.timing[:, PAUSE])), registers

    def contexts(self, utterance: Utterance) -> Ints:
        return contexts(utterance, self.types[endings(utterance)])

    def realise(self, utterance: Utterance, chosen: Registers) -> Prosody:
        return realise(utterance, chosen, self.usual, self.pause)


@dataclass(frozen=True)
class SpanishModel:
    language: ClassVar[str] = "es"
    sonorants: ClassVar[frozenset[str]] = frozenset([*spelling.VOWELS, "j", "w", "m", "n", "J", "l", "L"])
    voiceless: ClassVar[frozenset[str]] = spelling.VOICELESS

    habits: Annotated[Habits, StoredAs("")]
    source: Source

    @staticmethod
    def train(corpus: Sequence[Prosody], config: LopezConfig) -> "SpanishModel":
        from inritsu.prosody.lopez.reduction import reduce  # prediction does without numba

        habits, registers = Habits.learn(corpus)
        if config.method == "database":
            database = Database.of(registers, Codebook.fit(registers.pattern, config.centroids), config)
            return SpanishModel(habits, reduce(database, config))
        if config.method == "average":
            return SpanishModel(habits, Averages.train(registers, config))
        return SpanishModel(habits, BoostedRegisters.train(registers, config))

    def predict(self, utterance: Utterance) -> Prosody:
        """Predict prosody from an utterance's words and punctuation. Its own times and pauses are ignored."""
        text = phrase(utterance.words)
        return self.habits.realise(text, self.source.predict(self.habits.contexts(text)))
