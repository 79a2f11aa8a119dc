"""Question rises at the ends of breath groups: what the words suggest, and what F0 does."""

from collections.abc import Sequence

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.utterance import Phrase, Utterance, Word

_RISE = 0.12  # the rise, in octaves, at which the audio speaks neither for a question nor against
_PER_OCTAVE = 12.0  # log odds for each further octave of rise
_MOST = 3.0  # the most log odds that the audio can give either way
_ENDING = 24  # frames at the end of a phrase over which the rise is measured
_ASKING = ("ます", "です", "ません", "ました", "でした", "ない")  # endings that make a following か a real question


def _log_odds(words: Sequence[Word], final: bool) -> float:
    """Return the log odds, from the text alone, that the last of these words ends in a rise.

    In jsut-label nearly every polite question in か rises, one in five in でしょうか, and none in のか or だろうか.
    """
    word = words[-1]
    if "？" in word.punctuation:
        return 3.5  # more than the audio can overturn: toolkits take ? to mean that the text has one
    if not (final or "。" in word.punctuation):
        return -np.inf
    if word.pos[0] == "助詞" and word.surface == "か":
        before = "".join(earlier.surface for earlier in words[-3:-1])
        return 1.0 if before.endswith(_ASKING) else -1.0
    return -1.0 if word.pos[0] == "助詞" or word.pos[1] == "代名詞" else -2.5


def _rise(speech: Speech, phrase: Phrase) -> float:
    """Return how far F0 climbs over the end of the phrase's last two morae, in octaves."""
    start, stop = speech.spans[max(phrase.start, phrase.stop - 2), 0], speech.spans[phrase.stop - 1, 1]
    ending = speech.contour[start:stop][speech.steady[start:stop]][-_ENDING:]
    return float(np.median(ending[-5:]) - ending[0]) if len(ending) > 5 else 0.0


def with_rises(utterance: Utterance, speech: Speech | None = None) -> Utterance:
    def rises(phrase: Phrase) -> bool:
        last_word = utterance.word_of[phrase.stop - 1]
        odds = _log_odds(utterance.words[: last_word + 1], final=phrase.stop == len(utterance.morae))
        if speech is not None and np.isfinite(odds):
            odds += np.clip(_PER_OCTAVE * (_rise(speech, phrase) - _RISE), -_MOST, _MOST)
        return bool(odds > 0)

    return utterance.with_phrases(phrase._replace(question=rises(phrase)) for phrase in utterance.phrases)
