"""What the review page is told of one utterance. assets/chart.js draws it."""

from typing import Any

import numpy as np

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.report.review import Priority
from inritsu.text.ja import kana
from inritsu.utterance import FRAME_SHIFT, Utterance, dictionary_phrasing, phrases_from_marks

Entry = dict[str, Any]
UNSURE = 0.6  # a phrase with less confidence is doubtful
_EVERY = 3  # F0 frames for each point that is drawn
F0_STEP, WAVE_STEP = _EVERY * FRAME_SHIFT, 0.01  # seconds
_FIRST, _STEPS = ord("$"), 90  # a point is one printable character: a space for none, else its height in so many steps
_START, _NUCLEUS, _RISE = 1, 2, 4


def to_marks(utterance: Utterance) -> str:
    """A digit for each mora: 1 if it starts a phrase, plus 2 if it is a nucleus, plus 4 if it ends in a rise."""
    marks = np.zeros(len(utterance.morae), int)
    for phrase in utterance.phrases:
        marks[phrase.start] += _START
        marks[phrase.start + phrase.nucleus - 1] += _NUCLEUS * bool(phrase.nucleus)
        marks[phrase.stop - 1] += _RISE * phrase.question
    return "".join(map(str, marks))


def with_marks(utterance: Utterance, marks: str) -> Utterance:
    if len(marks) != len(utterance.morae) or not set(marks) <= set("01234567"):
        raise InputError("the label is not for the morae that the utterance now has; look at it again")
    starts, nuclei, rises = ({i for i, m in enumerate(marks) if int(m) & flag} for flag in (_START, _NUCLEUS, _RISE))
    return utterance.with_phrases(phrases_from_marks(len(marks), starts, nuclei, utterance.pauses, rises))


def heading(name: str, speaker: str, text: str, priority: Priority, suggestion: str = "") -> Entry:
    """All that there is of an utterance with no alignment."""
    fields = {"id": name, "speaker": speaker, "text": text, "suggestion": suggestion if suggestion != text else ""}
    doubts = {"score": round(priority.score, 2), "faults": round(priority.faults, 2), "suspect": priority.suspect}
    return fields | doubts | {"reason": priority.reason.replace(f'; as heard, the text is "{suggestion}"', "")}


def alignment(utterance: Utterance, accented: bool) -> Entry:
    """Times are in milliseconds."""
    words = utterance.as_written().words
    symbols = [[phone.symbol for phone in mora.phones] for mora in utterance.morae]
    fields = {
        "duration": utterance.duration,
        "cells": " ".join("_".join(mora.text.split()) for mora in utterance.morae),
        "times": [round(1000 * time) for mora in utterance.morae for time in (mora.start, mora.end)],
        "words": [(word.surface, len(word.morae)) for word in words],
        "phones": [" ".join(map(kana.voiced, own) if accented else own) for own in symbols],
        "starts": [round(1000 * phone.start) for mora in utterance.morae for phone in mora.phones],
    }
    if not accented:
        return fields
    confidence = [1.0 if phrase.confidence is None else phrase.confidence for phrase in utterance.phrases]
    return fields | {
        "pauses": sorted(utterance.pauses),
        "marks": to_marks(utterance),
        "dictionary": to_marks(dictionary_phrasing(utterance)),
        "confidence": [1 if one == 1 else min(round(one, 2), 0.99) for one in confidence],
        "trusted": min(confidence) == 1,
        "unsure": min(confidence) < UNSURE,
    }


def pitch(f0: Floats) -> Entry:
    points = f0[_EVERY // 2 :: _EVERY]
    low, high = np.quantile(points[points > 0], [0.005, 0.995]) * [0.95, 1.05] if points.any() else (100, 200)
    heights = np.log(np.maximum(points, 1) / low) / np.log(high / low)
    return {"f0": _as_text(heights, shown=points > 0), "range": [round(low), round(high)]}


def waveform(samples: Floats, rate: int) -> Entry:
    """The peak of each step, as a share of the highest."""
    edges = np.arange(0, len(samples) - 1, WAVE_STEP * rate).astype(int)
    peaks = np.maximum.reduceat(np.abs(samples), edges)
    return {"wave": _as_text(peaks / max(peaks.max(), 1e-9), shown=True)}


def _as_text(heights: Floats, shown: Any) -> str:
    codes = np.where(shown, _FIRST + np.rint(_STEPS * np.clip(heights, 0, 1)), ord(" "))
    return codes.astype(np.uint8).tobytes().decode()
