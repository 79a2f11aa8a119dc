"""The review page: one HTML file with its data inside, which opens from disk."""

import html
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np

from inritsu.arrays import Floats
from inritsu.report.review import Priority
from inritsu.text.ja import kana
from inritsu.utterance import FRAME_SHIFT, Utterance, dictionary_phrasing

_ASSETS = Path(__file__).parent / "assets"
_EVERY = 3  # F0 frames for each point that is drawn
# A point is one printable character: a space if unvoiced, else the height in 90 steps, as in assets/chart.js.
_FIRST, _STEPS = ord("$"), 90


def _marks(utterance: Utterance) -> str:
    """A digit for each mora: 1 if it starts a phrase, plus 2 if it is a nucleus, plus 4 if it ends in a rise."""
    marks = np.zeros(len(utterance.morae), int)
    for phrase in utterance.phrases:
        marks[phrase.start] += 1
        marks[phrase.start + phrase.nucleus - 1] += 2 * bool(phrase.nucleus)
        marks[phrase.stop - 1] += 4 * phrase.question
    return "".join(map(str, marks))


def entry(
    name: str, text: str, priority: Priority, audio: tuple[str, float], utterance: Utterance, f0: Floats, accented: bool
) -> dict[str, object]:
    """What the page shows of one utterance. `audio` is a URL, and the time in it at which the utterance starts."""
    points = f0[_EVERY // 2 :: _EVERY]
    low, high = np.quantile(points[points > 0], [0.005, 0.995]) * [0.95, 1.05] if points.any() else (100, 200)
    heights = np.clip(np.log(np.maximum(points, 1) / low) / np.log(high / low), 0, 1)
    fields: dict[str, object] = {
        "id": name,
        "text": text,
        "score": round(priority.score, 2),
        "reason": priority.reason,
        "audio": audio,
        "duration": utterance.duration,
        "cells": " ".join("_".join(mora.text.split()) for mora in utterance.morae),
        "times": [round(1000 * time) for mora in utterance.morae for time in (mora.start, mora.end)],
        "f0": "".join(
            chr(_FIRST + round(_STEPS * h)) if hz else " "
            for hz, h in zip(points.tolist(), heights.tolist(), strict=True)
        ),
        "range": [round(low), round(high)],
    }
    if not accented:
        return fields
    return fields | {
        "phones": ",".join(" ".join(kana.voiced(phone.symbol) for phone in mora.phones) for mora in utterance.morae),
        "pauses": sorted(utterance.pauses),
        "marks": _marks(utterance),
        "dictionary": _marks(dictionary_phrasing(utterance)),
        "confidence": [round(phrase.confidence or 0, 2) for phrase in utterance.phrases],
    }


def page(title: str, key: str, summary: Mapping[str, str], entries: Iterable[Mapping[str, object]]) -> Iterator[str]:
    """The page's lines. The browser keeps edits under `key`. Entries come most doubtful first."""

    def as_script(value: object) -> str:  # nothing in it can end the script element
        return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")

    facts = "".join(f"<div><dd>{html.escape(v)}</dd><dt>{html.escape(k)}</dt></div>" for k, v in summary.items())
    fields = {
        "title": html.escape(title),
        "summary": facts,
        "settings": as_script({"key": key, "step": _EVERY * FRAME_SHIFT}),
    }
    fields |= {
        name: (_ASSETS / name).read_text(encoding="utf-8") for name in ("page.css", "label.js", "chart.js", "page.js")
    }
    template = (_ASSETS / "page.html").read_text(encoding="utf-8")
    head, tail = (re.sub(r"\{\{([\w.]+)\}\}", lambda m: fields[m[1]], half) for half in template.split("{{entries}}"))
    yield head
    yield from map(as_script, entries)
    yield tail
