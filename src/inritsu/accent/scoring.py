"""Scoring accent labels against a reference, with bootstrap intervals over sentences."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.accent.audible import audible_phrases
from inritsu.arrays import Floats
from inritsu.intervals import Figure, figure, resampled
from inritsu.text.ja.kana import sounds
from inritsu.text.ja.matching import pair_morae
from inritsu.utterance import Phrase, Utterance


class Counts(NamedTuple):
    morae: int
    right_tones: int
    right_readings: int
    phrases: int
    right_phrases: int
    audible_phrases: int  # once each flat phrase is joined to the next
    right_audible_phrases: int
    boundaries: int  # phrase boundaries in the reference, not counting pauses
    boundaries_found: int
    boundaries_right: int
    nuclei: int
    nuclei_found: int
    nuclei_right: int
    pauses: int
    pauses_found: int
    pauses_right: int


def falls(utterance: Utterance) -> list[int]:
    """Return the morae, counted from 1, after which F0 is labelled to fall."""
    return [phrase.start + phrase.nucleus for phrase in utterance.phrases if phrase.nucleus]


def counterparts(reference: Utterance, hypothesis: Utterance) -> dict[int, int]:
    """Map the index of each reference mora to its hypothesis mora. Readings of equal length pair up in order."""
    wanted, said = sounds(reference.words), sounds(hypothesis.words)
    return {i: i for i in range(len(wanted))} if len(wanted) == len(said) else pair_morae(wanted, said)


def _right_phrases(reference: Sequence[Phrase], hypothesis: Sequence[Phrase], pairs: Mapping[int, int]) -> int:
    found = {(phrase.start, phrase.length, phrase.nucleus) for phrase in hypothesis}
    return sum((pairs.get(phrase.start), phrase.length, phrase.nucleus) in found for phrase in reference)


def count(reference: Utterance, hypothesis: Utterance | None) -> Counts:
    """Count what one hypothesis gets right. A missing hypothesis counts as all wrong."""
    hypothesis = hypothesis or Utterance((), ())
    wanted, said = sounds(reference.words), sounds(hypothesis.words)
    pairs = counterparts(reference, hypothesis)
    wanted_tones, tones = ([tone for p in u.phrases for tone in p.tones] for u in (reference, hypothesis))
    starting = {phrase.start: phrase for phrase in hypothesis.phrases}
    matched = [(phrase, starting.get(pairs.get(phrase.start, -1))) for phrase in reference.phrases]
    audible = audible_phrases(reference.phrases)
    at_pause = {pairs[i] for i in reference.pauses if i in pairs}
    return Counts(
        morae=len(wanted),
        right_tones=sum(wanted_tones[i] == tones[j] for i, j in pairs.items()),
        right_readings=sum(wanted[i] == said[j] for i, j in pairs.items()),
        phrases=len(reference.phrases),
        right_phrases=_right_phrases(reference.phrases, hypothesis.phrases, pairs),
        audible_phrases=len(audible),
        right_audible_phrases=_right_phrases(audible, audible_phrases(hypothesis.phrases), pairs),
        boundaries=sum(not phrase.after_pause for phrase in reference.phrases),
        boundaries_found=len(starting.keys() - at_pause - {0}),
        boundaries_right=sum(b is not None and not a.after_pause for a, b in matched),
        nuclei=len(falls(reference)),
        nuclei_found=len(falls(hypothesis)),
        nuclei_right=sum(pairs.get(mora - 1, -1) + 1 in falls(hypothesis) for mora in falls(reference)),
        pauses=len(reference.pauses - {0}),
        pauses_found=len(hypothesis.pauses - {0}),
        pauses_right=len((hypothesis.pauses & at_pause) - {0}),
    )


def _measures(totals: Floats) -> dict[str, Floats]:
    c = dict(zip(Counts._fields, totals.T, strict=True))
    return {
        "nucleus_f": 2 * c["nuclei_right"] / np.maximum(c["nuclei"] + c["nuclei_found"], 1),
        "audible": 100 * c["right_audible_phrases"] / c["audible_phrases"],
        "mora": 100 * c["right_tones"] / c["morae"],
        "boundary_f": 2 * c["boundaries_right"] / np.maximum(c["boundaries"] + c["boundaries_found"], 1),
        "phrase": 100 * c["right_phrases"] / c["phrases"],
        "reading": 100 * c["right_readings"] / c["morae"],
        "pause_recall": 100 * c["pauses_right"] / np.maximum(c["pauses"], 1),
        "pause_precision": 100 * c["pauses_right"] / np.maximum(c["pauses_found"], 1),
    }


def score(references: Mapping[str, Utterance], hypotheses: Mapping[str, Utterance]) -> dict[str, Figure]:
    """Return each measure over all the references, in percent except for the F measures of boundaries and nuclei."""
    counts = np.array([count(references[name], hypotheses.get(name)) for name in references], float)
    return {name: figure(values, 4) for name, values in _measures(resampled(counts)).items()}
