"""Durations of Japanese phones and pauses. The paper has no model of them, so this one is gradient boosting."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.prosody.boosting import Boosted, BoostingConfig
from inritsu.prosody.durations import PhoneDurations
from inritsu.prosody.speech import one_hot, pause_lengths, spoken, timed, typical_pause
from inritsu.text.ja.kana import SONORANTS, VOICELESS, VOWELS
from inritsu.utterance import Utterance


def _features(utterance: Utterance, usual: PhoneDurations) -> Bools:
    """Each phone and its neighbours, and the place of its mora."""
    phones, morae = spoken(utterance), utterance.morae
    mora = np.repeat(np.arange(len(morae)), [len(mora.phones) for mora in morae])
    starts, pauses = [phrase.start for phrase in utterance.phrases], list(utterance.pauses)
    places = [
        *(np.isin((mora + ahead) % len(morae), edges) for edges in (starts, pauses, [0]) for ahead in (0, 1)),
        np.isin(mora, [phrase.start + phrase.nucleus - 1 for phrase in utterance.phrases if phrase.nucleus]),
        np.array([len(mora.phones) == 1 for mora in morae])[mora],
    ]
    classes = [[phone.symbol in group for phone in phones] for group in (SONORANTS, VOICELESS, VOWELS)]
    own = np.hstack([one_hot(usual.index(phones)[:, None], [len(usual.symbols)]), np.transpose(classes)])
    padded = np.pad(own, ((1, 1), (0, 0)))
    return np.hstack([own, padded[:-2], padded[2:], np.transpose(places)])


def _at_comma(utterance: Utterance) -> Bools:
    return np.array([utterance.words[word].ends_clause for word in utterance.word_of])


@dataclass(frozen=True)
class Timing:
    usual: PhoneDurations
    trees: Boosted  # for lengthening
    pauses: Floats  # in seconds: where the text has no comma, and where it has one

    @staticmethod
    def train(utterances: Sequence[Utterance], config: BoostingConfig) -> "Timing":
        phones = [phone for utterance in utterances for phone in spoken(utterance)]
        usual = PhoneDurations.fit(phones)
        trees = Boosted.fit(np.vstack([_features(u, usual) for u in utterances]), usual.lengthening(phones), config)
        pauses = np.concatenate([pause_lengths(utterance) for utterance in utterances])
        comma = np.concatenate([_at_comma(utterance) for utterance in utterances])
        return Timing(usual, trees, np.array([typical_pause(pauses[~comma]), typical_pause(pauses[comma])]))

    def __call__(self, utterance: Utterance) -> Utterance:
        seconds = self.usual.seconds(spoken(utterance), self.trees.predict(_features(utterance, self.usual)))
        return timed(utterance, seconds, self.pauses[_at_comma(utterance).astype(int)])
