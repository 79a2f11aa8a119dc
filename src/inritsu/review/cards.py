"""A card: what the review page is told of one record. assets/card.js shows it, and assets/chart.js draws its chart."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from inritsu.arrays import Floats
from inritsu.exports.selection import values_of
from inritsu.findings import Finding, describe
from inritsu.languages import Language
from inritsu.languages.marking import to_text
from inritsu.record import KEPT, Record
from inritsu.review.filters import is_confirmed, shows
from inritsu.utterance import FRAME_SHIFT, Utterance
from inritsu.workspace import tiers
from inritsu.workspace.pronunciations import placed, takes_pronunciations
from inritsu.workspace.tiers import DRAWING, F0, REFINED, finished

Card = dict[str, Any]
_EVERY = 3  # F0 frames for each point that is drawn
F0_STEP, WAVE_STEP = _EVERY * FRAME_SHIFT, 0.01  # seconds
_FIRST, _STEPS = ord("$"), 90  # a point is one printable character: a space for none, else its height in so many steps
_ALL_WELL = {"en": "nothing stands out", "ja": "気になる点はありません"}
_LEFT_OUT = {
    tiers.FAILED_TEXT: "left_out_text",
    tiers.FAILED_CEPSTRA: "left_out_audio",
    tiers.FAILED_F0: "left_out_audio",
    tiers.REJECTED: "left_out_mismatch",
    tiers.FAILED_ALIGNMENT: "left_out_alignment",
}


def card(record: Record, language: Language) -> Card:
    """Return the card of a record. A record that has no drawing, such as one that was left out, gets no chart."""
    found = [*_remarks(record, language), *record.findings]
    suggested = [finding.values["text"] for finding in found if finding.kind in ("conflict", "suggestion")]
    findings = [finding for finding in found if finding.kind != "suggestion"]
    reason = {"en": describe(findings), "ja": describe(findings, "ja")}
    fields = {
        "id": record.id,
        "speaker": record.speaker,
        "text": record.text,
        "status": record.status,
        "shows": shows(record),
        "suggestion": next((text for text in suggested if text != record.text), ""),
        "score": round(record.measures.get("doubt") or 0, 2),
        "faults": round(record.measures.get("expected_faults") or 0, 2),
        "suspect": record.is_suspect,
        "reason": reason if findings or not record.measures else _ALL_WELL,
        "measures": values_of(record),
        **(record.get(DRAWING) or {}),
    }
    if language.marking and record.marks and REFINED in record:
        fields["given"] = to_text(language.marking.carried(record.marks, record[REFINED]).marks)
    if record.pronunciations and "words" in fields:
        fields["pronounced"] = placed(record.pronunciations, [word for word, _ in record[DRAWING]["words"]])
    return fields


def _remarks(record: Record, language: Language) -> Iterator[Finding]:
    """Say what has become of the user's corrections, where they no longer count in full."""
    if record.conflict:
        yield Finding("conflict", values={"text": record.conflict.value})
    if language.marking and record.marks and REFINED in record:
        has_lapsed = language.marking.has_lapsed(record.marks, record[REFINED])
        if has_lapsed or (record.status == KEPT and not is_confirmed(record) and not record.conflict):
            yield Finding("changed_since_marked")


def why_left_out(record: Record) -> Finding:
    """Return the reason for which a step left the record out, as a finding whose kind says which step that was."""
    kind = next((_LEFT_OUT.get(tier, "left_out") for tier in tiers.FAILURES if tier in record), "left_out")
    return Finding(kind, values={"reason": tiers.left_out(record)})


def reason(record: Record) -> str:
    """Return in English why a person should check the record."""
    conflict = [Finding("conflict", values={"text": record.conflict.value})] if record.conflict else []
    return describe([*conflict, *record.findings]) or _ALL_WELL["en"]


def drawing(record: Record, language: Language) -> Card:
    """Return the chart of a finished record, without its waveform. Times are in milliseconds."""
    utterance = finished(record)
    return {
        "duration": utterance.duration,
        "cells": " ".join("_".join(mora.text.split()) for mora in utterance.morae),
        "times": [round(1000 * time) for mora in utterance.morae for time in (mora.start, mora.end)],
        "words": [(word.surface, len(word.morae)) for word in utterance.as_written().words],
        "phones": [" ".join(phone.symbol for phone in mora.phones) for mora in utterance.morae],
        "starts": [round(1000 * phone.start) for mora in utterance.morae for phone in mora.phones],
        "pauses": sorted(utterance.pauses),
        "sounds": " ".join(sorted(set(language.sounds(utterance)))),
        **_editable(utterance, language),
        **language.card_fields(utterance),
        **_pitch(record[F0] if F0 in record else np.zeros(0)),
    }


def _editable(utterance: Utterance, language: Language) -> Card:
    """Return the marks and the pronunciations that the user's corrections start from."""
    fields: Card = {}
    if marking := language.marking:
        fields["marks"] = to_text(marking.read(utterance))
        if (names := list(map(marking.name_of, utterance.morae))) != [mora.text for mora in utterance.morae]:
            fields["names"] = names
    if takes_pronunciations(language):
        fields["readings"] = list(map(language.lexicon_phones, utterance.as_written().words))
    return fields


def waveform(samples: Floats, rate: int) -> Card:
    """Return the peak of each step of the samples, as a share of the highest peak."""
    edges = np.arange(0, len(samples) - 1, WAVE_STEP * rate).astype(int)
    peaks = np.maximum.reduceat(np.abs(samples), edges)
    return {"wave": _as_text(peaks / max(peaks.max(), 1e-9), shown=True)}


def _pitch(f0: Floats) -> Card:
    points = f0[_EVERY // 2 :: _EVERY]
    low, high = np.quantile(points[points > 0], [0.005, 0.995]) * [0.95, 1.05] if points.any() else (100, 200)
    heights = np.log(np.maximum(points, 1) / low) / np.log(high / low)
    return {"f0": _as_text(heights, shown=points > 0), "range": [round(low), round(high)]}


def _as_text(heights: Floats, shown: Any) -> str:
    codes = np.where(shown, _FIRST + np.rint(_STEPS * np.clip(heights, 0, 1)), ord(" "))
    return codes.astype(np.uint8).tobytes().decode()
