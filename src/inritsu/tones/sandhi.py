"""The tones that each syllable may have been said with, and their probabilities given the syllable after it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.text.zh import dictionary, pinyin, polyphones, words
from inritsu.text.zh.pinyin import NEUTRAL
from inritsu.text.zh.polyphones import Character
from inritsu.tones.chain import link_posteriors
from inritsu.utterance import Utterance

_CHANGING = ("一", "不")  # their fourth tone rises before another
_UNLISTED = 0.001  # the probability of each tone that no dictionary gives the syllable
# The probability that a third tone rises, by the break after it, from none to #3. A next syllable that has itself
# risen is no longer low, so the tone rises before it only if the two were bound first, as 展览 is in 展览馆.
_BEFORE_LOW = np.array([0.99, 0.7, 0.2, 0.01])
_BEFORE_RISEN = np.array([0.3, 0.1, 0.03, 0.005])
_BEFORE_NEUTRAL = np.array([0.5, 0.05, 0.01, 0.005])  # that was a third tone: 哪里 rises, though 姐姐 and 椅子 do not
_WITHIN_A_WORD, _NEVER = 0.999, 0.001
_FOURTH_RISES = np.array([0.995, 0.9, 0.5, 0.1])


class ToneChoice(NamedTuple):
    """One way to say a syllable. A syllable with no tone, such as an English word, has one way, with tones of 0."""

    said: int
    underlying: int  # before sandhi; for a neutral tone, the tone that the character has when it is stressed
    prior: float  # of the reading, before sandhi
    may_rise: bool = False


class Syllable(NamedTuple):
    character: Character | None
    ways: list[ToneChoice]


def syllables(utterance: Utterance) -> list[Syllable]:
    """Return the ways to say each syllable, keeping the initial and the final that the aligner chose."""
    places = ((word, i) for word in utterance.words for i in range(len(word.morae)))
    found = zip(
        places, polyphones.characters(utterance.words), words.reading_probabilities(utterance.words), strict=True
    )
    result = []
    for (word, i), character, readings in found:
        tone, letters = pinyin.tone_of(word.morae[i]), word.morae[i].text[:-1]
        if character is None or words.is_given(word, i):
            # A lexicon cannot know the next word, so a third tone at the end of its entry may still rise.
            may_rise = tone == 3 and word.accent_from == words.LISTED and i == len(word.morae) - 1
            ways = _with_sandhi(3, 1.0) if may_rise else [ToneChoice(tone, _underlying(tone, character), 1.0)]
        else:
            priors = {int(reading[-1]): p for reading, p in readings.items() if reading[:-1] == letters}
            ways = _ways(character, priors or {tone: 1.0})
        result.append(Syllable(character, ways))
    return result


def _ways(character: Character, priors: Mapping[int, float]) -> list[ToneChoice]:
    ways, total = [], sum(priors.values())
    for tone in range(1, NEUTRAL + 1):
        prior = priors.get(tone, 0.0) / total + _UNLISTED
        if tone == 3 or (tone == 4 and character.plain in _CHANGING):
            ways += _with_sandhi(tone, prior)
        else:
            ways.append(ToneChoice(tone, _underlying(tone, character), prior))
    return ways


def _with_sandhi(tone: int, prior: float) -> list[ToneChoice]:
    return [ToneChoice(tone, tone, prior, may_rise=True), ToneChoice(2, tone, prior, may_rise=True)]


def _underlying(tone: int, character: Character | None) -> int:
    if tone != NEUTRAL or character is None or not dictionary.is_known(character.plain):
        return tone
    return int(dictionary.usual_reading(character.plain)[-1])


def _rises(
    way: ToneChoice, own: Character | None, following: ToneChoice, theirs: Character | None, breaks: Floats
) -> float:
    """Return the probability that a tone rises before the next. `breaks` has that of each level of break between."""
    if following.underlying != way.underlying:
        return _NEVER
    if way.underlying == 4:
        return float(breaks @ _FOURTH_RISES)
    is_inside = own and theirs and theirs.at > 0
    is_bound = (
        own and theirs and is_inside and (len(own.word.lemma) == 2 or dictionary.is_word(own.plain + theirs.plain))
    )
    if following.said == NEUTRAL:
        stays_low = (
            own and theirs and (theirs.plain == "子" or (theirs.plain == own.plain and own.word.pos[:1] != ("v",)))
        )
        return _NEVER if stays_low else float(breaks @ _BEFORE_NEUTRAL)
    if is_bound and dictionary.is_word(own.word.lemma if own else ""):
        return _WITHIN_A_WORD
    return float(breaks @ (_BEFORE_LOW if following.said == 3 or is_bound else _BEFORE_RISEN))


def tone_posteriors(found: Sequence[Syllable], breaks: Floats, heard: Floats) -> Floats:
    """Return (syllables, 6) the probability that each syllable was said with each tone, or with none in column 0.

    `breaks` (syllables, 4) has the probability of each level of break after each syllable, and `heard` (syllables, 5)
    the log likelihood of each tone.
    """
    likelihoods = np.exp(np.pad(heard, ((0, 0), (1, 0))))
    end = Syllable(None, [ToneChoice(0, 0, 1.0)])
    links = []
    for i, (own, following) in enumerate(zip(found, [*found[1:], end], strict=True)):
        link = np.array([[way.prior * likelihoods[i, way.said]] * len(following.ways) for way in own.ways])
        for a, way in enumerate(own.ways):
            if way.may_rise:
                rises = np.array(
                    [_rises(way, own.character, b, following.character, breaks[i]) for b in following.ways]
                )
                link[a] *= rises if way.said != way.underlying else 1 - rises
        links.append(link)
    return np.array(
        [
            np.bincount([way.said for way in own.ways], joint.sum(axis=1), NEUTRAL + 1)
            for own, joint in zip(found, link_posteriors(links)[0], strict=True)
        ]
    )
