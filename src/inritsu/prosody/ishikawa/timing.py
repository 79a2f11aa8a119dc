"""Durations of Japanese phones and pauses. The paper has no model of them, so this one is gradient boosting."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.prosody.boosting import Boosted, BoostingConfig
from inritsu.prosody.design import one_hot
from inritsu.prosody.durations import PhoneDurations
from inritsu.prosody.speech import pause_lengths, spoken, timed, typical_pause
from inritsu.text.ja.kana import SONORANTS, VOICELESS, VOWELS
from inritsu.utterance import Utterance


def _features(utterance: Utterance, usual: PhoneDurations) -> Bools:
    """Return (phones, questions) about each phone, its two neighbours, and the position of its mora."""
    phones = spoken(utterance)
    classes = [[phone.symbol in group for group in (SONORANTS, VOICELESS, VOWELS)] for phone in phones]
    own = np.hstack([one_hot(usual.index(phones), len(usual.symbols)), classes])
    padded = np.pad(own, ((1, 1), (0, 0)))
    phones_per_mora = [len(mora.phones) for mora in utterance.morae]
    places = np.repeat(_mora_places(utterance), phones_per_mora, axis=0)
    return np.hstack([own, padded[:-2], padded[2:], places])


def _mora_places(utterance: Utterance) -> Bools:
    """Return (morae, 8): is each mora first or last of its phrase, breath group and sentence, a nucleus, one phone."""
    morae = np.arange(len(utterance.morae))
    columns = []
    for starts in ([phrase.start for phrase in utterance.phrases], list(utterance.pauses), [0]):
        is_first = np.isin(morae, starts)
        columns += [is_first, np.roll(is_first, -1)]
    nuclei = [phrase.start + phrase.nucleus - 1 for phrase in utterance.phrases if phrase.nucleus]
    one_phone = [len(mora.phones) == 1 for mora in utterance.morae]
    return np.column_stack([*columns, np.isin(morae, nuclei), one_phone])


def _at_comma(utterance: Utterance) -> Bools:
    """Return, for each mora, whether a comma or a full stop follows its word."""
    return np.array([utterance.words[word].ends_clause for word in utterance.word_of])


@dataclass(frozen=True)
class DurationModel:
    usual: PhoneDurations
    trees: Boosted  # they predict each phone's lengthening
    pauses: Floats  # in seconds: where the text has no comma, and where it has one

    @staticmethod
    def train(utterances: Sequence[Utterance], config: BoostingConfig) -> "DurationModel":
        phones = [phone for utterance in utterances for phone in spoken(utterance)]
        usual = PhoneDurations.fit(phones)
        features = np.vstack([_features(utterance, usual) for utterance in utterances])
        trees = Boosted.fit(features, usual.lengthening(phones), config)
        pauses = np.concatenate([pause_lengths(utterance) for utterance in utterances])
        comma = np.concatenate([_at_comma(utterance) for utterance in utterances])
        return DurationModel(usual, trees, np.array([typical_pause(pauses[~comma]), typical_pause(pauses[comma])]))

    def __call__(self, utterance: Utterance) -> Utterance:
        """Return the utterance with predicted times."""
        lengthening = self.trees.predict(_features(utterance, self.usual))
        seconds = self.usual.seconds(spoken(utterance), lengthening)
        pauses = self.pauses[_at_comma(utterance).astype(int)]
        return timed(utterance, seconds, pauses)
