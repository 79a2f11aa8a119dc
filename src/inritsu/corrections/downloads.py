"""The marks in a file that report.html has downloaded.

Each edited utterance has a comment with the same correction as the editor would store. In a language that takes labels
it also has a line of --labels, for other programs. That line counts only if the user has since changed it.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from inritsu.corrections.anchors import Anchor
from inritsu.corrections.store import MARKS, parse_value
from inritsu.errors import InputError
from inritsu.record import MarkedWord
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import digest

_COMMENT = "# marks "


class Downloaded(NamedTuple):
    anchor: Anchor
    marks: tuple[MarkedWord, ...]
    label: str  # as the page wrote it
    digest: str  # the same wherever this edit is downloaded again


def read_downloaded(path: Path) -> Iterator[Downloaded]:
    for place, line in read_lines(path, composed=False):
        if line.startswith(_COMMENT):
            try:
                fields = json.loads(line.removeprefix(_COMMENT))
                anchor, marks = Anchor.from_json(fields["subject"]), parse_value(MARKS, fields["value"])
                yield Downloaded(anchor, marks, str(fields["label"]), digest(line))
            except (ValueError, LookupError, TypeError, InputError):
                raise InputError(f"{place} is damaged; download the labels again, or remove the line") from None
