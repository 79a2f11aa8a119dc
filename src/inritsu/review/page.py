"""The review page: one HTML file with its code inside. On disk it has its data too; served, it asks for them."""

import html
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from inritsu.languages import Language
from inritsu.languages.marking import UNSURE
from inritsu.review.cards import F0_STEP, WAVE_STEP, Card
from inritsu.workspace.pronunciations import takes_pronunciations

_ASSETS = Path(__file__).parent / "assets"
_SHARED = (
    "dom.js", "japanese.js", "label.js", "chart.js", "player.js", "card.js", "list.js", "keys.js", "marking.js",
    "summary.js",
)  # fmt: skip
_ON_DISK, _SERVED = ("on_disk.js",), ("served.js", "editing.js", "speakers.js", "listening.js", "ends.js")


def settings_of(language: Language) -> dict[str, object]:
    """Return what the page needs to know of a language: above all its marks, with the keys that set them."""
    return {
        "language": language.code,
        "accented": language.takes_labels,
        "marks": [mark._asdict() for mark in language.marking.marks] if language.marking else [],
        "readings": "Reading" if language.readings else "Pronunciation" if takes_pronunciations(language) else "",
    }


def script(served: bool) -> str:
    names = (*_SHARED, *(_SERVED if served else _ON_DISK), "start.js")
    return "\n".join(['"use strict";', *map(_asset, names)])


def page(title: str, settings: Mapping[str, object], cards: Iterable[Card] | None = None) -> Iterator[str]:
    """Yield the page's lines. Cards come most doubtful first; without any, it is the page that the editor serves."""

    def as_script(value: object) -> str:  # nothing in it can end the script element
        return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")

    constants = {"served": cards is None, "f0Step": F0_STEP, "waveStep": WAVE_STEP, "unsure": UNSURE}
    fields = {
        "title": html.escape(title),
        "settings": as_script({**settings, **constants}),
        "style": _asset("page.css"),
        "script": script(served=cards is None),
    }
    halves = _asset("page.html").split("{{entries}}")
    head, tail = (re.sub(r"\{\{(\w+)\}\}", lambda match: fields[match[1]], half) for half in halves)
    yield head
    yield from map(as_script, cards or ())
    yield tail


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")
