"""The text chosen for a stretch of speech, with the evidence for the whole text and for each part."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inritsu.align.phonology import Phonology
from inritsu.asr.confidence import Evidence
from inritsu.asr.edit_distance import divide
from inritsu.corpus.clip_lengths import Part
from inritsu.utterance import Utterance


class Rival(NamedTuple):
    """A sequence of sounds that the recogniser proposed, with its share of belief before and after rescoring."""

    sounds: tuple[str, ...]
    support: float
    posterior: float


class Verdict(NamedTuple):
    text: str
    utterance: Utterance  # the aligned text
    fit: float  # the fit that the text would have if the user had given it
    phonology: Phonology
    rivals: Sequence[Rival]  # these include the chosen text, unless it was mended
    log_probability: float  # the recogniser's, summed over all the rivals

    @property
    def whole(self) -> Part:
        return Part(self.text, 0, self.utterance.duration)

    @property
    def evidence(self) -> Evidence:
        return self.evidence_of([self.whole])[0]

    def evidence_of(self, parts: Sequence[Part]) -> list[Evidence]:
        """Return the evidence for each part of the text.

        A rival supports every part in which it sounds the same, so doubt about one sentence spares the others.
        """
        own = [self._sounds_during(part) for part in parts]
        agrees = np.array([_agreement(rival.sounds, own) for rival in self.rivals])
        supports = np.array([rival.support for rival in self.rivals]) @ agrees
        posteriors = np.array([rival.posterior for rival in self.rivals]) @ agrees
        lengths = np.array([len(sounds) for sounds in own])
        return list(map(Evidence.of, supports, posteriors, self.log_probability * lengths / lengths.sum()))

    def _sounds_during(self, part: Part) -> tuple[str, ...]:
        middles = ((word, (word.morae[0].start + word.morae[-1].end) / 2) for word in self.utterance.words)
        return self.phonology.sounds(word for word, middle in middles if part.start <= middle < part.end)


def _agreement(sounds: tuple[str, ...], parts: Sequence[tuple[str, ...]]) -> list[bool]:
    """Return, for each part, whether the matching stretch of `sounds` is the same as the part.

    >>> _agreement(tuple("thecatsat"), [tuple("the"), tuple("cart"), tuple("sat")])
    [True, False, True]
    """
    edges = divide(sounds, parts)
    return [sounds[start:stop] == part for part, (start, stop) in zip(parts, pairwise(edges), strict=True)]
