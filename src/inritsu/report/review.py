"""Which utterances a person should check first, and why."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from inritsu.align.check import FitMeasures, TranscriptCheck
from inritsu.text.unread import dropped, unreadable
from inritsu.text.written import is_unknown
from inritsu.utterance import Utterance

_MEASURES = 4
# What well-fitting speech gives, which a small or uniform corpus cannot show: each measure's median and least spread.
_USUAL, _USUAL_SPREAD, _USUAL_COUNT = np.array([2.0, 4.5, 0.85, 1.9]), np.array([0.45, 1.3, 0.26, 0.5]), 5
_WEIGHTS = np.array([1.0, 1.0, 1.0, 0.7])
_SUSPECT = 3.0  # spreads above the corpus's median, at which a transcript is as likely wrong as right
_WRONG_TRANSCRIPT = 4.0  # counts as this many wrong phrases


class Priority(NamedTuple):
    score: float  # roughly, the number of faults to expect
    reason: str
    suspect: bool = False  # the transcript is more likely wrong than right
    faults: float = 0.0  # the expected number of wrong phrases and wrong transcripts, with no weights


def from_check(check: TranscriptCheck) -> Priority:
    """From what the shipped network heard. A fault of the audio counts as one, and is no fault of the transcript."""
    unscripted = sum(one.adopted or bool(one.kind) for one in check.substitutions)
    score = _WRONG_TRANSCRIPT * (1 - check.fit) + unscripted + bool(check.audio_faults)
    reason = "; ".join(filter(None, [check.describe(), *check.audio_faults]))
    return Priority(score, reason, check.suspect, 1 - check.fit)


def from_fit_measures(measures: Mapping[str, FitMeasures]) -> dict[str, Priority]:
    """With no shipped model: from how far each utterance's fit lies above the corpus's usual one."""
    values = np.array([one[:_MEASURES] for one in measures.values()])
    own = len(values) / (len(values) + _USUAL_COUNT)
    centre = own * np.median(values, axis=0) + (1 - own) * _USUAL
    spread = np.maximum(1.48 * np.median(np.abs(values - centre), axis=0), _USUAL_SPREAD)
    priorities = {}
    for (key, one), excess in zip(measures.items(), _WEIGHTS * (values - centre) / spread, strict=True):
        total = float(np.linalg.norm(np.maximum(excess, 0)))
        reason = [
            "the transcript fits the audio badly throughout; is it for another recording?",
            f"the audio near {one.local_time:.1f} s is unlike the transcript; a word may be wrong or missing",
            f"phones near {one.squeezed_time:.1f} s are very short; a word may not have been said",
            f"a phone at {one.stretched_time:.1f} s is very long; a word may be missing from the transcript",
        ][int(excess.argmax())]
        score = _WRONG_TRANSCRIPT * np.logaddexp(0, 2 * (total - _SUSPECT)) / 2
        suspect, faults = total > _SUSPECT - 0.5, min(1.0, float(score) / _WRONG_TRANSCRIPT)
        priorities[key] = Priority(float(score), reason if suspect else "", suspect, faults)
    return priorities


def review(utterance: Utterance, transcript: Priority) -> Priority:
    """Add what the words and the accents give cause to one."""
    priorities = [transcript]
    if unknown := [word.surface for word in utterance.words if is_unknown(word)]:
        priorities.append(Priority(0.5 * len(unknown), f"not in the lexicon: {' '.join(unknown)}"))
    if unread := unreadable(utterance.words):
        priorities.append(Priority(_WRONG_TRANSCRIPT / 2, unread))
    priorities.append(Priority(0, dropped(utterance.words)))
    unsure = [(phrase.confidence, phrase) for phrase in utterance.phrases if phrase.confidence is not None]
    if unsure and min(unsure)[0] < 1:
        confidence, phrase = min(unsure)
        reading = "".join(mora.text for mora in utterance.morae[phrase.start : phrase.stop])
        reason = f"the least sure phrase is {reading}, type {phrase.nucleus} ({confidence:.0%})"
        wrong = sum(1 - confidence for confidence, _ in unsure)
        priorities.append(Priority(wrong, reason, faults=wrong))
    reasons = [one.reason for one in sorted(priorities, key=lambda one: (not one.suspect, -one.score)) if one.reason]
    score, faults = sum(one.score for one in priorities), sum(one.faults for one in priorities)
    return Priority(score, "; ".join(reasons) or "nothing stands out", transcript.suspect, faults)
