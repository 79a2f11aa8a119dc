"""What each id has stood for in out/. A label file has only ids, so this says which audio and text its author saw."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from inritsu.corrections.anchors import Anchor, Anchors
from inritsu.errors import InputError
from inritsu.formats import espnet
from inritsu.formats.labels import Labels, parse_label
from inritsu.sequences import similarity
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines
from inritsu.text.ja.kana import sounds
from inritsu.utterance import Utterance
from inritsu.workspace.paths import Workspace

_VERSION = 1
_LEAST_LIKENESS = 0.75  # of the morae. The page changes none, but a label written by hand may have other readings


class Shown(NamedTuple):
    """What out/ once had under an id."""

    anchor: Anchor
    label: str  # its line of out/prosody.txt
    trusted: bool

    def has(self, label: Utterance) -> bool:
        return espnet.to_tokens(parse_label(self.label)) == espnet.to_tokens(label)


class History:
    def __init__(self, workspace: Workspace) -> None:
        self._out, self._path = workspace.out, workspace.history
        self._shown: dict[str, list[Shown]] = defaultdict(list)  # by id, oldest first
        for place, line in read_lines(self._path, composed=False) if self._path.exists() else ():
            try:
                record = json.loads(line)
                shown = Shown(Anchor.from_json(record["subject"]), record["label"], record["trusted"])
            except (ValueError, KeyError, TypeError):
                raise InputError(f"{place} is damaged; remove the file, and run again") from None
            self._shown[shown.anchor.id].append(shown)

    def last(self, name: str) -> Shown | None:
        return self._shown[name][-1] if self._shown.get(name) else None

    def origin(self, name: str, label: Utterance) -> Shown | None:
        """Return what a label was made from: of all that had this id, the latest with the most similar morae."""

        def likeness(shown: Shown) -> float:
            theirs = sounds(parse_label(shown.label).words)
            return similarity(theirs, sounds(label.words))

        best = max(reversed(self._shown.get(name, [])), key=likeness, default=None)
        return best if best and likeness(best) >= _LEAST_LIKENESS else None

    def record(self, written: Iterable[Shown]) -> None:
        for shown in written:
            earlier = self._shown[shown.anchor.id]
            earlier[:] = [*(one for one in earlier if one.anchor != shown.anchor), shown]
        records = (
            {"version": _VERSION, "subject": shown.anchor._asdict(), "label": shown.label, "trusted": shown.trusted}
            for name in sorted(self._shown)
            for shown in self._shown[name]
        )
        write_lines(self._path, (json.dumps(record, ensure_ascii=False) for record in records))

    def recover(self, anchors: Anchors) -> None:
        """Make the history from out/ for a recipe of an earlier release, before stage 0 changes what the ids mean."""
        if not self._path.exists() and (self._out / "prosody.txt").exists():
            self.record(_exported(self._out, anchors))


def _exported(out: Path, anchors: Anchors) -> Iterator[Shown]:
    labels, records = Labels(out / "prosody.txt"), dict(_records(out / "labels.jsonl"))
    for name in labels:
        anchor = anchors.anchor(anchors.keys[name]) if name in anchors.keys else Anchor(name, "", "", 0.0, 0.0)
        text, seconds, trusted = records.get(name, (anchor.text, anchor.seconds, True))
        if not anchor.lasts(seconds):  # the id has come to mean another recording
            anchor = Anchor(name, text, "", 0.0, seconds)
        with suppress(InputError):  # the user may have edited the line
            yield Shown(anchor._replace(text=text), " ".join(espnet.to_tokens(labels[name])), trusted)


def _records(path: Path) -> Iterator[tuple[str, tuple[str, float, bool]]]:
    """Read from labels.jsonl each id's text and duration, and whether its label was a trusted one."""
    for _, line in read_lines(path, composed=False) if path.exists() else ():
        with suppress(ValueError, KeyError, TypeError):
            record = json.loads(line)
            trusted = all(phrase["confidence"] == 1 for phrase in record["phrases"])
            yield record["id"], (record["text"], record["duration"], trusted)
