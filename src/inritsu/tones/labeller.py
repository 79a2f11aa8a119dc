"""Labelling an aligned utterance with the tones and breaks that were said, or a text with its likeliest ones."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.text.zh import pinyin
from inritsu.text.zh.polyphones import Features
from inritsu.tones import breaks, network, sandhi
from inritsu.tones.breaks import BreakModel, Breaks
from inritsu.tones.cues import Cues
from inritsu.tones.given import Given
from inritsu.tones.junctures import heard_features, text_features
from inritsu.utterance import Mora, Phrase, Utterance

_MOST_EVIDENCE = 9.0  # nats against a tone; beyond this, a fault of F0 or of the alignment is as likely
_SUREST = 0.9999  # a confidence of 1 is kept for what the user gave


def junctures(utterance: Utterance, cues: Cues | None) -> list[Features]:
    found = text_features(utterance)
    return [a | b for a, b in zip(found, heard_features(cues, utterance), strict=True)] if cues else found


def label(utterance: Utterance, cues: Cues | None, given: Given, model: BreakModel | None = None) -> Utterance:
    """Return the utterance with its spoken tones and its breaks. With no cues, these are the text's best guess."""
    found = (model or breaks.shipped()).breaks(junctures(utterance, cues), given.breaks)
    heard = network.shipped().log_likelihoods(cues) if cues else np.zeros((len(utterance.morae), network.TONES))
    evidence = np.maximum(heard, -_MOST_EVIDENCE)
    syllables = sandhi.syllables(utterance)
    posteriors = sandhi.tone_posteriors(syllables, found.probabilities, evidence)
    spoken = [
        _spoken(mora, tones, given.syllables.get(i))
        for i, (mora, tones) in enumerate(zip(utterance.morae, posteriors, strict=True))
    ]
    remaining = iter(mora for mora, _ in spoken)
    return replace(
        utterance,
        words=tuple(word._replace(morae=tuple(next(remaining) for _ in word.morae)) for word in utterance.words),
        phrases=_prosodic_words(utterance, found),
        breaks=tuple(found.levels.tolist()),
        confidences=tuple(
            1.0 if len(own.ways) == 1 else confidence for own, (_, confidence) in zip(syllables, spoken, strict=True)
        ),
    )


class _Spoken(NamedTuple):
    mora: Mora
    confidence: float


def _spoken(mora: Mora, posteriors: Floats, given: str | None) -> _Spoken:
    if given:
        return _Spoken(pinyin.respelled(mora, given), 1.0)
    if not (tone := int(posteriors.argmax())):
        return _Spoken(mora, 1.0)
    confidence = round(min(float(posteriors[tone]), _SUREST), 4)
    return _Spoken(pinyin.respelled(mora, f"{pinyin.spelled(mora)[:-1]}{tone}"), confidence)


def _prosodic_words(utterance: Utterance, found: Breaks) -> tuple[Phrase, ...]:
    """Return a phrase from each break or pause to the next."""
    pauses = utterance.pauses
    edges = sorted({*pauses, *(np.flatnonzero(found.levels) + 1).tolist()})
    return tuple(Phrase(start, stop, after_pause=start in pauses) for start, stop in pairwise(edges))
