"""Takahashi et al.'s HL error: F0 that moves against the labels' highs and lows, from one mora to the next."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.synth.example import VoiceExample
from inritsu.synth.scoring import CENTS, f0_error
from inritsu.utterance import Utterance

HARMLESS = ("boundary", "tiny", "shifted")  # the kinds of sections 7.1 to 7.3; an error is of the first kind that fits
KINDS = (*HARMLESS, "other")


class ToneChange(NamedTuple):
    """Two neighbouring morae, of which one is labelled high and the other low."""

    mora: int  # the index of the first of the two
    rises: bool  # whether the labels say that the tone rises
    cents: float  # how far the mean F0 really rises
    error: str | None  # one of KINDS


def mora_means(utterance: Utterance, log_f0: Floats, shift: float) -> Floats:
    """Return each mora's mean log F0 over its voiced frames, or NaN if it has none. `log_f0` is NaN where unvoiced."""
    means = []
    for mora in utterance.morae:
        frames = log_f0[round(mora.start / shift) : round(mora.end / shift)]
        voiced = frames[np.isfinite(frames)]
        means.append(voiced.mean(dtype=float) if len(voiced) else np.nan)
    return np.array(means)


def changes(utterance: Utterance, log_f0: Floats, shift: float, tiny_cents: float) -> list[ToneChange]:
    """Return section 2.2's changes of tone that can be checked: both morae are voiced, with no pause between."""
    tones = [tone for phrase in utterance.phrases for tone in phrase.tones]
    starts = {phrase.start for phrase in utterance.phrases}
    steps = CENTS * np.diff(mora_means(utterance, log_f0, shift), append=np.nan)
    steps[[mora - 1 for mora in utterance.pauses if mora]] = np.nan
    found = []
    for i in np.flatnonzero(np.isfinite(steps)).tolist():
        if tones[i] == tones[i + 1]:
            continue
        rises = tones[i + 1]
        as_labelled = steps[i] > 0 if rises else steps[i] < 0
        if as_labelled:
            error = None
        elif i + 1 in starts:
            error = "boundary"
        elif abs(steps[i]) < tiny_cents:
            error = "tiny"
        elif not rises and steps[i + 1] < 0:  # the peak is on the mora after the nucleus
            error = "shifted"
        else:
            error = "other"
        found.append(ToneChange(i, rises, float(steps[i]), error))
    return found


def count(found: list[ToneChange]) -> dict[str, int]:
    """Count the changes that were checked, and the errors of each kind."""
    errors = Counter(change.error for change in found)
    return {"checked": len(found)} | {kind: errors[kind] for kind in KINDS}


def score(utterance: Utterance, log_f0: Floats, example: VoiceExample, tiny_cents: float) -> dict[str, float]:
    """Return a contour's F0 error as a sum and a count, and the counts of its HL errors."""
    squares, frames = f0_error(log_f0, example)
    return {"squares": squares, "frames": frames, **count(changes(utterance, log_f0[:, 0], example.shift, tiny_cents))}
