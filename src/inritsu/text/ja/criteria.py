"""The ways of writing accent phrases that Takahashi et al. compare.

A flat phrase followed by one of type 1 has the same highs and lows as one long phrase with its nucleus there, so
labellers write either: 熱気の|よ'うな or 熱気のよ'うな.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from inritsu.utterance import Phrase, Utterance, dictionary_phrasing

Phrasing = Literal["labelled", "separated", "combined"]


def rephrase(utterance: Utterance, phrases: Phrasing) -> Utterance:
    """Leave ambiguous pairs of phrases as labelled, separate them wherever Open JTalk does, or combine them all.

    No nucleus moves: a phrase is separated only if its own nucleus is on the mora where Open JTalk's type 1 begins.
    """
    if phrases == "labelled":
        return utterance
    return utterance.with_phrases(_separated(utterance) if phrases == "separated" else _combined(utterance))


def _is_ambiguous(first: Phrase, second: Phrase) -> bool:
    return first.nucleus == 0 and second.nucleus == 1 and not (first.question or second.after_pause)


def _separated(utterance: Utterance) -> Iterator[Phrase]:
    cuts = {b.start for a, b in pairwise(dictionary_phrasing(utterance).phrases) if _is_ambiguous(a, b)}
    for phrase in utterance.phrases:
        if phrase.nucleus > 1 and (cut := phrase.start + phrase.nucleus - 1) in cuts:
            yield phrase._replace(stop=cut, nucleus=0, question=False)
            yield phrase._replace(start=cut, nucleus=1, after_pause=False)
        else:
            yield phrase


def _combined(utterance: Utterance) -> list[Phrase]:
    phrases: list[Phrase] = []
    for phrase in utterance.phrases:
        if phrases and _is_ambiguous(phrases[-1], phrase):
            first = phrases.pop()
            confidence = min((p.confidence for p in (first, phrase) if p.confidence is not None), default=None)
            phrase = Phrase(first.start, phrase.stop, first.length + 1, first.after_pause, phrase.question, confidence)
        phrases.append(phrase)
    return phrases
