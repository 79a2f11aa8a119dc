"""Labelling an aligned utterance with the tones and breaks that were said, or a text with its likeliest ones."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from inritsu.text.zh import pinyin
from inritsu.text.zh.polyphones import Features
from inritsu.tones import breaks, network, sandhi
from inritsu.tones.breaks import BreakModel
from inritsu.tones.cues import Cues
from inritsu.tones.given import Given
from inritsu.tones.junctures import heard_features, text_features
from inritsu.utterance import Mora, Phrase, Utterance

_MOST_EVIDENCE = 9.0  # nats against a tone; beyond this, a fault of F0 or of the alignment is as likely
_SUREST = 0.9999  # a confidence of 1 is kept for a syllable whose tone and break the user gave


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
    last, morae, confidences = len(syllables) - 1, [], []
    for i, (mora, own, tones) in enumerate(zip(utterance.morae, syllables, posteriors, strict=True)):
        trusted = given.syllables.get(i)
        morae.append(pinyin.respelled(mora, trusted) if trusted else pinyin.with_tone(mora, int(tones.argmax())))
        is_settled = (trusted or len(own.ways) == 1) and min(i, last - 1) in given.breaks
        confidences.append(1.0 if is_settled else _SUREST if trusted else round(min(float(tones.max()), _SUREST), 4))
    return with_labels(utterance, morae, found.levels.tolist(), confidences)


def with_labels(
    utterance: Utterance, syllables: Sequence[Mora], levels: Sequence[int], confidences: Sequence[float]
) -> Utterance:
    """Give the utterance these syllables and breaks. Its phrases then run from each break or pause to the next."""
    remaining, pauses = iter(syllables), utterance.pauses
    edges = sorted({*pauses, *(i + 1 for i, level in enumerate(levels) if level)})
    return replace(
        utterance,
        words=tuple(word._replace(morae=tuple(next(remaining) for _ in word.morae)) for word in utterance.words),
        phrases=tuple(Phrase(start, stop, after_pause=start in pauses) for start, stop in pairwise(edges)),
        breaks=tuple(levels),
        confidences=tuple(confidences),
    )
